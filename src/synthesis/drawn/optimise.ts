import { InputError } from '../../errors.ts';
import { abs, type Complex, sqrt, sub } from '../../numeric/complex.ts';
import { plural } from '../../text/suggestions.ts';
import { deviation, EXACT } from '../deviation.ts';
import { circuitOf, negativeCouplings } from '../nodal.ts';
import type { Realisation } from '../realisation.ts';
import type { SynthesisTarget } from '../target.ts';
import { freedom, loopCount, pinnedCount } from '../topology.ts';
import { describeZeros } from '../zeros.ts';
import { candidates, NEAR_STARTS, startCount } from './search.ts';

/** A zero that the topology fixes counts as the one asked for if it agrees to about four digits. */
const ROUNDING = 5e-4;

const REMEDY =
  'Add a diagonal cross coupling, make a coupling within the loop LC, or leave out response.crossCouplings to get ' +
  'the folded form.';

/** Solves a drawn topology by optimisation. The answer is exact, or there is none and the error says why. */
export function solveDrawnTopology(target: SynthesisTarget): Realisation {
  const { topology, center } = target;
  const asked = target.shape().zeros;
  const kept = placeable(target, asked);
  const dropped = asked.filter((_, index) => !kept.includes(index));
  const list = (zeros: Complex[]): string => describeZeros(zeros, center);
  const limit = `its couplings leave ${plural(freedom(topology), 'value')} free for placing zeros`;
  const tooMany = `This topology cannot give ${plural(asked.length, 'independent zero')}: ${limit}.`;
  if (dropped.length > 0 && kept.length < freedom(topology)) throw new InputError(`${tooMany} ${REMEDY}`);

  const found = solutions(target, kept, dropped);
  const best = found
    .filter(({ forced }) => holdsAll(forced, dropped))
    .sort((a, b) => negativeCouplings(a.circuit).length - negativeCouplings(b.circuit).length)
    .at(0);

  if (best) {
    const { forced, ...solution } = best;
    const notes = forced.length > 0 ? [`The topology itself puts ${list(forced)}: ${limit}.`] : [];
    if (dropped.length > 0)
      notes.push(`The spec asked for ${list(dropped)}, which differs by under ${ROUNDING * 100}%.`);
    return { ...solution, route: 'optimisation', notes };
  }
  if (dropped.length === 0) {
    throw new InputError(
      `No circuit of this topology was found with ${list(asked)}, from ${startCount(topology)} starting ` +
        `points. The couplings drawn may have no real values that give this response. ${REMEDY}`,
    );
  }
  if (found.length === 0) throw new InputError(`${tooMany} ${REMEDY}`);
  const given = list(kept.map((index) => asked[index]));
  throw new InputError(
    `${tooMany} With ${given}, it puts ${list(found[0].forced)}; list only the former to take that. ${REMEDY}`,
  );
}

type Solution = Omit<Realisation, 'route' | 'notes'> & { forced: Complex[] };

/** Loops can swap their zeros, which changes signs, so the search goes on for a while to find positive elements. */
function solutions(target: SynthesisTarget, kept: number[], dropped: Complex[]): Solution[] {
  const { topology, center } = target;
  const oneLoop = loopCount(topology) === 1;
  const found: Solution[] = [];
  let starts = 0;
  for (const candidate of candidates(target, kept)) {
    if (candidate) {
      const { nodal, characteristic, forced } = candidate;
      const circuit = circuitOf(nodal, topology, center);
      const error = deviation(circuit, characteristic);
      if (error <= EXACT) {
        found.push({ circuit, characteristic, deviation: error, forced });
        if (holdsAll(forced, dropped) && (oneLoop || negativeCouplings(circuit).length === 0)) break;
      }
    }
    if (++starts >= NEAR_STARTS && found.length > 0) break;
  }
  return found;
}

/** The indices of as many zeros as the topology can place. A loop pairs an upper zero with a lower, so upper go first. */
function placeable({ topology }: SynthesisTarget, asked: Complex[]): number[] {
  const pinned = pinnedCount(topology);
  const rank = (index: number): number =>
    index < pinned ? 0 : asked[index].im !== 0 ? 1 : asked[index].re > 1 ? 2 : 3;
  const kept: number[] = [];
  for (const index of [...asked.keys()].sort((a, b) => rank(a) - rank(b))) {
    const group = asked[index].im > 0 ? [index, index + 1] : asked[index].im === 0 ? [index] : [];
    if (kept.length + group.length <= freedom(topology)) kept.push(...group);
  }
  return kept;
}

function holdsAll(forced: Complex[], wanted: Complex[]): boolean {
  const unused = forced.map(sqrt);
  return wanted.map(sqrt).every((zero) => {
    const match = unused.findIndex((other) => abs(sub(other, zero)) < ROUNDING * Math.min(abs(zero), 1));
    return match >= 0 && unused.splice(match, 1).length > 0;
  });
}
