import { greatest } from 'd3-array';
import { InputError } from '../errors.ts';
import { abs } from '../numeric/complex.ts';
import { formatBand, formatFrequency } from '../text/units.ts';
import { type Difference, differencesAt } from './difference.ts';
import { withoutLoss } from './dissipation.ts';
import { type Bands, bandsOf, edgesOf, shownLoss } from './figures.ts';
import { entriesOf } from './matrix.ts';
import { covers, type Edges, overlap, rangeOf } from './measures.ts';
import { type Band, type Entry, entryNames, entryOf, type Network, portCount } from './network.ts';
import { passbandOf } from './passband.ts';
import { faultless, hasFault, type Inspected, inspected } from './plausibility.ts';
import { isResistance, ohmsOf, renormalise, renormaliseData } from './renormalise.ts';
import { reaches } from './sampling.ts';
import { isKnown, withStandIns } from './unmeasured.ts';
import { checkPortCount } from './validate.ts';

export interface Side {
  name: string;
  network: Network;
  /** A computed response that holds every frequency of the other side, so that nothing needs interpolating. */
  exact?: boolean;
}

export interface Criteria {
  /** The largest allowed difference in |S|, linear. */
  tolerance: number;
  /** Limits the frequencies that are held to the tolerance. */
  band?: Band;
  /** From a spec. Without one, the bands are found from the first response. */
  target?: Bands;
  /** The reference impedances. Default: 50 ohm if either side has that, or else the first side's. */
  impedances?: number[];
  /** Take the loss out of both sides before they are subtracted. The other figures keep it. */
  ignoresLoss?: boolean;
}

/** A figure of each side. Undefined where the data does not give it. */
export type Both = [number | undefined, number | undefined];

export interface Compared {
  /** Whether the two are shown to lie within the tolerance. */
  passed: boolean;
  /** Why the data cannot show that, in sentences. */
  doubts: string[];
  /** The two responses on their common reference. */
  networks: [Network, Network];
  range: Band;
  largest: Difference;
  /** The 3 dB edges, in Hz. */
  edges: { lower: Both; upper: Both };
  returnLoss: { band: Band; levels: Both };
  rejection: { band: Band; levels: Both }[];
  /** Each response without its lone points, where it holds S21. */
  transmissions: (Network | undefined)[];
  notes: string[];
}

