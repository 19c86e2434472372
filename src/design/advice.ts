import { orderOf } from '../synthesis/circuit.ts';
import { type Check, isEdgeCheck } from '../verdict/checks.ts';
import type { Outcome } from './outcome.ts';
import { YIELD_CHECK } from './studies/yield.ts';

/** In dB. A part that is matched worse than this is no filter, and no lower pass line is offered for it. */
const LEAST_USEFUL_RETURN_LOSS = 10;

/** The changes to the spec that would mend a failed check: one to the design, and the limit that this part does pass. */
export function adviceFor(
  { name, value, unit, uncertainty = 0 }: Check,
  { spec, target, candidates }: Outcome,
): string[] {
  const isCustom = spec.structure.family === 'custom';
  const freer = 'Tune more of structure.dimensions, or over wider ranges';
  if (unit === 'violations')
    return [
      `To keep the rules, ${isCustom ? 'move the shapes that the report names' : 'free the pinned dimensions'}, or allow finer ones under process.rules.`,
    ];
  if (Number.isNaN(value)) return [];
  const [least, most] = [Math.floor(10 * (value - uncertainty)) / 10, Math.ceil(100 * (value + uncertainty)) / 100];
  const offer = (change: string, limit: string | false): string[] => [
    `${change}.${limit ? ` This part passes ${limit}.` : ''}`,
  ];
  if (name.includes('odd mode'))
    return offer('Narrow structure.housing.width, or end the mask short of the odd mode', false);
  if (name === YIELD_CHECK)
    return offer(
      'Tighten process.tolerances, or move the masks away from the passband',
      least >= 1 && `accept.yield: ${least}%`,
    );
  if (name.startsWith('Insertion loss'))
    return offer('Widen the passband, or use a tape of lower loss', `accept.insertionLoss: ${most} dB`);
  if (name.startsWith('Power that leaks'))
    return offer('Close the gaps that it radiates from, with more vias or a narrower opening', false);
  if (isEdgeCheck({ name }))
    return offer(
      isCustom
        ? freer
        : 'Its skirt is not that of its circuit, as when a pole lies outside the band. Choose another structure.family or other couplings, or free structure.layers',
      false,
    );
  if (name.startsWith('Offset'))
    return offer(isCustom ? freer : 'Move the zero toward the passband', `accept.zeroTolerance: ${most}%`);
  if (name.startsWith('Rejection')) {
    const order = target?.circuit ? ` to ${orderOf(target.circuit) + 1}` : '';
    const change = isCustom ? freer : `Raise response.order${order}, or move the mask away from the passband`;
    return offer(change, least > 0 && `${least} dB there`);
  }
  const auto = spec.kind === 'bandpass' && !candidates ? ', or use family: auto' : '';
  return offer(
    isCustom ? freer : `Narrow the passband${auto}`,
    least >= LEAST_USEFUL_RETURN_LOSS && `accept.returnLoss: ${least} dB`,
  );
}
