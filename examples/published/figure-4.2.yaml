# Figure 4.2: two posts on opposite grounds.
# docs/validation.md says how the caption is read.
version: 1
name: figure-4.2
response:
  passband: [3.1 GHz, 4.6 GHz]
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
    D: 70 mil
    centre: (D + post) / 2
    probe: D / 2 + 0.88 * post
  outline: { x0: -L / 2, x1: L / 2, y0: -W / 2, y1: W / 2 }
  shapes:
    - { kind: post, x: -centre, y: 0, length: post, width: post, to: 28, patch: { length: patch, width: patch } }
    - { kind: post, x: centre, y: 0, length: post, width: post, from: 2, patch: { length: patch, width: patch } }
  ports:
    - {
        kind: lumped,
        signal: [-probe, 0, height(28)],
        ground: [-probe, 0, height(30)],
        width: post / 2,
        impedance: 100 ohm,
      }
    - {
        kind: lumped,
        signal: [probe, 0, height(2)],
        ground: [probe, 0, height(0)],
        width: post / 2,
        impedance: 100 ohm,
      }
