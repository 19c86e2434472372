import type { SpotCheck } from '../../src/yield/spot-check.ts';
import { formatTable } from '../output.ts';

export function spotCheckTable(checks: SpotCheck[]): string {
  const rows = checks.map(({ returnLossDb, error, change, edgeErrorMHz, agrees }, n) => [
    String(n + 1),
    ...[returnLossDb.surrogate, returnLossDb.solver].map((level) => `${level.toFixed(2)} dB`),
    ...[change, error].map((amount) => amount.toFixed(4)),
    edgeErrorMHz === null ? '-' : `${edgeErrorMHz.toFixed(1)} MHz`,
    agrees ? 'agrees' : 'DISAGREES',
  ]);
  const heading = ['Spot check', 'Predicted return loss', 'Solved', '|S11| change', '|S11| error', 'Edge error', ''];
  return formatTable([heading, ...rows]);
}
