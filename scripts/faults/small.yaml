# The smallest real design, for the fault and cluster checks.
version: 1
name: small
kind: bandpass
response:
  order: 2
  passband: [4 GHz, 5.5 GHz]
  returnLoss: 18 dB
  couplings: L
process:
  permittivity: 7.6
  layerThickness: 3.94 mil
  maxLayers: 30
  metalSinking: 100%
accept:
  returnLoss: 16 dB
  yield: none
structure:
  family: combline
  conductors: solid
