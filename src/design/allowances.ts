import { hasCircuit } from '../families/families.ts';
import { clamp } from '../numeric/linear.ts';
import type { Allowance, Budget } from '../requirements/budget.ts';
import { isOverBand, needsLoss, type Requirement } from '../requirements/requirement.ts';
import type { Spec } from '../spec/spec.ts';
import { NOISE_FLOOR } from '../structure/solver.ts';
import { groupDelay } from '../synthesis/figures.ts';
import { specOrder, synthesise } from '../synthesis/synthesise.ts';
import { isMask } from '../tuning/samples.ts';
import {
  extrapolated,
  MESH_ERROR,
  MESH_STEP,
  type MeshPair,
  riseOf,
  stillToCome,
  unseenReflection,
  verifiedChecks,
  waveOf,
  withLeak,
} from '../verdict/uncertainty.ts';

// How much margin each cause calls for. spread.ts has the process, and margins.ts says how much of that a design can afford.

/** In dB. No level is tightened for one cause by more than half of its wave, since depth costs the skirts as much. */
export const MOST_LEVEL = 6;

/** The share of the coarsest mesh's error that is left on the second, which is the first that a verdict can be tuned on. */
const LEFT_ON_SECOND_MESH = MESH_STEP ** -MESH_ERROR.order;

/** Before any solve: what the verdict will take off each line, by the errors that meshes are known to have. */
export function estimatedMeshAllowances(spec: Spec, requirements: Requirement[]): Budget {
  const { passband } = spec.response;
  const centre = (passband[0] + passband[1]) / 2;
  const order = hasCircuit(spec) ? specOrder(spec) : (spec.response.order ?? 1);
  const energy = hasCircuit(spec) ? 2 * Math.PI * centre * groupDelay(synthesise(spec).circuit, [centre])[0] : 0;
  // From the second mesh to the third, each resonator moves by itself, so their reflections add as squares.
  const moved = (MESH_ERROR.shift * LEFT_ON_SECOND_MESH * (1 - LEFT_ON_SECOND_MESH) * energy) / Math.sqrt(order);
  const reflection = moved + Math.hypot(stillToCome(MESH_STEP) * moved, unseenReflection(energy));
  // A mesh resonates too low, so the part lies higher, unless whole cell counts turn the trend round.
  const turned = (LEFT_ON_SECOND_MESH * stillToCome(MESH_STEP, 2)) / stillToCome(MESH_STEP);
  const band: Allowance['band'] = [MESH_ERROR.shift + MESH_ERROR.offset, turned * MESH_ERROR.shift + MESH_ERROR.offset];
  return requirements.flatMap((requirement): Allowance[] => {
    const { id, topic, measure, limit } = requirement;
    const allowance = { of: id, cause: 'mesh', basis: 'estimated' } as const;
    if (topic === 'zero') return [{ ...allowance, level: Math.min(100 * band[0], limit / 2), band: [0, 0] }];
    if (topic === 'edge' || topic === 'insertionLoss') return [];
    // A mask's wave passes through every coupling.
    const wave = isMask(requirement) ? (order + 1) * MESH_ERROR.reflection * waveOf(limit) : reflection;
    const deeper = withLeak(limit, -Math.min(wave + NOISE_FLOOR, waveOf(limit) - waveOf(limit + MOST_LEVEL))) - limit;
    return [{ ...allowance, level: measure === 'minLoss' ? deeper : 0, band }];
  });
}

/**
 * What two meshes show to be needed. Their shift in frequency is carried on to its end. What else has moved may move as much again
 * before the next check, which then takes its uncertainty off. Two meshes can agree by chance, so no allowance falls faster than the error.
 */
export function solvedMeshAllowances(
  pair: MeshPair,
  ratio: number,
  requirements: Requirement[],
  budget: Budget,
): Budget {
  const [rise, steps] = [riseOf(pair), stillToCome(ratio)];
  const unshifted = [steps, -stillToCome(ratio, 2)].map((each) => extrapolated(pair, each, rise ** -each - 1));
  const [drift, left, { offset }] = [rise ** steps - 1, ratio ** -MESH_ERROR.order, MESH_ERROR];
  // Temperature has an allowance of its own.
  const atRoom = requirements.map(({ temperature, ...rest }) => rest);
  return verifiedChecks(pair.finer, unshifted, atRoom).map(({ id, unit, limit, uncertainty = 0, taken }, n) => {
    const before = budget.find(({ of, cause }) => of === id && cause === 'mesh');
    const most = unit === 'dB' && !needsLoss(requirements[n]) ? MOST_LEVEL : limit / 2;
    const level = clamp(uncertainty + (taken?.[0].amount ?? 0) / steps, left * (before?.level ?? 0), most);
    const [below, above] = [drift, -drift].map((shift, side) =>
      isOverBand(requirements[n]) ? offset + Math.max(shift, left * ((before?.band[side] ?? 0) - offset), 0) : 0,
    );
    return { of: id, cause: 'mesh', basis: 'solved', level, band: [below, above] };
  });
}

/** Against the drift in frequency over a range of temperature. A response that moves up uncovers the lower edge of a band. */
export const temperatureAllowances = (requirements: Requirement[]): Budget =>
  requirements.flatMap((requirement): Budget => {
    const { id, topic, temperature } = requirement;
    if (!temperature || topic === 'edge' || topic === 'insertionLoss') return [];
    const [up, down] = [Math.max(0, ...temperature.drifts), -Math.min(0, ...temperature.drifts)];
    const allowance = { of: id, cause: 'temperature', basis: 'estimated' } as const;
    return [
      topic === 'zero'
        ? { ...allowance, level: 100 * Math.max(up, down), band: [0, 0] }
        : { ...allowance, level: 0, band: [up, down] },
    ];
  });
