import { responsePlot } from '../adapters/report/charts.ts';
import { drawPart } from '../adapters/report/drawing/part.ts';
import { linePlot } from '../adapters/report/plot.ts';
import { writeAtomically } from '../adapters/store/files.ts';
import { readFinishedRun } from '../jobs/finished-run.ts';
import { runScript } from './run-script.ts';

// Draws the pictures of the README and the manual from a finished run, and those of other parts from their references.

await runScript('tsx scripts/draw-pictures.ts RUN', async () => {
  const run = await readFinishedRun(process.argv[2] ?? 'runs/reference/combline-4');
  const plot = responsePlot(run);
  const reference = async (name: string): Promise<string> =>
    drawPart((await readFinishedRun(`runs/reference/${name}`)).design).text;
  const pictures = {
    response: plot && linePlot({ ...plot, title: `${run.spec.name}, simulated in openEMS`, height: 340 }),
    part: drawPart({ ...run.design, callouts: [], choices: {} }).text,
    dimensions: drawPart(run.design).text,
    mounted: await reference('catalogue-4800'),
    folded: await reference('folded-4'),
    cavity: await reference('cavity-39'),
    channel: await reference('combline-42'),
    hairpin: await reference('hairpin'),
    'branch-line': await reference('branch-line'),
    trap: await reference('extracted-pole'),
  };
  for (const [name, picture] of Object.entries(pictures))
    await writeAtomically(`docs/images/${name}.svg`, `${picture}\n`);
});