export function compareResponses(sides: [Side, Side], criteria: Criteria): Compared {
  const { tolerance, target, band } = criteria;
  const counts = sides.map(({ network }) => portCount(network));
  const ports = criteria.impedances?.length ?? (counts.includes(2) ? 2 : Math.max(...counts));
  for (const { name, network } of sides) checkPortCount(network, ports, name);
  const data = sides.map(({ network, exact }) => (exact ? faultless(network) : inspected(network)));
  const notes = sides.flatMap(({ name, network }, n) =>
    [...(network.notes ?? []), ...data[n].faults.map(({ sentence }) => sentence)].map((note) => `${name}: ${note}`),
  );
  const networks = onOneReference(sides, data, criteria, notes);
  const range = sharedRange(sides, band, notes);
  const entries = entriesToCompare(sides, data, notes);
  const [first, second] = criteria.ignoresLoss
    ? networks.map((network, n) => withoutLoss(withStandIns(network, data[n].unmeasured)))
    : networks;
  const differences = [
    ...(sides[0].exact && !sides[1].exact ? [] : differencesAt(first, second, entries, range, tolerance)),
    ...(sides[1].exact ? [] : differencesAt(second, first, entries, range, tolerance)),
  ];
  if (differences.length === 0)
    throw new InputError(`There are no data points from ${formatBand(range)}. Widen the band.`);
  const largest = differences.reduce((most, next) => (next.size > most.size ? next : most));

  if (data.some((each) => hasFault(each, 'lone-points')))
    notes.push('Lone points count in the verdict, and are left out of the other figures.');
  const shown = data.map(({ sound, unmeasured }, n) => {
    const network = withStandIns(renormalise(sound, networks[n].impedances), unmeasured);
    const { edges, remarks } = edgesOf(network, target?.passband ?? (band && passbandOf(network, band) && band));
    const passes = isKnown('s21', unmeasured);
    if (passes) notes.push(...remarks.map((remark) => `${sides[n].name}: ${remark}`));
    return { name: sides[n].name, network, edges, passes };
  });
  const coverage = target
    ? reaches(range, target.passband)
      ? []
      : [`The data do not cover the passband, ${formatBand(target.passband)}. ${SWEEP_WIDER}`]
    : shown.flatMap(({ name, network, edges }) => passbandDoubts(name, network, edges, range));
  const isCopy = tolerance <= COPY_TOLERANCE && !target && networks.every((each) => covers(range, rangeOf(each)));
  const doubts = [...(band || isCopy ? [] : coverage), ...gridDoubts(differences, largest, tolerance)];

  const lead = shown.find(({ edges, passes }) => edges && passes) ?? shown[0];
  const own = bandsOf(lead.network, lead.edges ?? [undefined, undefined], range);
  const { passband, stopbands } = target ?? own;
  const reflections = networks[0].impedances.map((_, port) => entryOf(port, port));
  const inCommon = reflections.filter((entry) => entries.includes(entry));
  const [lossA, lossB] = shown.map(({ name, network }, n) => {
    const measured = inCommon.length > 0 ? inCommon : reflections.filter((each) => !data[n].unmeasured.includes(each));
    const { level, isRough } = shownLoss(network, measured, passband);
    if (isRough)
      notes.push(`${name}: The return loss is that of its points, which are too far apart to show it between them.`);
    return level;
  });
  const ofBoth = (figure: (side: (typeof shown)[number]) => number | undefined): Both => {
    const [a, b] = shown.map((side) => (side.passes ? figure(side) : undefined));
    return [a, b];
  };
  return {
    passed: largest.size <= tolerance && doubts.length === 0,
    doubts,
    networks,
    range,
    largest,
    edges: { lower: ofBoth(({ edges }) => edges?.[0]), upper: ofBoth(({ edges }) => edges?.[1]) },
    returnLoss: { band: passband, levels: [lossA, lossB] },
    rejection: (stopbands.length > 0 ? stopbands : own.stopbands).map((over) => ({
      band: over,
      levels: ofBoth(({ network }) => shownLoss(network, ['s21'], over).level),
    })),
    transmissions: shown.map(({ network, passes }) => (passes && portCount(network) > 1 ? network : undefined)),
    notes,
  };
}

/** Those that both sides have measured. */
function entriesToCompare(sides: [Side, Side], data: Inspected[], notes: string[]): Entry[] {
  const all = entriesOf(portCount(sides[0].network));
  const entries = all.filter((entry) => data.every(({ unmeasured }) => !unmeasured.includes(entry)));
  if (entries.length === 0) {
    const lacks = sides.map(({ name }, n) => `${name} lacks ${entryNames(data[n].unmeasured)}`).join(', and ');
    throw new InputError(`There is nothing to compare: ${lacks}. Measure the same parameters of both.`);
  }
  if (entries.length < all.length)
    notes.push(`Only ${entryNames(entries)} ${entries.length > 1 ? 'are' : 'is'} compared.`);
  return entries;
}

const SWEEP_WIDER = 'Sweep wider, or name the band to compare with --band.';

/** No two measurements agree this closely, so such a tolerance asks whether one file is a copy of the other, and needs no passband. */
const COPY_TOLERANCE = 1e-3;

/** Where a passband runs past the end of its sweep, that end is arbitrary. The other sweep may then stop short by this share of it. */
const OPEN_END = 0.1;

