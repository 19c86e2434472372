import { expect, test } from 'vitest';
import { CHOOSING } from '../../../../src/design/margins.ts';
import { candidatesFor, estimateStructure } from '../../../../src/families/families.ts';
import { written } from '../../../support/estimates.ts';

const response = { passband: ['4.4 GHz', '5 GHz'], returnLoss: '14 dB' };

test('a spec with no family leaves it open, unless it pins a dimension, and is combline where nothing chooses', () => {
  const specOf = (structure) => written({ response: { ...response, order: 2 }, structure });
  const structures = [undefined, { layers: 12 }, { 'housing.width': '5 mm' }, { 'feed1.level': 3 }];
  expect(structures.map((each) => specOf(each).structure.family)).toEqual(['auto', 'auto', 'combline', 'combline']);
  expect(estimateStructure(specOf()).start).toEqual(estimateStructure(specOf({ family: 'combline' })).start);
});

test('within a limit on loss, the first candidate is sized for that limit and shortened', async () => {
  const rejection = [
    { band: ['2.4 GHz', '2.5 GHz'], level: '30 dB' },
    { band: ['5.5 GHz', '5.9 GHz'], level: '20 dB' },
  ];
  const spec = written({
    response,
    process: { lossTangent: 0.006 },
    accept: { returnLoss: '14 dB', insertionLoss: '2.5 dB', rejection },
  });
  const [short, usual] = (await candidatesFor(spec, CHOOSING)).map(({ candidate }) => candidate);
  expect(short.label).toBe(`${usual.label}, shortened`);
  expect(short.insertionLossDb).toBeLessThan(2.5);
  expect(short.sizeMm[0] * short.sizeMm[1]).toBeLessThan(36);
});
