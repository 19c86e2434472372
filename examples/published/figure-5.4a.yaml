# Figure 5.4a: the lowpass, with Length1 of table 5.1, from the formulas.
# Eleven sections, 3 and 35 wide by turns, lie 14.4 above the floor of a channel 55 by 36. sl0 runs from the pin's
# centre to the first section, and l is not used. Assumed: a pin of 12 in a bore of 65. docs/validation.md has the rules
# for reading every caption.
version: 1
name: figure-5.4a
kind: lowpass
response:
  passband: [10.8 GHz, 14.1 GHz]
  returnLoss: 20 dB
process:
  permittivity: 7.8
  layerThickness: 14.4 mil
  bottomLayers: [14.4 mil, 21.6 mil]
  metalThickness: 0.1 um
  metalSinking: 100%
  maxLayers: 2
  rules: { minLine: 1.5 mil, minSpace: 1.5 mil }
structure:
  family: custom
  conductors: solid
  layers: 2
  cell: 3 mil
  dimensions:
    a: 55 mil
    wi: 9 mil
    wh: 3 mil
    wl: 35 mil
    sl1: 23.14 mil
    sl2: 25.96 mil
    sl3: 51.42 mil
    sl4: 31.35 mil
    sl5: 54.95 mil
    sl6: 32.1 mil
    x6: sl6 / 2
    x5: x6 + sl5
    x4: x5 + sl4
    x3: x4 + sl3
    x2: x3 + sl2
    x1: x2 + sl1
    tip: x1 + 72 mil
  outline: { x0: -tip, x1: tip, y0: -a / 2, y1: a / 2 }
  shapes:
    - { kind: sheet, name: section6, level: 1, x0: -x6, x1: x6, y0: -wl / 2, y1: wl / 2 }
    - { kind: sheet, name: section5, level: 1, x0: x6, x1: x5, y0: -wh / 2, y1: wh / 2, mirror: x }
    - { kind: sheet, name: section4, level: 1, x0: x5, x1: x4, y0: -wl / 2, y1: wl / 2, mirror: x }
    - { kind: sheet, name: section3, level: 1, x0: x4, x1: x3, y0: -wh / 2, y1: wh / 2, mirror: x }
    - { kind: sheet, name: section2, level: 1, x0: x3, x1: x2, y0: -wl / 2, y1: wl / 2, mirror: x }
    - { kind: sheet, name: section1, level: 1, x0: x2, x1: x1, y0: -wh / 2, y1: wh / 2, mirror: x }
    - { kind: sheet, name: line, level: 1, x0: x1, x1: tip, y0: -wi / 2, y1: wi / 2, mirror: x }
  ports:
    - { kind: stripline, x: -x1 - 36 mil, width: wi, level: 1, impedance: 48.4 ohm, mirror: x }
accept:
  yield: none
  rejection:
    - { band: [22.6 GHz, 27.2 GHz], level: 50 dB }
