import type { Model } from '../../geometry/model.ts';
import type { Process } from '../../geometry/process.ts';
import { scaled } from '../network/matrix.ts';
import { rangeOf } from '../network/measures.ts';
import { type Band, linspace, type Network, type SMatrix } from '../network/network.ts';
import { type Pivots, pivotsOf, plus, ratioChange, ratioSlope, withRatioChange } from '../network/ratios.ts';
import { logSlopes } from '../network/slopes.ts';
import { lossBetween } from '../network/with-loss.ts';
import { abs } from '../numeric/complex.ts';
import { clamp, dot } from '../numeric/linear.ts';
import type { Requirement } from '../requirements/requirement.ts';
import type { Solution, SolvedModel, SolveRequest, Solver } from '../structure/solver.ts';
import { allSolves, refined } from '../structure/solver.ts';
import { verificationRequest } from '../verdict/verification-request.ts';
import { builtModel, type Factor } from './factors.ts';
import { type Effect, type Surrogate, surrogateOf } from './forecast.ts';
import { neededSamples } from './thinning.ts';

/** A verified design, what it must do, and the process that will build it. */
export interface DesignedPart {
  design: SolvedModel;
  requirements: Requirement[];
  /** The passband, or a network's band. */
  band: Band;
  process: Process;
  /** The design's response with loss, at the same frequencies. Absent where that is not known. */
  lossy?: Network;
}

/** With the solves that it rests on: the part as drawn, and any other on the same mesh. */
export interface LinearSurrogate extends Surrogate {
  coarse: Network;
  solveCoarse: Surrogate['solve'];
}

export interface SurrogateRequest extends DesignedPart {
  /** It starts with the three of `lotFactors`. */
  factors: Factor[];
  /** Of the design's coarsest mesh. */
  refine: number;
  /** How far past each end of the verified response to reach, as a fraction. */
  reach: number;
  purpose?: SolveRequest['purpose'];
}

/** The changes that derivatives are taken from: small enough to keep every mesh line in its place. */
const NUDGE = { ratio: 1e-6, length: 1e-9 };

/**
 * These change the mode of a waveguide's port, which the solver's derivatives leave out. There each takes a solve of its own, with
 * a step of about the usual tolerance.
 */
const STEPS: Partial<Record<Factor['tolerance'], number>> = {
  permittivity: 0.03,
  layerThickness: 0.01,
  metalThickness: 0.1,
  metalSinking: 0.2,
};

/** A response moves down in frequency by the square root of the permittivity. */
const knownStretchOf = ({ tolerance }: Factor): number | undefined => (tolerance === 'permittivity' ? 0.5 : undefined);

/** Frequencies added at each end of the verified response, into which a shifted part may move. */
const EXTRA_POINTS = 16;

/** A ratio whose f·dK/df is less than this is too flat to show a shift. */
const LEAST_SLOPE = 0.2;

/**
 * Most of any tolerance's effect is a shift in frequency. That is applied exactly, however large it is against the
 * bandwidth, and only the rest is taken as linear. Both come from a coarse mesh, and are added to the verified response.
 */
