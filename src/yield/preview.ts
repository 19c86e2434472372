import { mean, quantile } from 'd3-array';
import type { Network } from '../network/network.ts';
import type { Solver } from '../structure/solver.ts';
import type { Check } from '../verdict/checks.ts';
import { MESH_ERROR, MESH_STEP, type MeshBracket } from '../verdict/uncertainty.ts';
import type { Surrogate } from './forecast.ts';
import { judgePart } from './judge.ts';
import { refinementForYield } from './mesh.ts';
import { linearModelOf } from './monte-carlo.ts';
import { drawParts } from './statistics.ts';
import type { DesignedPart } from './surrogate.ts';

/** A quick look at a design's yield, from one solve and with no spot check. It guides a design, and no verdict rests on it. */
export interface YieldPreview {
  /** The least, among the responses that the mesh leaves possible. */
  share: number;
  /** Of a part that is tuned a little otherwise, and has this response at the same frequencies. */
  shareAbout(response: Network): number;
  /** What the tolerances do to all but a share of the parts: their shift in frequency, and the checks once that is taken out. */
  spread(leftOut: number): { shift: number; nominal: Check[]; worst: number[] };
}

/** Enough to tell a yield of 90% to about two points while tuning, and to one where it decides on a solve with loss. */
const PARTS = { tuning: 200, verified: 800 };

/** With no bracket yet, the part may lie this far to either side: what is left of the meshes' shift on the third, and their offset. */
const UNSEEN_SHIFT = MESH_ERROR.shift * MESH_STEP ** (-2 * MESH_ERROR.order) + MESH_ERROR.offset;

export async function previewYield(
  part: DesignedPart,
  solver: Solver,
  bracket: MeshBracket = [],
): Promise<YieldPreview> {
  const refine = refinementForYield(part.design, part.process.tolerances.lineWidth);
  const { factors, linear } = await linearModelOf(part, { refine, purpose: 'verification' }, solver);
  // The verdict draws from seed 0, and `cofire yield` from 1 on. A design must not be fitted to the parts that judge it.
  const samples = drawParts(factors, bracket.length > 0 ? PARTS.verified : PARTS.tuning, -1);
  const shareOn = (surrogate: Surrogate, shifts: number[]): number => {
    const parts = samples.map(surrogate.predict);
    const passes = ({ frequencies, ...rest }: Network, shift: number): number =>
      Number(judgePart({ ...rest, frequencies: frequencies.map((frequency) => frequency * (1 + shift)) }, part).passed);
    return Math.min(...shifts.map((shift) => mean(parts, (each) => passes(each, shift)) ?? 0));
  };
  const unseen = [UNSEEN_SHIFT, -UNSEEN_SHIFT];
  return {
    share:
      bracket.length > 0
        ? Math.min(...bracket.map((each) => shareOn(linear.about(each), [0])))
        : shareOn(linear, unseen),
    shareAbout: (response) => shareOn(linear.about(response), unseen),
    spread(leftOut) {
      const drawn = linear.predict(factors.map(() => 0));
      const parts = samples.map(linear.predict);
      const shiftOf = ({ frequencies }: Network): number => Math.abs(frequencies[0] / drawn.frequencies[0] - 1);
      const centred = parts.map(({ s }) => judgePart({ ...drawn, s }, part).checks);
      const nominal = judgePart(drawn, part).checks;
      const worst = nominal.map(
        ({ bound, value }, n) =>
          quantile(centred, bound === 'at least' ? leftOut : 1 - leftOut, (checks) => checks[n].value) ?? value,
      );
      return { shift: quantile(parts, 1 - leftOut, shiftOf) ?? 0, nominal, worst };
    },
  };
}
