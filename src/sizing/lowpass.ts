import { probePad } from '../../geometry/probe-launch.ts';
import type { Process } from '../../geometry/process.ts';
import type { Kind } from '../design/kinds.ts';
import { InputError, OutOfReachError } from '../errors.ts';
import type { Spec } from '../spec/spec.ts';
import { formatQuantity } from '../spec/units.ts';
import { sizeLine, sketchLine } from './lowpass/brief.ts';
import { type Cascade, cascadeOf } from './lowpass/cascade.ts';
import { channelOf, strapOverhang } from './lowpass/channel.ts';

/** Stepped-impedance stripline lowpass filters. */
export const lowpass: Kind = {
  sketch: (spec, process) => sketchLine(modelOf(spec, process)),
  size: async (spec, process, solver) => sizeLine(modelOf(spec, process), solver),
};

function modelOf(spec: Spec, process: Process): Cascade {
  const { order } = spec.response;
  if (order !== undefined && order % 2 === 0) {
    throw new InputError(
      `response.order is ${order}, but a Chebyshev lowpass of even order does not match equal ports. Make it ${order + 1}.`,
    );
  }
  const channel = channelOf(spec, process);
  const { pad, gap } = probePad(spec.structure.probePitch, process.rules);
  const opening = pad + 2 * gap + 2 * strapOverhang(process.rules);
  if (spec.structure.launch === 'probe' && opening >= channel.housingWidth) {
    const [needed, room] = [opening, channel.housingWidth].map((width) => formatQuantity(width, 'length'));
    throw new OutOfReachError(
      `The probe pads need ${needed}, and the housing is ${room} wide. Lower structure.probePitch, or use launch: stripline.`,
    );
  }
  return cascadeOf(channel);
}
