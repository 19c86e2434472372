import { expect, test } from 'vitest';
import { withSolver } from '../../../jobs/with-solver.ts';
import { EXACT_CHECKS } from '../../../src/self-check/checks.ts';

test.each(Object.entries(EXACT_CHECKS))('the real solver passes the %s check', async (_, check) => {
  const findings = await withSolver({}, check);
  expect(findings.length).toBeGreaterThan(0);
  expect(findings.filter(({ passed }) => !passed)).toEqual([]);
});

test('the repeat check really solves twice', async () => {
  const solves = await withSolver({}, async (solver) => {
    await EXACT_CHECKS.repeat(solver);
    return solver.usage().solverRuns;
  });
  expect(solves).toMatchObject({ total: 2, cached: 0 });
});

test('the noise check really uses two pulses', async () => {
  const [{ error }] = await withSolver({}, EXACT_CHECKS.floor);
  // Single precision leaves more than this between any two runs that differ.
  expect(error).toBeGreaterThan(-160);
});

test('a solver whose ceramic is 3% off is caught', async () => {
  const findings = await withSolver({}, async (solver) => {
    const solve = ({ model, ...request }) => {
      const stack = { ...model.stack, permittivity: 1.03 * model.stack.permittivity };
      return solver.solve({ ...request, model: { ...model, stack } });
    };
    return [
      ...(await EXACT_CHECKS.cavity({ ...solver, solve })),
      ...(await EXACT_CHECKS.stripline({ ...solver, solve })),
    ];
  });
  expect(findings.map(({ passed }) => passed)).toEqual([false, false, false]);
});
