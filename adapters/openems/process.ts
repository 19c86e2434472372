import { join } from 'node:path';
import type { Point } from '../../geometry/model.ts';
import { isSurveyed } from '../../src/structure/solver.ts';
import type { PlannedSolve } from './cost.ts';
import { type FieldBasis, fieldBasis } from './fields/basis.ts';
import { loadReader, withSnapshots } from './fields/dump.ts';
import type { Region } from './fields/energies.ts';
import { partOfField } from './fields/image.ts';
import { checkExit, jobOf, type Launcher } from './job.ts';
import { listenerOf } from './listener.ts';
import { lossOf } from './loss-tangent.ts';
import { MATCHED_CELLS } from './mesh/domain.ts';
import { type Grid, gridOf, type Half } from './mesh/grid.ts';
import { PARITIES } from './mesh/image.ts';
import { adapterFor } from './ports/adapters.ts';
import { middleOf, pulseFor } from './pulse.ts';
import type { PortRecord } from './record.ts';
import { fieldSensors, pairedSensors } from './sensors.ts';
import { documentOf } from './xml/document.ts';
import { fieldDump, turned } from './xml/elements.ts';

/** What one drive of a model gives. */
export interface ProcessResult extends PortRecord {
  half: Half;
  grid: Grid;
  /** The lines between the ports' reference planes. */
  region: Region;
  fields?: FieldBasis;
}

const DUMP = 'field';

/** A trapped resonance may ring for ever. By now a survey has found where it lies. */
const SURVEY_PERIODS = 60;

/** Drives one port of one half of a model. Of a whole one that is its own image, that gives an even and an odd run. */
export function runProcess(
  launcher: Launcher,
  { request, mesh, cost }: PlannedSolve,
  half: Half,
  driven: number,
): Promise<{ runs: ProcessResult[]; seconds: number }> {
  const { model, frequencies } = request;
  const grid = gridOf(mesh, half);
  const ports = mesh.scene.ports.map(adapterFor);
  const beyond = (axis: number, side: number): number => (grid.walls[axis][side] === 'matched' ? MATCHED_CELLS : 0);
  const region: Region = {
    min: grid.lines.map((_, axis) => beyond(axis, 0)) as Point,
    max: grid.lines.map(({ length }, axis) => length - 1 - beyond(axis, 1)) as Point,
    without: [],
  };
  for (const port of ports) port.bound(grid, region);
  const pulse = pulseFor(request);
  const wantsFields = Boolean(request.variants?.length);
  const properties = ports.flatMap((port, index) => port.properties(grid, index === driven));
  const { image } = cost;
  const sensors = image ? pairedSensors(grid, region, image) : fieldSensors(grid, region);
  properties.push(...sensors.properties);
  if (wantsFields) properties.push(fieldDump(DUMP, grid.box(region.min, region.max)));
  const loss = lossOf(request);
  const xml = documentOf({ model, grid, pulse, step: cost.step, maxSteps: cost.maxSteps, properties, loss });

  const probes = ports.flatMap((port) => port.probes);
  const listener = listenerOf(probes, sensors, {
    frequencies,
    pulseDuration: pulse.duration,
    driven,
    loss,
    survey: {
      has: (frequency) => isSurveyed(request.accuracy, frequency),
      longest: pulse.duration + SURVEY_PERIODS / middleOf(frequencies),
    },
    wavesOf(spectra, frequency) {
      const unread = [...spectra];
      return ports.map((port) => port.waves(grid, unread.splice(0, port.probes.length), frequency));
    },
  });
  const job = {
    ...jobOf(launcher, xml, frequencies, cost),
    async hasEnough(directory: string): Promise<boolean> {
      if (wantsFields) await loadReader();
      return listener.hasEnough(directory);
    },
  };
  return launcher.executor.run(job, async (finished) => {
    checkExit(finished);
    const { directory, seconds } = finished;
    const runs = listener
      .recordsIn(directory, cost.longest)
      .map((record): ProcessResult => ({ ...record, half, grid, region }));
    if (!wantsFields) return { runs, seconds };
    const lines = turned(region.max.map((last, axis) => last - region.min[axis] + 1));
    const rows = Math.max(...runs.map(({ ringDown }) => ringDown.rows));
    await withSnapshots(join(directory, `${DUMP}.h5`), rows, lines, (all) => {
      for (const [n, run] of runs.entries()) {
        const snapshots = { ...all, count: run.ringDown.rows };
        const part = image && partOfField(region, image, PARITIES[n]);
        const drive = run.waves.map((waves) => waves[driven].a);
        run.fields = fieldBasis(snapshots, run.ringDown, frequencies, drive, part);
      }
    });
    return { runs, seconds };
  });
}
