# Figure 4.16c: the same, with its patches moved inward.
# (a) and (b) are tapped l2 from the short. (c) is tapped at l3, with each patch moved Dp inward. Assumed: the ports.
# docs/validation.md has the rules for reading every caption.
version: 1
name: figure-4.16c
response:
  passband: [10.1 GHz, 12.22 GHz]
  returnLoss: 18 dB
process:
  permittivity: 7.8
  layerThickness: 3.94 mil
  metalThickness: 0.1 um
  metalSinking: 100%
  maxLayers: 10
  rules: { minLine: 1.5 mil, minSpace: 1.5 mil }
accept: { returnLoss: 16 dB, yield: none }
structure:
  family: custom
  conductors: solid
  layers: 10
  cell: 3 mil
  dimensions:
    W: 100 mil
    L: 300 mil
    ra: 40 mil
    rb: 40 mil
    pa: 70 mil
    D: 30 mil
    Dp: 10 mil
    f: 13.5 mil
    centre: (D + rb) / 2
    face: D / 2 + rb
    slot: 0.6 * W
    plane: L / 2 + slot
    tip: plane + slot
  outline: { x0: -tip, x1: tip, y0: -W / 2, y1: W / 2 }
  shapes:
    - { kind: post, x: -centre, y: 0, length: rb, width: ra, to: 8 }
    - { kind: sheet, name: patch, level: 8, x0: -face + Dp, x1: -D / 2 + Dp, y0: -pa / 2, y1: pa / 2 }
    - { kind: post, x: centre, y: 0, length: rb, width: ra, from: 2 }
    - { kind: sheet, name: patch, level: 2, x0: D / 2 - Dp, x1: face - Dp, y0: -pa / 2, y1: pa / 2 }
    - { kind: sheet, name: feed, level: 8, x0: -tip, x1: -face, y0: -f / 2, y1: f / 2 }
    - { kind: sheet, name: feed, level: 2, x0: face, x1: tip, y0: -f / 2, y1: f / 2 }
    - { kind: block, part: housing, x0: L / 2, x1: tip, y0: slot / 2, y1: W / 2, mirror: xy }
  ports:
    - { kind: stripline, x: -plane, width: f, level: 8, impedance: 33.0 ohm }
    - { kind: stripline, x: plane, width: f, level: 2, impedance: 33.0 ohm }
