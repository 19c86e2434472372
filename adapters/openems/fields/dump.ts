import type { Dataset } from 'h5wasm/node';
import { EnvironmentError, SolverError } from '../../../src/errors.ts';
import { howToReplaceSolver } from '../../setup/user-cache.ts';

/** The snapshots of a field dump, read one at a time. Each holds the solver's three components in turn, its x running fastest. */
export interface Snapshots {
  count: number;
  read(index: number): Float32Array;
}

/** Snapshots are read twice, and this much of them is kept in between. */
const KEPT_BYTES = 60e6;

const damaged = (cause?: unknown): SolverError =>
  new SolverError('truncated', 'The solver left an incomplete field dump. Check that the disk is not full.', { cause });

/** Loads the HDF5 reader. That takes a third of a second, so it is done while the solver runs. */
export async function loadReader(): Promise<typeof import('h5wasm/node').default> {
  const { default: hdf5 } = await import('h5wasm/node');
  await hdf5.ready;
  return hdf5;
}

/**
 * The values of one snapshot with the solver's x running fastest. openEMS up to 0.0.36 stores (3, nz, ny, nx) and does not
 * say so. Later versions name their order in the attribute d_order, and store (3, nx, ny, nz).
 */
function inReadingOrder({ attrs, shape }: Dataset, values: Float32Array, [nx, ny, nz]: number[]): Float32Array {
  const order = String(attrs.d_order?.value ?? 'NZYX');
  const expected = { NZYX: [3, nz, ny, nx], NXYZ: [3, nx, ny, nz] }[order];
  if (!expected || String(shape) !== String(expected)) {
    throw new EnvironmentError(
      `This openEMS stores its fields in a way that cofire cannot read: order ${order} and shape (${shape}), for ${nx} by ${ny} by ${nz} lines. ` +
        howToReplaceSolver(),
    );
  }
  if (order === 'NZYX') return values;
  const turned = new Float32Array(values.length);
  for (let n = 0, from = 0; n < 3; n++) {
    for (let i = 0; i < nx; i++) {
      for (let j = 0; j < ny; j++)
        for (let k = 0; k < nz; k++) turned[((n * nz + k) * ny + j) * nx + i] = values[from++];
    }
  }
  return turned;
}

/**
 * Lends the first `count` snapshots of a dump, which has so many `lines` along each of the solver's axes. Together they
 * can be far larger than the memory that we may use.
 */
export async function withSnapshots<T>(
  path: string,
  count: number,
  lines: number[],
  use: (snapshots: Snapshots) => T,
): Promise<T> {
  const hdf5 = await loadReader();
  const guarded = <R>(read: () => R | undefined): R => {
    let found: R | undefined;
    try {
      found = read();
    } catch (error) {
      throw damaged(error);
    }
    if (found === undefined) throw damaged();
    return found;
  };
  const file = guarded(() => new hdf5.File(path, 'r'));
  try {
    const group = guarded(() => [file.get('FieldData/TD')].find((entry) => entry instanceof hdf5.Group));
    const steps = guarded(() => group.keys()).sort((a, b) => Number(a) - Number(b));
    if (steps.length < count) throw damaged();
    const kept = new Map<number, Float32Array>();
    const read = (index: number): Float32Array => {
      const known = kept.get(index);
      if (known) return known;
      const snapshot = guarded(() => [group.get(steps[index])].find((entry) => entry instanceof hdf5.Dataset));
      const stored = guarded(() => [snapshot.value].find((value) => value instanceof Float32Array));
      const values = inReadingOrder(snapshot, stored, lines);
      if ((kept.size + 1) * values.byteLength < KEPT_BYTES) kept.set(index, values);
      return values;
    };
    return use({ count, read });
  } finally {
    if (file.file_id >= 0n) file.close();
  }
}
