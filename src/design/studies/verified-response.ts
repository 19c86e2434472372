import { least } from 'd3-array';
import { secondMode } from '../../../geometry/port-modes.ts';
import { brokenLaw, TRUSTED_IMBALANCE } from '../../network/balance.ts';
import { leastLoss, rangeOf } from '../../network/measures.ts';
import { linspace, type Network, sampledAt } from '../../network/network.ts';
import { MEASURES, solvedBand } from '../../requirements/measures.ts';
import { gigahertz, requirementOf } from '../../requirements/requirement.ts';
import { KIND } from '../../spec/kinds.ts';
import type { Spec } from '../../spec/spec.ts';
import { returnLossOf } from '../../verdict/checks.ts';
import type { Design } from '../outcome.ts';
import { solveWithLoss } from './loss.ts';
import type { StudyContext } from './study.ts';

/** The sweep runs between these multiples of the passband's upper edge. */
const SWEEP = { from: 0.01, to: 3, points: 601 };

/** Cells to a wavelength: the fewest that the coarsest mesh has, and the fewest at which a wave is still within 1% of its speed. */
const CELLS = { meshed: 18, trusted: 13 };

/** Above the passband, a response counts as spurious once it rises past this, in dB. */
const SPURIOUS = 20;

const rounded = (frequency: number): string => `${gigahertz(Number(frequency.toPrecision(3)))} GHz`;

/** Where the sweep ends, and why if that is early. */
function endOf({ design: { model, mesh, response }, band }: StudyContext): { at: number; why?: string } {
  const second = secondMode(model);
  const ends = [
    { at: SWEEP.to * band[1] },
    {
      at: second.frequency,
      why: `From there the line of port ${second.port} carries a second mode, and the response depends on what that line runs on to.`,
    },
    {
      at: (rangeOf(response)[1] * mesh.refine * CELLS.meshed) / CELLS.trusted,
      why: 'From there the cells are too large.',
    },
  ];
  return least(ends, ({ at }) => at) ?? ends[0];
}

/** The design solved once more on its finest mesh, with loss, and as far to each side as that can be trusted. */
export async function verifiedResponseOf(
  study: StudyContext,
  kind: Spec['kind'],
): Promise<Pick<Design, 'response' | 'lossless' | 'returnLossDb' | 'lossy' | 'wide'>> {
  const { design, band } = study;
  const { hasPassband, isFilter } = KIND[kind];
  const [lossless, within, end] = [design.response, rangeOf(design.response), endOf(study)];
  // A network has a band of its own, and a guide has one mode over less than an octave.
  const isWide = hasPassband && !design.model.ports.some((port) => port.kind === 'waveguide');
  const more = isWide ? linspace(SWEEP.from * band[1], end.at, SWEEP.points).map(Math.floor) : [];
  const frequencies = [
    ...more.filter((f) => f < within[0]),
    ...lossless.frequencies,
    ...more.filter((f) => f > within[1]),
  ];
  const solved = await solveWithLoss(study, { frequencies, accuracy: { ...design.mesh, within } });

  const laws = solved.s.map((matrix) => brokenLaw(matrix, TRUSTED_IMBALANCE));
  const below = laws.findLastIndex((law, f) => law && frequencies[f] < within[0]);
  const above = laws.findIndex((law, f) => law && frequencies[f] > within[1]);
  const response = sampledAt(solved, frequencies.slice(below + 1, above < 0 ? undefined : above));
  const why = above < 0 ? end.why : `Past that the solve ${laws[above]}.`;
  const endsEarly = isWide && why && { endsEarly: `The sweep ends at ${rounded(rangeOf(response)[1])}. ${why}` };
  const lossOver = (low: number, high: number): number =>
    MEASURES.maxLoss.valueIn(response, requirementOf('insertionLoss', 'maxLoss', ['s21'], [low, high], Infinity));
  const [low, high] = solvedBand(lossless, band);
  return {
    response,
    lossless,
    returnLossDb: returnLossOf(response, [low, high]),
    ...(hasPassband && {
      lossy: { centerLossDb: lossOver((low + high) / 2, (low + high) / 2), worstLossDb: lossOver(low, high) },
    }),
    ...(isFilter && { wide: { firstSpurious: firstSpurious(response, high), ...endsEarly } }),
  };
}

function firstSpurious(network: Network, upperEdge: number): number | undefined {
  const isStopped = (frequency: number): boolean =>
    (leastLoss(network, ['s21'], [frequency, frequency]) ?? 0) > SPURIOUS;
  const above = network.frequencies.filter((frequency) => frequency > upperEdge);
  const stopband = above.findIndex(isStopped);
  return stopband < 0 ? undefined : above.slice(stopband).find((frequency) => !isStopped(frequency));
}
