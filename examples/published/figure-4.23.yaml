# Figure 4.23: a composite coupling that is mostly magnetic.
# The floating patch is pa2 by pb2, and assumed 4.5 above the others. The wall of 4.21 is 18 thick, as in figure 4.27,
# with a window w1 by w2 that starts level with the patches. Those of 4.23 end flush with their posts, or they would
# touch. docs/validation.md has the rules for reading every caption.
version: 1
name: figure-4.23
response:
  passband: [8.5 GHz, 11 GHz]
  returnLoss: 20 dB
process:
  permittivity: 7.8
  layerThickness: 30.6 mil
  bottomLayers: [30.6 mil, 4.5 mil, 9 mil]
  metalThickness: 0.1 um
  metalSinking: 100%
  maxLayers: 3
  rules: { minLine: 1.5 mil, minSpace: 1.5 mil }
accept: { returnLoss: 18 dB, yield: none }
structure:
  family: custom
  conductors: solid
  layers: 3
  cell: 4 mil
  dimensions:
    W: 140 mil
    L: 300 mil
    ra: 60 mil
    rb: 35 mil
    pa1: 110 mil
    pb1: 56 mil
    pa2: 80 mil
    pb2: 60 mil
    D: 19 mil
    s1: 35 mil
    face: D / 2 + pb1
    slot: 0.6 * W
    plane: L / 2 + slot
    tip: plane + slot
  outline: { x0: -tip, x1: tip, y0: -W / 2, y1: W / 2 }
  shapes:
    - { kind: post, x: (D + rb) / 2, y: 0, length: rb, width: ra, to: 1, mirror: x }
    - { kind: sheet, name: patch, level: 1, x0: D / 2, x1: face, y0: -pa1 / 2, y1: pa1 / 2, mirror: x }
    - { kind: sheet, part: coupling, level: 2, x0: -pb2 / 2, x1: pb2 / 2, y0: -pa2 / 2, y1: pa2 / 2 }
    - { kind: sheet, name: feed, level: 1, x0: -tip, x1: -face, y0: -s1 / 2, y1: s1 / 2, mirror: x }
    - { kind: block, part: housing, x0: L / 2, x1: tip, y0: slot / 2, y1: W / 2, mirror: xy }
  ports:
    - { kind: stripline, x: -plane, width: s1, level: 1, impedance: 23.9 ohm, mirror: x }
