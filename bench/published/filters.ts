import { halfPowerEdges, leastLoss, transmissionZeros } from '../../src/network/measures.ts';
import { type Band, linspace, lossDb, type Network } from '../../src/network/network.ts';
import type { Spec } from '../../src/spec/spec.ts';
import type { Circuit } from '../../src/synthesis/circuit.ts';
import { circuitResponse } from '../../src/synthesis/response.ts';
import { closedPair, fedPair, type PublishedPair } from './pairs.ts';
import type { PublishedResult, Reading } from './result.ts';

/** The band between the outermost points that reach a return loss, and the least return loss within it. */
function matchedBand({ frequencies, s }: Network, level: number, published: number): PublishedResult[] {
  const matched = s.flatMap(({ s11 }, f) => (lossDb(s11) >= level ? [f] : []));
  const [first, last] = [matched[0], matched[matched.length - 1]];
  const ripple = Math.min(...s.slice(first, last + 1).map(({ s11 }) => lossDb(s11)));
  return [
    { quantity: `Width at ${level} dB, GHz`, published, found: (frequencies[last] - frequencies[first]) / 1e9 },
    { quantity: 'Least return loss within it, dB', published: level, found: matched.length > 0 ? ripple : Number.NaN },
  ];
}

const twoPole =
  (band: Band, published: PublishedPair, width?: number): Reading =>
  async (solve) => {
    const solved = await solve(band);
    return [...fedPair(solved, published), ...(width ? matchedBand(solved.network, 18, width) : [])];
  };

const threePole =
  (width: number): Reading =>
  async (solve) => {
    const { network } = await solve([3, 9]);
    const matches = linspace(3, 9 - width, 301).map(
      (low) => leastLoss(network, ['s11'], [low * 1e9, (low + width) * 1e9]) ?? 0,
    );
    return [
      {
        quantity: `Return loss over the best ${width} GHz, dB`,
        published: 20,
        isLimit: true,
        found: Math.max(...matches),
      },
    ];
  };

/** The dissertation prints this circuit, and says that its HFSS response agrees with it. */
const RIDGE_CIRCUIT: Circuit = {
  center: 7.28e9,
  resonators: [7.5576, 7.5493, 7.4559, 7.447, 7.4559, 7.5493, 7.5576].map((gigahertz) => gigahertz * 1e9),
  externalQ: [2.3475, 2.3475],
  couplings: [0.3464, 0.2429, 0.2297, 0.2297, 0.2429, 0.3464].map((kL, i) => ({ between: [i + 1, i + 2], kL, kC: 0 })),
};

/** Equation 4.9, of which the same is said. */
const MEASURED_CIRCUIT: Circuit = {
  center: 10e9,
  resonators: [9.2168, 9.646, 10.5804, 10.7863].map((gigahertz) => gigahertz * 1e9),
  externalQ: [3.3329, 3.5216],
  couplings: [
    { between: [1, 2], kL: 0.1186, kC: -0.3991 },
    { between: [2, 3], kL: 0.19, kC: 0 },
    { between: [3, 4], kL: 0.4746, kC: -0.2077 },
  ],
};

/** The shifts, as factors, among which the best match is sought. */
const SHIFTS = linspace(0.9, 1.1, 401);

const edgesOf = (network: Network, passband: Band): number[] =>
  halfPowerEdges(network, passband).map((edge = Number.NaN) => edge / 1e9);

function againstCircuit(network: Network, circuit: Circuit, passband: Band): PublishedResult[] {
  const ideal = circuitResponse(circuit, network.frequencies);
  const matchAt = (response: Network, shift: number): number =>
    leastLoss(response, ['s11'], [passband[0] * shift, passband[1] * shift]) ?? 0;
  const shift = SHIFTS.reduce((best, other) => (matchAt(network, other) > matchAt(network, best) ? other : best));
  const [published, found] = [ideal, network].map((response) => [...edgesOf(response, passband), matchAt(response, 1)]);
  const quantities = ['Lower 3 dB edge, GHz', 'Upper 3 dB edge, GHz', 'Return loss in the passband, dB'];
  return [
    ...quantities.map((quantity, n) => ({ quantity, published: published[n], found: found[n] })),
    { quantity: 'The same at its best shift, dB', published: published[2], found: matchAt(network, shift) },
    { quantity: 'That shift, %', found: 100 * (shift - 1) },
    ...transmissionZeros(ideal).map((zero) => ({
      quantity: 'Zero, GHz',
      published: zero / 1e9,
      found: transmissionZeros(network).sort((a, b) => Math.abs(a - zero) - Math.abs(b - zero))[0] / 1e9,
    })),
  ];
}

/** Printed metal as thick as the tape presets have it, sunk into the tape. */
const withThickMetal = (spec: Spec): Spec => ({
  ...spec,
  process: spec.process && { ...spec.process, metalThickness: 10e-6 },
});

const measured: Reading = async (solve) => {
  const [sweep, passband]: Band[] = [
    [4, 17],
    [8.55e9, 11.45e9],
  ];
  const [thin, thick] = [(await solve(sweep)).network, (await solve(sweep, withThickMetal)).network];
  const [before, after] = [thin, thick].map((network) => edgesOf(network, passband));
  const moved = (1000 * (before[0] + before[1] - after[0] - after[1])) / 2;
  return [
    ...againstCircuit(thin, MEASURED_CIRCUIT, passband),
    { quantity: 'Fall of the centre with 10 µm of metal, MHz', published: 500, found: moved },
  ];
};

export const FILTER_FIGURES: Record<string, Reading> = {
  '4.1': closedPair([2.5, 5.5], { resonance: 3.8623, kM: 0.2813, kE: -0.0197 }),
  '4.2': closedPair([2.5, 5.5], { resonance: 3.8379, kM: -0.2756, kE: 0.0516 }),
  '4.3': closedPair([2.5, 5.5], { resonance: 4.2131, kM: 0.0412, kE: 0.155 }),
  '4.4': closedPair([1.8, 4.5], { resonance: 2.9222, kM: -0.0093, kE: 0.2709 }),
  '4.13': async (solve) => againstCircuit((await solve([4.5, 10])).network, RIDGE_CIRCUIT, [5.78e9, 8.78e9]),
  '4.16a': twoPole([6, 17], { kM: 0.3097, kE: -0.0278 }, 1.75),
  '4.16b': twoPole([6, 17], { kM: -0.2971, kE: 0.0425 }, 1.94),
  '4.16c': twoPole([6, 17], { kM: -0.2984, kE: 0.0583 }, 2.12),
  '4.19a': threePole(1.1),
  '4.19b': threePole(1.55),
  '4.19c': threePole(1.74),
  '4.21': twoPole([3, 16], { zero: 5.85, kM: 0.1119, kE: 0.3163 }),
  '4.23': twoPole([4, 18], { zero: 15.41, kM: 0.5286, kE: 0.2238 }),
  '4.26': measured,
};
