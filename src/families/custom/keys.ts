import { customModel } from '../../../geometry/custom/model.ts';
import { InputError } from '../../errors.ts';
import { withLimitBands } from '../../spec/aim.ts';
import { KIND } from '../../spec/kinds.ts';
import { type Complain, collectProblems, pathText } from '../../spec/problem.ts';
import { checkLimitPorts } from '../../spec/response.ts';
import { processOf, type Spec } from '../../spec/spec.ts';
import { checkGeometry } from './spec/check.ts';
import { type CustomSpec, type CustomStructure, geometryAt, settingOf, startOf } from './spec/custom.ts';

declare module '../../spec/spec.ts' {
  interface StructureSpec {
    /** The geometry, and the coarsest cell where the spec gives one. */
    custom?: CustomSpec;
    cell?: number;
  }
}

/** Checks the geometry of `family: custom` against the rest of its spec. */
export function checkCustom(spec: Spec, complain: Complain): void {
  const { custom, layers, portImpedance, limits, launch, conductors } = spec.structure;
  if (!custom || !layers) return;
  for (const name of Object.keys(limits))
    complain(['structure', name.split('.')[0]], 'is not a key of family: custom. Use structure.dimensions.', true);
  const [lowest, highest] = withLimitBands(spec.response.passband, spec.accept);
  const top = Math.max(highest, ...spec.accept.rejection.map(({ band }) => band[1]));
  const use = { launch, hasVias: conductors === 'vias', lowest, top, isNetwork: !KIND[spec.kind].hasPassband };
  const setting = settingOf(processOf(spec), layers, portImpedance, custom);
  let isSound = true;
  checkGeometry(custom, setting, use, (...problem) => {
    isSound = false;
    complain(...problem);
  });
  if (!isSound) return;
  const { ports } = customModel(geometryAt(custom, startOf(custom), setting.stack), setting);
  checkLimitPorts(spec.accept, ports.length, complain);
}

export function impedancesOf({ structure, process }: Spec): number[] | undefined {
  const { custom, layers, launch, portImpedance } = structure;
  if (!custom || !layers || !process || launch !== 'stripline') return undefined;
  const setting = settingOf(process, layers, portImpedance, custom);
  const { ports } = customModel(geometryAt(custom, startOf(custom), setting.stack), setting);
  return ports.map((port) => ('impedance' in port ? port.impedance : portImpedance));
}

/** Puts a geometry that is given as code into a spec, and checks it as a written one is checked. */
export function withGeometryCode(spec: Spec, structure: CustomStructure): Spec {
  if (spec.structure.family !== 'custom')
    throw new InputError('withStructure needs a spec with "structure: { family: custom, layers: N }". Add that.');
  const { dimensions } = structure;
  const build: CustomStructure['build'] = (values) => structure.build(values);
  const custom = { dimensions, named: [], geometry: build(startOf(structure)), build };
  const own = { ...spec, structure: { ...spec.structure, custom } };
  const { problems, complain } = collectProblems();
  if (own.process) checkCustom(own, complain);
  if (problems.length === 0) return own;
  throw new InputError(problems.map(({ path, message }) => `${pathText(path)}: ${message}`).join('\n'));
}
