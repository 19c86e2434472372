import { InputError } from '../../src/errors.ts';
import { type Both, type Compared, type Criteria, compareResponses } from '../../src/network/compare.ts';
import type { Band, Network } from '../../src/network/network.ts';
import type { Spec } from '../../src/spec/spec.ts';
import { formatBand, withoutFloatNoise } from '../../src/text/units.ts';
import { changeChecks, checkChangeLimits } from '../../src/verdict/changes.ts';
import { allPass } from '../../src/verdict/lines.ts';
import type { Held } from './against-spec.ts';
import type { CompareOptions, Comparison } from './comparison.ts';
import { type Source, specOf } from './sources.ts';

const SIDES = ['a', 'b'] as const;

/** In |S|: what takes a return loss of 22 dB to 20 dB. */
const TOLERANCE = 0.02;

export function checkCompareOptions(options: CompareOptions): void {
  const { tolerance = TOLERANCE, band, plot } = options;
  checkChangeLimits(options);
  if (!(tolerance >= 0 && Number.isFinite(tolerance))) {
    throw new InputError(`The tolerance is ${tolerance}. Give a linear difference in |S| of 0 or more, such as 0.02.`);
  }
  if (band && !(band[0] >= 0 && band[0] < band[1])) {
    throw new InputError(`The band is ${formatBand(band)}. Give its lower edge first, at 0 Hz or above.`);
  }
  if (plot !== undefined && !/\.(svg|html?)$/i.test(plot)) {
    throw new InputError(`Cannot write a plot as ${plot}. End its name with .svg or .html.`);
  }
}

/** The spec that `--spec` names. `--set` goes to it, or to the sides that are specs. */
export async function namedSpec(sources: Source[], { spec, set }: CompareOptions): Promise<Spec | undefined> {
  if (spec !== undefined) return specOf(spec, set);
  if (!set || sources.some(({ kind }) => kind === 'spec')) return undefined;
  throw new InputError('--set changes a spec, and there is none here. Name one with --spec.');
}

export async function comparePair(
  given: Source[],
  named: Spec | undefined,
  options: CompareOptions,
): Promise<Held & { comparison: Comparison }> {
  const { tolerance = TOLERANCE, band } = options;
  const sources = given.some(({ netlist }) => netlist)
    ? (await import('./netlists.ts')).withResponses(given, named, band)
    : given;
  const held = await hold(sources, named, { tolerance, band });
  const { compared, absent, judgements, notes } = held;
  const changes = changeChecks(compared, options);
  if (absent !== undefined && (options.tolerance !== undefined || changes.length > 0)) {
    throw new InputError(
      `${sources[absent].path} has no circuit to hold to a tolerance or a change. Leave that limit out, or name its run folder instead.`,
    );
  }
  const checks = SIDES.flatMap((side, n) => judgements[n]?.checks.map((check) => ({ side, ...check })) ?? []);
  const notJudged = SIDES.flatMap((side, n) => judgements[n]?.notJudged.map((line) => ({ side, ...line })) ?? []);
  // A chosen band may leave every line without data, and a pass must rest on something.
  if (absent !== undefined && checks.length === 0)
    throw new InputError(`The data show no line of ${sources[absent].path}. Sweep its passband or one of its masks.`);
  const isDecided = changes.length > 0 || (checks.length > 0 && sources.some(({ spec }) => spec));
  const byTolerance = options.tolerance !== undefined || !isDecided;
  const passed = allPass(checks) && changes.every((each) => each.passed) && (!byTolerance || compared.passed);
  const hasCircuit = named || sources.some(({ kind }) => kind === 'spec' || kind === 'netlist');
  const departures =
    !passed && hasCircuit ? (await import('./departures.ts')).departuresIn(sources, named, compared) : [];
  const [a, b] = sources.map(({ path, kind }) => ({ path, kind }));
  const deciders = { checks: checks.length > 0, changes: changes.length > 0, tolerance: byTolerance };
  const comparison: Comparison = {
    passed,
    decidedBy: (['checks', 'changes', 'tolerance'] as const).filter((each) => deciders[each]),
    tolerance,
    a,
    b,
    checks,
    notJudged,
    changes,
    departures,
    doubts: byTolerance ? [...new Set(compared.doubts)] : [],
    ...figuresOf(compared, absent),
    notes: [...new Set([...compared.notes, ...notes])],
  };
  return { ...held, comparison };
}

async function hold(sources: Source[], spec: Spec | undefined, criteria: Criteria): Promise<Held> {
  if (spec !== undefined || sources.some((source) => source.spec)) {
    const { holdToSpec } = await import('./against-spec.ts');
    return holdToSpec(sources, spec, criteria);
  }
  const [a, b] = sources.map(({ path, network, kind }) => ({
    name: path,
    network: network as Network,
    exact: kind === 'netlist',
  }));
  return { compared: compareResponses([a, b], criteria), judgements: [], notes: [] };
}

type Measured = 'rangeGHz' | 'maxDifference' | 'maxDifferenceAt' | 'bandEdgesGHz' | 'returnLossDb' | 'rejectionDb';

function figuresOf(compared: Compared, absent?: number): Pick<Comparison, Measured> {
  const { range, largest, edges, returnLoss, rejection } = compared;
  const gigahertz = (hertz: number): number => withoutFloatNoise(hertz / 1e9);
  const bandGHz = ([low, high]: Band): [number, number] => [gigahertz(low), gigahertz(high)];
  const given = (both: Both): (number | null)[] => both.map((value, n) => (n === absent ? null : (value ?? null)));
  const level = ({ band, levels }: Compared['returnLoss']): Comparison['returnLossDb'] => {
    const [a, b] = given(levels);
    return { bandGHz: bandGHz(band), a, b };
  };
  const edge = (both: Both): Comparison['bandEdgesGHz']['lower'] => {
    const [a, b] = given(both).map((hertz) => hertz && gigahertz(hertz));
    return { a, b, shift: a === null || b === null ? null : b - a };
  };
  const at = { parameter: largest.entry.toUpperCase(), frequencyGHz: gigahertz(largest.frequency) };
  return {
    rangeGHz: bandGHz(range),
    maxDifference: absent === undefined ? largest.size : null,
    maxDifferenceAt: absent === undefined ? at : null,
    bandEdgesGHz: { lower: edge(edges.lower), upper: edge(edges.upper) },
    returnLossDb: level(returnLoss),
    rejectionDb: rejection.map(level),
  };
}
