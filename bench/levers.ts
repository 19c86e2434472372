import { availableParallelism } from 'node:os';
import { findOpenEms } from '../adapters/executors/find-solver.ts';
import { readFinishedRun } from '../jobs/finished-run.ts';
import { withSolver } from '../jobs/with-solver.ts';
import { runDesign } from '../src/design/design.ts';
import { withoutLoss } from '../src/design/outcome.ts';
import type { Network } from '../src/network/network.ts';
import { abs, scale, sub } from '../src/numeric/complex.ts';
import { norm } from '../src/numeric/linear.ts';
import type { Spec } from '../src/spec/spec.ts';
import type { SolveRequest } from '../src/structure/solver.ts';
import { type EvaluatorContext, MeshedEvaluator } from '../src/tuning/evaluator.ts';
import { MESH_STEP } from '../src/verdict/uncertainty.ts';
import { verificationRequest } from '../src/verdict/verification-request.ts';
import { plainSolve, ringDownTime } from './plain-solve.ts';
import { now, sizedWithGoal } from './sized.ts';

/** Wall time without a lever and with it, and what it changes in the answer. */
export interface Lever {
  name: string;
  without: number;
  with: number;
  error: string;
}

interface Timed<T> {
  value: T;
  seconds: number;
}

async function timed<T>(job: () => T | Promise<T>): Promise<Timed<T>> {
  const started = now();
  return { value: await job(), seconds: now() - started };
}

/** The quickest of three, because these take about a second each. */
async function quickest<T>(job: () => Promise<Timed<T>>): Promise<Timed<T>> {
  return [await job(), await job(), await job()].sort((a, b) => a.seconds - b.seconds)[0];
}

function leverOf(name: string, without: Timed<Network>, used: Timed<Network>, truth = without.value): Lever {
  const most = Math.max(...truth.s.map(({ s11 }, f) => Math.abs(abs(s11) - abs(used.value.s[f].s11))));
  return { name, without: without.seconds, with: used.seconds, error: `${most.toFixed(4)} in |S11|` };
}

/** Each lever of one solve, on a finished design with solid conductors. */
export async function solveLevers(spec: Spec): Promise<Lever[]> {
  const { command } = await findOpenEms();
  const threads = availableParallelism();
  return withSolver({}, async (solver) => {
    const context = await sizedWithGoal(spec, solver);
    const { design } = await runDesign(spec, { solver, report() {} });
    if (!design) throw new Error('The run ended without a design.');
    const at = (refine: number): SolveRequest => ({
      ...verificationRequest(withoutLoss(design), spec.response.passband),
      frequencies: context.goal.samples.fit,
      accuracy: { cell: design.mesh.cell, refine, grade: 'sizing' as const },
    });
    const ours = (request: SolveRequest, jobs = threads): Promise<Timed<Network>> =>
      quickest(() => withSolver({ jobs }, (fresh) => timed(async () => (await fresh.solve(request)).network)));
    const plain = (duration: number, wall: boolean): Promise<Timed<Network>> =>
      quickest(() => timed(() => plainSolve(at(MESH_STEP), { command, duration, wall }).network));
    const endless = { command, duration: 30 * context.sized.ringTime, wall: true };
    const [long, duration] = [plainSolve(at(MESH_STEP), endless), ringDownTime(at(MESH_STEP), endless)];
    const [whole, walled] = [await plain(duration, false), await plain(duration, true)];
    const { model } = at(MESH_STEP);
    const uncut = { ...model, mirror: { ...model.mirror, x: false } };
    // The solver would find the symmetry of a whole model too, unless one shape lies a nanometre off.
    const off = model.shapes.findIndex(({ role }) => role === 'patch');
    const shapes = model.shapes.map((shape, n) =>
      n === off && shape.kind === 'sheet' ? { ...shape, x1: shape.x1 + 1e-9 } : shape,
    );
    const unhalved = await ours({ ...at(MESH_STEP), model: { ...uncut, shapes } }, 1);
    const split = await ours({ ...at(MESH_STEP), model: uncut }, 1);
    const fine = { ...at(MESH_STEP ** 3), model: uncut };
    const [halves, sideBySide] = [await ours(at(MESH_STEP), 1), await ours(at(MESH_STEP))];
    return [
      leverOf('Magnetic wall on the long plane', whole, walled),
      leverOf('Ring-down to -50 dB, against an endless one', walled, walled, long.network),
      leverOf(
        'Short pulse and predicted ring-down',
        walled,
        { ...unhalved, seconds: unhalved.seconds / 2 },
        long.network,
      ),
      leverOf('Even and odd halves', unhalved, halves),
      leverOf('One run of a whole model, split into even and odd', unhalved, split),
      leverOf('One process on each core', halves, sideBySide),
      leverOf('Threads for a lone process, on the fourth mesh', await ours(fine, 1), await ours(fine)),
      leverOf('Coarsest mesh, against cells a third its size', await ours(at(3)), await ours(at(1))),
      await derivativeLever(context, design.dimensions),
    ];
  });
}

async function derivativeLever(context: EvaluatorContext, values: Record<string, number>): Promise<Lever> {
  const step = 2e-3;
  return withSolver({}, async (solver) => {
    const evaluator = new MeshedEvaluator({ ...context, solver }, context.sized.structure, 1);
    const x = evaluator.unknownsOf(values);
    const fields = await timed(() => evaluator.solve(x));
    const base = fields.value;
    const differences = await timed(() =>
      Promise.all(x.map((value, j) => evaluator.solve(x.with(j, value + step), base, false))),
    );
    const slopes = differences.value.map(({ network }) =>
      network.s.map(({ s11 }, f) => scale(sub(s11, base.network.s[f].s11), 1 / step)),
    );
    const misses = slopes.flatMap((column, j) =>
      column.map((slope, f) => abs(sub(slope, base.changes?.[j][f].s11 ?? slope))),
    );
    const error = `${((100 * norm(misses)) / norm(slopes.flat().map(abs))).toFixed(1)}% rms`;
    return {
      name: `${x.length} derivatives from the fields of one solve`,
      without: differences.seconds,
      with: fields.seconds,
      error,
    };
  });
}

/** The plates of a finished via model as a laminate, against a mesh line for each plate. */
export async function laminateLever(run: string): Promise<Lever> {
  const { design, spec } = await readFinishedRun(run);
  return withSolver({}, async (solver) => {
    const request = {
      ...verificationRequest(withoutLoss(design), spec.response.passband),
      accuracy: { cell: design.mesh.cell, refine: MESH_STEP, grade: 'sizing' as const },
    };
    // A plate with a list of holes is never laminated, even when the list is empty.
    const shapes = request.model.shapes.map((shape) => (shape.kind === 'sheet' ? { holes: [], ...shape } : shape));
    const solve = (each: SolveRequest): Promise<Timed<Network>> =>
      timed(async () => (await solver.solve(each)).network);
    return leverOf(
      'Via plates as a laminate',
      await solve({ ...request, model: { ...request.model, shapes } }),
      await solve(request),
    );
  });
}
