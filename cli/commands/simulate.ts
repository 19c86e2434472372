import type { Command } from 'commander';
import type { Simulation } from '../../jobs/simulate.ts';
import { parseNumber } from '../amounts.ts';
import { describeDimensions } from '../design/result-text.ts';
import { formatDuration, type JsonFlag, printResult } from '../output.ts';
import { addSolverFlags, type SolverFlags, solverOptions } from '../solver-flags.ts';
import { describeJudgement, describeLeftOut } from '../verdict-text.ts';

interface Flags extends SolverFlags, JsonFlag {
  refine?: number;
  touchstone?: string;
  literal?: boolean;
  air: boolean;
}

export function register(program: Command): void {
  const command = program
    .command('simulate')
    .description('one full-wave run of given dimensions; exits 1 when they miss the spec')
    .argument('<source>', 'a run folder, or a spec with the dimensions pinned')
    .option('--refine <k>', 'divide the cells of the verification mesh by this: 2 halves them', parseNumber)
    .option('--literal', 'mesh the exported geometry with no shortcut; it takes minutes to hours')
    .option('--no-air', 'with --literal: an open circuit on the diced faces, which is several times quicker')
    .option('--touchstone <file>', 'write the response');
  addSolverFlags(command)
    .option('--json', 'print one JSON document')
    .action(async (source: string, flags: Flags) => {
      const { simulate } = await import('../../jobs/simulate.ts');
      const { refine, touchstone, literal, air } = flags;
      const result = await simulate(source, { ...solverOptions(flags), refine, touchstone, literal, air });
      printResult(flags, result, describe(result));
      process.exitCode = result.status === 'met' ? 0 : 1;
    });
}

function describe(result: Simulation): string {
  const { name, status, violations, dimensionsUm, fromFormulas, choices, mesh, solverSeconds } = result;
  const which = fromFormulas.length === Object.keys(dimensionsUm).length ? 'every dimension' : fromFormulas.join(', ');
  const chosen = Object.entries(choices).map((choice) => choice.join(' '));
  return [
    `${name}: ${status}${describeLeftOut(result)}`,
    describeJudgement(result),
    edgeLines(result).join('\n'),
    violations.length > 0 && ['Broken design rules:', ...violations].join('\n'),
    fromFormulas.length > 0 &&
      `Not given, so taken from formulas and not tuned: ${which}.\nPin dimensions under structure, or run cofire design to tune them.`,
    describeDimensions(dimensionsUm),
    `Built with ${chosen.join(', ')}.\n` +
      `${mesh.cells} cells, ${mesh.cellUm.toFixed(1)} µm at metal edges; ${formatDuration(solverSeconds)} in the solver.`,
  ]
    .filter(Boolean)
    .join('\n\n');
}

function edgeLines({ bandEdgesGHz, stored }: Simulation): string[] {
  return (['lower', 'upper'] as const).flatMap((side) => {
    const [edge, before] = [bandEdgesGHz[side], stored?.bandEdgesGHz[side]];
    if (edge === null) return [];
    const shift = before ? `, ${(100 * (edge / before - 1)).toFixed(2)}% from the run's` : '';
    return `The ${side} 3 dB edge is at ${edge.toPrecision(5)} GHz${shift}.`;
  });
}
