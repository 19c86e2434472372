# Three posts in line, and a fourth that hangs on the feed. That one places a zero above the band.
version: 1
name: extracted-pole
response:
  order: 4
  passband: [5.6 GHz, 6.4 GHz]
  returnLoss: 20 dB
  extractedPoles: [7 GHz]
process:
  tape: DuPont 9K7
accept:
  returnLoss: 17 dB
  rejection:
    - { band: [6.9 GHz, 9 GHz], level: 30 dB }
