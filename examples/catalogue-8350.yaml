# The published figures and body of a catalogue part (BFCN-8350+), on a fine-line process.
version: 1
name: catalogue-8350
response:
  passband: [8.25 GHz, 8.45 GHz]
  returnLoss: 20 dB
process:
  # The metal is a fifth of a layer, so how far it sinks must be known.
  metalSinking: 100%
  # Its posts are 60 µm long. With the usual spread of the print, its upper edge moves too far for the yield.
  tolerances: { lineWidth: 15 µm, metalThickness: 10% }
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
  vswr: 1.4
  insertionLoss: 3.5 dB
  rejection:
    - { band: [0.1 GHz, 7.3 GHz], level: 18 dB }
    - { band: [10.3 GHz, 15.05 GHz], level: 18 dB }
