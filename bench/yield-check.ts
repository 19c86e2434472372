import { designedPartOf, readFinishedRun } from '../jobs/finished-run.ts';
import { withSolver } from '../jobs/with-solver.ts';
import { estimateYield } from '../jobs/yield.ts';
import { runScript } from '../scripts/run-script.ts';
import { InputError } from '../src/errors.ts';
import { lossBetween } from '../src/network/with-loss.ts';
import { verificationRequest } from '../src/verdict/verification-request.ts';
import { builtModel, factorsOf } from '../src/yield/factors.ts';
import { judgePart } from '../src/yield/judge.ts';
import { drawParts } from '../src/yield/statistics.ts';

// Holds the yield's model to whole solves: random parts, each meshed afresh at the cell size that the design was verified on.

/** A pass rate from so few parts is coarse, so the model's verdict on the very same parts stands beside it. */
const PARTS = 30;
const SEED = 7;

const percent = (share: number): string => `${(100 * share).toFixed(0)}%`;

await runScript('tsx bench/yield-check.ts RUN...', async () => {
  const folders = process.argv.slice(2);
  if (folders.length === 0) throw new InputError('Name one or more run folders.');
  console.log('| Design | Yield | Interval | These parts, by the model | Solved |\n| --- | --- | --- | --- | --- |');
  for (const folder of folders) {
    const run = await readFinishedRun(folder);
    const [part, stated] = [designedPartOf(run), run.design.yield];
    if (!stated) throw new InputError(`${folder} states no yield. Run cofire design on it again.`);
    const factors = factorsOf(part.design.model, part.process);
    const same = await estimateYield(folder, { samples: PARTS, seed: SEED, spotChecks: 1 });
    const verdicts = await withSolver({}, (solver) =>
      Promise.all(
        drawParts(factors, PARTS, SEED).map(async (deviations) => {
          const model = builtModel(part.design.model, factors, deviations);
          const { network } = await solver.solve({ ...verificationRequest(part.design, part.band), model });
          const lossy = part.lossy && lossBetween(part.design.response.s, part.lossy.s)(network);
          return judgePart({ ...network, lossy }, part).passed;
        }),
      ),
    );
    const counts = [Math.round(same.yield * PARTS), verdicts.filter(Boolean).length].map((n) => `${n} of ${PARTS}`);
    console.log(
      `| ${[run.spec.name, percent(stated.share), stated.interval.map(percent).join(' to '), ...counts].join(' | ')} |`,
    );
  }
});
