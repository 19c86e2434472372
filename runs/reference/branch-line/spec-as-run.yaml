# A branch-line coupler in microstrip, open to the air. Its four feeds leave at 45 degrees. It starts out of tune.
version: 1
name: branch-line
kind: network
response:
  band: [5.6 GHz, 6 GHz]
process:
  layers: [{ thickness: 0.508 mm, permittivity: 3.66, lossTangent: 0.004 }]
  metalThickness: 12 um
  conductivity: 58 MS/m
structure:
  family: custom
  enclosure: open
  dimensions:
    length: { start: 7 mm, min: 6 mm, max: 10 mm }
    span: { start: 7.4 mm, min: 6 mm, max: 11 mm }
    series: { start: 1.6 mm, min: 1.2 mm, max: 2.6 mm }
    shunt: { start: 0.9 mm, min: 0.6 mm, max: 1.6 mm }
    line: 1.1 mm
    x: length / 2
    y: span / 2
    tip: x + 5 mm
    feed: y + 2 mm
  outline: { x0: -tip, x1: tip, y0: -feed - 3 mm, y1: feed + 3 mm }
  shapes:
    - { kind: sheet, name: ground, level: 0, x0: -tip, x1: tip, y0: -feed - 3 mm, y1: feed + 3 mm }
    - {
        kind: path,
        name: series,
        level: 1,
        width: series,
        points: [[-x - shunt / 2, y], [x + shunt / 2, y]],
        mirror: y,
      }
    - { kind: path, name: shunt, level: 1, width: shunt, points: [[x, -y], [x, y]], mirror: x }
    - {
        kind: path,
        name: feed,
        part: feed,
        level: 1,
        width: line,
        points: [[x, y], [x + 2 mm, feed], [tip, feed]],
        mirror: xy,
      }
  ports:
    - { kind: microstrip, name: in, x: -tip, y: feed, toward: +x, width: line, level: 1, ground: 0 }
    - { kind: microstrip, name: through, x: tip, y: feed, toward: -x, width: line, level: 1, ground: 0 }
    - { kind: microstrip, name: coupled, x: tip, y: -feed, toward: -x, width: line, level: 1, ground: 0 }
    - { kind: microstrip, name: isolated, x: -tip, y: -feed, toward: +x, width: line, level: 1, ground: 0 }
accept:
  limits:
    - { of: S11, band: [5.6 GHz, 6 GHz], minLoss: 17 dB }
    - { of: S41, band: [5.6 GHz, 6 GHz], minLoss: 17 dB }
    - { of: S21, band: [5.6 GHz, 6 GHz], maxLoss: 3.8 dB }
    - { of: S31, band: [5.6 GHz, 6 GHz], maxLoss: 3.8 dB }
