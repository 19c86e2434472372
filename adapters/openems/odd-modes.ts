import type { Point } from '../../geometry/model.ts';
import { SolverError } from '../../src/errors.ts';
import type { Band } from '../../src/network/network.ts';
import { allSolves } from '../../src/structure/solver.ts';
import type { PlannedSolve } from './cost.ts';
import { checkExit, jobOf, type Launcher } from './job.ts';
import { type Grid, gridOf, type Half } from './mesh/grid.ts';
import { isSilentIn, LEAST_PERIODS, resonancesIn } from './peaks.ts';
import { checkBounded, firstRows, probeReader, type Signal } from './probes.ts';
import { pulseFor } from './pulse.ts';
import { documentOf } from './xml/document.ts';
import { source, voltageProbe } from './xml/elements.ts';
import { withPassiveWalls } from './xml/walls.ts';

/** Sources, and as many probes. A mode that is trapped round one resonator of twelve still has a few near it. */
const PLACES = 24;

/** Multiples of these fill a cube evenly. They are the inverse powers of the root of x⁴ = x + 1. */
const STRIDES = [0.8191725134, 0.6710436067, 0.5497004779];

/** The outer part of the half width lies beyond the fence, where nothing can reach a mode. */
const ACROSS = 0.7;

/** The share of the half width that is searched. Where the walls' straps carry a current, what rings behind them is no mode of the part. */
function acrossIn({ lines: [, y], solids, find }: Grid): number {
  const straps = solids.flatMap(({ solid, min }) => (solid.keepsRim ? y[min[1]] / y[find('ceramic').max[1]] : []));
  return straps.length > 0 ? Math.min(ACROSS, Math.max(...straps)) : ACROSS;
}

/**
 * Most parts have no odd mode near their bands, and a short record shows that. A weak mode can hide within 4 bins of a strong one,
 * so there must be none for some way beyond the band.
 */
const LAST_LOOK = { periods: 20, bins: 5 };

/** A look at the record, so many seconds after the pulse, which may end the search. */
interface Look {
  after: number;
  findsNone(signals: Signal[]): boolean;
}

/** Early tests for silence, which soon end a search with no mode near its band. Each waits 1.5 times as long as the one before. */
function looksFor([low, high]: Band, quiet: number): Look[] {
  const [last, looks]: [number, Look[]] = [LAST_LOOK.periods / high, []];
  for (let after = LEAST_PERIODS / low + 1 / high; after < last; after *= 1.5)
    looks.push({ after, findsNone: (signals) => isSilentIn(signals, quiet, [low, high]) });
  const reach = LAST_LOOK.bins / last;
  const wider: Band = [Math.max(low - reach, Math.min(low, 1 / last)), high + reach];
  return [...looks, { after: last, findsNone: (signals) => resonancesIn(signals, quiet, wider).length === 0 }];
}

/**
 * Finds the resonances whose field is odd across the part. Half the model is closed with an electric wall, pulsed at
 * many places and probed at many others.
 */
export async function findOddModes(
  launcher: Launcher,
  planned: PlannedSolve,
): Promise<{ resonances: number[]; seconds: number }> {
  const { request } = planned;
  const { model, frequencies } = request;
  const halves: Half[] = model.mirror.x ? ['even', 'odd'] : ['whole'];
  const runs = await allSolves(halves.map((half) => ring(launcher, planned, half)));
  const signals = runs.flatMap((run) => run.signals);
  const band: Band = [frequencies[0], frequencies[frequencies.length - 1]];
  return {
    resonances: signals.length === 0 ? [] : resonancesIn(signals, pulseFor(request).duration, band),
    seconds: runs.reduce((sum, run) => sum + run.seconds, 0),
  };
}

function ring(
  launcher: Launcher,
  { request, mesh, cost }: PlannedSolve,
  half: Half,
): Promise<{ signals: Signal[]; seconds: number }> {
  const { model, frequencies } = request;
  const grid = withPassiveWalls(gridOf(mesh, half));
  const pulse = pulseFor(request);
  const probes = Array.from({ length: PLACES }, (_, n) => `probe${n}`);
  const properties = probes.flatMap((name, n) => {
    const axis = n % 3 === 2 ? 1 : 2;
    return [
      source(`source${n}`, axis, n % 2 ? 1 : -1, edgeAt(grid, n, axis)),
      voltageProbe(name, 1, edgeAt(grid, PLACES + n, axis)),
    ];
  });
  const xml = documentOf({ model, grid, pulse, step: cost.step, maxSteps: cost.maxSteps, properties });
  const read = probeReader(probes);
  const looks = looksFor([frequencies[0], frequencies[frequencies.length - 1]], pulse.duration);
  // A mode is judged beside the loudest signal, so a field that runs away would hide them all.
  const checkFields = (signals: Signal[]): void =>
    checkBounded(signals, signals[0].times.filter((time) => time < pulse.duration).length);
  let isSilent = false;
  const staysSilent = (directory: string): boolean => {
    const signals = isSilent || looks.length === 0 ? [] : read(directory);
    while (!isSilent && looks.length > 0) {
      const rows = signals[0].times.findIndex((time) => time >= pulse.duration + looks[0].after);
      if (rows < 0) break;
      const first = firstRows(signals, rows);
      checkFields(first);
      isSilent = Boolean(looks.shift()?.findsNone(first));
    }
    return isSilent;
  };
  const job = {
    ...jobOf(launcher, xml, frequencies, cost),
    hasEnough: async (directory: string) => {
      try {
        return staysSilent(directory);
      } catch {
        // The same error is raised again once the process has ended.
        return true;
      }
    },
  };
  return launcher.executor.run(job, async (finished) => {
    checkExit(finished);
    if (staysSilent(finished.directory)) return { signals: [], seconds: finished.seconds };
    const signals = read(finished.directory);
    checkFields(signals);
    if ((signals[0].times.at(-1) ?? 0) < 0.9 * cost.longest)
      throw new SolverError('truncated', 'The search for odd modes ended early. Check that the disk is not full.');
    return { signals, seconds: finished.seconds };
  });
}

/** One cell edge inside the part. */
function edgeAt(grid: Grid, n: number, along: number): [Point, Point] {
  const { lines, box, grounds, find } = grid;
  const { min, max } = find('ceramic');
  const from = lines.map((line, axis) => {
    const share = ((0.5 + n * STRIDES[axis]) % 1) * (axis === 1 ? acrossIn(grid) : 1);
    const [low, high] = (axis === 2 ? grounds : [min[axis], max[axis]]).map((index) => line[index]);
    const index = line.findLastIndex((at) => at <= low + share * (high - low));
    return Math.min(Math.max(index, axis === along ? 0 : 1), line.length - 2);
  }) as Point;
  return box(from, from.with(along, from[along] + 1) as Point);
}
