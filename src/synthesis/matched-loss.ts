import { dissipatedShare } from '../network/dissipation.ts';
import { inBand } from '../network/measures.ts';
import type { Band, Network } from '../network/network.ts';
import { bisect } from '../numeric/bisect.ts';
import type { Circuit } from './circuit.ts';
import { circuitResponse } from './response.ts';

/** Enough frequencies for a mean over a passband. */
const MOST_POINTS = 200;
const HIGHEST_Q = 1e7;

/** The unloaded Q at which a circuit dissipates as much in its passband as the data do. */
export function matchingQ(circuit: Circuit, data: Network, passband: Band): number {
  const inside = data.frequencies.filter((frequency) => inBand(frequency, passband));
  const frequencies = inside.filter((_, f) => f % Math.ceil(inside.length / MOST_POINTS) === 0);
  const wanted = dissipatedShare(data, passband);
  const lacking = (logQ: number): number =>
    wanted - dissipatedShare(circuitResponse(circuit, frequencies, { unloadedQ: Math.exp(logQ) }), passband);
  // Under the loaded Q, more loss reflects the power in place of taking it in.
  const loadedQ = circuit.center / (passband[1] - passband[0]);
  return Math.exp(bisect(lacking, Math.log(loadedQ), Math.log(HIGHEST_Q), 1e-9));
}
