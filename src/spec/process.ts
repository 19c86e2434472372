import { max, min } from 'd3-array';
import { sinkingOf } from '../../geometry/model.ts';
import type { DesignRules, Process, Tolerances } from '../../geometry/process.ts';
import { listOf } from '../text/suggestions.ts';
import { formatLength, withoutFloatNoise } from '../text/units.ts';
import type { Complain } from './problem.ts';
import type { Written } from './schema.ts';
import { TAPES, TYPICAL } from './tapes.ts';

type WrittenProcess = NonNullable<Written['process']>;

/** A sinking that is not stated lies within this much of this value, which is anywhere from none to all of the metal. */
const UNKNOWN_SINKING = 0.5;

function typicalRules(given: Partial<DesignRules> = {}): DesignRules {
  const { viaDiameter = TYPICAL.viaDiameter, viaToEdge = TYPICAL.viaToEdge, minSpace = TYPICAL.line } = given;
  return {
    minLine: TYPICAL.line,
    minSpace,
    viaDiameter,
    viaPitch: withoutFloatNoise(TYPICAL.pitchInDiameters * viaDiameter),
    catchPad: Math.max(TYPICAL.catchPad, withoutFloatNoise(viaDiameter + TYPICAL.padOverVia)),
    viaToEdge,
    metalToEdge: withoutFloatNoise(TYPICAL.metalPerViaToEdge * viaToEdge),
    viaToLine: withoutFloatNoise(TYPICAL.viaToLineInSpaces * minSpace),
    grid: TYPICAL.grid,
  };
}

function checkRules(
  { viaDiameter, viaPitch, catchPad, grid, minLine, minSpace }: DesignRules,
  complain: Complain,
): void {
  const via = `the via diameter, ${formatLength(viaDiameter)}`;
  if (viaPitch <= viaDiameter) {
    complain(
      'process.rules.viaPitch',
      `vias ${formatLength(viaPitch)} apart, centre to centre, would touch. Make it more than ${via}.`,
    );
  }
  if (catchPad < viaDiameter) {
    complain(
      'process.rules.catchPad',
      `a pad ${formatLength(catchPad)} across does not cover a via. Make it at least ${via}.`,
    );
  }
  const finest = Math.min(minLine, minSpace, viaDiameter);
  if (grid > finest)
    complain('process.rules.grid', `it is coarser than the smallest feature. Make it ${formatLength(finest)} or less.`);
}

