# Four posts whose stopband is clean from the upper skirt to four times the centre frequency.
version: 1
name: combline-clean
response:
  order: 4
  passband: [3.2 GHz, 3.8 GHz]
  returnLoss: 20 dB
process:
  # Four poles leave little room below the mask. With the sinking unknown, the yield is under 80%.
  metalSinking: 100%
  tape: DuPont 951
structure:
  family: combline
accept:
  returnLoss: 17 dB
  rejection:
    - { band: [4.4 GHz, 14 GHz], level: 30 dB }
