# Figure 5.7: the wideband launch of equation 5.4.
# The channel is a2 by b2, and a1 and b1 are not used. The strip is midway up, and starts at the pin's rim. Assumed: a
# pin of 9 in a bore of 48.6. Both connectors are upright, with a permittivity of 4.1, in an opening as wide as the
# channel. docs/validation.md has the rules for reading every caption.
version: 1
name: figure-5.7
kind: coax-transition
response:
  passband: [14 GHz, 50 GHz]
  returnLoss: 20 dB
process:
  permittivity: 8.8
  layerThickness: 15 mil
  metalThickness: 0.1 um
  metalSinking: 100%
  maxLayers: 2
  rules: { minLine: 1.5 mil, minSpace: 1.5 mil }
accept: { returnLoss: 18 dB, yield: none }
structure:
  family: custom
  conductors: solid
  layers: 2
  cell: 2 mil
  dimensions:
    a: 45 mil
    wi: 6.5 mil
    w1: 4.79 mil
    w2: 25.26 mil
    w3: 4.9 mil
    w4: 21.91 mil
    w5: 1.98 mil
    w6: 17.75 mil
    w7: 5.82 mil
    pin: 9 mil
    bore: 48.6 mil
    sl0: 4.5 mil
    sl1: 11.99 mil
    sl2: 8.42 mil
    sl3: 13.52 mil
    sl4: 4.97 mil
    sl5: 9.36 mil
    sl6: 3.5 mil
    sl7: 6.59 mil
    x1: sl0 + sl1
    x2: x1 + sl2
    x3: x2 + sl3
    x4: x3 + sl4
    x5: x4 + sl5
    x6: x5 + sl6
    x7: x6 + sl7
    tip: x7 + 60 mil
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
    - { kind: sheet, name: section1, level: 1, x0: sl0, x1: x1, y0: -w1 / 2, y1: w1 / 2 }
    - { kind: sheet, name: section2, level: 1, x0: x1, x1: x2, y0: -w2 / 2, y1: w2 / 2 }
    - { kind: sheet, name: section3, level: 1, x0: x2, x1: x3, y0: -w3 / 2, y1: w3 / 2 }
    - { kind: sheet, name: section4, level: 1, x0: x3, x1: x4, y0: -w4 / 2, y1: w4 / 2 }
    - { kind: sheet, name: section5, level: 1, x0: x4, x1: x5, y0: -w5 / 2, y1: w5 / 2 }
    - { kind: sheet, name: section6, level: 1, x0: x5, x1: x6, y0: -w6 / 2, y1: w6 / 2 }
    - { kind: sheet, name: section7, level: 1, x0: x6, x1: x7, y0: -w7 / 2, y1: w7 / 2 }
    - { kind: sheet, name: line, level: 1, x0: x7, x1: tip, y0: -wi / 2, y1: wi / 2 }
  ports:
    - { kind: coax, x: 0, z: top + 0.45 * bore, pinDiameter: pin, outerDiameter: bore }
    - { kind: stripline, x: x7 + 30 mil, width: wi, level: 1, impedance: 49.2 ohm }
