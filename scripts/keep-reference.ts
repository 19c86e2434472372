import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { safeName } from '../adapters/fab/package.ts';
import { readIfPresent, writeAtomically } from '../adapters/store/files.ts';
import { readRun } from '../adapters/store/read-run.ts';
import { touchstoneFiles } from '../adapters/store/run-files.ts';
import { specCopyName } from '../adapters/store/run-names.ts';
import { formatVersion } from '../adapters/store/versions.ts';
import { InputError } from '../src/errors.ts';
import { intervalOf } from '../src/network/interpolate.ts';
import { entriesOf, matrixOf } from '../src/network/matrix.ts';
import { halfPowerEdges } from '../src/network/measures.ts';
import { type Entry, type Network, portCount, portsOf, sampledAt } from '../src/network/network.ts';
import { abs, type Complex } from '../src/numeric/complex.ts';
import type { Spec } from '../src/spec/spec.ts';
import { runScript } from './run-script.ts';

// Keeps finished runs for `npm run regression`.
// A reference is a run folder with less in it, so simulate, compare and export open it.

const EVEN_POINTS = 80;

interface Reference {
  name: string;
  files: Record<string, string>;
}

/** An even spread, and every point that a check can rest on: band edges, ripple peaks and both sides of each null. */
function keptOf(network: Network, { response, accept }: Spec): number[] {
  const { frequencies, s } = network;
  const halfPower = halfPowerEdges(network, response.passband).filter((edge) => edge !== undefined);
  const edges = [
    response.passband,
    halfPower,
    ...[...accept.rejection, ...(accept.limits ?? [])].map(({ band }) => band),
  ].flat();
  const atEdges = edges.flatMap((edge) => [0, 1].map((step) => intervalOf(frequencies, edge) + step));
  const turns = (entry: Entry, sign: number, i: number): boolean =>
    [i - 1, i + 1].every((beside) => s[i] && s[beside] && sign * (abs(s[i][entry]) - abs(s[beside][entry])) > 0);
  const entries = entriesOf(portCount(network));
  const transmissions = entries.filter((entry) => new Set(portsOf(entry)).size > 1);
  const stride = Math.ceil(frequencies.length / EVEN_POINTS);
  // The first and last frequencies set the solver's pulse and mesh.
  const isKept = (i: number): boolean =>
    i % stride === 0 ||
    i === frequencies.length - 1 ||
    atEdges.includes(i) ||
    entries.some((entry) => turns(entry, 1, i)) ||
    [i - 1, i, i + 1].some((near) =>
      transmissions.some((entry) => turns(entry, -1, near) && abs(s[near][entry]) < 0.5),
    );
  return frequencies.filter((_, i) => isKept(i));
}

function thinned(network: Network, kept: Set<number>): Network {
  const short = ({ re, im }: Complex): Complex => ({ re: Number(re.toPrecision(6)), im: Number(im.toPrecision(6)) });
  const { s, ...rest } = sampledAt(
    network,
    network.frequencies.filter((frequency) => kept.has(frequency)),
  );
  return { ...rest, s: s.map((matrix) => matrixOf(portCount(network), (entry) => short(matrix[entry]))) };
}

async function referenceOf(run: string, into: string): Promise<Reference> {
  const { spec, status, notes, checks, design, caveats, budget, recipe } = await readRun(run);
  const result = await readIfPresent(join(run, 'result.json'));
  if (!design?.verified || result === undefined || (status !== 'met' && status !== 'not-met')) {
    throw new InputError(`${run} is not a finished run; its status is "${status}". Run cofire design to finish it.`);
  }
  const name = safeName(spec.name);
  if (resolve(run) === resolve(into, name)) throw new InputError(`${run} is a reference already. Name the full run.`);
  const responses = [design.response, design.lossless];
  const frequencies = new Set(responses.flatMap((each) => (each ? keptOf(each, spec) : [])));
  const [response = design.response, lossless] = responses.map((each) => each && thinned(each, frequencies));
  // The model keeps every digit: a rounded coordinate can change a cell count, and with it the response.
  const kept = { ...design, response, lossless, ...(!lossless && { lossy: undefined, wide: undefined }) };
  const outcome = { spec, status, notes, checks, history: [], design: kept, caveats, budget, recipe };
  const files: Reference['files'] = {
    'outcome.json': `${JSON.stringify({ version: formatVersion, ...outcome }).replace(/\},\{(?="(kind|name|s11)")/g, '},\n{')}\n`,
    ...touchstoneFiles(outcome),
    'result.json': result,
  };
  const source = await readIfPresent(join(run, specCopyName));
  return { name, files: source === undefined ? files : { [specCopyName]: source, ...files } };
}

await runScript('tsx scripts/keep-reference.ts RUN... [--into DIR]', async () => {
  const { values, positionals: runs } = parseArgs({
    options: { into: { type: 'string', default: fileURLToPath(new URL('../runs/reference', import.meta.url)) } },
    allowPositionals: true,
  });
  if (runs.length === 0) throw new InputError('Name the run folders to keep: tsx scripts/keep-reference.ts RUN...');
  const references = await Promise.all(runs.map((run) => referenceOf(run, values.into)));
  for (const [n, { name }] of references.entries()) {
    const first = references.findIndex((other) => other.name === name);
    if (first < n) throw new InputError(`${runs[first]} and ${runs[n]} are both named ${name}. Keep one of them.`);
    if (existsSync(join(values.into, name, 'run.json'))) {
      throw new InputError(
        `${join(values.into, name)} is a full run, and would be overwritten. Choose another --into.`,
      );
    }
  }
  for (const { name, files } of references) {
    const folder = join(values.into, name);
    const verb = existsSync(folder) ? 'Replaced' : 'Wrote';
    for (const [file, text] of Object.entries(files)) await writeAtomically(join(folder, file), text);
    console.log(`${verb} ${folder}, ${Math.round(Object.values(files).join('').length / 1000)} kB`);
  }
});
