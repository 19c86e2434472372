#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { toolVersion } from '../adapters/store/versions.ts';
import { describeFailure, type Failure } from '../jobs/failure.ts';
import { printed, printJson, printNote } from './output.ts';
import { needsOwnThread, runInOwnThread } from './thread.ts';

const exitCodes = `
Exit codes:
  0  done and met
  1  done, but the spec or tolerance is not met
  2  bad input
  3  solver or environment failure`;

async function createProgram(): Promise<Command> {
  const { commands } = await import('./commands.ts');
  const program = new Command('cofire')
    .description('From a filter or transition spec to LTCC dimensions verified in openEMS.')
    .version(toolVersion)
    .showHelpAfterError('Add --help to see the usage.')
    .addHelpText('after', exitCodes)
    .exitOverride();
  for (const command of commands) command.register(program);
  return program;
}

function fail(error: unknown): Failure | undefined {
  let failure: Failure;
  if (error instanceof CommanderError) {
    // Commander has printed its own message, or the help that was asked for.
    if (error.exitCode === 0) return undefined;
    const message = error.code === 'commander.help' ? 'Name a command.' : error.message.replace(/^error: /, '');
    failure = { kind: 'input', message, exitCode: 2 };
  } else {
    failure = describeFailure(error);
    printNote(failure.message);
    if (process.env.COFIRE_DEBUG) console.error(error);
  }
  // Keep the exit code that the signal handler has set.
  if (failure.kind === 'interrupted') failure.exitCode = Number(process.exitCode ?? failure.exitCode);
  if (process.argv.includes('--json')) printJson({ status: 'failed', error: failure });
  process.exitCode = failure.exitCode;
  return failure;
}

async function run(): Promise<void> {
  const { writeJunit } = await import('./junit.ts');
  const failure = await (await createProgram()).parseAsync().then(() => undefined, fail);
  await writeJunit(failure ? { failure } : { result: printed.result }).catch((error) => {
    const { message, exitCode } = describeFailure(error);
    printNote(message);
    process.exitCode = exitCode;
  });
}

// A closed pipe or a lost terminal must not end a run.
process.stdout.on('error', () => {});
process.stderr.on('error', () => {});

// A file over the shell's size limit must fail as an error. Unheard, this signal would end the process.
process.on('SIGXFSZ', () => {});

// Node's own exit code for a crash is 1, which would read as "done, but not met".
process.on('uncaughtException', (error) => {
  fail(error);
  process.exit();
});

if (needsOwnThread()) runInOwnThread(import.meta.url);
else await run();
