import { candidateTable } from '../../adapters/report/tables.ts';
import type { DesignPlan } from '../../src/design/plan.ts';
import { formatDuration, formatTable } from '../output.ts';
import { describeDimensions } from './result-text.ts';

export function describePlan(plan: DesignPlan): string[] {
  const { name, candidates, choices, dimensionsUm, stages, solverSeconds } = plan;
  const rows = stages.map(({ stage, cellUm, lines, cells, memoryMB, solves, solverSeconds: seconds }) => [
    stage,
    `${cellUm.toFixed(1)} µm`,
    lines.join(' × '),
    String(cells),
    `${memoryMB} MB`,
    String(solves),
    formatDuration(seconds),
  ]);
  return [
    `${name}: the starting point, from formulas alone. Nothing was solved.`,
    ...(candidates ? [formatTable(candidateTable(candidates)), 'The first is tried first, and starts like this:'] : []),
    formatTable([['Choice', 'Value'], ...Object.entries(choices).map(([choice, value]) => [choice, String(value)])]),
    describeDimensions(dimensionsUm),
    formatTable([['Stage', 'Cell', 'Mesh lines', 'Cells', 'Memory', 'Solves', 'Solver time'], ...rows]),
    `About ${formatDuration(solverSeconds)} of solver time, or half of that on two cores. Cells and memory are for each process.`,
    ...plan.warnings,
    ...(plan.drawing ? [`Drawing: ${plan.drawing}`] : []),
  ];
}
