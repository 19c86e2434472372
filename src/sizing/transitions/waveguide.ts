import type { Process } from '../../../geometry/process.ts';
import type { Kind } from '../../design/kinds.ts';
import type { Brief } from '../../design/structure.ts';
import { returnLossOf } from '../../design/verdict.ts';
import { OutOfReachError } from '../../errors.ts';
import type { Spec } from '../../spec/spec.ts';
import { formatQuantity } from '../../spec/units.ts';
import { guidesOf } from './guides.ts';
import { rehearse } from './rehearse.ts';
import { roomIn, type Taper, taperBrief, taperOf } from './taper.ts';

/** The step counts to try when the spec leaves it open, and how many steps the roof's rise leads the ceramic's fall. */
const STEPS = [3, 4, 5, 6];
const LEADS = [0, 0.5, -0.5];

/** A mesh of twice the usual cell is sixteen times cheaper, and tells a taper that can be matched from one that cannot. */
const REHEARSAL = { refine: 0.5, maxSolves: 10 };

/** A ceramic-filled guide, stepped into an air guide. */
export const waveguideTransition: Kind = {
  sketch: (spec, process) => taperBrief(tapersOf(spec, process)[0]),

  async size(spec, process, solver) {
    const tried: { brief: Brief; returnLoss: number }[] = [];
    for (const taper of tapersOf(spec, process)) {
      const { values, network, met } = await rehearse(taperBrief(taper), { spec, process, solver }, REHEARSAL);
      const brief = taperBrief(taper, values);
      if (met) return brief;
      tried.push({ brief, returnLoss: returnLossOf(network, spec) });
    }
    return tried.reduce((best, each) => (each.returnLoss > best.returnLoss ? each : best)).brief;
  },
};

/** A taper may start this much longer than its footprint, and be tuned shorter. */
const SQUEEZE = 0.25;

/** In the order in which they are tried. */
function tapersOf(spec: Spec, process: Process): Taper[] {
  const guides = guidesOf(spec, process);
  const { steps, limits, footprint } = spec.structure;
  const named = Math.max(0, ...Object.keys(limits).map((name) => Number(/^step(\d)\./.exec(name)?.[1] ?? 0)));
  const counts = steps ? [steps] : [...new Set(STEPS.map((count) => Math.max(count, named)))];
  const fitting = (counts: number[]): Taper[] =>
    counts
      .flatMap((count) => LEADS.map((lead) => taperOf(guides, count, lead)))
      .filter((taper) => {
        const { structure, start } = taperBrief(taper);
        const [along = 0, across = 0] = roomIn(footprint, structure.build, start);
        return across >= 0 && along >= -SQUEEZE * (footprint?.length ?? 0);
      });
  const usual = fitting(counts);
  const tapers = usual.length > 0 || steps || named ? usual : fitting([2, 1]);
  if (tapers.length > 0) return tapers;
  const { structure, start } = taperBrief(taperOf(guides, steps ?? Math.max(1, named), 0));
  const { x0, x1, y0, y1 } = structure.build(start).outline;
  throw new OutOfReachError(
    `The part needs about ${formatQuantity(x1 - x0, 'length')} by ${formatQuantity(y1 - y0, 'length')}, ` +
      `which is more than structure.footprint allows. Enlarge it${steps ? ', or lower structure.steps' : ''}.`,
  );
}
