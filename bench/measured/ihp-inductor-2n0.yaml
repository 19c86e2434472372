# An octagonal inductor of two turns in IHP's SG13G2, with one port across its two leads. Each metal fills a layer of the oxide.
kind: network
response: { band: [0.1 GHz, 30 GHz] }
process:
  permittivity: 4.1
  lossTangent: 0
  layers:
    - { thickness: 280 um, permittivity: 11.9, conductivity: 2 S/m }
    - { thickness: 3.75 um, permittivity: 11.9, conductivity: 5 S/m }
    - { thickness: 6.43 um }
    - { thickness: 2 um }
    - { thickness: 2.8 um }
    - { thickness: 3 um }
    - { thickness: 3.5 um }
structure:
  family: custom
  enclosure: open
  artwork:
    - {
        file: ../../../shared/measured/ihp-inductor-2n0/L_2n0_simplified.gds,
        layer: 126,
        from: 3,
        to: 4,
        conductivity: 27.8 MS/m,
      }
    - {
        file: ../../../shared/measured/ihp-inductor-2n0/L_2n0_simplified.gds,
        layer: 133,
        from: 4,
        to: 5,
        conductivity: 3.143 MS/m,
      }
    - {
        file: ../../../shared/measured/ihp-inductor-2n0/L_2n0_simplified.gds,
        layer: 134,
        from: 5,
        to: 6,
        conductivity: 30.3 MS/m,
      }
  outline: { x0: -330 um, x1: 330 um, y0: -200 um, y1: 510 um }
  ports:
    - { kind: lumped, signal: [-22.2 um, 0, height(4)], ground: [22.2 um, 0, height(4)] }
