import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compare, design, parseSpec, readRun, readTouchstoneFile } from '../../../index.ts';
import { withSolver } from '../../../jobs/with-solver.ts';
import { runDesign } from '../../../src/design/design.ts';
import { SolverError } from '../../../src/errors.ts';
import { example } from '../../support/estimates.ts';
import { root, temporaryFolders } from '../../support/folders.ts';

const folder = temporaryFolders();

test('a bandpass of vias that starts out of tune is met, in no more solves than a sound tuner needs', async () => {
  // The studies that only the report shows are left out, for time.
  const { status, history, checks } = await withSolver({}, (real) => {
    const solve = (request) =>
      request.purpose === 'analysis' ? Promise.reject(new SolverError('missing', 'Left out.')) : real.solve(request);
    return runDesign(example('interdigital-3'), { solver: { ...real, solve }, report() {} });
  });
  expect([status, history[0].returnLossDb < 25, checks[0].value > 25]).toEqual(['met', true, true]);
  expect(history.length).toBeLessThanOrEqual(6);
});

test('a three-port is tuned to its limits, judged with loss, and written as response.s3p', async () => {
  const file = join(root, 'examples/splitter-3.yaml');
  const { status, checks, directory, yield: found } = await design(file, { out: join(folder(), 'run') });
  expect([status, (await readRun(directory)).history[0].margin < -5, found.share > 0]).toEqual(['met', true, true]);
  const response = await readTouchstoneFile(join(directory, 'response.s3p'));
  expect(response.impedances).toHaveLength(3);
  // A matched lossless splitter gives each arm half of the power, so anything more is loss.
  const worstIn = ({ s }) => Math.max(...s.map(({ s21 }) => -20 * Math.log10(Math.hypot(s21.re, s21.im))));
  const lossless = worstIn((await readRun(directory)).design.lossless);
  expect(lossless).toBeCloseTo(10 * Math.log10(2), 1);
  expect(worstIn(response)).toBeGreaterThan(lossless + 0.05);
  expect(checks.find(({ id }) => id.startsWith('s21.maxLoss')).value).toBeCloseTo(worstIn(response), 5);
  expect(readFileSync(join(directory, 'report.html'), 'utf8')).toMatch(/S31 simulated.*Margins/s);

  const text = readFileSync(file, 'utf8');
  const tighter = parseSpec(text.replaceAll(/maxLoss: [\d.]+/g, `maxLoss: ${(lossless + 0.02).toFixed(3)}`));
  const passes = async (spec) => (await compare(directory, spec)).passed;
  expect([await passes(file), await passes(tighter)]).toEqual([true, false]);
});
