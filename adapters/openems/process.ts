import { join } from 'node:path';
import { SolverError } from '../../src/errors.ts';
import type { SolveRequest } from '../../src/structure/solver.ts';
import { costOf } from './cost.ts';
import { type FieldBasis, fieldBasis } from './fields/basis.ts';
import { loadReader, withSnapshots } from './fields/dump.ts';
import type { Region } from './fields/energies.ts';
import { checkExit, jobOf, type Launcher } from './job.ts';
import { type Grid, gridOf, type Half } from './mesh/grid.ts';
import type { Mesh } from './mesh/mesh.ts';
import { adapterFor } from './ports/adapters.ts';
import { readFieldRows, readProbes } from './probes.ts';
import { pulseFor } from './pulse.ts';
import { type PortRecord, settlingTest } from './record.ts';
import { SENSORS, sensorProperties } from './sensors.ts';
import { documentOf } from './xml/document.ts';
import { fieldDump, turned } from './xml/elements.ts';

/** What one solver process found. */
export interface ProcessResult extends PortRecord {
  half: Half;
  grid: Grid;
  /** The lines between the ports' reference planes. */
  region: Region;
  fields?: FieldBasis;
  seconds: number;
}

const DUMP = 'field';

/** A trapped resonance may ring for ever. By now a survey has found where it lies. */
const SURVEY_PERIODS = 60;

/** Drives one port of one half of a model. */
export function runProcess(
  launcher: Launcher,
  request: SolveRequest,
  mesh: Mesh,
  half: Half,
  driven: number,
): Promise<ProcessResult> {
  const { model, frequencies } = request;
  const grid = gridOf(mesh, half);
  const ports = mesh.scene.ports.map(adapterFor);
  const region: Region = {
    min: [0, 0, 0],
    max: [grid.lines[0].length - 1, grid.lines[1].length - 1, grid.lines[2].length - 1],
  };
  for (const port of ports) port.bound(grid, region);
  const pulse = pulseFor(frequencies);
  const cost = costOf(request, mesh);
  const wantsFields = Boolean(request.variants?.length);
  const properties = ports.flatMap((port, index) => port.properties(grid, index === driven));
  properties.push(...sensorProperties(grid, region));
  if (wantsFields) properties.push(fieldDump(DUMP, grid.box(region.min, region.max)));
  const loss = request.lossy ? { frequency: request.lossFrequency ?? pulse.center } : undefined;
  const xml = documentOf({ model, grid, pulse, step: cost.step, maxSteps: cost.maxSteps, properties, loss });

  const probes = ports.flatMap((port) => port.probes);
  let unsettledAt = frequencies;
  const test = settlingTest({
    frequencies,
    pulseDuration: pulse.duration,
    driven,
    survey: request.survey ? { longest: pulse.duration + SURVEY_PERIODS / pulse.center } : undefined,
    onUnsettled(found) {
      unsettledAt = found;
    },
    wavesOf(spectra, frequency) {
      const unread = [...spectra];
      return ports.map((port) => port.waves(grid, unread.splice(0, port.probes.length), frequency));
    },
  });
  const field: Float64Array[] = [];
  const recordIn = (directory: string): PortRecord | undefined => {
    field.push(...readFieldRows(directory, SENSORS, field.length));
    return test.recordOf(readProbes(directory, probes), field);
  };
  let settled: PortRecord | undefined;
  const job = {
    ...jobOf(launcher, xml, frequencies, cost),
    async hasEnough(directory: string): Promise<boolean> {
      if (wantsFields) await loadReader();
      if (!test.isDue(readProbes(directory, probes.slice(0, 1))[0].times)) return false;
      try {
        settled = recordIn(directory);
        return settled !== undefined;
      } catch {
        // Waiting does not mend a broken record. The same error is raised again once the process has ended.
        return true;
      }
    },
  };
  return launcher.executor.run(job, async (finished) => {
    checkExit(finished);
    const record = settled ?? recordIn(finished.directory);
    if (!record)
      throw unsettled(readProbes(finished.directory, probes)[0].times.at(-1) ?? 0, cost.longest, unsettledAt);
    const run: ProcessResult = { ...record, half, grid, region, seconds: finished.seconds };
    if (!wantsFields) return run;
    const drive = record.waves.map((waves) => waves[driven].a);
    const lines = turned(region.max.map((last, axis) => last - region.min[axis] + 1));
    const fields = await withSnapshots(
      join(finished.directory, `${DUMP}.h5`),
      record.ringDown.rows,
      lines,
      (snapshots) => fieldBasis(snapshots, record.ringDown, frequencies, drive),
    );
    return { ...run, fields };
  });
}

function unsettled(reached: number, longest: number, unsettledAt: number[]): SolverError {
  const nanoseconds = (reached * 1e9).toPrecision(3);
  if (reached < 0.5 * longest) {
    return new SolverError(
      'truncated',
      `The port signals end early, at ${nanoseconds} ns. Check that the disk is not full.`,
    );
  }
  const ends = [unsettledAt[0], unsettledAt[unsettledAt.length - 1]].map((frequency) =>
    (frequency / 1e9).toPrecision(4),
  );
  return new SolverError(
    'unsettled',
    `After ${nanoseconds} ns the part still rings at ${[...new Set(ends)].join(' to ')} GHz, in a resonance that its ports ` +
      'hardly load. Leave those frequencies out of the sweep or the masks, or make the housing smaller.',
  );
}
