# Figure 5.5: the lowpass behind a connector, with Length3 of table 5.1.
# Eleven sections, 3 and 35 wide by turns, lie 14.4 above the floor of a channel 55 by 36. sl0 runs from the pin's
# centre to the first section, and l is not used. Assumed: a pin of 12 in a bore of 65. docs/validation.md has the rules
# for reading every caption.
version: 1
name: figure-5.5
kind: coax-transition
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
    pin: 12 mil
    bore: 65 mil
    sl0: 40 mil
    sl1: 23.45 mil
    sl2: 20.6 mil
    sl3: 45.57 mil
    sl4: 23.73 mil
    sl5: 45.56 mil
    sl6: 21.84 mil
    sl7: 45.04 mil
    sl8: 17.43 mil
    sl9: 42.22 mil
    sl10: 10.43 mil
    sl11: 18.2 mil
    x1: sl0 + sl1
    x2: x1 + sl2
    x3: x2 + sl3
    x4: x3 + sl4
    x5: x4 + sl5
    x6: x5 + sl6
    x7: x6 + sl7
    x8: x7 + sl8
    x9: x8 + sl9
    x10: x9 + sl10
    x11: x10 + sl11
    tip: x11 + 72 mil
    seat: 0.6 * bore
    top: height(2)
  outline: { x0: -seat, x1: tip, y0: -seat, y1: seat }
  bodies:
    - {
        name: connector,
        material: metal,
        solid: { kind: box, x0: -seat, x1: seat, y0: -seat, y1: seat, z0: top, z1: top + 0.8 * bore },
      }
    - {
        name: bead,
        material: { permittivity: 4.1 },
        solid: { kind: cylinder, x: 0, y: 0, diameter: bore, z0: top, z1: top + 0.8 * bore },
      }
    - {
        name: pin,
        material: metal,
        solid: { kind: cylinder, x: 0, y: 0, diameter: pin, z0: top, z1: top + 0.8 * bore },
      }
  shapes:
    - {
        kind: sheet,
        name: lid,
        level: 2,
        x0: -seat,
        x1: tip,
        y0: -seat,
        y1: seat,
        holes: [{ x: 0, y: 0, diameter: a }],
      }
    - { kind: block, part: housing, x0: -seat, x1: -a / 2, y0: -seat, y1: seat }
    - { kind: block, part: housing, x0: -seat, x1: tip, y0: a / 2, y1: seat, mirror: y }
    - { kind: via, part: feed, x: 0, y: 0, diameter: pin, from: 1 }
    - { kind: disc, part: feed, level: 2, x: 0, y: 0, diameter: pin }
    - { kind: sheet, name: foot, level: 1, x0: -pin / 2, x1: pin / 2, y0: -pin / 2, y1: pin / 2 }
    - { kind: sheet, name: lead, level: 1, x0: pin / 2, x1: sl0, y0: -wi / 2, y1: wi / 2 }
    - { kind: sheet, name: section1, level: 1, x0: sl0, x1: x1, y0: -wh / 2, y1: wh / 2 }
    - { kind: sheet, name: section2, level: 1, x0: x1, x1: x2, y0: -wl / 2, y1: wl / 2 }
    - { kind: sheet, name: section3, level: 1, x0: x2, x1: x3, y0: -wh / 2, y1: wh / 2 }
    - { kind: sheet, name: section4, level: 1, x0: x3, x1: x4, y0: -wl / 2, y1: wl / 2 }
    - { kind: sheet, name: section5, level: 1, x0: x4, x1: x5, y0: -wh / 2, y1: wh / 2 }
    - { kind: sheet, name: section6, level: 1, x0: x5, x1: x6, y0: -wl / 2, y1: wl / 2 }
    - { kind: sheet, name: section7, level: 1, x0: x6, x1: x7, y0: -wh / 2, y1: wh / 2 }
    - { kind: sheet, name: section8, level: 1, x0: x7, x1: x8, y0: -wl / 2, y1: wl / 2 }
    - { kind: sheet, name: section9, level: 1, x0: x8, x1: x9, y0: -wh / 2, y1: wh / 2 }
    - { kind: sheet, name: section10, level: 1, x0: x9, x1: x10, y0: -wl / 2, y1: wl / 2 }
    - { kind: sheet, name: section11, level: 1, x0: x10, x1: x11, y0: -wh / 2, y1: wh / 2 }
    - { kind: sheet, name: line, level: 1, x0: x11, x1: tip, y0: -wi / 2, y1: wi / 2 }
  ports:
    - { kind: coax, x: 0, z: top + 0.45 * bore, pinDiameter: pin, outerDiameter: bore }
    - { kind: stripline, x: x11 + 36 mil, width: wi, level: 1, impedance: 48.4 ohm }
accept:
  yield: none
  rejection:
    - { band: [22.6 GHz, 27.2 GHz], level: 50 dB }
