import { availableParallelism, cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { median } from 'd3-array';
import { formatTable } from '../cli/output.ts';
import { laminateLever, solveLevers } from './levers.ts';
import { CAP, comparePeers } from './peers/compare.ts';
import { withRelease } from './release.ts';
import { BESIDE_RELEASE, bandOf, COMBLINE_4, comblineOf, RACES, RELEASED_EXAMPLES, solid, specOf } from './specs.ts';
import { benchSynthesis } from './synthesis.ts';
import { timeDesign, timeMany, timeSynth } from './whole-process.ts';

// Prints the tables of docs/performance.md: npm run bench -- [PART...] [SPEC...]

const REFERENCE = fileURLToPath(new URL('../runs/reference/combline-4', import.meta.url));

/** The release is stopped after this many times today's time. That is enough to show a threefold gain, and spares its longest runs. */
const RELEASE_CAP = 3.3;

const words = process.argv.slice(2);
const [specs, asked] = [true, false].map((isSpec) =>
  words.filter((word) => Object.hasOwn(BESIDE_RELEASE, word) === isSpec),
);

/** A table is printed when it is whole, which can take an hour. Until then each row shows on standard error. */
function addRow(rows: string[][], row: string[]): void {
  rows.push(row);
  console.error(row.join(', '));
}

const PARTS: Record<string, () => Promise<string[][]>> = {
  async synthesis() {
    const rows = benchSynthesis().map(({ name, firstMs, medianMs }) => [
      `Order 20, ${name}`,
      firstMs.toFixed(1),
      medianMs.toFixed(1),
    ]);
    const command = ['cofire synth of order 20, whole process', '-', (1000 * timeSynth(comblineOf(20))).toFixed(0)];
    return [['Synthesis', 'First, ms', 'Median, ms'], ...rows, command];
  },

  async many() {
    const rows = [20, 200].map((count) => [count, ...Object.values(timeMany(COMBLINE_4, count)).flat()]);
    return [
      ['Count', 'Dry study, s', 'MB', 'Compare, s', 'MB'],
      ...rows.map((row) => row.map((value, n) => value.toFixed(n % 2))),
    ];
  },

  async designs() {
    const rows = [['Solid design', 'Status', 'Return loss', 'Whole solves', 'Wall, s', 'Outside solver', 'Node, MB']];
    for (const text of [...[3, 4, 6, 9, 12].map(comblineOf), ...[50, 20, 10, 5, 2].map(bandOf)]) {
      const { result, seconds, outside, peakMB } = await timeDesign(solid(text));
      const { name = '', status = 'stopped', returnLossDb, solverRuns } = result ?? {};
      addRow(rows, [
        name,
        status,
        `${returnLossDb?.toFixed(1)} dB`,
        `${solverRuns?.wholeStructure}`,
        seconds.toFixed(1),
        `${(100 * outside).toFixed(0)}%`,
        peakMB.toFixed(0),
      ]);
    }
    return rows;
  },

  release: () =>
    withRelease(async (release) => {
      const rows = [['Via design', 'Release', 'Wall, s', 'Now', 'Wall, s', 'Ratio', 'Outside solver', 'Node, MB']];
      const ratios: number[] = [];
      for (const name of specs.length > 0 ? specs : Object.keys(BESIDE_RELEASE)) {
        const after = await timeDesign(BESIDE_RELEASE[name]);
        const before = await timeDesign(BESIDE_RELEASE[name], release, RELEASE_CAP * after.seconds);
        const ratio = after.seconds / before.seconds;
        if (RELEASED_EXAMPLES.includes(name)) ratios.push(ratio);
        addRow(rows, [
          name,
          ...[before, after].flatMap(({ result, seconds }) => [result?.status ?? 'stopped', seconds.toFixed(1)]),
          `${before.result ? '' : 'under '}${ratio.toFixed(2)}`,
          `${(100 * after.outside).toFixed(0)}%`,
          after.peakMB.toFixed(0),
        ]);
      }
      return [
        ...rows,
        [`Median of ${ratios.length} examples`, '', '', '', '', median(ratios)?.toFixed(2) ?? '', '', ''],
      ];
    }),

  async levers() {
    const levers = [...(await solveLevers(specOf(solid(COMBLINE_4)))), await laminateLever(REFERENCE)];
    const rows = levers.map((lever) => [
      lever.name,
      lever.without.toFixed(2),
      lever.with.toFixed(2),
      (lever.without / lever.with).toFixed(1),
      lever.error,
    ]);
    return [['Lever, on combline-4', 'Without, s', 'With, s', 'Gain', 'Error'], ...rows];
  },

  async peers() {
    const rows = [['Filter', 'Method', 'Solves', 'Ratio', 'Seconds', 'Ratio', `Pass line, within ${CAP} times`]];
    const toBest: number[] = [];
    for (const spec of RACES.map(specOf)) {
      const laps = await comparePeers(spec);
      const [ours, ...peers] = laps;
      for (const { method, solves, seconds, passed } of laps) {
        const ratios = [solves / ours.solves, seconds / ours.seconds].map((ratio) => ratio.toFixed(1));
        const name = `${spec.name}, ${spec.structure.conductors}`;
        addRow(rows, [
          name,
          method,
          `${solves}`,
          ratios[0],
          seconds.toFixed(1),
          ratios[1],
          passed ? 'reached' : 'not reached',
        ]);
      }
      toBest.push(ours.passed ? Math.min(...peers.map(({ seconds }) => seconds)) / ours.seconds : Number.NaN);
    }
    const mean = toBest.reduce((product, ratio) => product * ratio) ** (1 / toBest.length);
    return [...rows, ['Geometric mean', 'the best peer on each', '', '', '', mean.toFixed(1), '']];
  },
};

const unknown = asked.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". They are ${Object.keys(PARTS).join(', ')}.`);
  process.exit(2);
}
console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.versions.node}`);
for (const name of asked.length > 0 ? asked : Object.keys(PARTS)) console.log(`\n${formatTable(await PARTS[name]())}`);
