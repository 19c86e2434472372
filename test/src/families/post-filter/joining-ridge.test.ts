import { expect, test } from 'vitest';
import { checkRules } from '../../../../geometry/rules/check.ts';
import { withSolver } from '../../../../jobs/with-solver.ts';
import { sizingRequestOf } from '../../../../src/design/sizing-request.ts';
import { chainRequestOf } from '../../../../src/families/post-filter/family.ts';
import { measureCircuit } from '../../../../src/families/post-filter/measure.ts';
import { filterOf } from '../../../../src/families/post-filter/plan.ts';
import { quantitiesOf } from '../../../../src/families/post-filter/quantities.ts';
import { sizeChain } from '../../../../src/families/post-filter/size-chain.ts';
import { cellOf } from '../../../../src/families/post-filter/structure.ts';
import { processOf } from '../../../../src/spec/spec.ts';
import { viaEstimate, written } from '../../../support/estimates.ts';

const specOf = (passband) =>
  written({
    response: { order: 4, passband, returnLoss: '18 dB' },
    process: { tape: 'DuPont 951', layerThickness: '96.5 um' },
    structure: { family: 'ridge' },
  });
const WIDE = specOf(['21 GHz', '31 GHz']);

test('posts are joined only where a gap cannot couple them enough, and keep the rules', () => {
  const [joined, plain] = [WIDE, specOf(['6 GHz', '8 GHz'])].map(viaEstimate);
  expect([joined, plain].map(({ structure }) => 'coupling1.ridgeLevel' in structure.choices)).toEqual([true, false]);
  expect(checkRules(joined.exported(joined.x), processOf(WIDE)).map(({ message }) => message)).toEqual([]);
});

test('in openEMS, the ridge gives about the coupling that was asked for, and the gap alone far less', async () => {
  const request = chainRequestOf(sizingRequestOf(WIDE));
  const { plan, values } = sizeChain(
    request,
    quantitiesOf(request.arrangement).map(() => 1),
  );
  const mesh = { cell: cellOf(filterOf(plan, values)), refine: 1 };
  const shares = [];
  for (const ridges of [plan.ridges, undefined]) {
    const pair = plan.placement.excerpt({ ...plan, ridges }, values, [0, 1]);
    const { couplings } = await withSolver({}, (solver) =>
      measureCircuit(pair, request.target.center, { solver, mesh, purpose: 'sizing' }),
    );
    shares.push((couplings[0].kL + couplings[0].kC) / request.target.couplings[0].kL);
  }
  expect(Math.abs(shares[0] - 1)).toBeLessThan(0.3);
  expect(shares[1]).toBeLessThan(0.5);
});
