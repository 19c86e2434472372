import { expect, test } from 'vitest';
import { sizedWithGoal } from '../../../bench/sized.ts';
import { withSolver } from '../../../jobs/with-solver.ts';
import { tuneAfresh } from '../../../src/design/stages.ts';
import { SolverError } from '../../../src/errors.ts';
import { MeshedEvaluator } from '../../../src/tuning/evaluator.ts';
import { returnLossOf } from '../../../src/verdict/checks.ts';
import { written } from '../../support/estimates.ts';

const spec = written({
  response: { order: 3, passband: ['4 GHz', '6 GHz'], returnLoss: '20 dB' },
  structure: { conductors: 'solid' },
});

/** Tunes in openEMS, of whose full-length solves the first `ringing` are made to fail. */
const tuned = (ringing) =>
  withSolver({}, async (real) => {
    const asked = [];
    const solve = async (request) => {
      asked.push(request.accuracy.grade === 'survey' ? 'short' : 'full');
      if (request.accuracy.grade !== 'survey' && ringing-- > 0)
        throw new SolverError('unsettled', 'The part still rings.');
      return real.solve(request);
    };
    const shared = { ...(await sizedWithGoal(spec, real)), solver: { ...real, solve } };
    const evaluator = new MeshedEvaluator(shared, shared.sized.structure, 1);
    return { asked, ...(await tuneAfresh(evaluator, shared, 'solid', evaluator.unknownsOf(shared.sized.start))) };
  });

test('a start that rings is tuned on short solves, and ends on full ones', async () => {
  const { asked, network } = await tuned(1);
  expect(asked.join(' ')).toMatch(/^full( short)+( full)+$/);
  expect(returnLossOf(network, spec.response.passband)).toBeGreaterThan(19);
});

test('a part that still rings near its circuit ends with that error', async () => {
  await expect(tuned(2)).rejects.toThrow('still rings');
});
