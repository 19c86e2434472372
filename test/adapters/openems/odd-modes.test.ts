import { expect, test } from 'vitest';
import { gridOf } from '../../../adapters/openems/mesh/grid.ts';
import { meshOf } from '../../../adapters/openems/mesh/mesh.ts';
import { adapterFor } from '../../../adapters/openems/ports/adapters.ts';
import { checkBounded } from '../../../adapters/openems/probes.ts';
import { printed } from '../../../adapters/openems/xml/elements.ts';
import { boundaryOf, matchedSheets, withPassiveWalls } from '../../../adapters/openems/xml/walls.ts';
import { mountedPair } from '../../support/mounted.ts';

test('the air round a soldered part ends on sheets of 377 ohm a square, and on no wall that can give gain', () => {
  const model = mountedPair();
  const open = gridOf(meshOf(model, { cell: 300e-6, refine: 1 }, 12e9, adapterFor), 'even');
  const grid = withPassiveWalls(open);
  expect([open, grid].map((each) => printed(boundaryOf(each)).includes('MUR'))).toEqual([true, false]);
  const sheets = matchedSheets(model, grid).map((sheet) => {
    const text = printed(sheet);
    const [low, high] = [...text.matchAll(/<P\d X="(.*?)" Y="(.*?)" Z="(.*?)"/g)].map((ends) =>
      ends.slice(1).map(Number),
    );
    const sides = high.map((end, axis) => end - low[axis]);
    const along = Number(/Direction="(\d)"/.exec(text)[1]);
    return (Number(/ R="(.*?)"/.exec(text)[1]) * Math.max(...sides.with(along, 0))) / sides[along];
  });
  expect(sheets).toEqual(Array(4).fill(expect.closeTo(376.7, 0)));
});

test('a record that runs away is refused, though it is still finite', () => {
  const signalOf = (rate) => [
    { times: [], values: Array.from({ length: 100 }, (_, n) => Math.exp(rate * n) * Math.sin(n)) },
  ];
  expect(() => checkBounded(signalOf(0.2), 20)).toThrow(/diverged/);
  expect(() => checkBounded(signalOf(0), 20)).not.toThrow();
});
