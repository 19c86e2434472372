import { wavelength } from '../../geometry/constants.ts';
import { InputError } from '../../src/errors.ts';
import { type CoupledPair, coupledPairOf, meanResonance, netCoupling } from '../../src/extraction/coupled-pair.ts';
import { evenOddCircuit } from '../../src/extraction/even-odd.ts';
import { estimateStructure } from '../../src/families/families.ts';
import { matrixOf } from '../../src/network/matrix.ts';
import { transmissionZeros } from '../../src/network/measures.ts';
import type { Band, Network } from '../../src/network/network.ts';
import { mul } from '../../src/numeric/complex.ts';
import type { PublishedResult, Reading, Solved } from './result.ts';

export type PublishedPair = Pick<CoupledPair, 'kM' | 'kE'> & { resonance?: number; zero?: number };

const NO_PAIR: CoupledPair = { resonances: [Number.NaN, Number.NaN], kM: Number.NaN, kE: Number.NaN };

function compared(found: CoupledPair, network: Network, published: PublishedPair): PublishedResult[] {
  const { kM, kE, zero } = published;
  // A composite coupling resonates, and passes nothing, at f0·√(kM/kE).
  const resonance = published.resonance ?? (zero && zero / Math.sqrt(kM / kE));
  return [
    { quantity: 'Net coupling', published: netCoupling(published), found: netCoupling(found) },
    {
      quantity: 'Mean resonance, GHz',
      published: resonance && meanResonance({ resonances: [resonance, resonance], kM, kE }),
      found: meanResonance(found) / 1e9,
    },
    { quantity: 'kM', published: kM, found: found.kM },
    { quantity: 'kE', published: kE, found: found.kE },
    ...(zero ? [{ quantity: 'Zero, GHz', published: zero, found: transmissionZeros(network)[0] / 1e9 }] : []),
  ];
}

/** A pair with no feeds, from the two modes that its own ports show. */
export const closedPair =
  (band: Band, published: PublishedPair): Reading =>
  async (solve) => {
    const { network } = await solve(band);
    return compared(coupledPairOf(network) ?? NO_PAIR, network, published);
  };

/** A fed pair, by the dissertation's appendix B: from the even and odd reflections, with the planes where the feeds end. */
export function fedPair({ network, spec, planeBack }: Solved, published: PublishedPair): PublishedResult[] {
  const { structure, start } = estimateStructure(spec);
  const { shapes, ports, stack } = structure.build(start);
  const [strip] = shapes.filter((shape) => shape.kind === 'sheet').filter(({ part }) => part === 'feed');
  const length = ports[0].kind === 'stripline' ? strip.x1 - planeBack - ports[0].x : 0;
  const s = network.s.map((matrix, f) => {
    const angle = (4 * Math.PI * length) / wavelength(network.frequencies[f], stack.permittivity);
    return matrixOf(2, (key) => mul(matrix[key], { re: Math.cos(angle), im: Math.sin(angle) }));
  });
  try {
    const { center, resonators, couplings } = evenOddCircuit({ ...network, s }, network.frequencies[0]);
    const [ratio, { kL, kC }] = [center / resonators[0], couplings[0]];
    return compared(
      { resonances: [resonators[0], resonators[1]], kM: kL * ratio, kE: -kC / ratio },
      network,
      published,
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return compared(NO_PAIR, network, published);
  }
}
