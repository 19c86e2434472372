import type { Command } from 'commander';
import type { TestSuite } from '../../adapters/report/junit.ts';
import type { Diagnosis } from '../../jobs/doctor.ts';
import { suiteOf, withJunit } from '../junit.ts';
import { formatTable, type Paragraph, printNote, printResult, short, subcommand } from '../output.ts';
import { addSolverFlags, type SolverFlags, solverOptions } from '../solver-flags.ts';

export const register = (program: Command): Command =>
  addSolverFlags(
    withJunit(subcommand(program, 'doctor'), suitesOf).description(
      'find the solver and check it against exact answers',
    ),
  ).action(async (flags: SolverFlags) => {
    const { doctor } = await import('../../jobs/doctor.ts');
    const diagnosis = await doctor({ ...solverOptions(flags), onCheck: (name) => printNote(`Checking: ${name}`) });
    printResult(flags, diagnosis, describe(diagnosis), diagnosis.passed ? 0 : 3);
  });

const suitesOf = ({ findings, faults }: Diagnosis): TestSuite[] => [
  suiteOf({ name: 'solver', checks: findings.map((each) => ({ ...each, value: each.error })) }),
  ...faults.map(({ check, message }) => suiteOf({ name: check, error: { message } })),
];

function describe({ passed, toolVersion, solver, findings, faults }: Diagnosis): Paragraph[] {
  const rows = findings.map(({ name, error, limit, unit, passed: isWithin }) => [
    name,
    ...[error, limit].map((amount) => `${short(amount, unit === 'dB' ? 3 : 2)} ${unit}`),
    isWithin ? 'pass' : 'FAIL',
  ]);
  return [
    `cofire ${toolVersion}, Node ${process.versions.node}, ${solver.version} at ${solver.command}`,
    formatTable([['Check', 'Error', 'Limit', ''], ...rows]),
    ...faults.map(({ check, message }) => `The ${check} check did not finish. ${message}`),
    passed
      ? 'The solver is sound.'
      : "Do not trust designs from this solver. cofire is tested with Debian 12's openems package, version 0.0.35.",
  ];
}
