# A wide section of thin microstrip on Megtron 7, measured by Ziad Hatab. His data are referred to the feed line's own impedance,
# which hatab-megtron-line.yaml finds.
kind: network
response: { band: [1 GHz, 150 GHz] }
process:
  layers: [{ thickness: 47.3 um, permittivity: 3.2, lossTangent: 0.002 }]
  metalThickness: 12.6 um
  conductivity: 58 MS/m
structure:
  family: custom
  enclosure: open
  artwork:
    - { file: ../../../shared/measured/hatab-megtron-step/ground.gbr, level: 0 }
    - { file: ../../../shared/measured/hatab-megtron-step/top.gbr, level: 1 }
  outline: { file: ../../../shared/measured/hatab-megtron-step/outline.gbr }
  ports:
    - { kind: microstrip, x: 0 mm, y: 0 mm, toward: +x, width: 94 um, level: 1, ground: 0 }
    - { kind: microstrip, x: 5 mm, y: 0 mm, toward: -x, width: 94 um, level: 1, ground: 0 }
