# A stepped microstrip in milled FR-4, measured by Matthias Huser for scikit-rf. The permittivity is the mean of the four that
# its plain lines give.
kind: network
response: { band: [0.1 GHz, 4.5 GHz] }
process:
  layers: [{ thickness: 1.55 mm, permittivity: 4.42, lossTangent: 0.018 }]
  metalThickness: 50 um
  conductivity: 58 MS/m
structure:
  family: custom
  enclosure: open
  artwork:
    - { file: ../../../shared/measured/skrf-stepped-microstrip/ground.gbr, level: 0 }
    - { file: ../../../shared/measured/skrf-stepped-microstrip/top.gbr, level: 1 }
  outline: { file: ../../../shared/measured/skrf-stepped-microstrip/outline.gbr }
  ports:
    - { kind: microstrip, x: 0 mm, y: 0 mm, toward: +x, width: 3 mm, level: 1, ground: 0 }
    - { kind: microstrip, x: 140 mm, y: 0 mm, toward: -x, width: 3 mm, level: 1, ground: 0 }
