import { max, mean } from 'd3-array';
import { LossOutOfReach } from '../../errors.ts';
import { inBand } from '../../network/measures.ts';
import { type Network, portsOf } from '../../network/network.ts';
import { groupDelays } from '../../network/slopes.ts';
import { powersOf } from '../../network/with-loss.ts';
import { solvedBand } from '../../requirements/measures.ts';
import { needsLoss, type Requirement } from '../../requirements/requirement.ts';
import { CONDUCTOR_LOSS_ERROR, refined, type SolveRequest } from '../../structure/solver.ts';
import { type Check, checkOf, withUncertainty } from '../../verdict/checks.ts';
import { MESH_STEP, stillToCome } from '../../verdict/uncertainty.ts';
import { type StudyContext, solveStudy } from './study.ts';

/** A part loses this many dB for each radian of ω·delay, divided by its unloaded Q. */
const DB_PER_RADIAN = 10 / Math.LN10;

/** The design with loss. The solver's metal has the right roughness at one frequency alone, and too much below it. */
export async function solveWithLoss(study: StudyContext, changes: Partial<SolveRequest>): Promise<Network> {
  const lossFrequency = Math.max(study.band[1], ...study.requirements.filter(needsLoss).map(({ band }) => band[1]));
  return (await solveStudy(study, { lossy: true, lossFrequency, ...changes })).network;
}

/** On the mesh before the design's own, where any loss is limited. It shows how far that loss has settled. */
export async function coarserWithLoss(study: StudyContext): Promise<Network | undefined> {
  const { mesh } = study.design;
  if (!study.requirements.some(needsLoss)) return undefined;
  return solveWithLoss(study, { accuracy: refined(mesh, mesh.refine / MESH_STEP) });
}

/** In dB, across a requirement's band: what the part absorbs of the wave that drives it, and the metal's share of that. */
function absorbed(
  network: Network,
  { entries, band }: Requirement,
  lossTangent: number,
): { all: number; metal: number }[] {
  const delays = groupDelays(network, entries[0]);
  const { frequencies, s } = network;
  // A band may fall between two samples.
  const [low, high] = solvedBand(network, band);
  const isNear = (f: number): boolean =>
    inBand(frequencies[f], [low, high]) || (frequencies[f] > high && frequencies[f - 1] < low);
  return s.flatMap((matrix, f) => {
    if (!isNear(f)) return [];
    const all = Math.max(0, -10 * Math.log10(powersOf(matrix)[portsOf(entries[0])[1]]));
    return {
      all,
      metal: Math.max(0, all - DB_PER_RADIAN * 2 * Math.PI * frequencies[f] * Math.max(delays[f], 0) * lossTangent),
    };
  });
}

/** A check on a limit of loss, with the doubt on that loss added: the metal's model, its trend from the coarser mesh, and its heat. */
export function withLossDoubt(study: StudyContext, check: Check, finer: Network, coarser?: Network): Check {
  const of = study.requirements.find(({ id }) => id === check.id);
  if (!of || !coarser || !needsLoss(of)) return check;
  const [before, after] = [coarser, finer].map((each) => absorbed(each, of, study.design.model.stack.lossTangent));
  // The coarser mesh has its band a little elsewhere, which changes the mean far less than the worst.
  const [was, is] = [before, after].map((each) => mean(each, ({ all }) => all) ?? 0);
  const trend = (Math.abs(was / is - 1) || 0) * stillToCome(MESH_STEP) * (max(after, ({ all }) => all) ?? 0);
  const inMetal = max(after, ({ metal }) => metal) ?? 0;
  const hottest = (1 + CONDUCTOR_LOSS_ERROR) * (of.temperature?.metalLoss ?? 1);
  return withUncertainty(check, [
    ...(check.taken ?? []),
    { cause: 'metal', amount: (hottest - 1) * inMetal + trend, basis: 'estimated' },
  ]);
}

/** Stops a run before its fine meshes, when the tuned coarse design absorbs too much even with all its uncertainty to its credit. */
export async function refuseLossy(study: StudyContext): Promise<void> {
  const of = study.requirements.find(({ topic }) => topic === 'insertionLoss');
  if (!of) return;
  const worstIn = (network: Network): number => max(absorbed(network, of, 0), ({ all }) => all) ?? 0;
  const coarsest = await solveWithLoss(study, {});
  if (worstIn(coarsest) <= of.limit) return;
  const second = await solveWithLoss(study, { accuracy: refined(study.design.mesh, MESH_STEP) });
  const { value, uncertainty = 0 } = withLossDoubt(study, checkOf(of, worstIn(second)), second, coarsest);
  if (value - uncertainty <= of.limit) return;
  throw new LossOutOfReach(
    `accept.insertionLoss is ${of.limit} dB, but this part can reach only about ${value.toPrecision(2)} dB. ` +
      'Raise the limit, or use a tape of lower loss or a metal that conducts better.',
  );
}
