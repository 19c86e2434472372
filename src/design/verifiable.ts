import { InputError, OutOfReachError } from '../errors.ts';
import { findFamily, hasCircuit } from '../families/families.ts';
import { lossDb } from '../network/network.ts';
import { gigahertz, requirementsOf } from '../requirements/requirement.ts';
import type { Spec } from '../spec/spec.ts';
import { processOf } from '../spec/spec.ts';
import { NOISE_FLOOR } from '../structure/solver.ts';
import { sizingAimOf } from '../synthesis/aim.ts';
import { circuitResponse } from '../synthesis/response.ts';
import { synthesise } from '../synthesis/synthesise.ts';
import { describeBand } from '../verdict/checks.ts';
import { checkTolerances } from '../yield/factors.ts';

/** In dB. At this level the noise takes half of what a check allows. */
const DEEPEST_LEVEL_DB = Math.floor(-20 * Math.log10(2 * NOISE_FLOOR));

/** In dB. The solver's fields have seven digits, and a dip needs one or two of them to show. */
const DEEPEST_ZERO_DB = 120;

/** Refuses a zero that lies where the filter passes too little for the solver to show one. */
function checkZeros(spec: Spec): void {
  if (!hasCircuit(spec)) return;
  const { zeros, zeroTolerance } = sizingAimOf(spec);
  if (zeros.length === 0) return;
  const { circuit } = synthesise(spec);
  for (const zero of zeros) {
    const beside = circuitResponse(circuit, [zero * (1 - zeroTolerance), zero * (1 + zeroTolerance)]);
    const level = Math.min(...beside.s.map(({ s21 }) => lossDb(s21)));
    if (level > DEEPEST_ZERO_DB)
      throw new OutOfReachError(
        `Around the zero at ${gigahertz(zero)} GHz this filter rejects ${level.toFixed(0)} dB, and no simulation can show a zero past ${DEEPEST_ZERO_DB} dB.\nMove the zero toward the passband, lower response.order, or leave the zero out.`,
      );
  }
}

/** A network with no limit can be solved, but nothing can meet it. */
export function checkHasLines(spec: Spec): void {
  if (requirementsOf(spec).length === 0)
    throw new InputError(
      'accept.limits is missing. A network needs one at least, like [{ of: S21, band: 1-2 GHz, maxLoss: 1 dB }].',
    );
}

/** The tuner and the verdict weigh what is reflected against what is passed on, and one port passes nothing on. */
export function checkHasTwoPorts(spec: Spec): void {
  if (findFamily(spec)?.impedancesOf?.(spec)?.length === 1)
    throw new InputError(
      'structure.ports has one port, and a design needs two or more. Solve this part with cofire simulate, and vary it with --set.',
    );
}

/** Refuses a pass line that no simulation could show to be met. */
export function checkVerifiable(spec: Spec): void {
  const deep = requirementsOf(spec).find(({ measure, limit }) => measure === 'minLoss' && limit > DEEPEST_LEVEL_DB);
  if (deep) {
    const key = deep.topic === 'limit' ? 'limits' : deep.topic;
    const floor = `the simulation's noise lies ${Math.round(-20 * Math.log10(NOISE_FLOOR))} dB down`;
    const remedy = deep.topic === 'rejection' ? ', and set response.order if the circuit should give more' : '';
    throw new OutOfReachError(
      `accept.${key} asks for ${Number(deep.limit.toFixed(2))} dB from ${describeBand(deep.band)}, but ${floor}, so no more than ${DEEPEST_LEVEL_DB} dB can be verified. Lower the level${remedy}.`,
    );
  }
  checkZeros(spec);
  if (spec.accept.yield !== undefined) checkTolerances(processOf(spec));
}
