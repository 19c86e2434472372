import { range } from 'd3-array';
import type { Settings } from '../../src/spec/settings.ts';

// What the captions of the structures that miss leave open. The first way of each choice is that of the figure's own spec.

/** Some ways to read one thing, by their labels. */
export type Choice = Record<string, Settings>;

export interface OpenChoices {
  choices: Choice[];
  /** In mil: how far behind the ends of its feeds a fed pair's reflections may have been read. */
  planes?: number[];
  /** In ohm: what else its ports may have been referred to. */
  references?: number[];
  /** The quantities that decide, each with how far off it may be: as a share, or for a level in dB. */
  within: Record<string, number>;
}

const dimension = (name: string, ...mils: number[]): Choice =>
  Object.fromEntries(mils.map((mil) => [`${name} ${mil}`, { [`structure.dimensions.${name}`]: `${mil} mil` }]));

const layers = (what: string, ways: Record<number, number[]>): Choice =>
  Object.fromEntries(
    Object.entries(ways).map(([label, mils]) => [
      `${what} ${label}`,
      { 'process.bottomLayers': mils.map((mil) => `${mil} mil`) },
    ]),
  );

const PLANES = range(0, 101, 2);
const REFERENCES = range(10, 101, 2);
const PAIR = { 'Net coupling': 0.05, kM: 0.1 };

const twoPole: OpenChoices = { choices: [dimension('slot', 60, 40, 90)], planes: PLANES, within: PAIR };

const patch = (which: string, ...sizes: number[][]): Choice =>
  Object.fromEntries(
    sizes.map(([a, b]) => [
      `${which} patch ${a} by ${b}`,
      { [`structure.dimensions.${which}A`]: `${a} mil`, [`structure.dimensions.${which}B`]: `${b} mil` },
    ]),
  );

const tappedAt = (level: number): Settings => ({
  'structure.shapes[3].level': level,
  'structure.shapes[3].x1': '-1.5 * r - D',
  'structure.ports[0].level': level,
});

const threePole = (width: number): OpenChoices => ({
  choices: [
    patch('outer', [102.7, 100], [106, 100], [115.2, 115]),
    patch('centre', [120.2, 100], [115.2, 115]),
    {
      'D between faces': {},
      'D from the middle patch': {
        'structure.dimensions.D': '90 mil',
        'structure.dimensions.near': 'centreB / 2 + 10 mil - Dp',
      },
    },
    { 'fed at the patch': {}, 'tapped on level 7': tappedAt(7), 'tapped on level 4': tappedAt(4) },
  ],
  references: REFERENCES,
  within: { [`Return loss over the best ${width} GHz, dB`]: 3 },
});

const MATCH = { 'The same at its best shift, dB': 3 };

export const OPEN_CHOICES: Record<string, OpenChoices> = {
  '4.3': {
    choices: [
      dimension('wall', 3.94, 1.5, 12, 24),
      dimension('window', 80, 74, 110),
      Object.fromEntries([27, 24, 18].map((to) => [`sill on level ${to}`, { 'structure.shapes[3].to': to }])),
      { 'Dr between posts': {}, 'Dr between patches': { 'structure.dimensions.Dr': '80 mil' } },
    ],
    within: { ...PAIR, 'Mean resonance, GHz': 0.02 },
  },
  '4.16a': twoPole,
  '4.16b': twoPole,
  '4.16c': twoPole,
  '4.21': {
    choices: [
      layers('plate at', { 4.5: [30.6, 4.5, 9, 8.1], 3.6: [30.6, 3.6, 9.9, 8.1], 6.75: [30.6, 6.75, 6.75, 8.1] }),
      dimension('D4', 18, 4, 10),
    ],
    planes: PLANES,
    within: { ...PAIR, 'Zero, GHz': 0.03 },
  },
  '4.23': {
    choices: [layers('plate at', { 4.5: [30.6, 4.5, 9], 3.6: [30.6, 3.6, 9.9], 6.75: [30.6, 6.75, 6.75] })],
    planes: PLANES,
    within: { ...PAIR, 'Zero, GHz': 0.03 },
  },
  '4.13': {
    choices: [
      Object.fromEntries([16, 12, 6].map((to) => [`port's floor on level ${to}`, { 'structure.shapes[7].to': to }])),
      dimension('slot', 108, 54),
      { 'i1 to the wall': {}, 'no feed in the housing': { 'structure.dimensions.i1': '4 mil' } },
    ],
    references: REFERENCES,
    within: MATCH,
  },
  '4.19a': threePole(1.1),
  '4.19b': threePole(1.55),
  '4.19c': threePole(1.74),
  '4.26': {
    choices: [
      layers('plates at', {
        4.5: [21.6, 9, 4.5, 9, 8.1],
        3.6: [21.6, 9, 3.6, 9.9, 8.1],
        6.75: [21.6, 9, 6.75, 6.75, 8.1],
      }),
      { 'the ridge stands': {}, 'the ridge is a bar': { 'structure.shapes[8].from': 1, 'structure.shapes[8].to': 2 } },
    ],
    references: REFERENCES,
    within: MATCH,
  },
};
