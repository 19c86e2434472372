import { outputGuard } from '../adapters/files/output-file.ts';
import { loadSpec, type SpecSource } from '../adapters/files/spec-file.ts';
import { formatCsv } from '../adapters/formats/csv.ts';
import { InputError } from '../src/errors.ts';
import { findFamily } from '../src/families/families.ts';
import type { Settable } from '../src/spec/settings.ts';
import type { Spec } from '../src/spec/spec.ts';
import { customSweep } from '../src/sweep/custom-sweep.ts';
import { type SweepRange, sweepValues, sweptDimension } from '../src/sweep/points.ts';
import { STRUCTURES, type StructureName } from '../src/sweep/structures.ts';
import { runSweep } from '../src/sweep/sweep.ts';
import { isLevel, sweptPairOf } from '../src/sweep/swept-pair.ts';
import { suggestion } from '../src/text/suggestions.ts';
import { parseQuantity } from '../src/text/units.ts';
import { checkRefine } from './simulate.ts';
import { sweepPage, sweepSvg } from './sweep/plots.ts';
import { type PlannedSweep, type SweepResult, sweepResult, sweepTable } from './sweep/result.ts';
import { type SolverOptions, withSolver } from './with-solver.ts';

export interface SweepOptions extends Settable, SolverOptions {
  /** Such as `coupling1.gap`. Default: the one that chiefly sets the pair's coupling. */
  dimension?: string;
  /** In metres or layers, or as text with a unit. Default: half to twice the sized value, within the design rules. */
  from?: number | string;
  to?: number | string;
  points?: number;
  /** The first of the two resonators, counted from 1. Default: the pair that holds the dimension. */
  pair?: number;
  /** What couples them. Default: what sizing chose. */
  structure?: StructureName;
  refine?: number;
  /** Paths to write. The plot is SVG when its name says so, and otherwise a page. */
  csv?: string;
  plot?: string;
}

/** Resonance, coupling and external Q against one dimension of a spec's filter. For `family: custom`, its whole response. */
export async function sweep(source: SpecSource, options: SweepOptions = {}): Promise<SweepResult> {
  const { structure = 'sized', refine = 1, csv, plot } = options;
  checkRefine(refine);
  if (!Object.hasOwn(STRUCTURES, structure))
    throw new InputError(`${structure} is not a structure. ${suggestion(structure, Object.keys(STRUCTURES))}`);
  const spec = await loadSpec(source, options.set);
  const planned = (findFamily(spec)?.isDrawnByUser ? wholeSweep : pairSweep)(spec, {
    ...options,
    structure,
    refine,
  });
  const reserve = outputGuard(source);
  const writeCsv = await reserve(csv, 'table');
  const writePlot = await reserve(plot, 'plot');
  const result = sweepResult(spec.name, structure, planned, await withSolver(options, planned.solve));
  await writeCsv?.(formatCsv(sweepTable(result)));
  await writePlot?.(/\.svg$/i.test(plot ?? '') ? sweepSvg(result) : sweepPage(result));
  return result;
}

type Settled = SweepOptions & { structure: StructureName; refine: number };

function rangeOf({ from, to, points }: SweepOptions, kind: 'number' | 'length'): SweepRange {
  const [low, high] = [from, to].map((limit) => (typeof limit === 'string' ? parseQuantity(limit, kind) : limit));
  return { from: low, to: high, points };
}

function pairSweep(spec: Spec, options: Settled): PlannedSweep {
  const swept = STRUCTURES[options.structure](sweptPairOf(spec, options.dimension, options.pair));
  const dimension = sweptDimension(swept, options.dimension);
  const inLayers = isLevel(dimension);
  const values = sweepValues(swept, dimension, rangeOf(options, inLayers ? 'number' : 'length'));
  const solve: PlannedSweep['solve'] = (solver) =>
    runSweep({ swept, dimension, values, refine: options.refine }, spec, solver);
  return { dimension, inLayers, first: swept.first, start: swept.values[dimension], solve };
}

function wholeSweep(spec: Spec, options: Settled): PlannedSweep {
  if (options.pair !== undefined || options.structure !== 'sized')
    throw new InputError('A geometry of your own is swept whole. Leave out --pair and --structure.');
  return {
    ...customSweep(spec, options.dimension, rangeOf(options, 'length'), options.refine),
    inLayers: false,
    first: 1,
  };
}
