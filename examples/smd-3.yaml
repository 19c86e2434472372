# Three posts in a part to solder, on ordinary rules. It is tuned as mounted on its board.
version: 1
name: smd-3
response:
  order: 3
  passband: [7 GHz, 9 GHz]
  returnLoss: 20 dB
process:
  tape: DuPont 951
structure:
  family: combline
  launch: smd
accept:
  returnLoss: 16 dB
