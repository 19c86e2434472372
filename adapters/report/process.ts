import { sinkingOf } from '../../geometry/model.ts';
import type { Process } from '../../geometry/process.ts';
import type { Spec } from '../../src/spec/spec.ts';
import { TAPES, type TapeName } from '../../src/spec/tapes.ts';
import { listOf } from '../../src/text/suggestions.ts';
import { micrometres, type Table, trimmed } from './tables.ts';

/** One value of a process, by its key in a spec. */
interface Row {
  key: string;
  name: string;
  value: string;
  isAssumed: boolean;
}

const length = (metres?: number): string => (metres === undefined ? '' : `${micrometres(metres)} µm`);
const percent = (fraction?: number): string => (fraction === undefined ? '' : `${trimmed(fraction * 100, 2)}%`);
const perKelvin = (share?: number): string => (share === undefined ? '' : `${trimmed(share * 1e6, 2)} ppm/K`);

/** The values that the response rests on. */
function electricalRows(process: Process): Row[] {
  const figure = (key: 'permittivity' | 'lossTangent'): string => {
    const at = process.typical.includes(key) && TAPES[process.tape as TapeName]?.at[key];
    return trimmed(process[key], 6) + (at ? ` at ${at}` : '');
  };
  const layers = process.layers?.map(({ thickness, permittivity, lossTangent, bulkConductivity }, n) => [
    'layers',
    `Layer ${n + 1}`,
    `${length(thickness)} of permittivity ${permittivity}, loss tangent ${lossTangent}${bulkConductivity ? `, ${bulkConductivity} S/m` : ''}`,
  ]);
  return rowsOf(process, [
    ...(layers ?? [
      ['permittivity', 'Permittivity', figure('permittivity')],
      ['lossTangent', 'Loss tangent', figure('lossTangent')],
      ['layerThickness', 'Fired layer', length(process.layerThickness)],
    ]),
    ['conductivity', 'Conductivity', `${trimmed(process.conductivity / 1e6, 2)} MS/m`],
    ['roughness', 'Roughness', length(process.roughness ?? 0)],
    ['metalThickness', 'Metal thickness', length(process.metalThickness)],
    [
      'metalSinking',
      'Metal sinking',
      process.tolerances.metalSinking ? 'anywhere from 0% to 100%' : percent(sinkingOf(process)),
    ],
    ['expansion', 'Expansion', perKelvin(process.expansion)],
    ['permittivityDrift', 'Permittivity drift', perKelvin(process.permittivityDrift)],
  ]);
}

function rowsOf(process: Process, rows: string[][]): Row[] {
  const assumed = [...process.typical, ...(process.roughness === undefined ? ['roughness'] : [])];
  return rows.flatMap(([key, name, value]) =>
    value ? { key, name, value, isAssumed: assumed.some((each) => key === each || key.startsWith(`${each}.`)) } : [],
  );
}

export function processTable(process: Process): Table {
  const { rules, shrinkage } = process;
  const others = rowsOf(process, [
    ['shrinkage.xy', 'Shrinkage in x and y', percent(shrinkage?.xy)],
    ['shrinkage.z', 'Shrinkage in z', percent(shrinkage?.z)],
    ['maxLayers', 'Most layers', String(process.maxLayers)],
    ['rules.minLine', 'Narrowest line', length(rules.minLine)],
    ['rules.minSpace', 'Narrowest space', length(rules.minSpace)],
    ['rules.viaDiameter', 'Smallest via', length(rules.viaDiameter)],
    ['rules.viaPitch', 'Closest via pitch', length(rules.viaPitch)],
    ['rules.catchPad', 'Catch pad', length(rules.catchPad)],
    ['rules.viaToEdge', 'Via to edge', length(rules.viaToEdge)],
    ['rules.metalToEdge', 'Metal to edge', length(rules.metalToEdge)],
    ['rules.viaToLine', 'Via to line', length(rules.viaToLine)],
    ['rules.grid', 'Grid', length(rules.grid)],
  ]);
  const rows = [...electricalRows(process), ...others];
  return [
    ['Process', 'Value', 'Source'],
    ...rows.map(({ name, value, isAssumed }) => [name, value, isAssumed ? 'typical' : 'spec']),
  ];
}

/** What a verdict rests on that its reader must confirm: each process value that the spec left out, and the board. */
export function describeAssumptions({ process, structure: { board } }: Pick<Spec, 'process' | 'structure'>): string[] {
  if (!process) return [];
  const values = electricalRows(process).flatMap(({ name, value, isAssumed }) =>
    isAssumed ? `${name.toLowerCase()} ${value}` : [],
  );
  const groups = Object.entries({ rules: 'design rules', tolerances: 'tolerances' } as const).flatMap(
    ([group, name]) => {
      const count = process.typical.filter((key) => key.startsWith(`${group}.`)).length;
      const all = Object.keys(process[group as 'rules' | 'tolerances']).filter((key) => key !== 'metalSinking').length;
      return count === 0 ? [] : count < all ? `${count} of the ${name}` : `all ${name}`;
    },
  );
  const assumed = [...values, ...groups];
  return [
    ...(assumed.length > 0 ? [`Assumed: ${listOf(assumed, 'and')}. Confirm each with the foundry.`] : []),
    ...(board
      ? [
          `It is verified on a board of permittivity ${board.permittivity}, ${length(board.thickness)} down to its ground plane, and may fail on another.`,
        ]
      : []),
  ];
}
