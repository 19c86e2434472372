import type { Chain } from '../../geometry/chain/chain.ts';
import { chainModel } from '../../geometry/chain/model.ts';
import type { Model } from '../../geometry/model.ts';
import { checkRules } from '../../geometry/rules/check.ts';
import { snapToGrid } from '../../geometry/snap.ts';
import { pitchCounts } from '../../geometry/vias/pitch.ts';
import { viaModel } from '../../geometry/vias/via-model.ts';
import { RUNG } from '../design/ladder.ts';
import type { MeshRequest, Solver } from '../design/solver.ts';
import { transmissionZeros } from '../design/verdict.ts';
import { linspace } from '../network/network.ts';
import { measureCircuit } from '../sizing/chain/measure.ts';
import { cellOf } from '../sizing/chain/structure.ts';
import type { Spec } from '../spec/spec.ts';
import { type Pair, pairOf } from '../validation/modes.ts';
import type { Cut, Parts } from './cut.ts';

export interface Point {
  value: number;
  /** Absent when one of its modes lies outside the search. */
  pair?: Pair;
  /** The lowest frequency in the search at which the coupling passes nothing. */
  zero?: number;
  /** Of the end resonator with its feed. */
  fed?: { resonance: number; externalQ: number };
  withinRules: boolean;
}

export interface Sweep {
  cut: Cut;
  dimension: string;
  values: number[];
  refine: number;
}

/** The pair's two modes are sought between these multiples of the filter's centre. */
const SEARCH = [0.3, 2.2];

/** A part that the dimension leaves alone is the same request at every point, which a cache solves once. */
export async function runSweep(
  { cut, dimension, values, refine }: Sweep,
  spec: Spec,
  solver: Solver,
): Promise<Point[]> {
  const { rules } = cut.process;
  const parts = values.map((value) => cut.build({ ...cut.values, [dimension]: value }));
  const realise = (solid: Model): Model =>
    snapToGrid(
      spec.structure.conductors === 'vias'
        ? viaModel(solid, rules, pitchCounts(solid, rules, spec.response.passband[1]))
        : solid,
      rules.grid,
    );
  const meshOf = (part: keyof Parts): MeshRequest => ({
    cell: Math.min(...parts.map((each) => cellOf(each[part] ?? each.pair))),
    refine: RUNG * refine,
  });
  const frequencies = linspace(SEARCH[0] * cut.center, SEARCH[1] * cut.center, 301);
  const keepsRules = (chain?: Chain): boolean =>
    !chain || checkRules(realise(chainModel(chain)), cut.process).every(({ rule }) => rule === 'solid');

  const points = parts.map(async ({ pair, fed }, n): Promise<Point> => {
    const model = realise(chainModel(pair));
    const ringTime = 6 / cut.center;
    const { network } = await solver.solve({ model, frequencies, mesh: meshOf('pair'), purpose: 'sizing', ringTime });
    const loaded =
      fed && (await measureCircuit(fed, cut.center, { solver, mesh: meshOf('fed'), purpose: 'sizing', realise }));
    return {
      value: values[n],
      pair: pairOf(network),
      zero: transmissionZeros(network)[0],
      fed: loaded && { resonance: loaded.resonators[0], externalQ: loaded.externalQ[0] },
      withinRules: keepsRules(pair) && keepsRules(fed),
    };
  });
  // No solve may outlive the failure of another.
  await Promise.allSettled(points);
  return Promise.all(points);
}
