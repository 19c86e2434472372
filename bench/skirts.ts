import { readFinishedRun } from '../jobs/finished-run.ts';
import { runScript } from '../scripts/run-script.ts';
import { InputError } from '../src/errors.ts';
import { lossDb } from '../src/network/network.ts';
import { circuitResponse } from '../src/synthesis/response.ts';
import { synthesise } from '../src/synthesis/synthesise.ts';

// Prints by how much each skirt of a finished filter falls short of its exact circuit's, at worst.

/** In dB: a skirt ends where the circuit first rejects this much. */
const DEPTH = 40;

await runScript('tsx bench/skirts.ts RUN...', async () => {
  const folders = process.argv.slice(2);
  if (folders.length === 0) throw new InputError('Name one or more run folders of bandpass filters.');
  for (const folder of folders) {
    const { spec, design } = await readFinishedRun(folder);
    const { circuit } = synthesise(spec);
    const [low, high] = spec.response.passband;
    const { frequencies, s } = design.response;
    const samples = frequencies.map((frequency, i) => ({
      frequency,
      part: lossDb(s[i].s21),
      wanted: lossDb(circuitResponse(circuit, [frequency]).s[0].s21),
    }));
    const skirts = [
      samples.filter(({ frequency }) => frequency < low).sort((a, b) => b.frequency - a.frequency),
      samples.filter(({ frequency }) => frequency > high).sort((a, b) => a.frequency - b.frequency),
    ].map((outward) => {
      const end = outward.findIndex(({ wanted }) => wanted > DEPTH);
      const skirt = outward.slice(0, end < 0 ? undefined : end);
      const worst = skirt.reduce((a, b) => (b.wanted - b.part > a.wanted - a.part ? b : a));
      const depth = end < 0 ? `, solved to ${skirt[skirt.length - 1].wanted.toFixed(0)} dB` : '';
      return `${(worst.wanted - worst.part).toFixed(1)} dB at ${(worst.frequency / 1e9).toPrecision(3)} GHz${depth}`;
    });
    console.log(`| ${[spec.name, ...skirts].join(' | ')} |`);
  }
});
