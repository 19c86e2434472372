import { SolverError } from '../../../src/errors.ts';

/** Reads the first snapshots of a field dump. Each holds the x, y and z components in turn, with x running fastest. */
export async function readSnapshots(path: string, count: number): Promise<Float32Array[]> {
  const { default: hdf5 } = await import('h5wasm/node');
  await hdf5.ready;
  const damaged = (cause?: unknown): SolverError =>
    new SolverError('truncated', 'The solver left an incomplete field dump. Check that the disk is not full.', {
      cause,
    });
  let file: InstanceType<typeof hdf5.File> | undefined;
  try {
    const opened = new hdf5.File(path, 'r');
    file = opened;
    const group = opened.get('FieldData/TD');
    if (!(group instanceof hdf5.Group)) throw damaged();
    const steps = group.keys().sort((a, b) => Number(a) - Number(b));
    if (steps.length < count) throw damaged();
    return steps.slice(0, count).map((step) => {
      const snapshot = group.get(step);
      const values = snapshot instanceof hdf5.Dataset ? snapshot.value : undefined;
      if (!(values instanceof Float32Array)) throw damaged();
      return values;
    });
  } catch (error) {
    throw error instanceof SolverError ? error : damaged(error);
  } finally {
    if (file && file.file_id >= 0n) file.close();
  }
}
