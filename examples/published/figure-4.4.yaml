# Figure 4.4: patches that overlap between inner grounds.
# The inner grounds are l4 from the floor and the lid, and l2 apart. Assumed: the posts clear them by 5.
# docs/validation.md has the rules for reading every caption.
version: 1
name: figure-4.4
response:
  passband: [2.4 GHz, 3.6 GHz]
  returnLoss: 20 dB
process:
  permittivity: 7.7
  layerThickness: 3.94 mil
  metalThickness: 0.1 um
  metalSinking: 100%
  maxLayers: 57
  rules: { minLine: 1.5 mil, minSpace: 1.5 mil }
accept: { returnLoss: 18 dB, yield: none }
structure:
  family: custom
  conductors: solid
  layers: 57
  cell: 5 mil
  dimensions:
    W: 300 mil
    L: 400 mil
    post: 50 mil
    patch: 70 mil
    D: 20 mil
    clearance: 5 mil
    centre: (patch - D) / 2
    probe: centre + 0.38 * post
    opening: post / 2 + clearance
  outline: { x0: -L / 2, x1: L / 2, y0: -W / 2, y1: W / 2 }
  shapes:
    - {
        kind: post,
        x: -centre,
        y: 0,
        length: post,
        width: post,
        to: 28,
        name: patch1,
        patch: { length: patch, width: patch },
      }
    - {
        kind: post,
        x: centre,
        y: 0,
        length: post,
        width: post,
        from: 29,
        name: patch2,
        patch: { length: patch, width: patch },
      }
    - {
        kind: sheet,
        name: inner ground,
        part: coupling,
        level: 26,
        x0: -L / 2,
        x1: L / 2,
        y0: opening,
        y1: W / 2,
        mirror: y,
      }
    - {
        kind: sheet,
        name: inner ground,
        part: coupling,
        level: 26,
        x0: -L / 2,
        x1: -centre - opening,
        y0: -opening,
        y1: opening,
      }
    - {
        kind: sheet,
        name: inner ground,
        part: coupling,
        level: 26,
        x0: -centre + opening,
        x1: L / 2,
        y0: -opening,
        y1: opening,
      }
    - {
        kind: sheet,
        name: inner ground,
        part: coupling,
        level: 31,
        x0: -L / 2,
        x1: L / 2,
        y0: opening,
        y1: W / 2,
        mirror: y,
      }
    - {
        kind: sheet,
        name: inner ground,
        part: coupling,
        level: 31,
        x0: -L / 2,
        x1: centre - opening,
        y0: -opening,
        y1: opening,
      }
    - {
        kind: sheet,
        name: inner ground,
        part: coupling,
        level: 31,
        x0: centre + opening,
        x1: L / 2,
        y0: -opening,
        y1: opening,
      }
  ports:
    - {
        kind: lumped,
        signal: [-probe, 0, height(28)],
        ground: [-probe, 0, height(31)],
        width: post / 2,
        impedance: 100 ohm,
      }
    - {
        kind: lumped,
        signal: [probe, 0, height(29)],
        ground: [probe, 0, height(26)],
        width: post / 2,
        impedance: 100 ohm,
      }
