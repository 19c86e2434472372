import { lossDb } from '../network/network.ts';
import { hasCircuit, type Spec } from '../spec/spec.ts';
import { specOrder, synthesise } from '../synthesis/synthesise.ts';
import { orderWithin, STRAY_COST } from './loss-band.ts';
import { MESH_ALLOWANCE } from './refine-mesh.ts';

/** From the second mesh to the third a resonator moves by one or two thousandths of its frequency. */
const DETUNING = 1.5e-3;

/** A typical element of a Chebyshev prototype. A detuned resonator reflects this times its detuning over the bandwidth. */
const PROTOTYPE_ELEMENT = 1.3;

/** The verdict loses what the mesh moves, and then an uncertainty of 0.8 times that. */
const LOST_PER_MOVE = 1.8;

/** In dB. Tuning alone deepens a ripple by this much. */
const TUNED_DEPTH = 0.8;

/** In dB: the return loss that still passes once a finer mesh has detuned each resonator at random. */
export function returnLossForMesh({ response, accept }: Spec, order: number): number {
  const [low, high] = response.passband;
  const moved = (DETUNING * PROTOTYPE_ELEMENT * Math.sqrt(order * low * high)) / (high - low);
  const left = Math.max(0, 10 ** (-accept.returnLoss / 20) - LOST_PER_MOVE * moved);
  return Math.min(lossDb({ re: left, im: 0 }), accept.returnLoss + MESH_ALLOWANCE.mostReturnLoss);
}

/**
 * A narrow band or a high order is sized for a deeper ripple, as far as its masks allow. Tuning cannot do that later, since the
 * external Q hangs on the layer of the tap. A cavity has no tap.
 */
export function deepenedForMesh(spec: Spec): Spec {
  if (!hasCircuit(spec) || spec.structure.family === 'cavity' || spec.structure.family === 'custom') return spec;
  const { response } = spec;
  const order = specOrder(spec);
  const wanted = returnLossForMesh(spec, order) - response.returnLoss;
  if (wanted < TUNED_DEPTH) return spec;
  // Each dB of return loss costs the skirts one.
  const rooms = synthesise(spec).rejection.map(({ level, reached }) => reached - level - STRAY_COST);
  const deeper = Math.min(wanted, ...rooms);
  const returnLoss = Number((response.returnLoss + deeper).toFixed(1));
  const deepened = { ...spec, response: { ...response, order, returnLoss } };
  return deeper >= TUNED_DEPTH && orderWithin(deepened) ? deepened : spec;
}
