# Three posts in a triangle. The coupling from the first to the last places one zero just above the band.
version: 1
name: triplet
response:
  order: 3
  passband: [7.9 GHz, 8.7 GHz]
  returnLoss: 20 dB
  zeros: [9.6 GHz]
process:
  tape: DuPont 9K7
accept:
  returnLoss: 17 dB
  rejection:
    - { band: [9.5 GHz, 12 GHz], level: 22 dB }
