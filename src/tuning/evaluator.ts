import type { Model } from '../../geometry/model.ts';
import type { DesignRules } from '../../geometry/process.ts';
import { SAME_LENGTH } from '../../geometry/rect.ts';
import { snapToGrid } from '../../geometry/snap.ts';
import { scaled } from '../network/matrix.ts';
import { type ModalModel, modalResponseOf } from '../network/modal.ts';
import type { Network, SMatrix } from '../network/network.ts';
import { distance, stepBetween } from '../numeric/linear.ts';
import type { SizedStructure } from '../structure/family.ts';
import type { Accuracy, Estimate, SolveRequest, Solver } from '../structure/solver.ts';
import {
  type Dimension,
  type DimensionValues,
  type ParametricStructure,
  roundedToGrid,
} from '../structure/structure.ts';
import type { TuningGoal } from './goal.ts';
import { roundedTogether } from './rounding.ts';
import type { SearchSpace, SolvedPoint } from './step.ts';
import { BORROWED_ERROR, linearSurrogate, type Modes, modalSurrogate } from './surrogate.ts';

/** The change of an unknown from which a derivative is taken. It moves mesh lines, and costs no solve of its own. */
const NUDGE = 1e-5;

/**
 * In scaled unknowns. A shorter step keeps its cell counts, because a new count makes the response jump, and the jump
 * would be taken for the effect of the step. A longer one is meshed afresh.
 */
const SHORT_STEP = 0.5;

/** Clearances are kept this many grid steps above the rules, so that rounding cannot break one. */
const ROUNDING_ROOM = 4;

/** A clearance of this many least spaces counts as one unit, which makes it of a size with the unknowns. */
const LARGE_CLEARANCE = 10;

const perUnit = (changes: SMatrix[][]): SMatrix[][] =>
  changes.map((change) => change.map((matrix) => scaled(matrix, 1 / NUDGE)));

function modesOf(modal: ModalModel, frequencies: number[]): Modes {
  const responseWith = modalResponseOf(modal, frequencies);
  return (step) => {
    const { s, changes } = responseWith(step.map((move) => move / NUDGE));
    return { s, changes: () => perUnit(changes()) };
  };
}

/** What every mesh of one structure has in common. */
export interface EvaluatorContext {
  solver: Solver;
  sized: SizedStructure;
  goal: TuningGoal;
  rules: DesignRules;
  /** Whether solves may stop while a sharp resonance still rings. */
  isRough?: boolean;
}

/** One structure on one mesh, as the tuner sees it: a vector of scaled unknowns in, a response out. */
export class MeshedEvaluator {
  readonly structure: ParametricStructure;
  readonly refine: number;
  readonly space: SearchSpace;
  private readonly context: EvaluatorContext;
  private readonly tuned: (Dimension & { scale: number })[];

  constructor(context: EvaluatorContext, structure: ParametricStructure, refine: number) {
    this.context = context;
    this.structure = structure;
    this.refine = refine;
    this.tuned = structure.dimensions.flatMap(({ scale, ...rest }) =>
      scale && rest.max > rest.min ? [{ ...rest, scale }] : [],
    );
    const { minSpace, grid } = context.rules;
    this.space = {
      lower: this.tuned.map(({ min, scale }) => min / scale),
      upper: this.tuned.map(({ max, scale }) => max / scale),
      slack: (x) => {
        const values = this.valuesOf(x);
        return [...structure.slack(values), ...(structure.meshSlack?.(values) ?? [])].map(
          (slack) => (slack - ROUNDING_ROOM * grid) / (LARGE_CLEARANCE * minSpace),
        );
      },
    };
  }

  unknownsOf(values: DimensionValues): number[] {
    return this.tuned.map(({ name, scale }) => values[name] / scale);
  }

  valuesOf(x: number[]): DimensionValues {
    const values = { ...this.context.sized.start };
    for (const [j, { name, scale }] of this.tuned.entries()) values[name] = x[j] * scale;
    for (const { name, sameAs } of this.structure.dimensions) if (sameAs) values[name] = values[sameAs];
    return values;
  }

  get mesh(): Accuracy {
    return { cell: this.structure.cell, refine: this.refine };
  }

  estimate(x: number[], lossy?: boolean): Estimate {
    return this.context.solver.estimate({ ...this.request(this.structure.build(this.valuesOf(x)), 'tuning'), lossy });
  }

  /**
   * A short step keeps the cell counts of the point it comes from, so that the two responses differ by the step alone. A solve
   * with no derivatives takes that point's surrogate over.
   */
  async solve(x: number[], from?: SolvedPoint, withDerivatives = true): Promise<SolvedPoint> {
    const modelAt = (at: number[]): Model => this.structure.build(this.valuesOf(at));
    const request = this.request(modelAt(x), 'tuning');
    const anchor = from && distance(x, from.x) < SHORT_STEP ? from.anchor : x;
    if (anchor !== x) request.accuracy.like = modelAt(anchor);
    if (withDerivatives) request.variants = x.map((value, j) => modelAt(x.with(j, value + NUDGE)));
    const { network, changes: nudged, modal } = await this.context.solver.solve(request);
    if (from && !nudged)
      return { x, network, anchor, surrogate: from.surrogate.alignedTo(stepBetween(from.x, x), network) };

    const changes = perUnit(nudged ?? []);
    const surrogate =
      (modal && modalSurrogate(network, modesOf(modal, network.frequencies), x.length)) ??
      linearSurrogate(network, changes, this.context.goal.smallAt);
    return { x, network, anchor, changes, surrogate };
  }

  /** The dimensions on the manufacturing grid. With a point `near` them, they are rounded so as to change its match least. */
  onGrid(x: number[], near?: SolvedPoint): DimensionValues {
    const { grid } = this.context.rules;
    const rounded = (at: number[]): DimensionValues =>
      roundedToGrid(this.valuesOf(at), this.structure.dimensions, grid);
    const nearest = rounded(x);
    if (!near || x.length === 0) return nearest;
    // Snapping the shapes themselves may take one more grid step of a clearance.
    const least = this.structure.slack(nearest).map((slack) => Math.min(slack, 2 * grid) - SAME_LENGTH);
    const isAllowed = (at: number[]): boolean =>
      at.every((value, j) => value >= this.space.lower[j] - 1e-9 && value <= this.space.upper[j] + 1e-9) &&
      this.structure.slack(this.valuesOf(at)).every((slack, n) => slack >= least[n]);
    const steps = this.tuned.map(({ scale }) => (2 * grid) / scale);
    const { network, changes } = near.surrogate.after(stepBetween(near.x, x));
    const columns = this.context.goal.reflections.columns(network, changes());
    if (columns[0].length === 0) return nearest;
    const problem = { x, nearest: this.unknownsOf(nearest), steps, columns, isAllowed };
    return rounded(roundedTogether({ ...problem, derivativeError: BORROWED_ERROR }));
  }

  /** Solves exactly the geometry that would be exported. */
  async verify(values: DimensionValues): Promise<{ model: Model; network: Network }> {
    const model = snapToGrid(this.structure.build(values), this.context.rules.grid);
    const { network } = await this.context.solver.solve(this.request(model, 'verification'));
    return { model, network };
  }

  private request(model: Model, purpose: 'tuning' | 'verification'): SolveRequest {
    const { goal, sized, isRough } = this.context;
    const frequencies = purpose === 'tuning' ? goal.samples.tuning : goal.samples.verification;
    const accuracy: Accuracy = isRough ? { ...this.mesh, grade: 'survey' } : this.mesh;
    return { model, frequencies, accuracy, purpose, ringTime: sized.ringTime };
  }
}
