import { clamp } from '../numeric/linear.ts';
import type { Budget } from '../requirements/budget.ts';
import { isOverBand, type Requirement } from '../requirements/requirement.ts';
import type { Spec } from '../spec/spec.ts';
import type { SizedStructure } from '../structure/family.ts';
import { isMask } from '../tuning/samples.ts';
import { waveOf } from '../verdict/uncertainty.ts';
import { lotFactors } from '../yield/factors.ts';
import type { YieldPreview } from '../yield/preview.ts';
import { normalDeviate } from '../yield/statistics.ts';
import { MOST_LEVEL } from './allowances.ts';

// How much margin the process calls for: a guard band against its shift in frequency, and depth against all else that it does.

/** A design aims to lose a fifth of the parts that it may. The rest is for the finer meshes and the interval. */
const aimedYield = (least: number): number => 1 - (1 - least) / 5;

/** Whether a draft, on the worse side of the mesh's uncertainty, would lose over half of the parts that it may. */
export const fallsShort = ({ share }: YieldPreview, least = 0): boolean => 1 - share > (1 - least) / 2;

/** The share that the yield's study takes off a verified design's preview: about a sixth of the lost parts, for its sampling and its model. */
export const doubtOn = ({ share }: YieldPreview): number => (1 - share) / 6;

export const isWorthStudying = (preview: YieldPreview | undefined, least = 0): boolean =>
  !preview || preview.share - doubtOn(preview) >= least;

/** Whether a draft may still reach its yield. The finer meshes take as many parts again as that study. */
export const mayReach = (preview: YieldPreview | undefined, least = 0): boolean =>
  (4 / 3) * (1 - (preview?.share ?? 1)) <= 1 - least;

/** Of the parts that it aims to lose, half go to the shift and half to the rest. */
const leftOutFor = (least: number): number => (1 - aimedYield(least)) / 2;

/** By its family's formulas, or else as if half of the part's capacitance were across one layer, and the print did as much as the tape. */
export function shiftsOf({ process }: Spec, sized?: SizedStructure): { spread: number; sinking: number } {
  if (!process) return { spread: 0, sinking: 0 };
  const [size, , permittivity] = lotFactors(process);
  const lot = Math.hypot(size.spread, permittivity.spread / 2);
  const { print, sinking } = sized?.shifts ?? {
    print: lot,
    sinking: process.metalThickness / process.layerThickness / 4,
  };
  return { spread: Math.hypot(lot, print), sinking: Math.abs(sinking) * (process.tolerances.metalSinking ?? 0) };
}

/** Against a shift in frequency, by this share either way. A reflection also gets `depth`, in dB. */
export const guardBands = (requirements: Requirement[], shift: number, depth = 0): Budget =>
  requirements
    .filter((each) => isOverBand(each) && each.topic !== 'insertionLoss')
    .map((each) => ({
      of: each.id,
      cause: 'process',
      basis: 'estimated',
      level: each.measure === 'minLoss' && !isMask(each) ? depth : 0,
      band: [shift, shift],
    }));

/** Before any solve. A reflection gets half of the most depth. */
export function estimatedProcessAllowances(spec: Spec, requirements: Requirement[], sized?: SizedStructure): Budget {
  if (!spec.accept.yield || !spec.process) return [];
  const { spread, sinking } = shiftsOf(spec, sized);
  const deviations = normalDeviate(1 - leftOutFor(spec.accept.yield) / 2);
  return guardBands(requirements, Math.hypot(deviations * spread, sinking), MOST_LEVEL / 2);
}

/** For the sake of its reflection, each edge of a passband moves out by no more than this share of its width. */
const MOST_WIDENING = 0.25;

/** What a tuned part's own sensitivities call for. None is less than it was in `budget`. */
export function solvedProcessAllowances(
  preview: YieldPreview,
  least: number,
  requirements: Requirement[],
  budget: Budget,
): Budget {
  const { shift, nominal, worst } = preview.spread(leftOutFor(least));
  return guardBands(requirements, shift).map((allowance) => {
    const n = requirements.findIndex(({ id }) => id === allowance.of);
    const { measure, topic, limit, band } = requirements[n];
    const before = budget.find(({ of, cause }) => of === allowance.of && cause === 'process');
    let [level, guard] = [Math.abs(worst[n] - nominal[n].value), shift];
    if (measure === 'minLoss' && !isMask(requirements[n])) {
      // What the tolerances add to a reflection is a wave, whatever the level that it is added to.
      const [added, room] = [waveOf(worst[n]) - waveOf(nominal[n].value), waveOf(limit) - waveOf(limit + MOST_LEVEL)];
      level = -20 * Math.log10(1 - Math.min(added, room) / waveOf(limit));
      // That wave goes as the delay, so a wider band takes off what depth cannot.
      const width = (band[1] - band[0]) / ((band[1] + band[0]) / 2);
      if (topic === 'returnLoss' && band[0] > 0) guard += width * clamp((added / room - 1) / 2, 0, MOST_WIDENING);
    }
    guard = Math.max(guard, before?.band[0] ?? 0);
    level = clamp(level, before?.level ?? 0, measure === 'minLoss' ? MOST_LEVEL : limit / 2);
    return { ...allowance, basis: 'solved', level, band: [guard, guard] };
  });
}
