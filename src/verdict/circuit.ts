import { type Band, crowdedAtEdges, linspace, lossDb } from '../network/network.ts';
import { MEASURES } from '../requirements/measures.ts';
import { needsLoss, type Requirement, requirementsOf } from '../requirements/requirement.ts';
import type { Spec } from '../spec/spec.ts';
import { passbandLoss } from '../synthesis/figures.ts';
import { circuitResponse } from '../synthesis/response.ts';
import type { Synthesis } from '../synthesis/synthesise.ts';
import { type Check, checkOf } from './checks.ts';
import { type Judgement, judgeLines, notJudged, withoutPart } from './lines.ts';

/** Spread evenly, and again toward the edges, where the lobes between close zeros are narrow. */
const MASK_POINTS = 1001;

const samplesOver = (band: Band): number[] =>
  [
    ...new Set(
      [...linspace(...band, MASK_POINTS), ...crowdedAtEdges(band, MASK_POINTS)].map((f) => Math.max(1, Math.round(f))),
    ),
  ].sort((a, b) => a - b);

/** The least rejection over each mask. Loss fills the zeros in, so it is found with the unloaded Q where there is one. */
export function maskLevels({ circuit, rejection }: Synthesis, unloadedQ?: number): Synthesis['rejection'] {
  if (unloadedQ === undefined) return rejection;
  return rejection.map((mask) => {
    const { s } = circuitResponse(circuit, samplesOver(mask.band), { unloadedQ });
    return { ...mask, reached: Math.min(...s.map(({ s21 }) => lossDb(s21))) };
  });
}

/** A spec's own circuit against its lines. The levels that synthesis knows are exact, and the rest are read from close samples. */
export function judgeCircuit(spec: Spec, { circuit, rejection, zeros }: Synthesis, worstLoss: number): Judgement {
  const { passband, returnLoss: designed, unloadedQ } = spec.response;
  const valueFor = (requirement: Requirement): number => {
    const { topic, measure, band } = requirement;
    if (topic === 'insertionLoss') return worstLoss;
    if (topic === 'returnLoss')
      return Math.min(designed, unloadedQ ? passbandLoss(circuit, passband, 's11', unloadedQ).min : Infinity);
    if (topic === 'zero') return 100 * Math.min(1, ...zeros.map((found) => Math.abs(found / band[0] - 1)));
    const mask = topic === 'rejection' && rejection[spec.accept.rejection.findIndex((each) => each.band === band)];
    return mask
      ? mask.reached
      : MEASURES[measure].valueIn(circuitResponse(circuit, samplesOver(band), { unloadedQ }), requirement);
  };
  const requirements = requirementsOf(spec);
  const checked = (requirement: Requirement): Check => checkOf(requirement, valueFor(requirement));
  return judgeLines(spec, {
    response: requirements
      .filter((each) => !needsLoss(each))
      .map((each) => {
        const check = checked(each);
        // A level that is stated once is both this circuit's and the pass line, and leaves no room for loss.
        if (check.passed || each.topic !== 'returnLoss' || !spec.accept.unstated?.includes('returnLoss')) return check;
        return notJudged(
          each,
          `with this Q the circuit of that very level keeps ${check.value.toFixed(2)} dB, and a design aims deeper`,
        );
      }),
    loss: requirements.filter(needsLoss).map((each) => {
      // The ripple alone may break the limit.
      const check = checked(each);
      return unloadedQ || !check.passed ? check : notJudged(each, 'the circuit is lossless. Give response.unloadedQ');
    }),
    ...withoutPart('a circuit', spec),
  });
}
