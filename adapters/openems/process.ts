import { join } from 'node:path';
import { SolverError } from '../../src/errors.ts';
import { add, type Complex, scale } from '../../src/numeric/complex.ts';
import type { SolveRequest } from '../../src/structure/solver.ts';
import { costOf } from './cost.ts';
import { type FieldBasis, fieldBasis } from './fields/basis.ts';
import { loadReader, withSnapshots } from './fields/dump.ts';
import type { Region } from './fields/energies.ts';
import { partOfField } from './fields/image.ts';
import { checkExit, jobOf, type Launcher } from './job.ts';
import { type Grid, gridOf, type Half } from './mesh/grid.ts';
import type { Mesh } from './mesh/mesh.ts';
import { adapterFor } from './ports/adapters.ts';
import type { Waves } from './ports/port.ts';
import { probeReader } from './probes.ts';
import { middleOf, pulseFor } from './pulse.ts';
import { type PortRecord, settlingTest } from './record.ts';
import { fieldSensors, pairedSensors, partOfRows } from './sensors.ts';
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
  request: SolveRequest,
  mesh: Mesh,
  half: Half,
  driven: number,
): Promise<{ runs: ProcessResult[]; seconds: number }> {
  const { model, frequencies } = request;
  const grid = gridOf(mesh, half);
  const ports = mesh.scene.ports.map(adapterFor);
  const region: Region = {
    min: [0, 0, 0],
    max: [grid.lines[0].length - 1, grid.lines[1].length - 1, grid.lines[2].length - 1],
  };
  for (const port of ports) port.bound(grid, region);
  const pulse = pulseFor(request);
  const cost = costOf(request, mesh);
  const wantsFields = Boolean(request.variants?.length);
  const properties = ports.flatMap((port, index) => port.properties(grid, index === driven));
  const { image } = cost;
  const sensors = image ? pairedSensors(grid, region, image) : fieldSensors(grid, region);
  properties.push(...sensors.properties);
  if (wantsFields) properties.push(fieldDump(DUMP, grid.box(region.min, region.max)));
  const loss = request.lossy ? { frequency: request.lossFrequency ?? middleOf(frequencies) } : undefined;
  const xml = documentOf({ model, grid, pulse, step: cost.step, maxSteps: cost.maxSteps, properties, loss });

  const probes = ports.flatMap((port) => port.probes);
  const wavesOf = (spectra: Complex[], frequency: number): Waves[] => {
    const unread = [...spectra];
    return ports.map((port) => port.waves(grid, unread.splice(0, port.probes.length), frequency));
  };
  const survey = request.survey ? { longest: pulse.duration + SURVEY_PERIODS / middleOf(frequencies) } : undefined;
  // The even and the odd part of a field have half its modes each, which a much shorter record tells apart.
  const parts = (image ? [1, -1] : [0]).map((parity) => ({
    parity,
    test: settlingTest({
      frequencies,
      pulseDuration: pulse.duration,
      driven,
      survey,
      isFieldAlone: parity !== 0,
      wavesOf: parity ? (...at) => partOfWaves(wavesOf(...at), parity) : wavesOf,
    }),
  }));
  const [readPorts, readClock] = [probeReader(probes), probeReader(probes.slice(0, 1))];
  const recordsIn = (directory: string): PortRecord[] | undefined => {
    const [signals, field] = [readPorts(directory), sensors.read(directory)];
    const records = parts.map(({ parity, test }) => test.recordOf(signals, parity ? partOfRows(field, parity) : field));
    return records.every((record) => record !== undefined) ? records : undefined;
  };
  const job = {
    ...jobOf(launcher, xml, frequencies, cost),
    async hasEnough(directory: string): Promise<boolean> {
      if (wantsFields) await loadReader();
      const [{ times }] = readClock(directory);
      if (!parts.some(({ test }) => test.isDue(times))) return false;
      try {
        return recordsIn(directory) !== undefined;
      } catch {
        // Waiting does not mend a broken record. The same error is raised again once the process has ended.
        return true;
      }
    },
  };
  return launcher.executor.run(job, async (finished) => {
    checkExit(finished);
    const { directory, seconds } = finished;
    const records = recordsIn(directory);
    if (!records) {
      const ringing = parts.flatMap(({ test }) => test.unsettledAt());
      throw unsettled(readPorts(directory)[0].times.at(-1) ?? 0, cost.longest, ringing);
    }
    const runs = records.map((record): ProcessResult => ({ ...record, half, grid, region }));
    if (!wantsFields) return { runs, seconds };
    const lines = turned(region.max.map((last, axis) => last - region.min[axis] + 1));
    const rows = Math.max(...runs.map(({ ringDown }) => ringDown.rows));
    await withSnapshots(join(directory, `${DUMP}.h5`), rows, lines, (all) => {
      for (const [n, run] of runs.entries()) {
        const snapshots = { ...all, count: run.ringDown.rows };
        const part = image && partOfField(region, image, parts[n].parity);
        const drive = run.waves.map((waves) => waves[driven].a);
        run.fields = fieldBasis(snapshots, run.ringDown, frequencies, drive, part);
      }
    });
    return { runs, seconds };
  });
}

/** The waves of the even (+1) or odd (−1) part of a run, doubled. */
function partOfWaves([one, two]: Waves[], parity: number): Waves[] {
  const [a, b] = [add(one.a, scale(two.a, parity)), add(one.b, scale(two.b, parity))];
  return [
    { a, b },
    { a: scale(a, parity), b: scale(b, parity) },
  ];
}

function unsettled(reached: number, longest: number, unsettledAt: number[]): SolverError {
  const nanoseconds = (reached * 1e9).toPrecision(3);
  if (reached < 0.5 * longest) {
    return new SolverError(
      'truncated',
      `The port signals end early, at ${nanoseconds} ns. Check that the disk is not full.`,
    );
  }
  const ends = [Math.min(...unsettledAt), Math.max(...unsettledAt)].map((frequency) =>
    (frequency / 1e9).toPrecision(4),
  );
  return new SolverError(
    'unsettled',
    `After ${nanoseconds} ns the part still rings at ${[...new Set(ends)].join(' to ')} GHz, in a resonance that its ports ` +
      'hardly load. Leave those frequencies out of the sweep or the masks, or make the housing smaller.',
  );
}
