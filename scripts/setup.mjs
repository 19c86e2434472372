// Makes a fresh clone ready to run. Plain JavaScript, because nothing is installed yet when it starts.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, realpathSync, unlinkSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

// A command's output goes to stderr, so that `npm start --silent -- --json` still prints one document.
const succeeds = ([command, ...args]) => spawnSync(command, args, { cwd: root, stdio: ['inherit', 2, 2] }).status === 0;
const isOnPath = (command) => spawnSync('sh', ['-c', `command -v ${command}`]).status === 0;
const readJson = (path) => JSON.parse(readFileSync(`${root}${path}`, 'utf8'));

function giveUp(message) {
  console.error(message);
  process.exit(3);
}

function requireNode() {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major > 20 || (major === 20 && minor >= 5)) return;
  giveUp(`cofire needs Node 20.5 or later, and this is ${process.version}.`);
}

/**
 * To prepare a git URL, npm starts a second npm in a temporary clone, which inherits --global and installs that clone too.
 * The two write into one folder at once, so package.json bundles the dependencies, and the first has none to write meanwhile.
 * The second leaves a link to the clone, through which the first would unpack before it deletes the clone.
 */
function unlinkTemporaryClone() {
  const { npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: isSecondNpm } = process.env;
  const installed = `${prefix}/lib/node_modules/cofire`;
  const isLinked = existsSync(installed) && realpathSync(installed) === realpathSync(root);
  if (isSecondNpm || !isLinked || !root.includes('/_cacache/tmp/git-clone')) return;
  unlinkSync(installed);
  mkdirSync(installed);
}

function installDependencies() {
  const wanted = Object.entries(readJson('package-lock.json').packages).filter(
    ([path, { optional }]) => path && !optional,
  );
  const isInstalled = ([path, { version }]) =>
    existsSync(`${root}${path}/package.json`) && readJson(`${path}/package.json`).version === version;
  if (wanted.every(isInstalled)) return;
  console.error('Installing the npm dependencies.');
  // No scripts, because they would start a build. The rest undoes what an enclosing npm command passes down.
  const flags = ['--ignore-scripts', '--include=dev', '--global=false', '--location=project', '--dry-run=false'];
  if (succeeds(['npm', 'install', '--prefix', root, '--no-save', '--no-audit', '--no-fund', ...flags])) return;
  giveUp(`The npm dependencies could not be installed. In ${root}, run:\n  npm ci`);
}

function installSolver() {
  if (process.env.OPENEMS_PATH || isOnPath('openEMS')) return;
  if (!succeeds([process.execPath, '--import', 'tsx', 'cli/main.ts', 'setup'])) process.exit(3);
}

requireNode();
unlinkTemporaryClone();
installDependencies();
await import('./bundle-report.mjs');
if (!process.argv.includes('--no-solver')) installSolver();
