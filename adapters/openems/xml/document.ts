import type { Model } from '../../../geometry/model.ts';
import type { Grid } from '../mesh/grid.ts';
import type { Pulse } from '../pulse.ts';
import { element, printed, solverAxis, UNIT, type XmlElement, xmlLength } from './elements.ts';
import { isLossyWall } from './lossy-metal.ts';
import type { Loss } from './materials.ts';
import { background, materials } from './materials.ts';
import { boundaryOf, matchedSheets } from './walls.ts';

export interface DocumentParts {
  model: Model;
  grid: Grid;
  pulse: Pulse;
  /** In seconds. */
  step: number;
  maxSteps: number;
  /** Ports and dumps. */
  properties: XmlElement[];
  loss?: Loss;
}

/** Probe rows for each Nyquist interval of the pulse's top frequency. The solver ignores a lower value. */
const OVERSAMPLING = 2;

export function documentOf({ model, grid, pulse, step, maxSteps, properties, loss }: DocumentParts): string {
  // The solver's own energy test runs on the wall clock, so it is switched off and the port signals decide the stop.
  // It works out a time step even when it is given one, and its first method is the quicker.
  const timing = { NumberOfTimesteps: maxSteps, TimeStep: step.toExponential(6), TimeStepMethod: 1 };
  const fdtd = element('FDTD', { ...timing, endCriteria: -1, OverSampling: OVERSAMPLING }, [
    element('Excitation', { Type: 0, f0: pulse.center, fc: pulse.halfWidth }),
    boundaryOf(grid),
  ]);
  const axes = grid.lines.map((lines, axis) => {
    const beyond = (side: number, end: number, inner: number): number[] =>
      loss && isLossyWall(grid, axis, side) ? [2 * end - inner] : [];
    const last = lines.length - 1;
    const all = [...beyond(0, lines[0], lines[1]), ...lines, ...beyond(1, lines[last], lines[last - 1])];
    return element(`${'XYZ'[solverAxis(axis)]}Lines`, {}, [all.map(xmlLength).join(',')]);
  });
  const structure = element('ContinuousStructure', { CoordSystem: 0 }, [
    element('RectilinearGrid', { DeltaUnit: UNIT, CoordSystem: 0 }, axes),
    background(grid, loss),
    element('Properties', {}, [...materials(model, grid, loss), ...matchedSheets(model, grid), ...properties]),
  ]);
  return printed(element('openEMS', {}, [fdtd, structure]));
}
