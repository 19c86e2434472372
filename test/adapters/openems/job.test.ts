import { expect, test } from 'vitest';
import { Capacity } from '../../../adapters/executors/capacity.ts';
import { findOpenEms } from '../../../adapters/executors/find-solver.ts';
import { localExecutor } from '../../../adapters/executors/local.ts';
import { checkExit } from '../../../adapters/openems/job.ts';
import { temporaryFolders } from '../../support/folders.ts';
import { cavityJob } from '../executors/jobs.ts';

const folder = temporaryFolders();
const { command } = await findOpenEms();

/** Gives the real solver a small cavity, with one piece of its text replaced. */
function runWith(from, to) {
  const job = cavityJob(command);
  const model = job.files['model.xml'].replace('2e9', '40').replace(from, to);
  const executor = localExecutor({ capacity: new Capacity(1), scratch: folder() });
  return executor.run({ ...job, files: { 'model.xml': model } }, async (finished) => checkExit(finished));
}

const box = (top) =>
  `<Primitives><Box Priority="1"><P1 X="4" Y="2" Z="2"/><P2 X="6" Y="5" Z="${top}"/></Box></Primitives>`;
const adding = (tag, values, top = 2) => ['</Properties>', `<${tag} ${values}>${box(top)}</${tag}></Properties>`];
const sheet = (thickness, top) =>
  adding('ConductingSheet', `Name="s" Conductivity="3e7" Thickness="${thickness}"`, top);

test('a sound lossy sheet is no fault', () => expect(runWith(...sheet(1e-5))).resolves.toBeUndefined());

test.each([
  ['lossy metal that is solid', sheet(1e-5, 3), 'made lossy metal perfect'],
  ['lossy metal of no thickness', sheet(0), 'made lossy metal perfect'],
  ['metal too thick for its model', sheet(0.1), 'skin depths'],
  ['a dump with nowhere to go', adding('DumpBox', 'Name="absent/f" DumpType="0" FileType="1"'), 'could not write'],
  ['a probe with nowhere to go', ['Name="probe"', 'Name="absent/probe"'], 'could not write'],
  ['an absorber with no room', ['zmax="PEC"', 'zmax="PML_8"'], 'electric wall in place'],
  ['a resistor with no value', adding('LumpedElement', 'Name="r" Direction="2"', 3), 'left out part'],
])('%s ends with status 0, and is a fault', async (_, edit, cause) => {
  await expect(runWith(...edit)).rejects.toThrow(cause);
});
