import type { Process } from '../../geometry/process.ts';
import { defaultFamilyName, type FamilyKeys, familyAmong } from './family-keys.ts';
import { notOfKind } from './kinds.ts';
import type { ReadLayout } from './layout-file.ts';
import { resolveLimits } from './limits.ts';
import type { Complain } from './problem.ts';
import { structureSchemaOf, type Written } from './schema.ts';
import type { Spec, StructureSpec } from './spec.ts';

const PORT_IMPEDANCE = 50;
const PROBE_PITCH = 500e-6;

/** A 10 mil hydrocarbon-ceramic laminate, such as RO4350B with its design permittivity. */
const BOARD = { permittivity: 3.66, thickness: 254e-6 };

export function resolveStructure(
  written: Written,
  kind: Spec['kind'],
  families: FamilyKeys[],
  complain: Complain,
  readLayout: ReadLayout,
): StructureSpec {
  const { structure = {} } = written;
  const { conductors = 'vias', portImpedance = PORT_IMPEDANCE, launch = 'stripline' } = structure;
  const { probePitch, layers = written.process?.layers?.length, footprint } = structure;
  const pins = resolveLimits(structure, structureSchemaOf(families).shape, complain);
  const hasPins = Object.keys(pins.limits).length > 0 || pins.levels !== undefined;
  const name = structure.family ?? defaultFamilyName(written, families, hasPins);
  const family = familyAmong(families, kind, name);
  for (const other of families) if (other !== family) checkKeysOf(other, structure, kind, complain);
  const ownKeys = Object.entries(structure).filter(([key]) => Object.hasOwn(family?.keys ?? {}, key));
  if (probePitch && launch !== 'probe') {
    complain('structure.probePitch', 'has no effect without a probe launch. Add launch: probe, or remove it.', true);
  }
  if (structure.board && launch !== 'smd')
    complain('structure.board', 'has no effect without solder pads. Add launch: smd, or remove it.', true);
  return {
    family: name,
    conductors,
    portImpedance,
    launch,
    probePitch: probePitch ?? PROBE_PITCH,
    ...(launch === 'smd' && { board: { ...BOARD, ...structure.board } }),
    ...(layers && { layers }),
    ...pins,
    ...(footprint && { footprint }),
    ...(family?.read?.(written, complain, readLayout) ?? Object.fromEntries(ownKeys)),
  };
}

/** Refuses the name and the keys of a family that is not the spec's. */
function checkKeysOf(
  { name, kinds, keys = {} }: FamilyKeys,
  structure: Record<string, unknown>,
  kind: Spec['kind'],
  complain: Complain,
): void {
  if (name && name === structure.family) complain('structure.family', notOfKind(kind, kinds), true);
  const fix = name
    ? `is a key of another family. Add family: ${name}, or remove it.`
    : `has no effect with family: ${structure.family}. Remove one of the two.`;
  for (const key of Object.keys(keys))
    if (key in structure) complain(['structure', key], kinds.includes(kind) ? fix : notOfKind(kind, kinds), true);
}

export function checkLayers(layers: number | undefined, process: Process, complain: Complain): void {
  if (layers === undefined) return;
  const listed = process.bottomLayers.length + process.topLayers.length;
  if (process.layers && layers !== process.layers.length) {
    complain('structure.layers', `process.layers lists ${process.layers.length}. Remove this key.`);
  } else if (layers > process.maxLayers) {
    complain(
      'structure.layers',
      `${layers} is more than process.maxLayers, ${process.maxLayers}. Lower it, or raise maxLayers.`,
    );
  } else if (layers < listed) {
    complain(
      'structure.layers',
      `process.bottomLayers and topLayers list ${listed} layers. Make it ${listed} or more.`,
    );
  }
}
