# The published bands and body of a catalogue part (BFCV-3641+), on a fine-line process. Its match and loss are not
# published with them, so the return loss is that of catalogue-4800.
version: 1
name: catalogue-3641
response:
  passband: [3.4 GHz, 3.85 GHz]
  returnLoss: 16 dB
process:
  # The metal is a fifth of a layer, so how far it sinks must be known.
  metalSinking: 100%
  # With the usual ±20 µm on its 50 µm lines, its yield cannot be shown to reach 80%.
  tolerances: { lineWidth: 10 µm }
  tape: DuPont 951
  layerThickness: 42 µm
  metalThickness: 8 µm
  maxLayers: 22
  rules:
    {
      minLine: 50 µm,
      minSpace: 50 µm,
      viaDiameter: 60 µm,
      viaToEdge: 100 µm,
      viaToLine: 70 µm,
      metalToEdge: 70 µm,
      catchPad: 90 µm,
    }
structure:
  family: stacked
  launch: smd
  footprint: { length: 3.2 mm, width: 2.5 mm }
accept:
  returnLoss: 11.7 dB
  rejection:
    - { band: [0.1 GHz, 2.9 GHz], level: 20 dB }
    - { band: [4.7 GHz, 12.4 GHz], level: 20 dB }
