# Figure 4.13: the seventh-order ridge filter.
# Ridges r1 to r4 long, w1 wide and h under the lid, with gaps i2 to i4. Each feed is w2 wide and i1 long. Assumed: it
# runs on as a centred stripline 2h high. With a slot as high as the housing, the match is 6.7 dB. docs/validation.md
# has the rules for reading every caption.
version: 1
name: figure-4.13
response:
  order: 7
  passband: [5.78 GHz, 8.78 GHz]
  returnLoss: 22 dB
process:
  permittivity: 7.6
  layerThickness: 3.94 mil
  metalThickness: 0.1 um
  metalSinking: 100%
  maxLayers: 20
  rules: { minLine: 1.5 mil, minSpace: 1.5 mil }
structure:
  family: custom
  conductors: solid
  layers: 20
  cell: 2 mil
  dimensions:
    W: { start: 180 mil, within: 10% }
    w1: { start: 81 mil, within: 10% }
    w2: { start: 27 mil, within: 10% }
    line: 27 mil
    r1: { start: 59.23 mil, within: 10% }
    r2: { start: 35.19 mil, within: 10% }
    r3: { start: 22.8 mil, within: 10% }
    r4: { start: 20.46 mil, within: 10% }
    i1: { start: 82.61 mil, within: 10% }
    i2: { start: 30.66 mil, within: 10% }
    i3: { start: 55.58 mil, within: 10% }
    i4: { start: 66.53 mil, within: 10% }
    third: r4 / 2 + i4
    second: third + r3 + i3
    first: second + r2 + i2
    face: first + r1
    L: 2 * (face + i1)
    slot: 108 mil
    plane: L / 2 + slot
    tip: plane + slot
  outline: { x0: -tip, x1: tip, y0: -W / 2, y1: W / 2 }
  shapes:
    - { kind: block, name: ridge, x0: -r4 / 2, x1: r4 / 2, y0: -w1 / 2, y1: w1 / 2, to: 18 }
    - { kind: block, name: ridge, x0: third, x1: third + r3, y0: -w1 / 2, y1: w1 / 2, to: 18, mirror: x }
    - { kind: block, name: ridge, x0: second, x1: second + r2, y0: -w1 / 2, y1: w1 / 2, to: 18, mirror: x }
    - { kind: block, name: ridge, x0: first, x1: face, y0: -w1 / 2, y1: w1 / 2, to: 18, mirror: x }
    - { kind: sheet, name: feed, part: feed, level: 18, x0: face, x1: L / 2, y0: -w2 / 2, y1: w2 / 2, mirror: x }
    - { kind: sheet, name: line, level: 18, x0: L / 2, x1: tip, y0: -line / 2, y1: line / 2, mirror: x }
    - { kind: block, part: housing, x0: L / 2, x1: tip, y0: slot / 2, y1: W / 2, mirror: xy }
    - { kind: block, part: housing, x0: L / 2, x1: tip, y0: -slot / 2, y1: slot / 2, to: 16, mirror: x }
  ports:
    - { kind: stripline, x: -plane, width: line, level: 18, impedance: 15.9 ohm, mirror: x }
accept:
  yield: none
  returnLoss: 20 dB
