import { readFileSync } from 'node:fs';
import { parseSpec } from '../adapters/formats/spec.ts';
import type { Spec } from '../src/spec/spec.ts';

export const specOf = (text: string): Spec => parseSpec(text, 'bench.yaml');

const exampleOf = (name: string): string => readFileSync(new URL(`../examples/${name}.yaml`, import.meta.url), 'utf8');

export const COMBLINE_4 = exampleOf('combline-4');

export const solid = (text: string): string => text.replace(/^structure:/m, 'structure:\n  conductors: solid');

const bandpass = (name: string, order: number, band: string, family = 'combline'): string => `version: 1
name: ${name}
response: { order: ${order}, ${band}, returnLoss: 20 dB }
process: { tape: DuPont 951 }
structure:
  family: ${family}
`;

/** One band and one tape for every order, so that the order alone differs. */
export const comblineOf = (order: number): string => bandpass(`order-${order}`, order, 'passband: [4 GHz, 6 GHz]');

/** Four poles at 5 GHz. */
export const bandOf = (percent: number): string =>
  bandpass(`width-${percent}`, 4, `center: 5 GHz, bandwidth: ${percent}%`);

const NARROW = bandpass('narrow-4', 4, 'passband: [9.6 GHz, 10.4 GHz]');

/** What the peers race on: wide and narrow, solid and via. */
export const RACES = [solid(COMBLINE_4), COMBLINE_4, solid(comblineOf(6)), solid(NARROW), exampleOf('interdigital-3')];

/** Every example of the first release. */
export const RELEASED_EXAMPLES = [
  'combline-4',
  'interdigital-3',
  'lowpass-6',
  'ridge-7',
  'coax-lowpass',
  'capacitive-3',
  'quasi-elliptic-4',
  'waveguide-wr28',
  'coax-wideband',
  'mixed-7',
];

/** What is timed beside the release, by name. Each is a spec that both can read. */
export const BESIDE_RELEASE: Record<string, string> = {
  ...Object.fromEntries(RELEASED_EXAMPLES.map((name) => [name, exampleOf(name)])),
  'interdigital-6': bandpass('interdigital-6', 6, 'passband: [4 GHz, 6 GHz]', 'interdigital'),
  'narrow-1600': bandpass('narrow-1600', 4, 'center: 1.6 GHz, bandwidth: 6%'),
};
