import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { chromium } from 'playwright-core';
import { expect } from 'vitest';
import { complex } from '../../src/numeric/complex.ts';

// Programs that this project did not write. Debian has them as ngspice, python3-junitparser and chromium.

export const hasNgspice = !spawnSync('ngspice', ['-v']).error;

/** Runs a netlist as it is, and reads every node voltage from the raw file. */
export function ngspice(netlist) {
  const raw = `${netlist}.raw`;
  const run = spawnSync('ngspice', ['-b', '-r', raw, netlist], {
    encoding: 'utf8',
    env: { ...process.env, SPICE_ASCIIRAWFILE: '1' },
  });
  expect(run.status).toBe(0);
  expect(run.stdout + run.stderr).not.toMatch(/warning|error/i);
  const [head, body] = readFileSync(raw, 'utf8').split('Values:');
  const names = [...head.matchAll(/^\t\d+\t(\S+)/gm)].map((match) => match[1]);
  const values = [...body.matchAll(/(\S+),(\S+)/g)].map((match) => complex(Number(match[1]), Number(match[2])));
  return (name) => values.filter((_, i) => names[i % names.length] === name);
}

const PYTHON = '/usr/bin/python3';
export const hasJunitReader = spawnSync(PYTHON, ['-c', 'import junitparser']).status === 0;

export function junitCases(path) {
  const script = `import json, sys, junitparser
print(json.dumps([{"suite": suite.name, "outcome": type(case.result[0]).__name__ if case.result else "passed",
  "message": case.result[0].message if case.result else ""} for suite in junitparser.JUnitXml.fromfile(sys.argv[1]) for case in suite]))`;
  return JSON.parse(execFileSync(PYTHON, ['-c', script, path], { encoding: 'utf8' }));
}

const executablePath =
  process.env.CHROMIUM_PATH ?? spawnSync('sh', ['-c', 'command -v chromium']).stdout.toString().trim();
export const hasChromium = Boolean(executablePath);

export const launchChromium = () =>
  chromium.launch({
    executablePath,
    args: ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--disable-quic'],
  });
