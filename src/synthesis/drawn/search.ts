import { abs, type Complex, complex } from '../../numeric/complex.ts';
import { descend } from '../../numeric/least-squares.ts';
import { type Characteristic, equiripple, type ResponseShape } from '../approximation.ts';
import { cascade } from '../cascade.ts';
import { shortCircuitModes } from '../modes.ts';
import { narrowband } from '../narrowband/matrix.ts';
import type { Nodal } from '../nodal.ts';
import { type SynthesisTarget, withZeros } from '../target.ts';
import { isCross, loopCount, pinnedCount, type Topology, type TopologyLink, zeroCounts } from '../topology.ts';
import { indices } from '../vectors.ts';
import { conditions } from './conditions.ts';
import { forcedZeros } from './forced-zeros.ts';
import { reconfigured } from './reconfigure.ts';
import { narrowbandValues, nodalOf, type Unknowns, unknownsOf, unknownValues, withLeakage } from './unknowns.ts';

export interface DrawnCandidate {
  nodal: Nodal;
  characteristic: Characteristic;
  /** The zeros that the topology placed by itself. */
  forced: Complex[];
}

/** The sizes of the random cross couplings in the first starts, in bandwidths. */
const SPREADS = [0.02, 0.2, 0.4];

/** The first starts are the exact chain with small cross couplings. Later ones range widely, and settle slowly. */
export const NEAR_STARTS = 6;

/** Fewer at high order, where each costs more. A chain has one solution, which its start only polishes. */
export const startCount = (topology: Topology): number =>
  loopCount(topology) > 0 ? Math.min(240, Math.ceil(1440 / topology.order)) : 1;

/**
 * For each start, a circuit with an equiripple passband and the zeros whose indices are in `kept`, or nothing. The
 * starts come from a fixed sequence, so a spec always gives the same circuit.
 */
export function* candidates(target: SynthesisTarget, kept: number[]): Generator<DrawnCandidate | undefined> {
  const shape = target.shape();
  const unknowns = unknownsOf(target.topology, shape.edges[1] - shape.edges[0]);
  const chain = inLineChain(target, shape);
  if (!chain) return;
  const base = unknownValues(unknowns, chain);
  let state = 1;
  const random = (): number => {
    state = (state * 48271) % 2147483647;
    return state / 1073741823.5 - 1;
  };
  const crossZeros = shape.zeros.slice(pinnedCount(target.topology));
  const { folded, bandwidth } = narrowband(withZeros(shape, crossZeros, target.topology), target.center);
  const shaken = (spread: number, all: boolean): Float64Array =>
    base.map((value, k) => {
      const stamp = unknowns.stamps.at(k);
      return stamp && (all || stamp.to - stamp.from > 1) ? value + spread * random() : value;
    });
  const startFor = (attempt: number): Float64Array => {
    if (attempt < NEAR_STARTS) return shaken(SPREADS[attempt % SPREADS.length], false);
    if (attempt % 3 === 2) return shaken(1, attempt % 2 === 0);
    return narrowbandValues(unknowns, reconfigured(folded, target.topology, random), bandwidth);
  };
  for (const attempt of indices(startCount(target.topology))) yield settle(target, kept, unknowns, startFor(attempt));
}

function inLineChain({ topology }: SynthesisTarget, shape: ResponseShape): Nodal | undefined {
  const links = topology.links
    .filter((link) => !isCross(link))
    .map((link): TopologyLink => (link.type === 'LC' && link.zero === undefined ? { ...link, type: 'L' } : link));
  const chain = { order: topology.order, links };
  const zeros = links.flatMap(({ zero }) => (zero === undefined ? [] : [complex(zero)]));
  return cascade(
    shortCircuitModes(equiripple({ ...withZeros(shape, zeros, chain), dcZeros: zeroCounts(chain).dc })),
    chain,
  );
}

/** An exchange loop: forced zeros move the ripple peaks, so solve, find them, and solve again until they rest. */
function settle(
  target: SynthesisTarget,
  kept: number[],
  free: Unknowns,
  start: Float64Array,
): DrawnCandidate | undefined {
  const pinned = pinnedCount(target.topology);
  const count = zeroCounts(target.topology).finite - kept.length;
  const all = target.shape().zeros.length;
  let values = start;
  let forced: Complex[] = [];
  for (let round = 0; round < 40; round++) {
    // Where some asked zeros are left to the topology, the forced ones stand for them and must not count twice.
    const asked = target.shape(kept.length === all ? forced : []);
    const known = { ...asked, zeros: kept.map((index) => asked.zeros[index]) };
    const characteristic = equiripple(withZeros(known, [...known.zeros, ...forced], target.topology));
    const unknowns = withLeakage(free, characteristic);
    const problem = conditions(unknowns, characteristic, indices(kept.length).slice(pinned), values);
    const before = problem.cost(values);
    const { x, cost } = descend(problem, values, { steps: 150, tolerance: 1e-5, damping: round === 0 ? 1 : 1e-9 });
    if (!(cost < 1e-17)) return undefined;
    values = x;
    const nodal = nodalOf(unknowns, values);
    if (count === 0 || (round > 0 && before < Math.max(1e-20, 100 * cost))) return { nodal, characteristic, forced };
    forced = forcedZeros(nodal, known, count);
    const [low, high] = known.edges;
    const usable = (zero: Complex): boolean =>
      Number.isFinite(abs(zero)) && (zero.im !== 0 || zero.re < low ** 2 || zero.re > high ** 2);
    if (forced.length !== count || !forced.every(usable)) return undefined;
  }
  return undefined;
}
