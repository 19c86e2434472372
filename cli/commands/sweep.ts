import type { Command } from 'commander';
import type { SweepOptions } from '../../jobs/sweep.ts';
import { parseCount, parseNumber, setOption } from '../amounts.ts';
import { formatTable, printResult, subcommand } from '../output.ts';
import { addSolverFlags, countingSolves, type SolverFlags } from '../solver-flags.ts';

export function register(program: Command): void {
  const command = subcommand(program, 'sweep')
    .description('resonance, coupling and external Q against one dimension')
    .argument('<spec>', 'a bandpass spec, or one of family: custom')
    .addOption(setOption())
    .option('--dimension <name>', "such as coupling1.gap or feed1.level (default: what sets the pair's coupling)")
    .option('--from <size>', 'such as 200um; for a level, a number of layers (default: half the sized value)')
    .option('--to <size>', 'the other end (default: twice the sized value)')
    .option('--points <n>', 'how many values to solve (default: 7)', parseCount)
    .option('--pair <n>', 'measure resonators n and n + 1 (default: the pair that holds the dimension)', parseCount)
    .option('--structure <name>', 'what couples them: sized, flipped, inner-grounds or ridge (default: sized)')
    .option('--refine <k>', 'divide the cells by this', parseNumber)
    .option('--csv <file>', 'write the table')
    .option('--plot <file>', 'write the curves, as .svg or .html');
  addSolverFlags(command).action(async (spec: string, flags: SolverFlags & SweepOptions) => {
    const { sweep } = await import('../../jobs/sweep.ts');
    const { sweepTable } = await import('../../jobs/sweep/result.ts');
    const result = await sweep(spec, countingSolves(flags));
    const { name, pair, structure, dimension, sized, unit } = result;
    const isWhole = result.points[0].response !== undefined;
    const subject = isWhole ? 'the whole geometry' : `resonators ${pair.join(' and ')}, structure ${structure}`;
    const title = `${name}: ${subject}. ${dimension} is sized at ${Math.round(sized)} ${unit}.`;
    const missing =
      !isWhole &&
      result.points.some(({ kM }) => kM === null) &&
      'Where kM is blank, a mode of the pair lies too far from the passband to be found.';
    printResult(flags, result, [title, formatTable(sweepTable(result)), missing]);
  });
}
