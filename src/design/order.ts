import { cavityOrder } from '../families/cavity/skirts.ts';
import type { Spec } from '../spec/spec.ts';
import { requirementsOf } from '../synthesis/requirements.ts';
import { specOrder } from '../synthesis/synthesise.ts';

/** The spec with the order that its structure needs. Cavities can need more than their circuit, unless their couplings are listed. */
export function withStructureOrder(spec: Spec): Spec {
  const least = specOrder(spec);
  if (typeof spec.response.couplings !== 'string') return spec;
  const order = (spec.structure.family === 'cavity' && cavityOrder(requirementsOf(spec), least)) || least;
  return { ...spec, response: { ...spec.response, order } };
}
