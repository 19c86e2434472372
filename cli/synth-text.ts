import type { SynthResult } from '../jobs/synth/result.ts';
import { displayUnit, formatSpan } from '../src/text/units.ts';
import { formatTable, type Paragraph, short } from './output.ts';
import { describeJudgement } from './verdict-text.ts';
import { describeWorking } from './working-text.ts';

export interface Extras {
  series?: boolean;
  narrowband?: boolean;
}

const ROUTES = { matrix: 'coupling-matrix route', cascade: 'cascade route', optimisation: 'optimisation' };

/** Six digits, and `-` for a part that is absent. */
const cell = (value?: number): string => (value ? value.toPrecision(6) : '-');
const span = (edges: number[]): string => formatSpan(edges, 6);

export function describeSynthesis(result: SynthResult, extras: Extras): Paragraph[] {
  return [
    heading(result),
    result.diagram,
    ...valueTables(result),
    figures(result),
    describeJudgement(result),
    ...(extras.series ? seriesTables(result) : []),
    ...(extras.narrowband ? narrowbandTable(result) : []),
    ...(result.working ? describeWorking(result.working) : []),
    result.notes,
  ];
}

function heading(result: SynthResult): string {
  const { name, order, passbandGHz, returnLossDb, route, deviation, zeros, met, circuit } = result;
  const places = [
    `${zeros.atDc} at DC`,
    `${zeros.atInfinity} at infinity`,
    ...zeros.finiteGHz.map((zero) => span([zero])),
    ...zeros.delay.map(
      ({ sigmaGHz, frequencyGHz }) =>
        `±${short(sigmaGHz, 6)}${frequencyGHz ? ` ± j${short(frequencyGHz, 6)}` : ''} GHz (delay)`,
    ),
  ];
  return [
    `${name}: order ${order}, ${span(passbandGHz)}, ${short(returnLossDb, 4)} dB return loss${met ? '' : '. The spec is NOT MET'}.`,
    `Transmission zeros: ${places.join(', ')}.`,
    `By ${route === 'optimisation' ? '' : 'the '}${ROUTES[route]}; |S| is within ${deviation.toExponential(1)} of ${circuit.extractedPoles ? 'equal ripples' : "the polynomials'"}.`,
  ].join('\n');
}

function valueTables({ circuit, elements }: SynthResult): string[] {
  const last = circuit.resonatorsGHz.length - 1;
  const unit = displayUnit(circuit.centerGHz);
  const resonators = elements.resonators.map(({ total, toGround }, i) => {
    const externalQ = i === 0 ? circuit.externalQ[0] : i === last ? circuit.externalQ[1] : undefined;
    return [
      `${i + 1}`,
      ...[circuit.resonatorsGHz[i] / unit.gigahertz, externalQ, total.LnH, total.CpF, toGround.LnH, toGround.CpF].map(
        cell,
      ),
    ];
  });
  const couplings = circuit.couplings.map(({ between, kL, kC }, i) => {
    const { kM, kE, LnH, CpF } = elements.couplings[i];
    return [between.join('-'), ...[kL, kC, kM, kE, LnH, CpF].map(cell)];
  });
  return [
    `Shunt resonators between ${elements.impedanceOhm} ohm ports, with k normalised to ${span([circuit.centerGHz])}:`,
    formatTable([
      ['Resonator', `f, ${unit.name}`, 'Qe', 'Total nH', 'Total pF', 'Ground nH', 'Ground pF'],
      ...resonators,
    ]),
    formatTable([['Coupling', 'kL', 'kC', 'kM', 'kE', 'nH', 'pF'], ...couplings]),
    ...sourceLoadTable(
      `Source-load coupling, M = ${cell(circuit.sourceLoad?.mutual)}:`,
      ["From the resonators' ground to the ports'", 'In series with each port'],
      elements,
    ),
    ...poleTable({ circuit, elements }),
  ];
}

function poleTable({ circuit, elements }: Pick<SynthResult, 'circuit' | 'elements'>): string[] {
  const rows = elements.extractedPoles?.map(({ resonator, hanging }, port) => [
    `P${port + 1}`,
    ...[resonator.LnH, resonator.CpF, hanging.LnH, hanging.CpF, circuit.extractedPoles?.[port].lineDegrees].map(cell),
  ]);
  if (!rows) return [];
  return [
    "Shunt resonators that hang on the ports, each a line's length from the rest:",
    formatTable([['Pole', 'nH', 'pF', 'Hangs on nH', 'Hangs on pF', 'Line, degrees'], ...rows]),
  ];
}

function sourceLoadTable(
  title: string,
  places: string[],
  { sourceLoad }: Pick<SynthResult['elements'], 'sourceLoad'>,
): string[] {
  if (!sourceLoad) return [];
  const rows = [sourceLoad.mutual, sourceLoad.atPort].map(({ LnH, CpF }, i) => [places[i], cell(LnH), cell(CpF)]);
  return [title, formatTable([['Part', 'nH', 'pF'], ...rows])];
}

function figures({ groupDelayNs: delay, insertionLossDb: loss, unloadedQ }: SynthResult): Paragraph {
  const lost = `${loss.center.toFixed(3)} dB at the centre, ${loss.max.toFixed(3)} dB at worst.`;
  return [
    `Group delay: ${short(delay.center, 4)} ns at the centre, ${short(delay.min, 4)} to ${short(delay.max, 4)} ns in the passband.`,
    ...(unloadedQ ? [`Insertion loss at unloaded Q ${unloadedQ}: ${lost}`] : []),
  ];
}

function seriesTables({ seriesDual, circuit }: SynthResult): string[] {
  if (circuit.extractedPoles) return ['No series dual is given for a circuit with extracted poles.'];
  const { loops, couplings } = seriesDual;
  const row = (name: string, { LnH, CpF }: (typeof loops)[number]): string[] => [name, cell(LnH), cell(CpF)];
  return [
    'Series dual, as the total round each loop and the parts that two loops share:',
    formatTable([
      ['Loop', 'nH', 'pF'],
      ...loops.map((loop, i) => row(`${i + 1}`, loop)),
      ...couplings.map((coupling) => row(coupling.between.join('-'), coupling)),
    ]),
    ...sourceLoadTable('Its source-load coupling:', ['From port to port', 'Across each port'], seriesDual),
  ];
}

function narrowbandTable({ narrowband, returnLossDb }: SynthResult): Paragraph[] {
  const { folded, centerGHz, fractionalBandwidth, builtReturnLossDb: built } = narrowband;
  const names = folded.map((_, i) => (i === 0 ? 'S' : i === folded.length - 1 ? 'L' : `${i}`));
  const rows = folded.map((row, i) => [names[i], ...row.map((value) => (value === 0 ? '0' : value.toFixed(5)))]);
  return [
    `Narrowband matrix, folded, for ${short(100 * fractionalBandwidth, 4)}% about ${span([centerGHz])}:`,
    formatTable([['', ...names], ...rows]),
    built !== null &&
      `Built in L and C, its values give ${built.toFixed(1)} dB return loss in place of ${short(returnLossDb, 4)} dB.`,
  ];
}
