import { expect, test } from 'vitest';
import { withSolver } from '../../../jobs/with-solver.ts';
import { runDesign } from '../../../src/design/design.ts';
import { judgedOf } from '../../../src/design/outcome.ts';
import { lossBetween } from '../../../src/network/with-loss.ts';
import { requirementsOf } from '../../../src/requirements/requirement.ts';
import { meshBracket, verifiedChecks } from '../../../src/verdict/uncertainty.ts';
import { written } from '../../support/estimates.ts';

const spec = written({
  response: { order: 3, passband: ['4 GHz', '6 GHz'], returnLoss: '20 dB' },
  structure: { family: 'combline', conductors: 'solid' },
  accept: { returnLoss: '18 dB' },
});

test('a verdict on the second mesh takes its uncertainty from a solve of the first, and not from a forecast', async () => {
  const solves = [];
  const { design, checks } = await withSolver({}, (real) => {
    const solver = {
      ...real,
      estimate: (request) => ({
        ...real.estimate(request),
        refusal: request.accuracy.refine > 2 ? 'Too large.' : undefined,
      }),
      async solve(request) {
        const solution = await real.solve(request);
        solves.push({ ...request, ...solution });
        return solution;
      },
    };
    return runDesign(spec, { solver, report() {} });
  });
  const [finer, coarser] = [1.5, 1].map((refine) =>
    solves.find(({ purpose, accuracy: mesh }) => purpose === 'verification' && mesh.refine === refine),
  );
  expect(coarser.model).toEqual(design.model);
  const bracket = meshBracket(
    { coarser: coarser.network, finer: finer.network, passband: spec.response.passband },
    1.5,
  );
  expect(checks[0]).toEqual(
    verifiedChecks(
      judgedOf(design),
      bracket.map(lossBetween(finer.network.s, judgedOf(design).s)),
      requirementsOf(spec),
    )[0],
  );
});
