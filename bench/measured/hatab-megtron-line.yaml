# A piece of the feed line of hatab-megtron-step.yaml.
kind: network
response: { band: [1 GHz, 150 GHz] }
process:
  {
    layers: [{ thickness: 47.3 um, permittivity: 3.2, lossTangent: 0.002 }],
    metalThickness: 12.6 um,
    conductivity: 58 MS/m,
  }
structure:
  family: custom
  enclosure: open
  outline: { x0: 0, x1: 0.5 mm, y0: -0.5 mm, y1: 0.5 mm }
  shapes:
    - { kind: sheet, level: 0, x0: 0, x1: 0.5 mm, y0: -0.5 mm, y1: 0.5 mm }
    - { kind: sheet, level: 1, x0: 0, x1: 0.5 mm, y0: -47 um, y1: 47 um }
  ports:
    - { kind: microstrip, x: 0 mm, y: 0 mm, toward: +x, width: 94 um, level: 1, ground: 0 }
    - { kind: microstrip, x: 0.5 mm, y: 0 mm, toward: -x, width: 94 um, level: 1, ground: 0 }
