import type { Process } from '../../geometry/process.ts';
import { formatFrequency } from '../text/units.ts';
import { resolveCustom } from './custom/resolve.ts';
import { resolveLimits } from './limits.ts';
import type { Complain } from './problem.ts';
import type { Written } from './schema.ts';
import type { Spec, StructureSpec } from './spec.ts';
import { guideCutoff, standardGuide } from './waveguides.ts';

const PORT_IMPEDANCE = 50;
const PROBE_PITCH = 500e-6;

/** A 10 mil hydrocarbon-ceramic laminate, such as RO4350B with its design permittivity. */
const BOARD = { permittivity: 3.66, thickness: 254e-6 };

export function resolveStructure({ structure = {}, response }: Written, complain: Complain): StructureSpec {
  const { zeros = [], crossCouplings = [], stopbands } = response;
  const isCrossCoupled = zeros.length + crossCouplings.length > 0 || stopbands?.lower?.zeros || stopbands?.upper?.zeros;
  const { family = isCrossCoupled ? 'folded' : 'combline' } = structure;
  const { conductors = 'vias', portImpedance = PORT_IMPEDANCE, launch = 'stripline' } = structure;
  const { probePitch, layers, connector, footprint, substrateGuide, waveguide, steps } = structure;
  if (probePitch && launch !== 'probe') {
    complain('structure.probePitch', 'has no effect without a probe launch. Add launch: probe, or remove it.', true);
  }
  if (structure.board && launch !== 'smd')
    complain('structure.board', 'has no effect without solder pads. Add launch: smd, or remove it.', true);
  return {
    family,
    ...(family === 'auto' && response.couplings && { keepsCouplings: true }),
    conductors,
    portImpedance,
    launch,
    probePitch: probePitch ?? PROBE_PITCH,
    ...(launch === 'smd' && { board: { ...BOARD, ...structure.board } }),
    ...(layers && { layers }),
    limits: resolveLimits(structure, complain),
    ...(connector && { connector }),
    ...(footprint && { footprint }),
    ...(substrateGuide && { substrateGuide }),
    ...(waveguide && { waveguide: typeof waveguide === 'string' ? standardGuide(waveguide) : waveguide }),
    ...(steps && { steps }),
    ...resolveCustom(structure, complain),
  };
}

/** Checks the structure against the band and the process. A spec with no process is only for synthesis. */
export function checkStructure({ kind, structure, process, response }: Spec, complain: Complain): void {
  if (!process) return;
  checkLayers(structure.layers, process, complain);
  if (structure.family === 'custom') return;
  const { connector } = structure;
  if (kind === 'coax-transition' && !connector) {
    complain(
      'structure.connector',
      'is missing. Add it, like { pinDiameter: 12 mil, outerDiameter: 65 mil, permittivity: 4.1 }.',
    );
  }
  if (connector && connector.pinDiameter >= connector.outerDiameter) {
    complain(
      'structure.connector.pinDiameter',
      'the pin does not fit in the outer conductor. Make it less than outerDiameter.',
    );
  }
  if (kind !== 'waveguide-transition') return;
  const guides = [
    ['waveguide', 1, 'a name such as WR-28, or { width: 280 mil, height: 140 mil }'],
    ['substrateGuide', process.permittivity, 'its size, like { width: 95 mil, height: 50 mil }'],
  ] as const;
  for (const [key, permittivity, example] of guides) {
    const guide = structure[key];
    if (!guide) complain(`structure.${key}`, `is missing. Give ${example}.`);
    else if (guide.height >= guide.width)
      complain(`structure.${key}`, 'width is the broad wall. Make it more than height.');
    else if (guideCutoff(guide.width, permittivity) >= response.passband[0]) {
      const cutoff = formatFrequency(guideCutoff(guide.width, permittivity));
      complain(
        `structure.${key}`,
        `this guide carries nothing below ${cutoff}, and the passband starts lower. Use a wider guide.`,
      );
    }
  }
}

function checkLayers(layers: number | undefined, process: Process, complain: Complain): void {
  if (layers === undefined) return;
  const listed = process.bottomLayers.length + process.topLayers.length;
  if (layers > process.maxLayers) {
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
