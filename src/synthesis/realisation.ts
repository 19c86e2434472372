import type { Characteristic } from './approximation.ts';
import type { Circuit } from './circuit.ts';

export type Route = 'matrix' | 'cascade' | 'optimisation';

export interface Realisation {
  circuit: Circuit;
  characteristic: Characteristic;
  route: Route;
  /** The largest difference in |S11| or |S21| between the circuit and the polynomials. Never above 1e-8. */
  deviation: number;
  /** What the user should know about this circuit, in sentences. */
  notes: string[];
}
