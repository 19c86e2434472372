import { readFileSync } from 'node:fs';
import { parseSpec } from '../adapters/formats/spec.ts';
import type { Spec } from '../src/spec/spec.ts';

export const specOf = (text: string): Spec => parseSpec(text, 'bench.yaml');

const exampleOf = (name: string): string => readFileSync(new URL(`../examples/${name}.yaml`, import.meta.url), 'utf8');

export const COMBLINE_4 = exampleOf('combline-4');

export const solid = (text: string): string => text.replace(/^structure:/m, 'structure:\n  conductors: solid');

/** One band and one tape for every order, so that the order alone differs. */
export const comblineOf = (order: number): string => `version: 1
name: order-${order}
kind: bandpass
response: { order: ${order}, passband: [4 GHz, 6 GHz], returnLoss: 20 dB, couplings: L }
process: { tape: DuPont 951 }
structure:
  family: combline
`;

const NARROW = `version: 1
name: narrow-4
response: { order: 4, passband: [9.6 GHz, 10.4 GHz], returnLoss: 20 dB }
process: { tape: DuPont 951 }
structure:
  family: combline
`;

/** What the peers race on: wide and narrow, solid and via. */
export const RACES = [solid(COMBLINE_4), COMBLINE_4, solid(comblineOf(6)), solid(NARROW), exampleOf('interdigital-3')];