/** The user's values over the tape's, over the typical ones. Undefined when the material is not described. */
export function resolveProcess(
  written: WrittenProcess,
  hasTemperature: boolean,
  complain: Complain,
): Process | undefined {
  const tape = written.tape && TAPES[written.tape];
  const typical: string[] = [];
  const fill = <T extends object>(prefix: string, defaults: T, given: Partial<T> = {}): T => {
    const filled = { ...defaults };
    for (const key of Object.keys(defaults) as (keyof T & string)[]) {
      const value = given[key];
      if (value === undefined) typical.push(prefix + key);
      else filled[key] = value;
    }
    return filled;
  };

  const layers = written.layers && ownLayers(written, complain);
  // A stack of its own is spoken of by its slowest and its thinnest layer.
  const permittivity = tape?.permittivity ?? written.permittivity ?? max(layers ?? [], (layer) => layer.permittivity);
  const layerThickness =
    tape?.layerThickness ?? written.layerThickness ?? min(layers ?? [], (layer) => layer.thickness);
  // On a board or a chip, the metal stands on each layer.
  const metalSinking = written.metalSinking ?? (layers && !tape ? 0 : undefined);
  const orTape = `Add it, or name a tape: ${listOf(Object.keys(TAPES), 'or')}.`;
  if (permittivity === undefined) complain('process.permittivity', `is missing. ${orTape}`);
  if (layerThickness === undefined) complain('process.layerThickness', `is missing. ${orTape}`);
  if (permittivity === undefined || layerThickness === undefined) return undefined;

  const { conductivity, metalThickness, maxLayers } = TYPICAL;
  const lossTangent = tape?.lossTangent ?? TYPICAL.lossTangent;
  const defaults = { permittivity, lossTangent, conductivity, metalThickness, layerThickness, maxLayers };
  const shrinkage = tape?.shrinkage ?? ownShrinkage(written, complain);
  const process: Process = {
    ...(written.tape && { tape: written.tape }),
    ...fill<Record<keyof typeof defaults, number>>('', defaults, written),
    ...fill('', { metalSinking: metalSinking ?? UNKNOWN_SINKING }, written),
    ...(layers && { layers, maxLayers: written.maxLayers ?? Math.max(maxLayers, layers.length) }),
    ...(written.roughness !== undefined && { roughness: written.roughness }),
    bottomLayers: written.bottomLayers ?? [],
    topLayers: written.topLayers ?? [],
    ...(shrinkage && { shrinkage: fill('shrinkage.', shrinkage, written.shrinkage) }),
    ...(hasTemperature && tape && fill('', { expansion: tape.expansion }, written)),
    ...(written.expansion !== undefined && { expansion: written.expansion }),
    ...(written.permittivityDrift !== undefined && { permittivityDrift: written.permittivityDrift }),
    rules: fill('rules.', typicalRules(written.rules), written.rules),
    tolerances: {
      ...fill<Tolerances>('tolerances.', TYPICAL.tolerances, written.tolerances),
      ...(metalSinking === undefined && { metalSinking: UNKNOWN_SINKING }),
    },
    typical,
  };
  checkRules(process.rules, complain);
  checkMetal(process, complain);
  for (const key of hasTemperature ? (['expansion', 'permittivityDrift'] as const) : [])
    if (process[key] === undefined)
      complain(
        `process.${key}`,
        "is missing, and accept.temperature needs it. Add it in ppm/K, from the tape's datasheet or the foundry.",
      );
  const listed = process.bottomLayers.length + process.topLayers.length;
  if (listed > process.maxLayers) {
    complain(
      'process.maxLayers',
      `bottomLayers and topLayers list ${listed} layers, more than ${process.maxLayers}. Raise it, or list fewer.`,
    );
  }
  return process;
}

/** What a layer leaves out is the tape's. One that conducts has no other loss, unless it says so. */
function ownLayers(written: WrittenProcess, complain: Complain): NonNullable<Process['layers']> {
  const tape = { ...(written.tape && TAPES[written.tape]), ...written };
  for (const key of ['layerThickness', 'bottomLayers', 'topLayers'] as const)
    if (written[key])
      complain(`process.${key}`, 'has no effect, since process.layers lists the whole stack. Remove it.', true);
  return (written.layers ?? []).map(({ thickness, permittivity = tape.permittivity, lossTangent, conductivity }, n) => {
    if (permittivity === undefined) complain(`process.layers.${n}.permittivity`, 'is missing. Add it, or name a tape.');
    if (lossTangent === undefined && !conductivity && tape.lossTangent === undefined)
      complain(`process.layers.${n}.lossTangent`, 'is missing. Add it, even if it is 0, or name a tape.');
    return {
      thickness,
      permittivity: permittivity ?? 1,
      lossTangent: lossTangent ?? (conductivity ? 0 : (tape.lossTangent ?? 0)),
      ...(conductivity && { bulkConductivity: conductivity }),
    };
  });
}

function checkMetal(process: Process, complain: Complain): void {
  const thinnest = Math.min(
    process.layerThickness,
    ...process.bottomLayers,
    ...process.topLayers,
    ...(process.layers ?? []).map(({ thickness }) => thickness),
  );
  if ((sinkingOf(process) + (process.tolerances.metalSinking ?? 0)) * process.metalThickness < thinnest) return;
  const [metal, layer] = [process.metalThickness, thinnest].map(formatLength);
  complain(
    'process.metalThickness',
    `metal ${metal} thick would sink right through a layer of ${layer}. Make it thinner, or state a lower process.metalSinking.`,
  );
}

function ownShrinkage({ shrinkage }: WrittenProcess, complain: Complain): Process['shrinkage'] {
  if (!shrinkage) return undefined;
  const { xy, z } = shrinkage;
  if (xy !== undefined && z !== undefined) return { xy, z };
  complain('process.shrinkage', 'without a tape it needs both directions. Write it like { xy: 12.7%, z: 15% }.');
  return undefined;
}
