import type { Band, Entry } from '../network/network.ts';
import { isKnown } from '../network/unmeasured.ts';
import type { Circuit } from '../synthesis/circuit.ts';

/** What is fitted. Plain data, so that a fit can be stored and picked up again. */
export interface FitSetup {
  target: Circuit;
  /** The passband. Its width sets the scale of every unknown. */
  band: Band;
  lossless: boolean;
  /** Mirror-image elements share one value. */
  symmetric: boolean;
  /** Whether next-nearest resonators may couple. */
  strays: boolean;
  /** The level down to which |S21| can be trusted. When given, the fit also follows the zeros deep in the stopband. */
  noiseFloor?: number;
  /** The entries that are left out. */
  unmeasured?: Entry[];
}

/** Whether the reflection at port 1, the transmission and the reflection at port 2 are fitted. */
export const partsFitted = ({ unmeasured = [] }: Pick<FitSetup, 'unmeasured'>): boolean[] =>
  (['s11', 's21', 's22'] as const).map((entry) => isKnown(entry, unmeasured));

/** The kinds of unknown, and the value of each. w is the fractional bandwidth, and u = f/f0 − 1. Code relies on their order. */
export enum TermKind {
  /** 2·ln(fi/f0)/w. */
  resonator,
  /** k/w, as are kC and stray. */
  kL,
  kC,
  /** The capacitive part of a composite coupling, whose net value is its kL term. A narrow band sees little but the net value. */
  tilt,
  stray,
  /** 1/(w·Qu), shared by all resonators. extraLoss is what one has on top. */
  loss,
  extraLoss,
  /** port and slope are p and s in 1/Qe = w·exp(p + s·u). */
  port,
  slope,
  /** The ports' mutual reactance. Their self reactance cannot be told from a feed's, and stays the target's. */
  sourceLoad,
  /** phase, delay and bend are the terms in 1, u/w and u² of a feed's one-way phase, and feedLoss is its one-way loss in neper. */
  phase,
  delay,
  bend,
  feedLoss,
}

/** One element of the model. Elements that are tied together share a slot in the vector of unknowns. */
export interface Term {
  kind: TermKind;
  /** Resonators, counted from 0; for the terms of a feed, both are its port, 0 or 1, and for sourceLoad the two ports. */
  i: number;
  j: number;
  slot: number;
  /** The element's value is this sign times the slot's. */
  sign: number;
}

/** The unknowns of a fit, and what each is expected to be before any data are seen. */
export interface FitModel extends FitSetup {
  order: number;
  /** The fractional bandwidth. */
  width: number;
  terms: Term[];
  /** The target, with ideal feeds. */
  prior: Float64Array;
  /** Moving an unknown by 1 from its prior costs as much as the root of this in rms |ΔS|. */
  stiffness: Float64Array;
  /** Moving an unknown by 1 from its prior also raises the squared misfit by this fraction of itself. */
  anchor: Float64Array;
}

/**
 * The rms |ΔS| that a unit of each kind must explain to be worth having. The circuit's own values are all but free.
 * The others can stand in for them (a stray for a resonator's frequency, for one), so they are held to zero.
 */
const PRIOR_WEIGHT: Partial<Record<TermKind, number>> = {
  [TermKind.stray]: 5e-2,
  [TermKind.extraLoss]: 5e-2,
  [TermKind.slope]: 5e-3,
  [TermKind.phase]: 0,
  [TermKind.bend]: 3e-3,
  [TermKind.feedLoss]: 1e-2,
};
const ALL_BUT_FREE = 1e-4;

/**
 * What the model cannot explain would push about the values that the data barely fix. They are held to the target in
 * proportion to that misfit, so data that the model fits exactly give exact values.
 */
const MISFIT_PULL = 0.3;

/** Whether the target gives a value for this kind. */
export const isDesigned = (kind: TermKind): boolean =>
  kind < TermKind.stray || kind === TermKind.port || kind === TermKind.sourceLoad;

/** The sign of the target's net coupling from resonator i (from 0) to the next. */
function mainLineSign({ couplings }: Circuit, i: number): number {
  const main = couplings.find(({ between }) => Math.min(...between) === i + 1 && Math.max(...between) === i + 2);
  return main && main.kL + main.kC < 0 ? -1 : 1;
}

