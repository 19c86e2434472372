import { type Command, Option } from 'commander';
import type { SynthResult } from '../../jobs/synth/result.ts';
import type { SynthOptions } from '../../jobs/synth.ts';
import { parseBand } from '../../src/text/units.ts';
import { parseCount, parseNumber, setOption } from '../amounts.ts';
import { suiteOf, withJunit } from '../junit.ts';
import { printResult, subcommand } from '../output.ts';
import { describeSynthesis, type Extras } from '../synth-text.ts';

export const register = (program: Command): Command =>
  withJunit(subcommand(program, 'synth'), (result: SynthResult) => [suiteOf(result)])
    .description('the exact circuit of a bandpass spec; needs no solver')
    .argument('<spec>', 'a spec file; only its response is needed')
    .addOption(setOption())
    .option('--explain', 'also print the working: the polynomials, the matrices and each step of the extraction')
    .option('--touchstone <file>', 'write the response as a Touchstone file')
    .option('--spice <file>', 'write a SPICE netlist with a test bench')
    .option('--plot <file>', 'plot the response, as .svg')
    .option('--delay-plot <file>', 'plot the group delay, as .svg')
    .option('--narrowband-plot <file>', 'plot how far the narrowband matrix strays, as .svg')
    .option('--band <range>', 'the sweep of these files, such as 1GHz:8GHz', parseBand)
    .option('--points <count>', 'the number of points in the sweep', parseCount)
    .option('--unloaded-q <q>', 'the unloaded Q of every resonator, in place of response.unloadedQ', parseNumber)
    .option('--series', 'also print the series-resonator dual')
    .option('--narrowband', 'also print the classic narrowband coupling matrix')
    .addOption(new Option('--route <route>', 'use only this route').choices(['matrix', 'cascade', 'optimisation']))
    .action(async (path: string, flags: SynthOptions & Extras) => {
      const { synth } = await import('../../jobs/synth.ts');
      const result = await synth(path, flags);
      printResult(flags, result, describeSynthesis(result, flags), result.met ? 0 : 1);
    });
