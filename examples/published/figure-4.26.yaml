# Figure 4.26: the measured four-pole filter with two zeros, with figures 4.27 and 4.28.
# Those two couplings, with a ridge s3 wide and H4 high between them. It is held to the circuit of equation 4.9.
# docs/validation.md has the rules for reading every caption.
version: 1
name: figure-4.26
response:
  passband: [8.55 GHz, 11.45 GHz]
  returnLoss: 21 dB
process:
  permittivity: 7.8
  layerThickness: 21.6 mil
  bottomLayers: [21.6 mil, 9 mil, 4.5 mil, 9 mil, 8.1 mil]
  metalThickness: 0.1 um
  metalSinking: 100%
  maxLayers: 5
  rules: { minLine: 1.5 mil, minSpace: 1.5 mil }
accept: { returnLoss: 19 dB, yield: none }
structure:
  family: custom
  conductors: solid
  layers: 5
  cell: 4 mil
  dimensions:
    W: 140 mil
    L: 520 mil
    D1: 60 mil
    D2: 40.06 mil
    D3: 13.47 mil
    D4: 18 mil
    w1: 90 mil
    s1: 65.36 mil
    s2: 51.63 mil
    s3: 10 mil
    # Figure 4.27.
    ra1: 40 mil
    rb1: 40 mil
    pa1: 119.35 mil
    pa2: 100.78 mil
    plateA1: 80 mil
    plateB1: 120.11 mil
    # Figure 4.28.
    ra3: 60 mil
    rb3: 35 mil
    pa3: 109.01 mil
    pa4: 113.34 mil
    pb3: 50 mil
    plateA3: 80 mil
    plateB3: 60 mil
    # The posts stand in the middle of the housing.
    face1: (2 * rb1 + D1 + D2 + 2 * rb3 + D3) / 2
    wall: rb1 + D1 / 2 - face1
    ridge: wall + D1 / 2 + rb1
    third: ridge + D2
    gap: third + rb3 + D3 / 2
    face4: gap + D3 / 2 + pb3
    slot: 0.6 * W
    plane: L / 2 + slot
    tip: plane + slot
  outline: { x0: -tip, x1: tip, y0: -W / 2, y1: W / 2 }
  shapes:
    - { kind: block, name: post1, x0: -face1, x1: rb1 - face1, y0: -ra1 / 2, y1: ra1 / 2, to: 2 }
    - { kind: sheet, name: patch1, level: 2, x0: -face1, x1: rb1 - face1, y0: -pa1 / 2, y1: pa1 / 2 }
    - { kind: block, name: post2, x0: ridge - rb1, x1: ridge, y0: -ra1 / 2, y1: ra1 / 2, to: 2 }
    - { kind: sheet, name: patch2, level: 2, x0: ridge - rb1, x1: ridge, y0: -pa2 / 2, y1: pa2 / 2 }
    - {
        kind: sheet,
        name: plate1,
        level: 3,
        x0: wall - plateB1 / 2,
        x1: wall + plateB1 / 2,
        y0: -plateA1 / 2,
        y1: plateA1 / 2,
      }
    - { kind: block, part: housing, x0: wall - D4 / 2, x1: wall + D4 / 2, y0: w1 / 2, y1: W / 2, mirror: y }
    - { kind: block, name: sill, part: housing, x0: wall - D4 / 2, x1: wall + D4 / 2, y0: -W / 2, y1: W / 2, to: 2 }
    - { kind: block, name: lintel, part: housing, x0: wall - D4 / 2, x1: wall + D4 / 2, y0: -W / 2, y1: W / 2, from: 4 }
    - { kind: block, name: ridge, part: coupling, x0: ridge, x1: third, y0: -s3 / 2, y1: s3 / 2, to: 1 }
    - { kind: block, name: post3, x0: third, x1: third + rb3, y0: -ra3 / 2, y1: ra3 / 2, to: 2 }
    - { kind: sheet, name: patch3, level: 2, x0: third + rb3 - pb3, x1: third + rb3, y0: -pa3 / 2, y1: pa3 / 2 }
    - { kind: block, name: post4, x0: gap + D3 / 2, x1: gap + D3 / 2 + rb3, y0: -ra3 / 2, y1: ra3 / 2, to: 2 }
    - { kind: sheet, name: patch4, level: 2, x0: gap + D3 / 2, x1: face4, y0: -pa4 / 2, y1: pa4 / 2 }
    - {
        kind: sheet,
        name: plate3,
        level: 3,
        x0: gap - plateB3 / 2,
        x1: gap + plateB3 / 2,
        y0: -plateA3 / 2,
        y1: plateA3 / 2,
      }
    - { kind: block, name: ceiling, part: housing, x0: ridge + D2 / 2, x1: tip, y0: -W / 2, y1: W / 2, from: 4 }
    - { kind: sheet, name: feed, level: 2, x0: -tip, x1: -face1, y0: -s1 / 2, y1: s1 / 2 }
    - { kind: sheet, name: feed, level: 2, x0: face4, x1: tip, y0: -s2 / 2, y1: s2 / 2 }
    - { kind: block, part: housing, x0: L / 2, x1: tip, y0: slot / 2, y1: W / 2, mirror: xy }
  ports:
    - { kind: stripline, x: -plane, width: s1, level: 2, impedance: 17.0 ohm }
    - { kind: stripline, x: plane, width: s2, level: 2, impedance: 17.8 ohm }
