// Readers that this project did not write. Debian has them as klayout, python3-ezdxf and gerbv.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const KLAYOUT = '/usr/lib/klayout';
// Debian's Python modules belong to its own interpreter, which need not be the first on the PATH.
const PYTHON = '/usr/bin/python3';
const env = { ...process.env, PYTHONPATH: `${KLAYOUT}/pymod`, LD_LIBRARY_PATH: KLAYOUT, PYTHONDONTWRITEBYTECODE: '1' };

const hasModule = (name) =>
  existsSync(PYTHON) &&
  spawnSync(PYTHON, ['-c', `import importlib.util as u; assert u.find_spec('${name}')`], { env }).status === 0;

export const hasKlayout = hasModule('klayout');
export const hasEzdxf = hasModule('ezdxf');
export const hasGerbv = spawnSync('gerbv', ['--version']).error === undefined;

/** Runs a script of this folder with a JSON request on stdin, and returns its JSON answer. */
export function askPython(script, request) {
  const path = fileURLToPath(new URL(script, import.meta.url));
  return JSON.parse(
    execFileSync(PYTHON, [path], { env, input: JSON.stringify(request), encoding: 'utf8', maxBuffer: 1e8 }),
  );
}
