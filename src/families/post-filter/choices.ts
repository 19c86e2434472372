import { wavelength } from '../../../geometry/constants.ts';
import { type FreeChoices, layersWithin, withLayers } from '../common/choices.ts';
import { type ChainRequest, tallestAtMask } from './chain-problems.ts';
import { channelWidths } from './channel.ts';
import { isTooSmallForRings } from './ranges.ts';
import { mayStandInChannel, sizeByFormulas } from './size-chain.ts';

/** In wavelengths: from below the flattest stacked filter, to a post of a quarter wave with a wide gap over it. */
const HEIGHT = { lowest: 0.02, tallest: 0.33 };

/** Each stack, with the posts that sizing prefers in it, and with each other kind that it may hold. */
export const chainChoices: FreeChoices<ChainRequest> = {
  of(request) {
    const lambda = wavelength(request.target.center, request.process.permittivity);
    const tallest = Math.min(HEIGHT.tallest * lambda, tallestAtMask(request));
    const widths = mayStandInChannel(request) ? channelWidths(request) : [];
    return layersWithin(request, HEIGHT.lowest * lambda, tallest).flatMap((layers): ChainRequest[] => [
      ...(request.constraints.layers === undefined ? [withLayers(request, layers)] : []),
      ...(widths.length > 0 && !isTooSmallForRings(request)
        ? [{ ...withLayers(request, layers), posts: 'rings' as const }]
        : []),
      ...widths.map((width) => ({ ...request, posts: { width, layers } })),
    ]);
  },
  costOf: (request) => sizeByFormulas(request).cost,
};
