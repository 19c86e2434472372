import { sort } from 'd3-array';
import type { Tolerances } from '../../geometry/process.ts';
import type { SolveRequest, Solver } from '../structure/solver.ts';
import { allSolves } from '../structure/solver.ts';
import { type Check, responseChecks } from '../verdict/checks.ts';
import type { MeshBracket } from '../verdict/uncertainty.ts';
import { type Factor, factorsOf } from './factors.ts';
import type { Surrogate } from './forecast.ts';
import { judgePart, type PartVerdict } from './judge.ts';
import { errorsOf, partsToSolve, shareDespite } from './model-error.ts';
import type { Remedy } from './remedies.ts';
import { type SpotCheck, spotCheck } from './spot-check.ts';
import { drawParts, type Spread, spreadOf, wilsonInterval } from './statistics.ts';
import { buildSurrogate, type DesignedPart, type LinearSurrogate } from './surrogate.ts';

/** How many parts a study draws, and how closely it checks them. */
export interface Sampling {
  samples: number;
  seed: number;
  /** How many parts are solved to check the model, and how often at most it is refitted to them and checked on as many more. */
  spotChecks: number;
  refits?: number;
  refine: number;
  /** How many of the parts are drawn again with each tolerance alone. */
  samplesAlone?: number;
  /** A yield that may be under this gets remedies. */
  wanted?: number;
  /** The responses that the mesh leaves possible. The interval then covers them too. */
  bracket?: MeshBracket;
  purpose?: SolveRequest['purpose'];
}

export interface YieldStudy {
  /** The share of parts that pass every check, and its 95% interval. */
  yield: number;
  interval: [number, number];
  /** In percent: what lies between the yield and the interval's lower end. */
  taken: NonNullable<Check['taken']>;
  /** The share that pass each. */
  checks: { name: string; yield: number }[];
  returnLossDb: Spread & { nominal: number };
  /** The 3 dB edges. Null where the response has none. */
  bandEdgesGHz: Record<'lower' | 'upper', (Spread & { nominal: number }) | null>;
  /** Each tolerance acting alone, the most harmful first. */
  tolerances: Influence[];
  remedies: Remedy[];
  /** Of parts near the pass line, each against the model as it was before that solve. */
  spotChecks: SpotCheck[];
}

export interface Influence {
  name: keyof Tolerances;
  /** Whether its value is a typical one and not the user's. */
  typical: boolean;
  yield: number;
  /** How far the worst check falls, in the worst 5% of parts, in dB or percent. */
  marginLost: number;
  /** The standard deviation of the band edge that moves more. */
  edgeSigmaMHz: number | null;
}

/** Parts that are judged between two chances to stop. */
const BATCH = 25;

/** Enough to rank the tolerances. */
const MOST_PARTS_ALONE = 400;

/** A model whose error puts less than this share of the parts in doubt is not refitted. */
const LITTLE_DOUBT = 0.02;

/** After a small change, parts are judged again from the worst up. Once so many in a row pass, the better ones are taken to. */
const SAFE_RUN = 150;

/** So many of the most harmful tolerances are tried at half their size. */
const REMEDIES = 3;

const shareOf = (parts: PartVerdict[], holds: (verdict: PartVerdict) => boolean): number =>
  parts.filter(holds).length / parts.length;

const passes = ({ passed }: PartVerdict): boolean => passed;

/** A surrogate, the parts as it judges them, and by how much it missed each check in solves that it was not fitted to. */
interface CheckedModel {
  surrogate: Surrogate;
  parts: PartVerdict[];
  errors: number[];
  spotChecks: SpotCheck[];
}

function edgeSpread(parts: PartVerdict[], side: number, unit: number): Spread | undefined {
  const edges = parts.map(({ edges }) => (edges[side] ?? Number.NaN) / unit).filter(Number.isFinite);
  return edges.length > 0.9 * parts.length ? spreadOf(edges) : undefined;
}

/** It pauses between batches, so that a long study can be stopped and other solves are not held up. */
async function inBatches(
  all: number[][],
  judged: (deviations: number[]) => PartVerdict,
  solver: Solver,
): Promise<PartVerdict[]> {
  const done: PartVerdict[] = [];
  while (done.length < all.length) {
    await solver.pause?.();
    done.push(...all.slice(done.length, done.length + BATCH).map(judged));
  }
  return done;
}

/** The surrogate before any spot check. It reaches as far beyond the verified response as a part may move. */
export async function linearModelOf(
  part: DesignedPart,
  { refine, purpose }: Pick<Sampling, 'refine' | 'purpose'>,
  solver: Solver,
): Promise<{ factors: Factor[]; linear: LinearSurrogate }> {
  const factors = factorsOf(part.design.model, part.process);
  const [size, thickness, permittivity] = factors.map(({ spread }) => spread);
  const drift = Math.max(0, ...(part.requirements[0]?.temperature?.drifts ?? []).map(Math.abs));
  const { metalThickness, layerThickness, tolerances } = part.process;
  const sunk = ((tolerances.metalSinking ?? 0) * metalThickness) / layerThickness;
  const reach = 0.005 + drift + sunk + 4 * Math.hypot(size, thickness, permittivity / 2);
  return { factors, linear: await buildSurrogate({ ...part, factors, refine, reach, purpose }, solver) };
}

