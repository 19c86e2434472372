import type { Model } from '../../geometry/model.ts';
import type { DesignRules } from '../../geometry/process.ts';
import { snapToGrid } from '../../geometry/snap.ts';
import { scale } from '../numeric/complex.ts';
import { norm } from '../numeric/linear.ts';
import type { Space } from '../tuning/step.ts';
import type { Sample } from '../tuning/tune.ts';
import type { Goal } from './goal.ts';
import type { Estimate, MeshRequest, SolveRequest, Solver } from './solver.ts';
import { type Brief, type Dimension, rounded, type Structure, type Values } from './structure.ts';

/** The change of an unknown from which a derivative is taken. The solver never sees it as a separate solve. */
const NUDGE = 1e-5;

/** A longer step plans its mesh afresh. A shorter one must never: the jump in the response would pass for its effect. */
const SHORT_STEP = 0.5;

/** Clearances are kept this many grid steps above the rules, so that rounding cannot break one. */
const ROUNDING_ROOM = 4;

export interface BenchContext {
  solver: Solver;
  brief: Brief;
  goal: Goal;
  rules: DesignRules;
}

/** One structure on one mesh, as the tuner sees it: a vector of scaled unknowns in, a response out. */
export class Bench {
  readonly structure: Structure;
  readonly refine: number;
  readonly space: Space;
  private readonly context: BenchContext;
  private readonly tuned: Required<Dimension>[];

  constructor(context: BenchContext, structure: Structure, refine: number) {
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
      slack: (x) => structure.slack(this.valuesOf(x)).map((slack) => (slack - ROUNDING_ROOM * grid) / (10 * minSpace)),
    };
  }

  unknownsOf(values: Values): number[] {
    return this.tuned.map(({ name, scale }) => values[name] / scale);
  }

  valuesOf(x: number[]): Values {
    return {
      ...this.context.brief.start,
      ...Object.fromEntries(this.tuned.map(({ name, scale }, j) => [name, x[j] * scale])),
    };
  }

  get mesh(): MeshRequest {
    return { cell: this.structure.cell, refine: this.refine };
  }

  estimate(x: number[]): Estimate {
    return this.context.solver.estimate(this.request(this.structure.build(this.valuesOf(x)), 'tuning'));
  }

  /** A short step keeps the cell counts of the point it comes from, so that the two responses differ by the step alone. */
  async solve(x: number[], withDerivatives: boolean, from?: Sample): Promise<Sample> {
    const model = this.structure.build(this.valuesOf(x));
    const request = this.request(model, 'tuning');
    const anchor = from && norm(x.map((value, j) => value - from.x[j])) < SHORT_STEP ? from.anchor : x;
    if (anchor !== x) request.mesh.like = this.structure.build(this.valuesOf(anchor));
    if (withDerivatives)
      request.variants = x.map((value, j) => this.structure.build(this.valuesOf(x.with(j, value + NUDGE))));
    const { network, changes } = await this.context.solver.solve(request);
    const perUnit = changes?.map((change) =>
      change.map(({ s11, s21, s12, s22 }) => ({
        s11: scale(s11, 1 / NUDGE),
        s21: scale(s21, 1 / NUDGE),
        s12: scale(s12, 1 / NUDGE),
        s22: scale(s22, 1 / NUDGE),
      })),
    );
    return { x, network, changes: perUnit, anchor };
  }

  /** Solves exactly the geometry that would be exported. */
  async verify(x: number[]): Promise<Sample & { values: Values; model: Model }> {
    const values = rounded(this.valuesOf(x), this.structure.dimensions, this.context.rules.grid);
    const model = snapToGrid(this.structure.build(values), this.context.rules.grid);
    const { network } = await this.context.solver.solve(this.request(model, 'verification'));
    const reached = this.unknownsOf(values);
    return { x: reached, anchor: reached, network, values, model };
  }

  private request(model: Model, purpose: 'tuning' | 'verification'): SolveRequest {
    const { goal, brief } = this.context;
    const frequencies = purpose === 'tuning' ? goal.tuningFrequencies : goal.verificationFrequencies;
    return { model, frequencies, mesh: this.mesh, purpose, ringTime: brief.ringTime };
  }
}