/** The sign that each node must take for every main-line coupling of `circuit` to have the sign that it has in `like`. */
export function nodeSigns(circuit: Circuit, like?: Circuit): number[] {
  const signs = [1];
  for (let i = 0; i + 1 < circuit.resonators.length; i++) {
    signs.push(signs[i] * mainLineSign(circuit, i) * (like ? mainLineSign(like, i) : 1));
  }
  return signs;
}

/** The unknowns for the target's topology, with its feeds, its losses and its stray couplings. */
export function fitModelOf(setup: FitSetup): FitModel {
  const { target, band, lossless, symmetric } = setup;
  const order = target.resonators.length;
  const width = (band[1] - band[0]) / target.center;
  const signs = nodeSigns(target);
  const terms: Term[] = [];
  const slots = new Map<string, number>();
  const prior: number[] = [];
  const stiffness: number[] = [];
  const anchor: number[] = [];

  const add = (kind: TermKind, i: number, j: number, value = 0): void => {
    const last = kind >= TermKind.port ? 1 : order - 1;
    const [a, b] = symmetric && last - j < i ? [last - j, last - i] : [i, j];
    const key = kind === TermKind.loss ? 'loss' : `${kind} ${a} ${b}`;
    const sign = i === j || kind === TermKind.sourceLoad ? 1 : signs[i] * signs[j];
    const slot = slots.get(key) ?? slots.size;
    slots.set(key, slot);
    prior[slot] ??= sign * value;
    stiffness[slot] = (stiffness[slot] ?? 0) + (PRIOR_WEIGHT[kind] ?? ALL_BUT_FREE) ** 2;
    anchor[slot] = (anchor[slot] ?? 0) + (isDesigned(kind) ? MISFIT_PULL : 0);
    terms.push({ kind, i, j, slot, sign });
  };

  target.resonators.forEach((frequency, i) => {
    add(TermKind.resonator, i, i, (2 * Math.log(frequency / target.center)) / width);
    if (!lossless) for (const kind of [TermKind.loss, TermKind.extraLoss]) add(kind, i, i);
  });
  for (const { between, kL, kC } of target.couplings) {
    const [i, j] = [Math.min(...between) - 1, Math.max(...between) - 1];
    add(kL === 0 && kC !== 0 ? TermKind.kC : TermKind.kL, i, j, (kL + kC) / width);
    if (kL !== 0 && kC !== 0) add(TermKind.tilt, i, j, kC);
  }
  for (let i = 0; setup.strays && i + 2 < order; i++) {
    if (!terms.some((term) => term.i === i && term.j === i + 2)) add(TermKind.stray, i, i + 2);
  }
  target.externalQ.forEach((q, port) => {
    add(TermKind.port, port, port, -Math.log(q * width));
    for (const kind of [TermKind.slope, TermKind.phase, TermKind.delay, TermKind.bend]) add(kind, port, port);
    if (!lossless) add(TermKind.feedLoss, port, port);
  });
  if (target.sourceLoad) add(TermKind.sourceLoad, 0, 1, target.sourceLoad.mutual);
  return {
    ...setup,
    order,
    width,
    terms,
    prior: Float64Array.from(prior),
    stiffness: Float64Array.from(stiffness),
    anchor: Float64Array.from(anchor),
  };
}

/** The largest difference in any value that the target gives, in the units of the unknowns. */
export const circuitDistance = ({ terms }: FitModel, a: Float64Array, b: Float64Array): number =>
  Math.max(...terms.filter(({ kind }) => isDesigned(kind)).map(({ slot }) => Math.abs(a[slot] - b[slot])));

/** The term of one of some kinds at a resonator or a port, or between two. */
export const termOf = ({ terms }: FitModel, kinds: TermKind[], i: number, j = i): Term | undefined =>
  terms.find((term) => kinds.includes(term.kind) && term.i === Math.min(i, j) && term.j === Math.max(i, j));

/** The model without the pull toward the target that grows with the misfit. */
export const unanchored = (model: FitModel): FitModel => ({ ...model, anchor: model.anchor.map(() => 0) });
