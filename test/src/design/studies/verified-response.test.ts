import { expect, test } from 'vitest';
import { secondMode } from '../../../../geometry/port-modes.ts';
import { withSolver } from '../../../../jobs/with-solver.ts';
import { verifiedResponseOf } from '../../../../src/design/studies/verified-response.ts';
import { gainsOf } from '../../../../src/network/balance.ts';
import { matrixOf } from '../../../../src/network/matrix.ts';
import { linspace } from '../../../../src/network/network.ts';
import { scale } from '../../../../src/numeric/complex.ts';
import { viaEstimate, written } from '../../../support/estimates.ts';
import { butterworth } from '../../../support/networks.ts';

const spec = written({ response: { order: 4, passband: ['27.5 GHz', '31 GHz'], returnLoss: '20 dB' } });
const { exported, x, structure, sized } = viaEstimate(spec);
const design = { model: exported(x), mesh: { cell: structure.cell, refine: 1 } };

function studyWith(solver, band = spec.response.passband, refine = 1.5) {
  const own = {
    ...design,
    mesh: { ...design.mesh, refine },
    response: butterworth(linspace(0.8 * band[0], 1.2 * band[1], 41)),
  };
  const study = { design: own, band, requirements: [], solver, ringTime: sized.ringTime, purpose: 'verification' };
  return verifiedResponseOf(study, 'bandpass');
}

test('the sweep of a filter in a channel ends where the channel carries a wave, and holds no gain', async () => {
  const fences = design.model.shapes.flatMap((shape) => (shape.kind === 'via' ? [shape.y] : []));
  const cutoff = 299792458 / (2 * Math.sqrt(7.8) * (Math.max(...fences) - Math.min(...fences)));
  expect(secondMode(design.model).frequency / cutoff).toBeCloseTo(1, 9);
  const { response, wide } = await withSolver({}, studyWith);
  expect(response.frequencies.at(-1) / cutoff).toBeCloseTo(1, 6);
  expect(wide.endsEarly).toMatch(/line of port 1 carries a second mode/);
  expect(Math.max(...response.s.map((matrix) => gainsOf(matrix).most))).toBeLessThan(1.001);
});

test('a sweep ends before its first gain, or where its cells are too large', async () => {
  const gainingFrom = (start) => ({
    async solve({ frequencies }) {
      const { s, ...network } = butterworth(frequencies);
      const grown = s.map((matrix, f) => matrixOf(2, (key) => scale(matrix[key], frequencies[f] < start ? 1 : 1.02)));
      return { network: { ...network, s: grown } };
    },
  });
  const { response, wide } = await studyWith(gainingFrom(9e9), [3e9, 4e9]);
  expect(response.frequencies.at(-1)).toSatisfy((end) => end > 8.95e9 && end < 9e9);
  expect(response.s).toHaveLength(response.frequencies.length);
  expect(wide.endsEarly).toMatch(/ends at 8.9\d GHz. Past that the solve shows 4.0% gain/);
  const ends = await Promise.all([1, 2.25].map((refine) => studyWith(gainingFrom(Infinity), [3e9, 4e9], refine)));
  expect(ends.map((each) => each.wide.endsEarly)).toEqual([expect.stringMatching(/6.65 GHz.*too large/), undefined]);
  expect(ends[1].response.frequencies).toSatisfy((all) => all[0] === 40e6 && all.at(-1) === 12e9);
});
