import { createHash } from 'node:crypto';
import { randomLcg } from 'd3-random';
import { parseSpec } from '../adapters/formats/spec.ts';
import { linspace, lossDb } from '../src/network/network.ts';
import { TAPES } from '../src/spec/tapes.ts';
import { circuitResponse } from '../src/synthesis/response.ts';
import { synthesise } from '../src/synthesis/synthesise.ts';

/** Centres and bandwidths are drawn evenly in their logarithms. */
const RANGE = { order: [3, 9], centerGHz: [2, 70], bandwidth: [0.06, 0.5], maskDb: [20, 35] };

/** In GHz. Cavities are drawn from the first on. From the second on, posts are single vias, with inductive couplings in a line. */
const FAMILY_EDGES = { cavityFrom: 20, ringsTo: 30 };

/** In dB. Each mask starts where the drawn circuit clears it by this much, so the spec can be met. */
const MASK_ROOM = 8;

/** The text of one random bandpass spec, with pads at each even seed where rings fit. With `isAuto` it keeps the requirements and leaves all else open. */
export function surveySpec(seed: number, isAuto: boolean): string {
  // This generator's draws are linear in its seed, so evenly spaced seeds would give like specs.
  const random = randomLcg(createHash('sha256').update(String(seed)).digest().readUInt32BE() / 2 ** 32);
  const pick = <T>(list: T[]): T => list[Math.floor(random() * list.length)];
  const spread = ([low, high]: number[]): number => low * (high / low) ** random();
  const order = RANGE.order[0] + Math.floor(random() * (RANGE.order[1] - RANGE.order[0] + 1));
  const [center, bandwidth, level] = [
    spread(RANGE.centerGHz),
    spread(RANGE.bandwidth),
    Math.round(spread(RANGE.maskDb)),
  ];
  const inGHz = (frequency: number): string => `${frequency.toPrecision(4)} GHz`;
  const edges = [-1, 1].map((side) => center * (1 + (side * bandwidth) / 2));
  const hasRings = center < FAMILY_EDGES.ringsTo;
  const family = pick([
    'combline',
    'interdigital',
    ...(hasRings ? ['ridge', 'stacked', 'folded'] : []),
    ...(center > FAMILY_EDGES.cavityFrom ? ['cavity'] : []),
  ]);
  const zero = inGHz(center * (edges[1] / edges[0]) ** (pick([-1, 1]) * spread([1, 1.6])));
  const mixed = Array.from({ length: order - 1 }, () => pick(['L', 'L', 'C']));
  const shapes: Record<string, object[]> = {
    combline: [
      { couplings: 'L' },
      { couplings: mixed },
      { couplings: [{ type: 'LC', zero }, ...Array(order - 2).fill('L')] },
    ],
    stacked: [{ couplings: 'L' }, { couplings: mixed }],
    folded: [{ zeros: [zero] }],
  };
  const band = { passband: edges.map(inGHz), returnLoss: '20 dB' };
  const head = { version: 1, name: `survey-${seed}`, process: { tape: pick(Object.keys(TAPES)) } };
  const pinned = {
    ...head,
    response: { ...band, order, ...pick((hasRings && shapes[family]) || [{ couplings: 'L' }]) },
    structure: { family, ...(hasRings && seed % 2 === 0 && { launch: 'smd' }) },
  };

  const { circuit } = synthesise(parseSpec(JSON.stringify(pinned)));
  const rejection = edges.flatMap((edge, side) => {
    const outward = linspace(0, 1, 200).map((share) => edge * (side ? 1.6 : 0.4) ** share);
    const clears = outward.map(
      (frequency) => lossDb(circuitResponse(circuit, [frequency * 1e9]).s[0].s21) > level + MASK_ROOM,
    );
    // A mask is a tenth of the way wide.
    const start = clears.findIndex((_, n) => n + 20 < outward.length && clears.slice(n, n + 21).every(Boolean));
    if (start < 0) return [];
    return { band: [outward[start], outward[start + 20]].sort((a, b) => a - b).map(inGHz), level: `${level} dB` };
  });
  const response = rejection.length > 0 ? band : { ...band, order };
  const open = { ...head, response, structure: { ...pinned.structure, family: 'auto' } };
  return JSON.stringify({ ...(isAuto ? open : pinned), accept: { returnLoss: '16 dB', rejection } }, null, 2);
}
