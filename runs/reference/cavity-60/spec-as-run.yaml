# The unlicensed 60 GHz band, in cavities on ordinary rules.
version: 1
name: cavity-60
response:
  order: 4
  passband: [57 GHz, 66 GHz]
  returnLoss: 18 dB
process:
  tape: Ferro A6M
structure:
  family: cavity
accept:
  returnLoss: 14 dB
