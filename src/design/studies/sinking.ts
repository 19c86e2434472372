import { heightOf, sinkingOf } from '../../../geometry/model.ts';
import { halfPowerEdges } from '../../network/measures.ts';
import { withSinking } from '../../yield/factors.ts';
import { judgePart } from '../../yield/judge.ts';
import { refinementForYield } from '../../yield/mesh.ts';
import { linearModelOf } from '../../yield/monte-carlo.ts';
import type { OtherSinking } from '../outcome.ts';
import type { StudyContext } from './study.ts';

/** How the response moves if the metal sinks wholly or not at all, whichever is further from the spec. */
export async function otherSinkingOf(study: StudyContext): Promise<OtherSinking> {
  const { design, process, purpose, solver } = study;
  const { model } = design;
  const metalSinking = sinkingOf(model.stack) < 0.5 ? 1 : 0;
  const other = withSinking(model, metalSinking);
  // The yield has solved the part as drawn, and knows by how much thicker layers would move it.
  const refine = refinementForYield(design, process.tolerances.lineWidth);
  const { factors, linear } = await linearModelOf(study, { refine, purpose }, solver);
  const [height, otherHeight] = [model, other].map(({ stack }) => heightOf(stack, stack.thicknesses.length));
  const thicker = factors.map(({ tolerance }) => (tolerance === 'layerThickness' ? Math.log(otherHeight / height) : 0));
  const { returnLossDb } = judgePart(await linear.solve(thicker, other), study);
  const solves = [linear.coarse, await linear.solveCoarse(thicker, other)];
  const [before, after] = solves.map((network) => halfPowerEdges(network, study.band));
  const shift = (side: number): number | null => {
    const [from, to] = [before[side], after[side]];
    return from && to ? to / from - 1 : null;
  };
  return { metalSinking, edgeShifts: [shift(0), shift(1)], returnLossDb };
}
