import { checkCavity, checkOddModes, checkVia, checkViaLoss } from './cavities.ts';
import { checkDerivative, checkFloor, checkRepeat, checkWholeFilter } from './filters.ts';
import type { ExactCheck } from './finding.ts';
import { checkConductorLoss, checkDielectricLoss, checkStripline, checkWarp } from './lines.ts';
import { checkThickPlate, checkThickStripline } from './thick-metal.ts';

/** What `cofire doctor` runs. Each solves a structure whose answer is known without the solver, on the mesh that designs use. */
export const EXACT_CHECKS: Record<string, ExactCheck> = {
  cavity: checkCavity,
  stripline: checkStripline,
  warp: checkWarp,
  'whole filter': checkWholeFilter,
  repeat: checkRepeat,
  derivative: checkDerivative,
  'dielectric loss': checkDielectricLoss,
  via: checkVia,
  'thick stripline': checkThickStripline,
  'thick plate': checkThickPlate,
  'conductor loss': checkConductorLoss,
  'via loss': checkViaLoss,
  'odd modes': checkOddModes,
  floor: checkFloor,
};