/** Draws parts from the tolerances, judges each on the surrogate, and solves some to check and correct it. */
export async function studyYield(part: DesignedPart, sampling: Sampling, solver: Solver): Promise<YieldStudy> {
  const { design, requirements, process } = part;
  const { refits = 0, wanted = 0, bracket = [] } = sampling;
  const { factors, linear } = await linearModelOf(part, sampling, solver);
  const judgeAll = (on: Surrogate, all: number[][]): Promise<PartVerdict[]> =>
    inBatches(all, (deviations) => judgePart(on.predict(deviations), part), solver);
  const samples = drawParts(factors, sampling.samples, sampling.seed);
  const [nominal] = await judgeAll(linear, [factors.map(() => 0)]);
  const scaledBy = (name: keyof Tolerances, own: number, others: number): number[][] =>
    samples.map((deviations) => deviations.map((each, n) => each * (factors[n].tolerance === name ? own : others)));

  const checked = async (surrogate: Surrogate, solved: number[][], earlier: SpotCheck[]): Promise<CheckedModel> => {
    const parts = await judgeAll(surrogate, samples);
    const chosen = partsToSolve({ samples, parts }, factors, solved, sampling.spotChecks);
    const spotChecks = [...earlier, ...(await allSolves(chosen.map((each) => spotCheck(surrogate, each, part))))];
    const errors = errorsOf(
      await allSolves(
        chosen.map(
          async (each): Promise<[PartVerdict, PartVerdict]> => [
            parts[samples.indexOf(each)],
            judgePart(await surrogate.solve(each), part),
          ],
        ),
      ),
    );
    const all = [...solved, ...chosen];
    const isGood = shareOf(parts, passes) - shareDespite(parts, errors, 1) < LITTLE_DOUBT;
    if (isGood || all.length > refits * sampling.spotChecks || all.length === samples.length)
      return { surrogate, parts, errors, spotChecks };
    return checked(await linear.refittedTo(all), all, spotChecks);
  };

  const influenceOf = async (name: keyof Tolerances): Promise<Influence> => {
    const alone = await judgeAll(linear, scaledBy(name, 1, 0).slice(0, sampling.samplesAlone ?? MOST_PARTS_ALONE));
    const sigmas = [0, 1].flatMap((side) => edgeSpread(alone, side, 1e6)?.sigma ?? []);
    return {
      name,
      typical: name === 'metalSinking' || process.typical.includes(`tolerances.${name}`),
      yield: shareOf(alone, passes),
      marginLost: nominal.margin - spreadOf(alone.map(({ margin }) => margin)).p5,
      edgeSigmaMHz: sigmas.length > 0 ? Math.max(...sigmas) : null,
    };
  };
  // The solver checks the model while the tolerances are judged.
  const checking = checked(linear, [], []);
  const influences = Promise.all([...new Set(factors.map(({ tolerance }) => tolerance))].map(influenceOf));
  await allSolves<unknown>([checking, influences]);
  const { surrogate, parts, errors, spotChecks } = await checking;
  const tolerances = (await influences).sort((a, b) => b.marginLost - a.marginLost);

  const worstFirst = sort(parts.keys(), (n) => parts[n].margin);
  const judgedAgain = async (on: Surrogate, all: number[][]): Promise<PartVerdict[]> => {
    const again = [...parts];
    for (let start = 0; start < parts.length; start += SAFE_RUN) {
      const batch = worstFirst.slice(start, start + SAFE_RUN);
      const verdicts = await judgeAll(
        on,
        batch.map((n) => all[n]),
      );
      for (const [k, n] of batch.entries()) again[n] = verdicts[k];
      if (shareDespite(verdicts, errors, 1) === 1) break;
    }
    return again;
  };
  const possible = [parts, ...(await Promise.all(bracket.map((each) => judgedAgain(surrogate.about(each), samples))))];
  const [passing, meshed] = [shareOf(parts, passes), Math.min(...possible.map((each) => shareOf(each, passes)))];
  const least = Math.min(...possible.map((each) => shareDespite(each, errors, 1)));
  const most = Math.max(...possible.map((each) => shareDespite(each, errors, -1)));
  const interval: YieldStudy['interval'] = [
    wilsonInterval(least, parts.length)[0],
    wilsonInterval(most, parts.length)[1],
  ];
  const remedies = tolerances.slice(0, interval[0] < wanted && passing < 1 ? REMEDIES : 0).map(async ({ name }) => {
    const share = name === 'metalSinking' ? 0 : 0.5;
    const raised = shareOf(await judgedAgain(surrogate, scaledBy(name, share, 1)), passes);
    return { name, halved: share * (process.tolerances[name] ?? 0), yield: raised };
  });
  const edge = (side: number): YieldStudy['bandEdgesGHz']['lower'] => {
    const [at, spread] = [nominal.edges[side], edgeSpread(parts, side, 1e9)];
    return at && spread ? { nominal: at / 1e9, ...spread } : null;
  };
  return {
    yield: passing,
    interval,
    taken: [
      { cause: 'mesh', amount: 100 * (passing - meshed), basis: 'solved' },
      { cause: 'model', amount: 100 * (meshed - least), basis: 'solved' },
      { cause: 'sampling', amount: 100 * (least - interval[0]), basis: 'solved' },
    ],
    checks: responseChecks(design.response, requirements).map(({ name }, n) => ({
      name,
      yield: shareOf(parts, ({ checks }) => checks[n].passed),
    })),
    returnLossDb: { nominal: nominal.returnLossDb, ...spreadOf(parts.map(({ returnLossDb }) => returnLossDb)) },
    bandEdgesGHz: { lower: edge(0), upper: edge(1) },
    tolerances,
    remedies: (await Promise.all(remedies)).sort((a, b) => b.yield - a.yield),
    spotChecks,
  };
}
