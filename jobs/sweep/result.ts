import { netCoupling } from '../../src/extraction/coupled-pair.ts';
import type { CustomSweep } from '../../src/sweep/custom-sweep.ts';
import type { StructureName } from '../../src/sweep/structures.ts';
import type { SolvedSweepPoint } from '../../src/sweep/sweep.ts';
import { toMicrometres } from '../simulate.ts';

export interface SweepResult {
  name: string;
  dimension: string;
  /** Of `sized` and of each point's `value`. */
  unit: 'µm' | 'layers';
  structure: StructureName;
  /** The two resonators, counted from 1. */
  pair: [number, number];
  /** Where the formulas put the dimension. */
  sized: number;
  points: SweepPoint[];
}

export interface SweepPoint {
  value: number;
  /** These four are null when a mode of the pair lies too far from the passband to be found. */
  resonancesGHz: [number, number] | null;
  kM: number | null;
  kE: number | null;
  netCoupling: number | null;
  /** Where the coupling passes nothing, when that is near enough to be found. */
  zeroGHz: number | null;
  /** Of the end resonator with its feed. Null for a structure that has no feed. */
  fedResonanceGHz: number | null;
  externalQ: number | null;
  /** With `family: custom`: the worst return loss, the margin of the worst check, and the two 3 dB edges. */
  response?: { returnLossDb: number; marginDb: number; bandEdgesGHz: (number | null)[] };
  withinRules: boolean;
}

/** A sweep that is ready to solve. `first` is the first resonator of its pair. */
export type PlannedSweep = CustomSweep & { inLayers: boolean; first: number };

export function sweepResult(
  name: string,
  structure: StructureName,
  { dimension, inLayers, first, start }: PlannedSweep,
  points: SolvedSweepPoint[],
): SweepResult {
  const shown = inLayers ? Math.round : toMicrometres;
  return {
    name,
    dimension,
    unit: inLayers ? 'layers' : 'µm',
    structure,
    pair: [first, first + 1],
    sized: shown(start),
    points: points.map(({ value, pair, zero, fed, response, withinRules }) => ({
      value: shown(value),
      resonancesGHz: pair ? [pair.resonances[0] / 1e9, pair.resonances[1] / 1e9] : null,
      kM: pair?.kM ?? null,
      kE: pair?.kE ?? null,
      netCoupling: pair ? netCoupling(pair) : null,
      zeroGHz: zero === undefined ? null : zero / 1e9,
      fedResonanceGHz: fed ? fed.resonance / 1e9 : null,
      externalQ: fed?.externalQ ?? null,
      ...(response && {
        response: {
          returnLossDb: response.returnLoss,
          marginDb: response.margin,
          bandEdgesGHz: response.edges.map((edge) => (edge === undefined ? null : edge / 1e9)),
        },
      }),
      withinRules,
    })),
  };
}

/** With a heading, for the terminal and for CSV. */
export function sweepTable(result: SweepResult): string[][] {
  const rows = pairTable(result);
  if (!result.points[0].response) return rows;
  const own = result.points.map(({ response }) => [
    ...[response?.returnLossDb, response?.marginDb].map((level) => level?.toFixed(2) ?? ''),
    ...(response?.bandEdgesGHz ?? []).map((edge) => edge?.toFixed(4) ?? ''),
  ]);
  const added = [['Return loss (dB)', 'Margin (dB)', 'Lower edge (GHz)', 'Upper edge (GHz)'], ...own];
  const all = rows.map((row, n) => row.toSpliced(1, 0, ...added[n]));
  return all.map((row) => row.filter((_, column) => all.slice(1).some((cells) => cells[column])));
}

function pairTable({ dimension, unit, pair, points }: SweepResult): string[][] {
  const heading = [`${dimension} (${unit})`, ...pair.map((n) => `f${n} (GHz)`), 'kM', 'kE', 'Net k'];
  return [
    [...heading, 'Zero (GHz)', 'Fed f (GHz)', 'External Q', 'Within rules'],
    ...points.map(({ value, resonancesGHz, kM, kE, netCoupling, zeroGHz, fedResonanceGHz, externalQ, withinRules }) => [
      String(value),
      ...[...(resonancesGHz ?? [null, null]), kM, kE, netCoupling, zeroGHz, fedResonanceGHz].map(
        (amount) => amount?.toFixed(4) ?? '',
      ),
      externalQ?.toFixed(3) ?? '',
      withinRules ? 'yes' : 'no',
    ]),
  ];
}
