import { cavitiesOf, cavityModel } from '../../../geometry/cavity-filter.ts';
import { wavelength } from '../../../geometry/constants.ts';
import { InputError, OutOfReachError } from '../../errors.ts';
import type { Band } from '../../network/network.ts';
import { maskTop } from '../../spec/aim.ts';
import type { Family, SizedStructure, SizingRequest } from '../../structure/family.ts';
import type { DimensionValues } from '../../structure/structure.ts';
import { formatFrequency } from '../../text/units.ts';
import { adviseBandpass } from '../common/advice.ts';
import { bandpassTarget, checkLoss, edgeLoss, fenceCrowding } from '../common/bandpass.ts';
import { type FreeChoices, layersWithin, unlessRefused, withLayers } from '../common/choices.ts';
import { estimatedWithin } from '../common/footprint.ts';
import { launcherOf } from '../common/launch.ts';
import { CELL_OF_STRIP, dimensionsOf } from '../common/ranges.ts';
import { metalDamping, secondMode } from './formulas.ts';
import { sizeOrAdvise } from './size.ts';
import { cavityOrder, checkUpperSkirt } from './skirts.ts';

/** The coarsest cell, in wavelengths. The field bends round an iris's edge over about a tenth of one. */
const CELL = 1 / 36;

/** Each stack in which no mode varies with height. The narrowest slot is the furthest from carrying one of its own. */
const CHOICES: FreeChoices<SizingRequest> = {
  of(request) {
    const lambda = wavelength(request.aim.passband[1], request.process.permittivity);
    return layersWithin(request, 0, lambda / 2).map((layers) => withLayers(request, layers));
  },
  costOf: (request) => sizedCavities(request).start['slot.width'],
};

/** Bandpass filters of via-walled cavities, for bands at which a post no longer fits the rules. */
export const cavity: Family = {
  name: 'cavity',
  kinds: ['bandpass'],
  topologies: ['inductive'],
  orderFor: cavityOrder,
  advise: adviseBandpass,
  estimateDimensions: estimated,
  size: async (request) => estimated(request),
};

/** The usual stack, unless its loss is over the limit. Then the one with the narrowest slot that is not, or else the least lossy. */
function estimated(request: SizingRequest): SizedStructure {
  const usual = estimatedWithin(request, CHOICES, sizedCavities);
  const excess = ({ insertionLoss = 0 }: SizedStructure): number =>
    Math.max(0, insertionLoss - (request.aim.insertionLoss ?? Infinity));
  if (excess(usual) === 0 || request.keepsUsualChoices) return usual;
  const others = CHOICES.of(request).flatMap((choice) => unlessRefused(() => sizedCavities(choice)) ?? []);
  return [usual, ...others].sort((a, b) => excess(a) - excess(b) || a.start['slot.width'] - b.start['slot.width'])[0];
}

function sizedCavities(request: SizingRequest, loopError = 1): SizedStructure {
  const { circuit, process, aim } = request;
  const { rules } = process;
  if (!circuit) throw new Error('A cavity filter is sized from a circuit.');
  if (
    circuit.sourceLoad ||
    circuit.extractedPoles ||
    circuit.couplings.some(({ between: [i, j], kC }) => kC !== 0 || j > i + 1)
  )
    throw new InputError(
      'The cavity family has inductive irises in a line, and makes no zeros. Use "couplings: L" alone, or another family.',
    );
  const { ranges, values, guide, room, filterAt, externalQAt } = sizeOrAdvise(request, circuit, loopError);
  if (maskTop(aim) > secondMode(guide)) {
    throw new OutOfReachError(
      `These cavities resonate again at about ${formatFrequency(Number(secondMode(guide).toPrecision(2)))}, within a mask.\nEnd the masks below that, or use family: combline.`,
    );
  }
  checkUpperSkirt(aim, circuit.resonators.length);
  const first = filterAt(values);
  const slack = (at: DimensionValues): number[] => {
    const filter = filterAt(at);
    const cavities = cavitiesOf(filter);
    return [
      filter.lengths[0] / 2 - filter.feed.inset,
      ...(room ? [room.length + 2 * cavities[0].x0, room.width - filter.width] : []),
    ];
  };
  if (Math.min(...slack(values)) < 0)
    throw new OutOfReachError(
      `${circuit.resonators.length} cavities do not fit. Lower response.order, or allow a larger footprint.`,
    );
  const damping = guide.stack.lossTangent + metalDamping(guide, fenceCrowding(rules));
  const lossOver = (band: Band): number => edgeLoss(circuit, band)(() => ({ damping, inFeeds: 0 }));
  checkLoss(request, guide.stack.thicknesses.length, lossOver);
  const launched = launcherOf(request, cavityModel(first), {
    backshort: first.feed.slotWidth / 2,
    mouth: first.feed.slotWidth,
  });
  const choices = { layers: guide.stack.thicknesses.length, 'feed1.level': first.feed.level };
  return {
    structure: {
      choices,
      dimensions: dimensionsOf(ranges, values),
      cell: Math.min(CELL * wavelength(circuit.center, process.permittivity), CELL_OF_STRIP * first.feed.lineWidth),
      build: (at) => launched(cavityModel(filterAt(at))),
      slack,
    },
    start: values,
    ...bandpassTarget(request, circuit),
    insertionLoss: lossOver(request.lossBand),
    // A cavity's frequency is set by its vias, and not by its height or its print.
    shifts: { print: 0, sinking: 0 },
    resize(tuned, found) {
      const again = sizedCavities(request, found.externalQ[0] / externalQAt(tuned));
      const [before, after] = [choices, again.structure.choices].map((each) => JSON.stringify(each));
      return before === after ? undefined : again;
    },
  };
}
