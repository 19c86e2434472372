# Figure 4.19c: a three-pole filter, with its outer patches moved 30 mil inward.
# The middle post hangs from the lid, and the outer patches move Dp inward. Assumed: feeds level with the patches.
# docs/validation.md has the rules for reading every caption.
version: 1
name: figure-4.19c
response:
  passband: [4.2 GHz, 5.6 GHz]
  returnLoss: 20 dB
process:
  permittivity: 7.8
  layerThickness: 3.94 mil
  metalThickness: 0.1 um
  metalSinking: 100%
  maxLayers: 14
  rules: { minLine: 1.5 mil, minSpace: 1.5 mil }
accept: { returnLoss: 18 dB, yield: none }
structure:
  family: custom
  conductors: solid
  layers: 14
  cell: 4 mil
  dimensions:
    W: 140 mil
    L: 400 mil
    r: 20 mil
    D: 50 mil
    outerA: 106 mil
    outerB: 100 mil
    centreA: 115.2 mil
    centreB: 115 mil
    Dp: 30 mil
    s: 28 mil
    near: r / 2 + D - Dp
    face: near + outerB
    slot: 0.6 * W
    plane: L / 2 + slot
    tip: plane + slot
  outline: { x0: -tip, x1: tip, y0: -W / 2, y1: W / 2 }
  shapes:
    - { kind: post, x: 0, y: 0, length: r, width: r, from: 5, patch: { length: centreB, width: centreA } }
    - { kind: post, x: r + D, y: 0, length: r, width: r, to: 9, mirror: x }
    - { kind: sheet, name: patch, level: 9, x0: near, x1: face, y0: -outerA / 2, y1: outerA / 2, mirror: x }
    - { kind: sheet, name: feed, level: 9, x0: -tip, x1: -face, y0: -s / 2, y1: s / 2, mirror: x }
    - { kind: block, part: housing, x0: L / 2, x1: tip, y0: slot / 2, y1: W / 2, mirror: xy }
  ports:
    - { kind: stripline, x: -plane, width: s, level: 9, impedance: 32.9 ohm, mirror: x }
