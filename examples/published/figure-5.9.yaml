# Figure 5.9: the stepped guide of equations 5.5 and 5.6.
# Bare steps t thick, w wide and l long lie on the shared floor, under a roof h high. Assumed: a housing 280 wide.
# docs/validation.md has the rules for reading every caption.
version: 1
name: figure-5.9
kind: waveguide-transition
response:
  passband: [28 GHz, 32 GHz]
  returnLoss: 27 dB
process:
  permittivity: 8.8
  layerThickness: 10 mil
  metalThickness: 0.1 um
  metalSinking: 100%
  maxLayers: 5
  rules: { minLine: 1.5 mil, minSpace: 1.5 mil }
accept: { returnLoss: 25 dB, yield: none }
structure:
  family: custom
  conductors: solid
  layers: 5
  cell: 6 mil
  dimensions:
    a1: 95 mil
    a2: 280 mil
    b2: 140 mil
    w1: 95 mil
    w2: 92.3 mil
    w3: 52.4 mil
    w4: 40.1 mil
    l1: 49.6 mil
    l2: 34.8 mil
    l3: 130.9 mil
    l4: 185.4 mil
    h1: 60 mil
    h2: 80 mil
    h3: 100 mil
    h4: 120 mil
    guide: 58 mil
    part: 121 mil
    block: 196 mil
    x1: l1
    x2: x1 + l2
    x3: x2 + l3
    x4: x3 + l4
    tip: x4 + 56 mil
  outline: { x0: -guide, x1: x4, y0: -part / 2, y1: part / 2 }
  sides: open
  layerOutlines:
    - [
        &s0 { x0: -guide, x1: 0, y0: -part / 2, y1: part / 2 },
        &s1 { x0: 0, x1: x1, y0: -w1 / 2, y1: w1 / 2 },
        &s2 { x0: x1, x1: x2, y0: -w2 / 2, y1: w2 / 2 },
        &s3 { x0: x2, x1: x3, y0: -w3 / 2, y1: w3 / 2 },
        &s4 { x0: x3, x1: x4, y0: -w4 / 2, y1: w4 / 2 },
      ]
    - [*s0, *s1, *s2, *s3]
    - [*s0, *s1, *s2]
    - [*s0, *s1]
    - [*s0]
  bodies:
    - {
        name: base,
        material: metal,
        solid: { kind: box, x0: -guide, x1: tip, y0: -block, y1: block, z0: -56 mil, z1: 0 },
      }
    - {
        name: cheek,
        material: metal,
        solid: { kind: box, x0: -guide, x1: 0, y0: part / 2, y1: block, z0: 0, z1: block },
        mirror: y,
      }
    - {
        name: side,
        material: metal,
        solid: { kind: box, x0: 0, x1: tip, y0: a2 / 2, y1: block, z0: 0, z1: block },
        mirror: y,
      }
    - {
        name: clamp,
        material: metal,
        solid: { kind: box, x0: -guide, x1: 0, y0: -part / 2, y1: part / 2, z0: height(5), z1: block },
      }
    - { name: roof1, material: metal, solid: { kind: box, x0: 0, x1: x1, y0: -a2 / 2, y1: a2 / 2, z0: h1, z1: block } }
    - { name: roof2, material: metal, solid: { kind: box, x0: x1, x1: x2, y0: -a2 / 2, y1: a2 / 2, z0: h2, z1: block } }
    - { name: roof3, material: metal, solid: { kind: box, x0: x2, x1: x3, y0: -a2 / 2, y1: a2 / 2, z0: h3, z1: block } }
    - { name: roof4, material: metal, solid: { kind: box, x0: x3, x1: x4, y0: -a2 / 2, y1: a2 / 2, z0: h4, z1: block } }
    - { name: roof, material: metal, solid: { kind: box, x0: x4, x1: tip, y0: -a2 / 2, y1: a2 / 2, z0: b2, z1: block } }
  shapes:
    - { kind: sheet, name: floor, level: 0, x0: -guide, x1: 0, y0: -part / 2, y1: part / 2 }
    - { kind: sheet, name: floor, level: 0, x0: 0, x1: x1, y0: -w1 / 2, y1: w1 / 2 }
    - { kind: sheet, name: floor, level: 0, x0: x1, x1: x2, y0: -w2 / 2, y1: w2 / 2 }
    - { kind: sheet, name: floor, level: 0, x0: x2, x1: x3, y0: -w3 / 2, y1: w3 / 2 }
    - { kind: sheet, name: floor, level: 0, x0: x3, x1: x4, y0: -w4 / 2, y1: w4 / 2 }
    - { kind: sheet, name: lid, level: 5, x0: -guide, x1: 0, y0: -part / 2, y1: part / 2 }
    - { kind: block, part: housing, x0: -guide, x1: 0, y0: a1 / 2, y1: part / 2, mirror: y }
  ports:
    - { kind: waveguide, x: -51.5 mil, width: a1, height: height(5), permittivity: 8.8 }
    - { kind: waveguide, x: x4, width: a2, height: b2, permittivity: 1 }
