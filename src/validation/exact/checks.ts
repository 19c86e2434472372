import { checkCavity, checkVia } from './cavities.ts';
import { checkDerivative, checkRepeat, checkWholeFilter } from './filters.ts';
import type { ExactCheck } from './finding.ts';
import { checkDielectricLoss, checkStripline } from './lines.ts';

export const EXACT_CHECKS: Record<string, ExactCheck> = {
  cavity: checkCavity,
  stripline: checkStripline,
  'whole filter': checkWholeFilter,
  repeat: checkRepeat,
  derivative: checkDerivative,
  'dielectric loss': checkDielectricLoss,
  via: checkVia,
};
