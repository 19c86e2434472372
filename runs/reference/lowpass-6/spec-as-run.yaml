# A stepped-impedance stripline lowpass. The order, the widths and the housing are chosen to meet the mask.
version: 1
name: lowpass-6
kind: lowpass
response:
  passband: [0 GHz, 6 GHz]
  returnLoss: 22 dB
process:
  tape: DuPont 951
  maxLayers: 10
accept:
  returnLoss: 20 dB
  rejection:
    - { band: [10 GHz, 13 GHz], level: 30 dB }
