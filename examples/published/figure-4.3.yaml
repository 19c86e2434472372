# Figure 4.3: a floating patch through a wall.
# The floating patch is D long, as wide as the patches, and l3 above them. Assumed: the wall is 3.94 thick, and its
# window is 80 wide and the top three layers high. docs/validation.md has the rules for reading every caption.
version: 1
name: figure-4.3
response:
  passband: [3.6 GHz, 4.8 GHz]
  returnLoss: 20 dB
process:
  permittivity: 7.7
  layerThickness: 3.94 mil
  metalThickness: 0.1 um
  metalSinking: 100%
  maxLayers: 30
  rules: { minLine: 1.5 mil, minSpace: 1.5 mil }
accept: { returnLoss: 18 dB, yield: none }
structure:
  family: custom
  conductors: solid
  layers: 30
  cell: 6 mil
  dimensions:
    W: 300 mil
    L: 400 mil
    post: 50 mil
    patch: 70 mil
    Dr: 60 mil
    D: 100 mil
    wall: 3.94 mil
    window: 80 mil
    centre: (Dr + post) / 2
    probe: Dr / 2 + 0.88 * post
  outline: { x0: -L / 2, x1: L / 2, y0: -W / 2, y1: W / 2 }
  shapes:
    - {
        kind: post,
        x: centre,
        y: 0,
        length: post,
        width: post,
        to: 28,
        patch: { length: patch, width: patch },
        mirror: x,
      }
    - { kind: sheet, part: coupling, level: 29, x0: -D / 2, x1: D / 2, y0: -patch / 2, y1: patch / 2 }
    - { kind: block, part: housing, x0: -wall / 2, x1: wall / 2, y0: window / 2, y1: W / 2, mirror: y }
    - { kind: block, part: housing, x0: -wall / 2, x1: wall / 2, y0: -W / 2, y1: W / 2, to: 27 }
  ports:
    - {
        kind: lumped,
        signal: [-probe, 0, height(28)],
        ground: [-probe, 0, height(30)],
        width: post / 2,
        impedance: 100 ohm,
        mirror: x,
      }
