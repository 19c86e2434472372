# The published figures and body of a catalogue part (BFCN-4800+), on a fine-line process.
version: 1
name: catalogue-4800
response:
  passband: [4.4 GHz, 5.2 GHz]
  returnLoss: 16 dB
process:
  # The metal is a fifth of a layer, so how far it sinks must be known.
  metalSinking: 100%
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
  footprint: { length: 3.2 mm, width: 1.6 mm }
accept:
  returnLoss: 11.7 dB
  insertionLoss: 2 dB
  rejection:
    - { band: [0.1 GHz, 1.8 GHz], level: 25 dB }
    - { band: [7.5 GHz, 12 GHz], level: 25 dB }
