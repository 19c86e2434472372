import { existsSync } from 'node:fs';
import { mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { loadSpec } from '../../adapters/files/spec-file.ts';
import { readTouchstoneFile } from '../../adapters/files/touchstone-file.ts';
import { linePlot } from '../../adapters/report/plot.ts';
import { removeTree, writeAtomically } from '../../adapters/store/files.ts';
import { simulate } from '../../jobs/simulate.ts';
import { impedancesOf } from '../../src/families/custom/keys.ts';
import type { Network } from '../../src/network/network.ts';
import { renormaliseMatrix } from '../../src/network/renormalise.ts';
import { add, complex, div, mul, sqrt, sub } from '../../src/numeric/complex.ts';
import type { Figure, MeasuredPart } from './figures.ts';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** Other people's files, which are no part of this repository. The specs beside this file name them too. */
export const MEASUREMENTS = here('../../../shared/measured');

const errorOf = ({ measured, solved }: Figure): number => (measured === 0 ? solved : solved / measured - 1);

function resultOf(figure: Figure): '' | 'MISSED' | 'WORSE' {
  const { within = Infinity, reached = within } = figure;
  const error = Math.abs(errorOf(figure));
  if (error <= within) return '';
  return error <= reached ? 'MISSED' : 'WORSE';
}

function rowOf(figure: Figure): string[] {
  const { name, measured, solved, within, peer = '' } = figure;
  const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
  const limit = within === undefined ? '' : measured ? percent(within) : String(within);
  const error = measured ? `${errorOf(figure) > 0 ? '+' : ''}${percent(errorOf(figure))}` : solved.toFixed(2);
  return [name, ...(measured ? [String(measured), solved.toPrecision(4)] : ['', '']), error, limit, peer];
}

/** A two-port referred to a uniform line's own impedance, as a calibration with that line leaves it. */
function referredToLine(network: Network, line: Network): Network {
  const s = line.s.map(({ s11, s21 }, f) => {
    const [plus, minus] = [add, sub].map((way) => sub(mul(way(complex(1), s11), way(complex(1), s11)), mul(s21, s21)));
    const own = line.impedances[0] * sqrt(div(plus, minus)).re;
    return renormaliseMatrix(
      network.s[f],
      network.impedances.map((ohms) => complex(ohms)),
      [own, own],
    );
  });
  return { ...network, s };
}

/** Solves a part as `cofire simulate` does by default. With `plots`, it draws measured against solved into that folder. */
async function compareWithMeasured(
  part: MeasuredPart,
  { signal, plots }: { signal: AbortSignal; plots?: string },
): Promise<{ figures: Figure[]; seconds: number }> {
  const [folder, start] = [await mkdtemp(join(tmpdir(), 'cofire-measured-')), performance.now()];
  const solve = async (name: string): Promise<Network> => {
    const spec = await loadSpec(here(`${name}.yaml`));
    const touchstone = join(folder, `${name}.s${impedancesOf(spec)?.length}p`);
    await simulate(spec, { touchstone, signal });
    return readTouchstoneFile(touchstone);
  };
  try {
    const own = await solve(part.name);
    const solved = part.line ? referredToLine(own, await solve(part.line)) : own;
    const seconds = (performance.now() - start) / 1000;
    const measured = await readTouchstoneFile(join(MEASUREMENTS, part.name, part.file));
    if (plots) await drawPlots(part, solved, measured, plots);
    return { figures: part.figuresOf(solved, measured), seconds };
  } finally {
    await removeTree(folder);
  }
}

async function drawPlots(
  { name, curves }: MeasuredPart,
  solved: Network,
  measured: Network,
  folder: string,
): Promise<void> {
  const top = solved.frequencies[solved.frequencies.length - 1] / 1e9;
  for (const [n, { label, pointsOf, range }] of curves.entries()) {
    const series = [
      { label: 'Measured', points: pointsOf(measured).filter(([x]) => x <= top), color: 1 },
      { label: 'cofire', points: pointsOf(solved), color: 0 },
    ];
    const plot = linePlot({
      title: name,
      x: { label: 'Frequency, GHz' },
      y: { label, range },
      series,
      width: 480,
      height: 300,
    });
    await writeAtomically(join(folder, `${name}-${n + 1}.svg`), `${plot}\n`);
  }
}

/** Prints each part's figures, and says whether none has grown worse. */
export async function holdMeasured(
  parts: MeasuredPart[],
  options: { signal: AbortSignal; plots?: string },
): Promise<boolean> {
  if (!existsSync(MEASUREMENTS)) {
    console.log(
      `Skipped: the measured parts, since ${MEASUREMENTS} is not there. docs/validation.md names their sources.\n`,
    );
    return true;
  }
  const rows = [
    ['Part', 'Figure', 'Measured', 'Solved', 'Error', 'Limit', "Peer's error", 'Result'],
    Array(8).fill('---'),
  ];
  const print = (cells: string[]): void => console.log(`| ${cells.join(' | ')} |`);
  rows.forEach(print);
  let isHeld = true;
  for (const part of parts) {
    const { figures, seconds } = await compareWithMeasured(part, options);
    for (const [n, figure] of figures.entries())
      print([n === 0 ? `${part.name}, ${seconds.toFixed(0)} s` : '', ...rowOf(figure), resultOf(figure)]);
    isHeld &&= figures.every((figure) => resultOf(figure) !== 'WORSE');
  }
  console.log();
  return isHeld;
}
