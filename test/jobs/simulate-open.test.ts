import { expect, test } from 'vitest';
import { LIGHT_SPEED } from '../../geometry/constants.ts';
import { simulate } from '../../jobs/simulate.ts';

test('a round patch with one port radiates its power at the resonance of the cavity model', async () => {
  const [radius, height, permittivity] = [6e-3, 0.787e-3, 2.2];
  const board = { x0: '-14 mm', x1: '14 mm', y0: '-14 mm', y1: '14 mm' };
  const { radiation, bandEdgesGHz, withLoss, status } = await simulate(
    {
      kind: 'network',
      response: { band: '8-11 GHz' },
      process: { layers: [{ thickness: `${height} m`, permittivity, lossTangent: 0.001 }] },
      structure: {
        family: 'custom',
        enclosure: 'open',
        outline: board,
        shapes: [
          { kind: 'sheet', level: 0, ...board },
          { kind: 'disc', level: 1, x: 0, y: 0, diameter: `${2 * radius} m` },
        ],
        ports: [{ kind: 'lumped', signal: ['2 mm', 0, 'height(1)'], ground: ['2 mm', 0, 0] }],
      },
    },
    { refine: 0.45 },
  );
  // The fringing field widens the disc, and its lowest mode has the first zero of the slope of J1 at the rim.
  const fringe =
    ((2 * height) / (Math.PI * radius * permittivity)) * (Math.log((Math.PI * radius) / (2 * height)) + 1.7726);
  const resonance = (1.8412 * LIGHT_SPEED) / (2 * Math.PI * radius * Math.sqrt((1 + fringe) * permittivity));
  expect(Math.abs((1e9 * radiation.frequencyGHz) / resonance - 1)).toBeLessThan(0.02);
  expect(status).toBe('solved');
  expect(radiation.percent).toBeGreaterThan(90);
  expect({ bandEdgesGHz, withLoss }).toEqual({ bandEdgesGHz: { lower: null, upper: null }, withLoss: true });
});
