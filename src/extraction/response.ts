import { entriesOf, matrixOf } from '../network/matrix.ts';
import type { Entry, Network, SMatrix } from '../network/network.ts';
import { abs, complex, div, mul, polar, scale, sub } from '../numeric/complex.ts';
import { type FitSetup, fitModelOf } from './model.ts';
import { NodalCircuit } from './nodal.ts';
import { type FittedValues, stateOf } from './values.ts';

/** The response of a fit, with its strays, feeds and loss. */
export function fittedResponse(fit: FittedValues & { setup: FitSetup }, frequencies: number[]): SMatrix[] {
  const model = fitModelOf(fit.setup);
  const { x } = stateOf(model, fit);
  const circuit = new NodalCircuit(model);
  return frequencies.map((frequency) => {
    circuit.solve(x, frequency / model.target.center);
    const feeds = feedFactors(fit, frequency);
    return matrixOf(2, (key, row, column) => {
      const at = 2 * (row + column);
      return mul(complex(circuit.s[at], circuit.s[at + 1]), feeds[key]);
    });
  });
}

/** The data as they would be at the end resonators. */
export function withoutFeeds(network: Network, fit: FittedValues): Network {
  const s = network.s.map((matrix, k) => {
    const feeds = feedFactors(fit, network.frequencies[k]);
    return matrixOf(2, (key) => div(matrix[key], feeds[key]));
  });
  return { ...network, s };
}

function feedFactors({ circuit: { center }, feeds, polarity }: FittedValues, frequency: number): SMatrix {
  const offset = frequency - center;
  const oneWay = feeds.map(({ phase, delay, bend, loss }) =>
    polar(Math.exp(-loss), -(phase + 2 * Math.PI * offset * delay + bend * (offset / center) ** 2)),
  );
  return matrixOf(2, (_, row, column) => scale(mul(oneWay[row], oneWay[column]), row === column ? 1 : polarity));
}

export function rmsDifference(a: SMatrix[], b: SMatrix[], unmeasured: Entry[] = []): number {
  const entries = entriesOf(2).filter((entry) => !unmeasured.includes(entry));
  let sum = 0;
  for (let k = 0; k < a.length; k++) for (const entry of entries) sum += abs(sub(a[k][entry], b[k][entry])) ** 2;
  return Math.sqrt(sum / (entries.length * a.length));
}
