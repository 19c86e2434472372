import type { Command } from 'commander';
import type { SimulateOptions, Simulation } from '../../jobs/simulate.ts';
import { describeRadiation } from '../../src/verdict/leak.ts';
import { parseNumber, setOption } from '../amounts.ts';
import { describeDimensions } from '../design/result-text.ts';
import { suiteOf, withJunit } from '../junit.ts';
import { formatDuration, type Paragraph, printResult, subcommand } from '../output.ts';
import { addSolverFlags, type SolverFlags, solverOptions } from '../solver-flags.ts';
import { describeJudgement, describeLeftOut } from '../verdict-text.ts';

export function register(program: Command): void {
  const command = subcommand(program, 'simulate')
    .description('one full-wave run of given dimensions; exits 1 when they miss the spec')
    .argument('<source>', 'a run folder, or a spec with the dimensions pinned')
    .option('--spec <file>', "judge a run's part by this spec, on its process and board")
    .option('--fab [folder]', "solve the Gerber and drill files in a run's fab folder, or in an edited copy of it")
    .addOption(setOption())
    .option('--refine <k>', 'divide the cells of the verification mesh by this: 2 halves them', parseNumber)
    .option('--literal', 'mesh the exported geometry with no shortcut; it takes minutes to hours')
    .option('--no-air', 'with --literal: an open circuit on the diced faces, which is several times quicker')
    .option('--touchstone <file>', 'write the response');
  withJunit(command, (result: Simulation) => [suiteOf(result)]);
  addSolverFlags(command).action(async (source: string, flags: SolverFlags & SimulateOptions) => {
    const { simulate } = await import('../../jobs/simulate.ts');
    const result = await simulate(source, solverOptions(flags));
    printResult(flags, result, describe(result), result.status === 'not-met' ? 1 : 0);
  });
}

function describe(result: Simulation): Paragraph[] {
  const { name, status, violations, dimensionsUm, fromFormulas, choices, mesh, solverSeconds } = result;
  const which = fromFormulas.length === Object.keys(dimensionsUm).length ? 'every dimension' : fromFormulas.join(', ');
  const chosen = Object.entries(choices).map((choice) => choice.join(' '));
  return [
    `${name}: ${status}${describeLeftOut(result)}`,
    describeFiles(result),
    describeJudgement(result),
    edgeLines(result),
    result.radiation !== null && describeRadiation(result.radiation),
    violations.length > 0 && ['Broken design rules:', ...violations],
    fromFormulas.length > 0 &&
      `Not given, so taken from formulas and not tuned: ${which}.\nPin dimensions under structure, or run cofire design to tune them.`,
    Object.keys(dimensionsUm).length > 0 && describeDimensions(dimensionsUm),
    `Built with ${chosen.join(', ')}.\n` +
      `${mesh.cells} cells, ${mesh.cellUm.toFixed(1)} µm at metal edges; ${formatDuration(solverSeconds)} in the solver.`,
  ];
}

function describeFiles({ fabDifferences }: Simulation): string[] {
  if (!fabDifferences) return [];
  return fabDifferences.length === 0
    ? ['The Gerber and drill files hold the verified part, and nothing else.']
    : ['The files differ from the verified part, and were solved as they are:', ...fabDifferences];
}

function edgeLines({ bandEdgesGHz, stored }: Simulation): string[] {
  return (['lower', 'upper'] as const).flatMap((side) => {
    const [edge, before] = [bandEdgesGHz[side], stored?.bandEdgesGHz[side]];
    if (edge === null) return [];
    const shift = before ? `, ${(100 * (edge / before - 1)).toFixed(2)}% from the run's` : '';
    return `The ${side} 3 dB edge is at ${edge.toPrecision(5)} GHz${shift}.`;
  });
}