/** With no spec to name it, a filter's passband is its own 3 dB band, and any other part's is its whole sweep. */
function passbandDoubts(name: string, network: Network, edges: Edges | undefined, shared: Band): string[] {
  const [sweep, isFilter] = [rangeOf(network), portCount(network) === 2];
  const [lower, upper] = edges ?? [];
  if (isFilter) {
    const { s11, s21 } = greatest(network.s, (matrix) => abs(matrix.s21)) ?? network.s[0];
    const endsOnSkirt = (lower === undefined || upper === undefined) && abs(s11) > abs(s21);
    if (!edges || endsOnSkirt) return [`${name} shows no passband from ${formatBand(sweep)}. ${SWEEP_WIDER}`];
  }
  const passband: Band = [lower ?? sweep[0], upper ?? sweep[1]];
  const spare = OPEN_END * (passband[1] - passband[0]);
  if (covers(shared, [lower ?? sweep[0] + spare, upper ?? sweep[1] - spare])) return [];
  const rounded = formatBand(passband.map((edge) => Number(edge.toPrecision(5))));
  return [
    `The shared frequencies do not hold the ${isFilter ? 'passband' : 'sweep'} of ${name}, ${rounded}. ${SWEEP_WIDER}`,
  ];
}

/** Where the error of interpolation could hide a difference, or could be all of one. */
function gridDoubts(differences: Difference[], largest: Difference, tolerance: number): string[] {
  const isWithin = largest.size <= tolerance;
  const doubt = isWithin ? (greatest(differences, ({ uncertainty }) => uncertainty) ?? largest) : largest;
  if (doubt.uncertainty <= (isWithin ? tolerance : largest.size - tolerance)) return [];
  const error = `interpolating there may be off by ${doubt.uncertainty.toPrecision(2)}`;
  return [
    `The points near ${formatFrequency(doubt.frequency)} are too far apart for this tolerance: ${error}. Sweep with more points.`,
  ];
}

function onOneReference(
  sides: [Side, Side],
  data: Inspected[],
  criteria: Criteria,
  notes: string[],
): [Network, Network] {
  const [a, b] = sides.map(({ network }) => network);
  const is50 = ({ impedances }: Network): boolean => impedances.every((ohms) => ohms === 50);
  const partial = [a, b].find((_, n) => data[n].unmeasured.length > 0);
  const wanted = criteria.impedances ?? (partial ?? (is50(b) ? b : a)).impedances;
  const isModal = (port: number): boolean =>
    [a, b].some(({ portNotes }) => portNotes && !isResistance(portNotes[port]));
  const referred = (n: number): Network => {
    const { name, network } = sides[n];
    const to = wanted.map((ohms, port) => (isModal(port) ? network.impedances[port] : ohms));
    const moved = renormaliseData(network, data[n].unmeasured, to, name);
    if (moved !== network) notes.push(`${name} is renormalised from ${ohmsOf(network.impedances)} to ${ohmsOf(to)}.`);
    for (const [port, note] of (network.portNotes ?? []).entries()) {
      if (isModal(port))
        notes.push(`Port ${port + 1} of ${name} is referred to ${note}, and is compared as it stands.`);
    }
    return moved;
  };
  return [referred(0), referred(1)];
}

function sharedRange(sides: [Side, Side], band: Band | undefined, notes: string[]): Band {
  const sweeps = sides.map(({ name, network }) => `${name} covers ${formatBand(rangeOf(network))}`).join(' and ');
  const shared = overlap(rangeOf(sides[0].network), rangeOf(sides[1].network));
  if (!shared)
    throw new InputError(
      `There is nothing to compare: ${sweeps}. Check the frequency units, and that neither is a sweep over time.`,
    );
  if (band && !reaches(shared, band)) {
    throw new InputError(`The band, ${formatBand(band)}, goes beyond the data. Keep it within ${formatBand(shared)}.`);
  }
  if (!band && sides.some(({ network, exact }) => !exact && !covers(shared, rangeOf(network)))) {
    notes.push(`Only the shared frequencies are compared: ${sweeps}.`);
  }
  return band ? [band[0] || shared[0], band[1]] : shared;
}
