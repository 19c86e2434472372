import type { Family, MissedLine } from '../../structure/family.ts';
import { type Circuit, orderOf } from '../../synthesis/circuit.ts';

/** In dB. A part that is matched worse than this is no filter, and no lower pass line is offered for it. */
const LEAST_USEFUL_RETURN_LOSS = 10;

type Changes = Record<MissedLine['topic'], string>;

/** What mends each kind of miss in a part that cofire sized. */
function usualChanges(circuit?: Circuit): Changes {
  const order = circuit ? ` to ${orderOf(circuit) + 1}` : '';
  return {
    returnLoss: 'Narrow the passband',
    rejection: `Raise response.order${order}, or move the mask away from the passband`,
    limit: 'Sizing does not look at accept.limits. Ask for the same through the keys of response, or ease the limit',
    delayRipple: 'Lower response.order, or raise accept.delayRipple',
    zero: 'Move the zero toward the passband',
    edge: 'Its skirt is not that of its circuit, as when a pole lies outside the band. Choose another structure.family or other couplings, or free structure.layers',
    leak: 'Close the gaps that it radiates from, with more vias or a narrower opening',
    insertionLoss: 'Widen the passband, or use a tape of lower loss',
    yield: 'Tighten process.tolerances, or move the masks away from the passband',
    loss: 'Run it again with more time or memory',
    oddMode: 'Narrow structure.housing.width, or end the mask short of the odd mode',
    rules: 'To keep the rules, free the pinned dimensions, or allow finer ones under process.rules',
    footprint: 'Enlarge structure.footprint, or free the pinned dimensions',
    range: 'Free these under structure, or allow finer rules or more layers',
  };
}

/** The line that this part does pass, where that is worth having. */
function linePassed({ topic, value = Number.NaN, uncertainty = 0 }: MissedLine): string | false {
  const [least, most] = [Math.floor(10 * (value - uncertainty)) / 10, Math.ceil(100 * (value + uncertainty)) / 100];
  if (topic === 'returnLoss') return least >= LEAST_USEFUL_RETURN_LOSS && `accept.returnLoss: ${least} dB`;
  if (topic === 'rejection') return least > 0 && `${least} dB there`;
  if (topic === 'yield') return least >= 1 && `accept.yield: ${least}%`;
  if (topic === 'insertionLoss') return `accept.insertionLoss: ${most} dB`;
  return topic === 'zero' && `accept.zeroTolerance: ${most}%`;
}

/** A family's `advise`, from the changes in which it differs from the usual ones. A line that could not be verified gets none. */
export const adviser =
  (own?: Partial<Changes>): Family['advise'] =>
  (missed, circuit) => {
    if (Number.isNaN(missed.value)) return [];
    const change = { ...usualChanges(circuit), ...own }[missed.topic];
    const line = linePassed(missed);
    return [`${change}.${line ? ` This part passes ${line}.` : ''}`];
  };

/** For a bandpass family that the user chose, where another may do better. */
export const adviseBandpass = adviser({ returnLoss: 'Narrow the passband, or use family: auto' });
