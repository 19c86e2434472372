import { overlap } from '../../network/measures.ts';
import type { Band, Entry, Network } from '../../network/network.ts';
import { closeSamples } from '../../network/spikes.ts';
import { abs, sub } from '../../numeric/complex.ts';
import { MEASURES, solvedBand } from '../../requirements/measures.ts';
import { gigahertz, onLosslessResponse, type Requirement } from '../../requirements/requirement.ts';
import { refined } from '../../structure/solver.ts';
import { type Check, judged } from '../../verdict/checks.ts';
import { withLeak } from '../../verdict/uncertainty.ts';
import { misplaced } from '../../yield/printing.ts';
import type { Design } from '../outcome.ts';
import { type StudyContext, solveStudy } from './study.ts';

/** The fraction by which a mode may lie from where it is found: the resolution of the search. */
const MODE_UNCERTAINTY = 0.04;

const around = (mode: number): Band => [mode * (1 - MODE_UNCERTAINTY), mode * (1 + MODE_UNCERTAINTY)];

/** The requirements that hold a level over a band, which a resonance could break. */
const levelsOf = ({ design, requirements }: StudyContext): Requirement[] =>
  onLosslessResponse(requirements).flatMap((each) =>
    MEASURES[each.measure].unit === 'dB' ? { ...each, band: solvedBand(design.response, each.band) } : [],
  );

/** The resonances that the mirror plane hides from every other solve. */
export async function oddModesOf(study: StudyContext): Promise<NonNullable<Design['oddModes']>> {
  const edges = [solvedBand(study.design.response, study.band), ...levelsOf(study).map(({ band }) => band)].flat();
  const searched: Band = [Math.min(...edges) / (1 + MODE_UNCERTAINTY), Math.max(...edges) / (1 - MODE_UNCERTAINTY)];
  const { solver, design, purpose } = study;
  const terms = { accuracy: refined(design.mesh, 1), purpose };
  return { frequencies: await solver.resonances(design.model, searched, terms), searched };
}

/**
 * One more check for each band that holds an odd mode. The whole part is solved with loss, as drawn and with its print
 * off centre by the misregistration tolerance. What that changes is added, in phase, to the verified response.
 */
export async function oddModeChecks(study: StudyContext, modes: number[], checks: Check[]): Promise<Check[]> {
  const { design, process } = study;
  const struck = levelsOf(study).flatMap((level) => {
    const inside = modes.filter((mode) => overlap(around(mode), level.band));
    return checks.filter(({ id }) => id === level.id && inside.length > 0).map((check) => ({ level, inside, check }));
  });
  if (struck.length === 0) return [];
  const near = struck.flatMap(({ inside }) => inside.flatMap(around));
  const frequencies = closeSamples([Math.min(...near), Math.max(...near)]);
  const whole = { ...design.model, mirror: { x: false, y: false } };
  const accuracy = { ...refined(design.mesh, 1), like: whole };
  const solved = async (by: number): Promise<Network> =>
    (await solveStudy(study, { model: misplaced(whole, by), frequencies, accuracy, lossy: true })).network;
  const [drawn, shifted] = [await solved(0), await solved(process.tolerances.misregistration)];
  const leakNear = (mode: number, entry: Entry): number =>
    Math.max(
      ...frequencies.map((frequency, f) =>
        overlap([frequency, frequency], around(mode)) ? abs(sub(shifted.s[f][entry], drawn.s[f][entry])) : 0,
      ),
    );
  return struck.map(({ level, inside, check }) => {
    const toward = check.bound === 'at least' ? 1 : -1;
    const valueOver = (band: Band): number => MEASURES[level.measure].valueIn(design.response, { ...level, band });
    // The check is with loss, and differs from the lossless response by that.
    const lost = check.value - valueOver(level.band);
    const levels = inside.map((mode) => {
      const near = valueOver(overlap(around(mode), level.band) ?? level.band) + lost;
      return toward * withLeak(near, toward * leakNear(mode, level.entries[0]));
    });
    const where = inside.map((mode) => gigahertz(Number(mode.toPrecision(3)))).join(', ');
    const name = `${check.name}, misregistered, at the odd mode of ${where} GHz`;
    return judged({ ...check, id: `oddMode.${check.id}`, topic: 'oddMode', name, value: toward * Math.min(...levels) });
  });
}