export async function buildSurrogate(request: SurrogateRequest, solver: Solver): Promise<LinearSurrogate> {
  const { design, band, factors, refine, reach, purpose = 'analysis' } = request;
  const verified = design.response;
  const [low, high] = rangeOf(verified);
  const [lowest, highest] = withSkirts(verified, request);
  const grid = [
    ...linspace(lowest / (1 + reach), low, EXTRA_POINTS + 1).slice(0, -1),
    ...verified.frequencies,
    ...linspace(high, highest * (1 + reach), EXTRA_POINTS + 1).slice(1),
  ];
  const alone = (n: number, deviation: number): number[] => factors.map((_, m) => (m === n ? deviation : 0));
  const nominal = builtModel(design.model, factors, alone(0, 0));

  const solveAt = async (deviations: number[], stretch: number, changes?: Partial<SolveRequest>): Promise<Solution> => {
    const frequencies = grid.map((frequency) => frequency * Math.exp(-stretch));
    // The mesh depends on the shortest wavelength, so one more frequency holds that the same in every solve.
    const top = Math.max(
      highest * (1 + reach) ** 2 * Math.exp(-deviations[2] / 2),
      1.0001 * frequencies[grid.length - 1],
    );
    const { network, ...solution } = await solver.solve({
      ...verificationRequest(design, band),
      model: builtModel(design.model, factors, deviations),
      frequencies: [...frequencies, top],
      accuracy: { ...refined(design.mesh, refine), like: nominal },
      purpose,
      ...changes,
    });
    return { ...solution, network: { ...network, frequencies, s: network.s.slice(0, -1) } };
  };

  const metal = factors.findIndex(({ tolerance }) => tolerance === 'metalThickness');
  const isScalable = metal >= 0 && !design.model.bodies && !design.model.board;
  const isGuided = design.model.ports.some(({ kind }) => kind === 'waveguide');
  const needed = factors.flatMap((factor, n) => {
    const step = (isGuided && STEPS[factor.tolerance]) || 0;
    const nudge = n === 0 || factor.tolerance in STEPS ? NUDGE.ratio : NUDGE.length;
    return n === 1 && isScalable ? [] : [{ n, step, nudge, stretch: knownStretchOf(factor) }];
  });
  const [moving, separate] = [needed.filter(({ step }) => step === 0), needed.filter(({ step }) => step > 0)];
  const variants = moving.map(({ n, nudge }) => builtModel(design.model, factors, alone(n, nudge)));
  const [{ network: coarse, changes = [] }, ...stepped] = await allSolves([
    solveAt(alone(0, 0), 0, { variants }),
    ...separate.map(({ n, step, stretch = 0 }) => solveAt(alone(n, step), step * stretch)),
  ]);

  const nearest = grid.map((_, f) => clamp(f - EXTRA_POINTS, 0, verified.s.length - 1));
  const pivots = nearest.map((v) => pivotsOf([verified.s[v]]));
  const beyondCoarse = ({ s }: Network): SMatrix[] => s.map((matrix, f) => ratioChange(coarse.s[f], matrix, pivots[f]));
  // Past its ends, the verified response is continued as the coarse one runs.
  const continued = ({ s }: Network): SMatrix[] =>
    nearest.map((v, f) =>
      withRatioChange(s[v], ratioChange(coarse.s[v + EXTRA_POINTS], coarse.s[f], pivots[f]), pivots[f]),
    );

  const slopes = logSlopes(coarse).map((slope, f) => ratioSlope(coarse.s[f], slope, pivots[f]));
  const effects: Effect[] = [];
  for (const [v, { n, nudge, stretch }] of moving.entries()) {
    const change = grid.map((_, f) => scaled(ratioSlope(coarse.s[f], changes[v][f], pivots[f]), 1 / nudge));
    effects[n] = asShift(change, slopes, pivots, stretch);
  }
  for (const [m, { n, step, stretch }] of separate.entries()) {
    const rest = beyondCoarse(stepped[m].network).map((change) => scaled(change, 1 / step));
    effects[n] = stretch ? { stretch, rest } : asShift(rest, slopes, pivots);
  }
  // A part that is larger in every way has exactly the same response at a lower frequency, which spares a solve.
  if (isScalable) {
    effects[1] = {
      stretch: 1 - effects[0].stretch - effects[metal].stretch,
      rest: effects[0].rest.map((change, f) => scaled(plus(change, effects[metal].rest[f]), -1)),
    };
  }

  const stretches = effects.map(({ stretch }) => stretch);
  const solved = new Map<number[], Promise<Solution>>();
  const solveCoarse = async (deviations: number[], standIn?: Model): Promise<Network> => {
    const model = standIn && { model: { ...standIn, mirror: nominal.mirror } };
    const solution = solved.get(deviations) ?? solveAt(deviations, dot(stretches, deviations), model);
    solved.set(deviations, solution);
    return (await solution).network;
  };
  // A yield judges thousands of parts, so each has only the samples that its checks need.
  const kept = neededSamples(continued(verified));
  const thinned = <T>(all: T[]): T[] => kept.map((f) => all[f]);
  const ownOf = ({ s }: Network): SMatrix[] => thinned(nearest).map((v) => s[v]);
  const surrogate = surrogateOf({
    verified,
    factors,
    grid: thinned(grid),
    pivots: thinned(pivots),
    effects: effects.map(({ stretch, rest }) => ({ stretch, rest: thinned(rest) })),
    withLoss: request.lossy && lossBetween(ownOf(verified), ownOf(request.lossy)),
    continued: (other) => thinned(continued(other)),
    solveRest: async (...part) => thinned(beyondCoarse(await solveCoarse(...part))),
  });
  return { ...surrogate, coarse, solveCoarse };
}

/** The verified range, or a wider one where a low order leaves a 3 dB edge outside it. */
function withSkirts(verified: Network, { requirements, band }: DesignedPart): Band {
  const [low, high] = rangeOf(verified);
  const hasEdges = requirements.some(({ topic }) => topic === 'edge');
  const more = (end: number): number => (hasEdges && abs(verified.s[end].s21) > 0.6 ? 0.6 * (band[1] - band[0]) : 0);
  return [Math.max(low - more(0), low / 2), high + more(verified.s.length - 1)];
}

/** Splits a change into a shift and the rest. Unless it is known, the shift is what best explains it where the part passes. */
function asShift(change: SMatrix[], slopes: SMatrix[], pivots: Pivots[], known?: number): Effect {
  const passing = (values: SMatrix[]): number[] =>
    values.flatMap(({ s11 }, f) => (pivots[f][0] === 's11' ? [] : [s11.re, s11.im]));
  const slope = passing(slopes);
  const stretch =
    known ?? dot(passing(change), slope) / (dot(slope, slope) + (LEAST_SLOPE ** 2 * slope.length) / 2 || 1);
  return { stretch, rest: change.map((value, f) => plus(value, slopes[f], -stretch)) };
}
