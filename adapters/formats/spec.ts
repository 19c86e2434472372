import { dirname } from 'node:path';
import { InputError } from '../../src/errors.ts';
import { withGeometryCode } from '../../src/families/custom/keys.ts';
import type { CustomStructure } from '../../src/families/custom/spec/custom.ts';
import { FAMILIES } from '../../src/families/families.ts';
import { readSpec } from '../../src/spec/parse.ts';
import type { Settings } from '../../src/spec/settings.ts';
import { isSpec, type Spec, type SpecObject } from '../../src/spec/spec.ts';
import { withinHalfPowerBand } from '../../src/synthesis/half-power.ts';
import { layoutReader } from './layout/read.ts';

/**
 * Reads a spec from YAML or JSON text, or from the object that such text parses to. An InputError lists what is wrong,
 * a line for each: file, position, key, cause and fix. Layout files are sought from the folder of `fileName`.
 */
export function parseSpec(source: string | SpecObject | Spec, fileName = 'spec', settings?: Settings): Spec {
  if (isSpec(source) && settings && Object.keys(settings).length > 0)
    throw new InputError(
      '`set` changes a spec as it is written, and this one has been read. Give its file or its object.',
    );
  if (isSpec(source)) return source;
  const { spec, isHalfPower } = readSpec(source, fileName, FAMILIES, settings, layoutReader(dirname(fileName)));
  try {
    return isHalfPower ? withinHalfPowerBand(spec) : spec;
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${fileName}  response.bandwidth3dB: ${error.message}`) : error;
  }
}

/** A spec of `family: custom` with its geometry given as code. Every function that takes a spec takes the result. */
export const withStructure = (spec: Spec | SpecObject, structure: CustomStructure): Spec =>
  withGeometryCode(parseSpec(spec), structure);
