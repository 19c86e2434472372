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
import type { Figure, MeasuredPart } from './figures.ts';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** Other people's files, which are no part of this repository. The specs beside this file name them too. */
export const MEASUREMENTS = here('../../../shared/measured');

export const hasMeasurements = (): boolean => existsSync(MEASUREMENTS);

export const errorOf = ({ measured, solved }: Figure): number => (measured === 0 ? solved : solved / measured - 1);

export const holds = (figure: Figure): boolean =>
  figure.within === undefined || Math.abs(errorOf(figure)) <= figure.within;

export function rowOf(figure: Figure): string[] {
  const { name, measured, solved, within, peer = '' } = figure;
  const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
  const limit = within === undefined ? '' : measured ? percent(within) : String(within);
  const error = measured ? `${errorOf(figure) > 0 ? '+' : ''}${percent(errorOf(figure))}` : solved.toFixed(2);
  return [name, ...(measured ? [String(measured), solved.toPrecision(4)] : ['', '']), error, limit, peer];
}

/** Solves a part as `cofire simulate` does by default. With `plots`, it draws measured against solved into that folder. */
export async function compareWithMeasured(
  part: MeasuredPart,
  { signal, plots }: { signal: AbortSignal; plots?: string },
): Promise<{ figures: Figure[]; seconds: number }> {
  const [spec, folder, start] = [
    here(`${part.name}.yaml`),
    await mkdtemp(join(tmpdir(), 'cofire-measured-')),
    performance.now(),
  ];
  try {
    const touchstone = join(folder, `solved.s${impedancesOf(await loadSpec(spec))?.length}p`);
    await simulate(spec, { touchstone, signal });
    const seconds = (performance.now() - start) / 1000;
    const [solved, measured] = await Promise.all(
      [touchstone, join(MEASUREMENTS, part.name, part.file)].map((path) => readTouchstoneFile(path)),
    );
    if (plots) await drawPlots(part, solved, measured, plots);
    return { figures: part.figuresOf(solved, measured), seconds };
  } finally {
    await removeTree(folder);
  }
}

export async function drawPlots(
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
