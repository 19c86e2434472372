import { parseArgs } from 'node:util';
import { cross, least, max } from 'd3-array';
import { stopSignal } from '../cli/signals.ts';
import { withSolver } from '../jobs/with-solver.ts';
import { runScript } from '../scripts/run-script.ts';
import { InputError } from '../src/errors.ts';
import { compareWithPublished, type PublishedResult } from './published/compare.ts';
import { OPEN_CHOICES } from './published/open-choices.ts';

// For each published structure that misses, tries every reading of what its caption leaves open, and prints the nearest.

const MIL = 25.4e-6;

/** The worst of the deciding quantities, where 1 is at its limit. */
const missOf = (results: PublishedResult[], within: Record<string, number>): number =>
  max(results, ({ quantity, published = Number.NaN, found }) => {
    if (!(quantity in within)) return 0;
    const off = quantity.endsWith('dB') ? published - found : Math.abs(found / published - 1);
    return Number.isFinite(off) ? off / within[quantity] : Infinity;
  }) ?? Infinity;

await runScript('tsx bench/readings.ts [FIGURE...]', async () => {
  const { positionals } = parseArgs({ allowPositionals: true });
  const known = Object.keys(OPEN_CHOICES);
  if (!positionals.every((figure) => known.includes(figure)))
    throw new InputError(`The figures are ${known.join(', ')}.`);
  console.log('| Figure | Readings | The nearest | Published, solved | Result |\n| --- | --- | --- | --- | --- |');
  for (const figure of positionals.length > 0 ? positionals : known) {
    const { choices, planes = [0], references = [], within } = OPEN_CHOICES[figure];
    const readings = choices.reduce(
      (sofar, choice) =>
        cross(sofar, Object.entries(choice), ({ labels, set }, [label, own]) => ({
          labels: [...labels, label],
          set: { ...set, ...own },
        })),
      [{ labels: [] as string[], set: {} }],
    );
    const tried: { labels: string[]; results: PublishedResult[] }[] = [];
    // A plane or a reference needs no solve of its own.
    await withSolver({ signal: stopSignal() }, async (solver) => {
      for (const { labels, set } of readings) {
        for (const [plane, reference] of cross(planes, [undefined, ...references])) {
          const results = await compareWithPublished(figure, solver, 1, { set, planeBack: plane * MIL, reference });
          const more = [...(plane ? [`planes ${plane} out`] : []), ...(reference ? [`${reference} ohm`] : [])];
          tried.push({ labels: [...labels, ...more], results });
        }
      }
    });
    const { labels, results } = least(tried, (each) => missOf(each.results, within)) ?? tried[0];
    const shown = results.filter(({ quantity }) => quantity in within || quantity === 'kE');
    const values = shown.map(
      ({ quantity, published, found }) => `${quantity}: ${published?.toPrecision(3)}, ${found.toPrecision(3)}`,
    );
    const result = missOf(results, within) <= 1 ? 'reproduced' : 'not reproduced';
    console.log(`| ${[figure, readings.length, labels.join('; '), values.join('; '), result].join(' | ')} |`);
  }
});
