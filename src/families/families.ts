import { InputError } from '../errors.ts';
import type { Band } from '../network/network.ts';
import { familyAmong, usualFamilyName } from '../spec/family-keys.ts';
import type { Spec } from '../spec/spec.ts';
import type { Choosing, Family, RankedSpec, SizedStructure, SizingRequest } from '../structure/family.ts';
import { checkLevels } from './common/ranges.ts';
import { needsCircuit, requestFor } from './common/request.ts';
import * as registry from './registry.ts';

export const FAMILIES: Family[] = Object.values(registry);

export const findFamily = ({ kind, structure }: Pick<Spec, 'kind' | 'structure'>): Family | undefined =>
  familyAmong(FAMILIES, kind, structure.family);

export function familyOf(spec: Pick<Spec, 'kind' | 'structure'>): Family {
  const family = findFamily(spec);
  if (family) return family;
  const names = FAMILIES.filter(({ kinds }) => kinds.includes(spec.kind)).map(({ name }) => `family: ${name}`);
  throw new InputError(`This ${spec.kind} spec has no part. Add a structure, with ${names.join(' or ')}.`);
}

/** Whether a spec has a circuit to synthesise. */
export const hasCircuit = (spec: Spec): boolean => needsCircuit(findFamily(spec), spec);

/** The specs to design, best first. A spec that names its family gives just itself. */
export async function candidatesFor(spec: Spec, choosing: Choosing): Promise<RankedSpec[]> {
  return familyOf(spec).candidates?.(spec, FAMILIES, choosing) ?? [{ spec, shortfall: 0 }];
}

/** Where no design chooses a family, a spec that leaves that open gets the usual one for its response. */
export const withUsualFamily = (spec: Spec): Spec =>
  findFamily(spec)?.isChooser
    ? { ...spec, structure: { ...spec.structure, family: usualFamilyName(spec.response, FAMILIES) } }
    : spec;

export function sizingRequestOf(given: Spec, lossBand?: Band): SizingRequest {
  const spec = withUsualFamily(given);
  return requestFor(familyOf(spec), spec, lossBand);
}

/** The spec's structure, sized by formulas alone. */
export function estimateStructure(spec: Spec, lossBand?: Band): SizedStructure {
  const sized = familyOf(withUsualFamily(spec)).estimateDimensions(sizingRequestOf(spec, lossBand));
  checkLevels(spec.structure, sized.structure);
  return sized;
}
