import { expect, test } from 'vitest';
import { specsToTry } from '../../../src/design/auto/responses.ts';
import { guardedForMesh } from '../../../src/design/mesh-guard.ts';
import { synthesise } from '../../../src/synthesis/synthesise.ts';
import { written } from '../../support/estimates.ts';

const specOf = (bandwidth, order, rejection = [], family = 'combline') =>
  written({
    response: { order, center: '10 GHz', bandwidth, returnLoss: '20 dB' },
    accept: { returnLoss: '18 dB', rejection },
    structure: { family },
  });
const widthOf = ({ response: { passband } }) => passband[1] - passband[0];

test('a wide band is sized as it is given', () => {
  const spec = specOf('40%', 4);
  expect(guardedForMesh(spec)).toBe(spec);
});

test('a narrower band and a higher order each get a deeper ripple, up to 6.5 dB above the pass line', () => {
  const [some, narrower, higher, narrowest] = [
    ['15%', 4],
    ['12%', 4],
    ['15%', 6],
    ['2%', 4],
  ].map((given) => guardedForMesh(specOf(...given)).response.returnLoss);
  expect(some).toBeGreaterThan(20);
  expect(Math.min(narrower, higher)).toBeGreaterThan(some);
  expect(narrowest).toBe(24.5);
});

test('a narrow band is widened about its centre, but never by more than the mesh could move it', () => {
  const spec = specOf('6%', 8);
  const [low, high] = guardedForMesh(spec).response.passband.map((edge, side) => edge - spec.response.passband[side]);
  expect(high).toBeCloseTo(-low, 0);
  expect(high).toBeGreaterThan(0);
  expect(high).toBeLessThan(0.006 * 10e9);
});

test('the margin gives way to a mask, and never raises an open order', () => {
  const free = guardedForMesh(specOf('6%', 5));
  const band = ['10.6 GHz', '12 GHz'];
  const [{ reached }] = synthesise(specOf('6%', 5, [{ band, level: '10 dB' }])).rejection;
  const withRoom = (room) => specOf('6%', undefined, [{ band, level: `${reached - room} dB` }]);
  const held = guardedForMesh(withRoom(8));
  expect(held.response.order).toBe(5);
  expect(held.response.returnLoss).toBeGreaterThan(20);
  expect(held.response.returnLoss).toBeLessThan(free.response.returnLoss);
  expect(widthOf(held)).toBeLessThan(widthOf(free));
  expect(synthesise(held).rejection[0].reached).toBeGreaterThan(reached - 4);
  const tight = withRoom(4);
  expect(guardedForMesh(tight)).toBe(tight);
});

test('family: auto takes an order that leaves room for the margin', () => {
  const band = ['10.6 GHz', '12 GHz'];
  const [{ reached }] = synthesise(specOf('6%', 5, [{ band, level: '10 dB' }])).rejection;
  const tried = specsToTry(specOf('6%', undefined, [{ band, level: `${reached - 4} dB` }], 'auto'));
  expect(tried.find(({ structure }) => structure.family === 'combline').response.order).toBe(6);
});
