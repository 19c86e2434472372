# A microstrip with an open stub on FR-4, from KiCad's own files, measured by Antmicro.
kind: network
response: { band: [0.2 GHz, 6 GHz] }
process:
  layers: [{ thickness: 0.12 mm, permittivity: 4.18, lossTangent: 0.02 }]
  metalThickness: 35 um
  conductivity: 58 MS/m
structure:
  family: custom
  enclosure: open
  artwork:
    - { file: ../../../shared/measured/antmicro-stub-long/In1_Cu.gbr, level: 0 }
    - { file: ../../../shared/measured/antmicro-stub-long/F_Cu.gbr, level: 1 }
    - { file: ../../../shared/measured/antmicro-stub-long/PTH.drl, from: 0, to: 1 }
  outline: { file: ../../../shared/measured/antmicro-stub-long/Edge_Cuts.gbr }
  ports:
    - { kind: microstrip, x: 100.8 mm, y: -86 mm, toward: +x, width: 0.185 mm, level: 1, ground: 0 }
    - { kind: microstrip, x: 137 mm, y: -86 mm, toward: -x, width: 0.185 mm, level: 1, ground: 0 }
