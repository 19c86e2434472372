import type { Executor } from '../adapters/executors/executor.ts';
import { outputGuard } from '../adapters/files/output-file.ts';
import { loadSpec, type SpecSource } from '../adapters/files/spec-file.ts';
import { createOpenEms } from '../adapters/openems/solver.ts';
import { drawPart } from '../adapters/report/drawing/part.ts';
import { type DesignPlan, planDesign } from '../src/design/plan.ts';
import type { Settable } from '../src/spec/settings.ts';
import { checkSolverOptions, pauseFor, type SolverOptions, sizeLimits } from './with-solver.ts';

const idle: Executor = { run: () => Promise.reject(new Error('A dry run tried to solve.')) };

export interface PlanOptions extends Settable, SolverOptions {
  /** A path to draw the starting point into, as SVG. */
  drawing?: string;
}

/** The starting dimensions, mesh size and cost of a design. It needs no solver installed, and writes no more than the drawing. */
export async function plan(source: SpecSource, options: PlanOptions = {}): Promise<DesignPlan> {
  checkSolverOptions(options);
  const spec = await loadSpec(source, options.set);
  const { drawing } = options;
  const write = await outputGuard(source)(drawing, 'plot');
  const planned = await planDesign(spec, {
    ...createOpenEms({ executor: idle, command: 'openEMS', version: 'none', ...sizeLimits(options) }),
    pause: pauseFor(options.signal),
  });
  if (!write) return planned.plan;
  await write(drawPart(planned.part, [`${spec.name}: the starting point`]).text);
  return { ...planned.plan, drawing };
}
