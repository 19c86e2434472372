import type { Spec } from './spec.ts';

interface Starter {
  response: string;
  maxLayers: number;
  structure: string;
  accept: string;
}

const SOLDERED = `launch: smd                     # solder pads; or probe pads, or a stripline block to embed
  # board: { permittivity: 3.66, thickness: 10 mil }   # what it is soldered to
  # footprint: { length: 20 mm, width: 10 mm }`;

const STARTERS: Record<Spec['kind'], Starter> = {
  bandpass: {
    response: `order: 4                        # leave it out for the lowest order that meets accept.rejection
  passband: [3.2 GHz, 4.4 GHz]    # equiripple edges; or give center and bandwidth
  returnLoss: 22 dB               # the level of the circuit
  # couplings: L                  # L or C for all, or a list: [{ type: LC, zero: 2.2 GHz }, L, C]`,
    maxLayers: 40,
    structure: `family: auto                    # or combline, interdigital, ridge, stacked, folded, cavity
  ${SOLDERED}
  # housing: { width: { max: 400 mil } }`,
    accept: `returnLoss: 20 dB
  # insertionLoss: 1.5 dB         # the worst in the passband
  # yield: 90%                    # of built parts; 80% unless given, or none to judge it as drawn
  # rejection:
  #   - { band: [6 GHz, 7 GHz], level: 30 dB }`,
  },
  lowpass: {
    response: `passband: [0 GHz, 6 GHz]
  returnLoss: 22 dB               # the level that the prototype is synthesised for
  # order: 9                      # left out: the lowest order that meets accept.rejection`,
    maxLayers: 10,
    structure: SOLDERED,
    accept: `returnLoss: 20 dB
  rejection:
    - { band: [10 GHz, 13 GHz], level: 30 dB }`,
  },
  'coax-transition': {
    response: `passband: [10 GHz, 14 GHz]
  returnLoss: 22 dB               # the level to aim for`,
    maxLayers: 10,
    structure: `connector: { pinDiameter: 12 mil, outerDiameter: 65 mil, permittivity: 4.1 }
  # footprint: { length: 12 mm, width: 6 mm }`,
    accept: `returnLoss: 20 dB
  # rejection:
  #   - { band: [23 GHz, 27 GHz], level: 40 dB }`,
  },
  'waveguide-transition': {
    response: `passband: [28 GHz, 32 GHz]
  returnLoss: 22 dB               # the level to aim for`,
    maxLayers: 14,
    structure: `waveguide: WR-28                # WR-90 to WR-10, or { width: ..., height: ... }
  substrateGuide: { width: 2.55 mm, height: 1.33 mm }
  steps: 4`,
    accept: 'returnLoss: 20 dB',
  },
  network: {
    response: 'band: [1 GHz, 6 GHz]            # the frequencies to simulate',
    maxLayers: 10,
    structure: `family: custom                  # your own geometry: here, a stripline
  layers: 6
  dimensions: { width: { start: 0.2 mm, min: 0.1 mm, max: 0.6 mm } }
  outline: { x0: -4 mm, x1: 4 mm, y0: -1.2 mm, y1: 1.2 mm }
  shapes:
    - { kind: sheet, name: line, level: 3, x0: -4 mm, x1: 4 mm, y0: -width / 2, y1: width / 2 }
  ports:
    - { kind: stripline, x: -2 mm, level: 3, width: width, mirror: x }`,
    accept: `limits:
    - { of: S11, band: [1 GHz, 6 GHz], minLoss: 20 dB }
  #   - { of: S21, at: 6 GHz, maxLoss: 0.5 dB }`,
  },
};

/** A commented spec to edit. It is valid as it stands, and with any of its optional lines switched on. */
export function starterSpec(name: string, kind: Spec['kind']): string {
  const { response, maxLayers, structure, accept } = STARTERS[kind];
  return `# A cofire spec. Every quantity carries its unit: 2.85 GHz, 100 um, 4 mil, 20 dB.
version: 1
name: ${JSON.stringify(name)}
kind: ${kind}

response:
  ${response}

# A tape's values are typical ones. Put in your foundry's before you order parts.
# How much of the printed metal's thickness sinks into the tape? Not knowing costs yield.
process:
  tape: DuPont 951                # DuPont 951, DuPont 9K7 or Ferro A6M
  maxLayers: ${maxLayers}
  # metalSinking: 100%            # ask your foundry; left out, the part must work from 0% to 100%
  # permittivity: 7.8
  # layerThickness: 95 um         # fired
  # lossTangent: 0.006
  # roughness: 0.5 um             # of the metal, rms
  # rules: { minLine: 100 um, minSpace: 100 um, viaDiameter: 120 um }

# cofire chooses every dimension that is not pinned or bounded here.
structure:
  conductors: vias                # solid is quicker, but cannot be co-fired
  ${structure}

# The pass line, judged on the final full-wave run, with loss.
accept:
  ${accept}
`;
}
