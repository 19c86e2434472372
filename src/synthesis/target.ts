import { InputError } from '../errors.ts';
import { type Complex, complex } from '../numeric/complex.ts';
import type { ResponseSpec } from '../spec/spec.ts';
import { plural } from '../text/suggestions.ts';
import type { ResponseShape } from './approximation.ts';
import { stopbandZeros } from './stopband.ts';
import { foldedLinks, freedom, loopCount, type Topology, type TopologyLink, zeroCounts } from './topology.ts';
import { indices } from './vectors.ts';

/** What a spec asks of one order: a topology, and the response that it must give. */
export interface SynthesisTarget {
  center: number;
  topology: Topology;
  /**
   * The response, with the zeros that the spec asks for: first those of composite couplings that nothing bridges.
   * `forced` are further zeros that the topology brings with it. They are left out, but move equiripple stopbands.
   */
  shape(forced?: Complex[]): ResponseShape;
}

/** How many zeros the spec leaves to cross couplings. A complex quadruplet counts as two. */
export const crossZeroCount = (response: ResponseSpec): number =>
  listedZeros(response, 1).length + (response.stopbands.lower?.zeros ?? 0) + (response.stopbands.upper?.zeros ?? 0);

export function synthesisTarget(response: ResponseSpec, order: number): SynthesisTarget {
  const { passband, returnLoss, couplings, stopbands } = response;
  const center = (passband[0] + passband[1]) / 2;
  const main = indices(order - 1).map((from): TopologyLink => {
    const coupling = typeof couplings === 'string' ? { type: couplings } : couplings[from];
    const link = { from, to: from + 1, type: coupling.type };
    return 'zero' in coupling ? { ...link, zero: (coupling.zero / center) ** 2 } : link;
  });
  const { cross, ends, sourceLoad } = loopsOf(response, main);
  // Where a cross coupling bridges a composite one, the zero belongs to the whole loop.
  const bridged = (link: TopologyLink): boolean =>
    sourceLoad !== undefined || cross.some(({ from, to }) => from <= link.from && link.to <= to);
  const links = [...main.map((link) => (bridged(link) ? { ...link, zero: undefined } : link)), ...cross].map(
    (link): TopologyLink => (ends && link.to - link.from === order - 1 ? { ...link, type: ends } : link),
  );
  const topology = { order, links, sourceLoad };
  const composite = [...main.filter((link) => !bridged(link)), ...main.filter(bridged)].flatMap(({ zero }) =>
    zero === undefined ? [] : [complex(zero)],
  );
  checkZeroCount(topology, composite.length + crossZeroCount(response));

  const zeros = [...composite, ...listedZeros(response, center)];
  const edges: [number, number] = [passband[0] / center, passband[1] / center];
  const fixed = { order, edges, returnLoss, dcZeros: zeroCounts(topology).dc, zeros };
  const bands = [stopbands.upper, stopbands.lower].flatMap((band) =>
    band && band.zeros > 0 ? [{ ...band, edge: band.edge / center }] : [],
  );
  if (sourceLoad && bands.length > 0) {
    throw new InputError(
      'response.stopbands cannot place the zeros of a filter with a source-load coupling, which as many zeros as ' +
        'resonators take: on one side its rejection keeps falling, so the lobes cannot be equal. List the zeros under ' +
        'response.zeros, or raise response.order.',
    );
  }
  const shape = (forced: Complex[] = []): ResponseShape =>
    withZeros(fixed, [...zeros, ...stopbandZeros({ ...fixed, zeros: [...zeros, ...forced] }, bands)], topology);
  return { center, topology, shape };
}

/** A response with other zeros. It has the degree of a source-load coupling only once it has all of that one's zeros. */
export const withZeros = (shape: ResponseShape, zeros: Complex[], { order, sourceLoad }: Topology): ResponseShape => ({
  ...shape,
  zeros,
  sourceLoad: zeros.length === order ? sourceLoad : undefined,
});

function listedZeros({ zeros, extractedPoles = [], delayZeros }: ResponseSpec, center: number): Complex[] {
  const delay = delayZeros.flatMap(({ sigma, frequency }) => {
    const [a, x] = [sigma / center, frequency / center];
    return x === 0 ? [complex(-a * a)] : [complex(x * x - a * a, 2 * a * x), complex(x * x - a * a, -2 * a * x)];
  });
  return [...delay, ...[...zeros, ...extractedPoles].map((zero) => complex((zero / center) ** 2))];
}

/** What a topology has beside its main line. */
interface Loops extends Pick<Topology, 'sourceLoad'> {
  cross: TopologyLink[];
  /** The type that the coupling of the first resonator to the last must take. */
  ends?: 'LC';
}

function loopsOf(response: ResponseSpec, main: TopologyLink[]): Loops {
  const { crossCouplings, sourceLoad } = response;
  if (!crossCouplings) return foldedLoops(main, crossZeroCount(response), sourceLoad);
  const cross = crossCouplings.map(({ between, type }) => ({
    from: Math.min(...between) - 1,
    to: Math.max(...between) - 1,
    type,
  }));
  return { cross, sourceLoad };
}

/**
 * Folding makes up to N − 2 zeros. The next takes a composite coupling from the first resonator to the last, which does
 * the work of a coupling from one port to the far resonator, and the last takes a source-load coupling.
 */
function foldedLoops(main: TopologyLink[], count: number, asked: Topology['sourceLoad']): Loops {
  const order = main.length + 1;
  if (count > order) {
    throw new InputError(
      `Order ${order} makes at most ${order} zeros, even with a source-load coupling, but the spec asks for ${count}. ` +
        'Raise response.order, or ask for fewer zeros.',
    );
  }
  const sourceLoad = asked ?? (count === order ? 'L' : undefined);
  const ofResonators = sourceLoad ? Math.max(count - 1, 0) : count;
  const cross = foldedLinks(main, Math.min(ofResonators, order - 2));
  const isFull = ofResonators === order - 1;
  if (cross && !(isFull && main.some(({ type }) => type === 'LC'))) {
    if (isFull && order === 2 && !sourceLoad) {
      throw new InputError(
        'Two resonators have no cross coupling to make a zero. Give it to their main coupling, as couplings: ' +
          '[{ type: LC, zero: ... }], or add response.sourceLoad.',
      );
    }
    return { cross, sourceLoad, ...(isFull && { ends: 'LC' }) };
  }
  throw new InputError(
    `Folding in ${plural(count, 'zero')} takes ${Math.min(ofResonators + 2, order)} resonators in a row with no LC ` +
      'coupling between them. Move the LC couplings to the ends of response.couplings, raise response.order, or draw ' +
      'response.crossCouplings.',
  );
}

function checkZeroCount(topology: Topology, asked: number): void {
  const { finite } = zeroCounts(topology);
  const placeable = Math.min(finite, freedom(topology));
  const request = `the spec asks for ${asked}, counting those of LC main couplings`;
  if (asked > finite) {
    throw new InputError(
      `This topology makes at most ${plural(finite, 'zero')}, but ${request}. Each zero needs the path from port to ` +
        'port to skip one more resonator, or to pass an LC coupling. Add a longer cross coupling or response.sourceLoad, or leave out ' +
        'response.crossCouplings to get the folded form.',
    );
  }
  if (asked < placeable && loopCount(topology) > 0) {
    throw new InputError(
      `This topology can place ${plural(placeable, 'zero')}, but ${request}, so its values are not fixed. ` +
        `Add to response.zeros, or remove a cross coupling${topology.sourceLoad ? ' or response.sourceLoad' : ''}.`,
    );
  }
}
