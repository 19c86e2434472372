# Two posts in line, and a third that hangs on the feed. That one places a zero above the band.
version: 1
name: extracted-pole
response:
  order: 3
  passband: [5.4 GHz, 6.6 GHz]
  returnLoss: 20 dB
  extractedPoles: [7.8 GHz]
process:
  tape: DuPont 9K7
accept:
  returnLoss: 17 dB
  rejection:
    - { band: [7.6 GHz, 9 GHz], level: 22 dB }
