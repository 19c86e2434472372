import { guideCutoff, LIGHT_SPEED } from '../../../geometry/constants.ts';
import { heightOf, type Stack } from '../../../geometry/model.ts';
import { fewestLayers, stackOf, statedStackOf } from '../../../geometry/stack.ts';
import { InputError, OutOfReachError } from '../../errors.ts';
import type { Band } from '../../network/network.ts';
import { withLimitBands } from '../../spec/aim.ts';
import type { SizingRequest } from '../../structure/family.ts';
import { formatFrequency, formatLength } from '../../text/units.ts';
import { shortOf } from '../common/span.ts';

interface Size {
  width: number;
  height: number;
}

/** The two guides of a waveguide transition, checked against the band and the tape. */
export interface Guides extends SizingRequest {
  stack: Stack;
  ceramic: Size;
  air: Size;
  span: Band;
}

/** The guide's height may differ from a whole number of layers by this fraction. */
const WHOLE_LAYERS = 0.01;

/** The sweep goes this many bandwidths beyond each edge, where the guides' cutoffs allow. */
const SWEEP_MARGIN = 0.25;

/** A second mode must start this many times above the band, since typical tolerances move a cutoff by up to 2%. */
const CLEAR_OF_MODE = 1.02;

export function guidesOf(request: SizingRequest): Guides {
  const { aim, constraints, process } = request;
  const { substrateGuide, waveguide } = constraints;
  if (!substrateGuide || !waveguide) {
    throw new InputError('A waveguide-transition needs structure.substrateGuide and structure.waveguide.');
  }
  const air = { width: waveguide.width, height: waveguide.height };
  if (substrateGuide.width > air.width || substrateGuide.height > air.height) {
    throw new OutOfReachError(
      `structure.substrateGuide does not fit inside the air guide, ${formatLength(air.width)} by ${formatLength(air.height)}. Make it smaller.`,
    );
  }
  const stack = stackFor(substrateGuide.height, request);
  const ceramic = { width: substrateGuide.width, height: heightOf(stack, stack.thicknesses.length) };
  const [low, high] = withLimitBands(aim.passband, aim);
  const bands = [
    singleMode('substrateGuide', ceramic, process.permittivity, high),
    singleMode('waveguide', air, 1, high),
  ];
  const span: Band = [
    Math.floor(Math.max(low - SWEEP_MARGIN * (high - low), ...bands.map(([cutoff]) => shortOf(cutoff, low)))),
    Math.ceil(Math.min(high + SWEEP_MARGIN * (high - low), ...bands.map(([, second]) => shortOf(second, high)))),
  ];
  return { ...request, stack, ceramic, air, span };
}

/** From the cutoff of TE10 to that of TE20 or TE11, whichever is lower. */
function singleMode(key: string, { width, height }: Size, permittivity: number, top: number): Band {
  const second = (LIGHT_SPEED / (2 * Math.sqrt(permittivity))) * Math.min(2 / width, Math.hypot(1 / width, 1 / height));
  if (second > CLEAR_OF_MODE * top) return [guideCutoff(width, permittivity), second];
  throw new OutOfReachError(
    `structure.${key} carries a second mode from ${formatFrequency(second)}, and the spec reaches ` +
      `${formatFrequency(top)}. Use a smaller guide.`,
  );
}

function stackFor(height: number, { constraints, process }: SizingRequest): Stack {
  const heightWith = (layers: number): number => heightOf(statedStackOf(process, layers), layers);
  let layers = Math.max(2, fewestLayers(process));
  while (heightWith(layers) + process.layerThickness / 2 < height && layers <= process.maxLayers) layers++;
  const given = `structure.substrateGuide.height, ${formatLength(height)},`;
  if (layers > process.maxLayers) {
    throw new OutOfReachError(
      `${given} needs more than ${process.maxLayers} layers. Lower it, or raise process.maxLayers.`,
    );
  }
  if (Math.abs(heightWith(layers) / height - 1) > WHOLE_LAYERS) {
    throw new InputError(
      `${given} is not a whole number of layers. The nearest is ${formatLength(heightWith(layers))}, in ${layers}.`,
    );
  }
  if ((constraints.layers ?? layers) !== layers) {
    throw new InputError(
      `${given} is ${layers} layers, but structure.layers is ${constraints.layers}. Remove structure.layers.`,
    );
  }
  return stackOf(process, layers);
}
