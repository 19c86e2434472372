# A millimetre-wave band too wide for cavities. Each post is one via, in a channel.
version: 1
name: combline-42
response:
  order: 5
  passband: [37 GHz, 47 GHz]
  returnLoss: 20 dB
process:
  tape: Ferro A6M
structure:
  family: combline
accept:
  returnLoss: 16 dB
  rejection:
    - { band: [20 GHz, 28 GHz], level: 22 dB }
    - { band: [54 GHz, 60 GHz], level: 25 dB }
