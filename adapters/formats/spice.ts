import type { Elements, Parts } from '../../src/synthesis/elements.ts';

/** The root of a double's precision. A lower Q adds more loss, and a higher one more rounding error in the simulator. */
const COUPLING_Q = 1e8;

/**
 * A SPICE netlist: the filter as a subcircuit, and a test bench that sweeps it over `frequencies`, which are evenly
 * spaced. The voltages at the nodes s11 and s21 are those S-parameters.
 */
export function formatSpice(
  title: string,
  { impedance, resonators, couplings, sourceLoad, extractedPoles = [] }: Elements,
  frequencies: number[],
): string {
  const omega = Math.PI * (frequencies[0] + frequencies[frequencies.length - 1]);
  const ends: Record<number, string> = sourceLoad ? {} : { 1: 'in', [resonators.length]: 'out' };
  const fed = [1, resonators.length];
  const node = (number: number): string =>
    (extractedPoles[fed.indexOf(number)] ? undefined : ends[number]) ?? `n${number}`;
  const ground = sourceLoad ? 'common' : '0';
  // Every digit is kept: a narrow filter of high order magnifies rounding ten thousand times.
  const part = (name: string, from: string, to: string, value?: number): string[] =>
    value === undefined || !Number.isFinite(value) ? [] : [`${name} ${from} ${to} ${value.toExponential()}`];
  const link = (name: string, from: string, to: string, { L, C }: Parts): string[] => [
    ...part(`L${name}`, from, `m${name}`, L),
    ...part(`R${name}`, `m${name}`, to, L && (omega * Math.abs(L)) / COUPLING_Q),
    ...part(`C${name}`, from, to, C),
  ];
  // An arm with no reactance is a wire, which SPICE writes as a source of 0 V.
  const arm = (name: string, from: string, to: string, { L, C }: Parts): string[] =>
    (L ?? C) === undefined
      ? [`V${name} ${from} ${to} 0`]
      : [...part(`L${name}`, from, to, L), ...part(`C${name}`, from, to, C)];
  const tee = ({ mutual, atPort }: NonNullable<Elements['sourceLoad']>): string[] => [
    "* The source-load coupling: the resonators share a path to the ports' ground.",
    ...arm('S', 'in', node(1), atPort),
    ...arm('L', 'out', node(resonators.length), atPort),
    ...arm('S_L', ground, '0', mutual),
    // Behind capacitors alone, the resonators would have no DC solution.
    ...part('RS_L', ground, '0', mutual.C && COUPLING_Q / (omega * Math.abs(mutual.C))),
  ];
  return [
    `* ${title.replace(/[^\x20-\x7e]+/g, ' ')}`,
    '* Each coupling inductor has a tiny resistor, because a loop of ideal inductors has no DC solution.',
    '.subckt filter in out',
    ...resonators.flatMap(({ shuntL, shuntC, shuntR }, i) => [
      ...part(`L${i + 1}`, node(i + 1), ground, shuntL),
      ...part(`C${i + 1}`, node(i + 1), ground, shuntC),
      ...part(`R${i + 1}`, node(i + 1), ground, shuntR),
    ]),
    ...couplings.flatMap(({ between: [i, j], ...parts }) => link(`${i}_${j}`, node(i), node(j), parts)),
    ...(sourceLoad ? tee(sourceLoad) : []),
    ...extractedPoles.flatMap(({ resonator, hanging, delay }, port) => {
      const [name, end] = [`P${port + 1}`, ends[fed[port]]];
      return [
        ...link(`H${port + 1}`, end, name, hanging),
        ...(['L', 'C', 'R'] as const).flatMap((kind) => part(`${kind}${name}`, name, '0', resonator[kind])),
        `T${name} ${end} 0 ${node(fed[port])} 0 Z0=${impedance} TD=${delay.toExponential()}`,
      ];
    }),
    '.ends filter',
    '* A 2 V source sends in a wave of 1 V, so v(s21) is S21, and v(s11), 1 V under the input, is S11.',
    'Vsource source 0 dc 0 ac 2',
    `Rsource source port1 ${impedance}`,
    'Xfilter port1 s21 filter',
    `Rload s21 0 ${impedance}`,
    'Vincident port1 s11 dc 0 ac 1',
    `.ac lin ${frequencies.length} ${frequencies[0]} ${frequencies.at(-1)}`,
    '.print ac vdb(s11) vdb(s21)',
    '.end',
    '',
  ].join('\n');
}
