# A three-pole stripline hairpin filter, which no family covers. It has pass lines, and no circuit.
version: 1
name: hairpin
response:
  passband: [7.6 GHz, 8.4 GHz]
  returnLoss: 20 dB
process:
  # Its four dimensions cannot widen the band by much, so it needs a tighter process than the typical one.
  metalSinking: 100%
  tolerances: { permittivity: 1%, lineWidth: 10 um }
  tape: DuPont 951
structure:
  family: custom
  layers: 8
  dimensions:
    outerArm: { start: 3 mm, min: 2.5 mm, max: 3.6 mm }
    innerArm: { start: 3 mm, min: 2.5 mm, max: 3.6 mm }
    gap: { start: 250 um, min: 110 um, max: 500 um }
    tap: { start: 900 um, min: 400 um, max: 1.6 mm }
    strip: 250 um
    spacing: 500 um
    line: 160 um
    # Along x: the middle hairpin's outer edge, an outer hairpin's two edges, the housing, and the part's end.
    middle: spacing / 2 + strip
    near: middle + gap
    far: near + spacing + 2 * strip
    housing: far + 700 um
    tip: housing + 1.6 mm
    # The feeds lie on y = 0. The middle hairpin hangs the other way up.
    crown: -tap + (outerArm + innerArm) / 2
    south: -tap - 600 um
    north: south + 4.5 mm
  outline: { x0: -tip, x1: tip, y0: south, y1: north }
  shapes:
    - { kind: sheet, name: outer, level: 4, x0: near, x1: far, y0: -tap, y1: strip - tap, mirror: x }
    - {
        kind: sheet,
        name: outer,
        level: 4,
        x0: near,
        x1: near + strip,
        y0: -tap,
        y1: outerArm - tap,
        repeat: { count: 2, x: spacing + strip },
        mirror: x,
      }
    - { kind: sheet, name: inner, level: 4, x0: -middle, x1: middle, y0: crown - strip, y1: crown }
    - { kind: sheet, name: inner, level: 4, x0: spacing / 2, x1: middle, y0: crown - innerArm, y1: crown, mirror: x }
    - { kind: sheet, name: feed, level: 4, x0: far, x1: tip, y0: -line / 2, y1: line / 2, mirror: x }
    - { kind: block, part: housing, x0: housing, x1: tip, y0: 500 um, y1: north, mirror: x }
    - { kind: block, part: housing, x0: housing, x1: tip, y0: south, y1: -500 um, mirror: x }
  ports:
    - { kind: stripline, x: -housing - 800 um, width: line, level: 4, mirror: x }
accept:
  returnLoss: 17 dB
  rejection:
    - { band: [5.5 GHz, 6.2 GHz], level: 20 dB }
    - { band: [9.9 GHz, 10.5 GHz], level: 20 dB }
