import { readFile } from 'node:fs/promises';
import { join } from 'node:path';

export function shellJob(script, rest = {}) {
  const never = async () => false;
  return {
    key: 'job',
    command: 'sh',
    args: ['-c', script],
    files: {},
    hasEnough: never,
    expectedSeconds: 1,
    memory: 1e6,
    ...rest,
  };
}

const box = (from, to) => `<Primitives><Box Priority="1"><P1 ${from}/><P2 ${to}/></Box></Primitives>`;
const post = box('X="3" Y="3" Z="0"', 'X="3" Y="3" Z="2"');

/** A small ringing cavity for the real solver. Its step limit is hours away, so only ABORT ends it. */
const cavity = `<openEMS>
<FDTD NumberOfTimesteps="2e9" endCriteria="-1"><Excitation Type="0" f0="5e8" fc="5e8"/>
<BoundaryCond xmin="PEC" xmax="PEC" ymin="PEC" ymax="PEC" zmin="PEC" zmax="PEC"/></FDTD>
<ContinuousStructure CoordSystem="0"><RectilinearGrid DeltaUnit="0.001" CoordSystem="0">
<XLines>0,1,2,3,4,5,6,7</XLines><YLines>0,1,2,3,4,5,6,7</YLines><ZLines>0,1,2,3,4</ZLines></RectilinearGrid>
<Properties><Excitation Name="source" Type="0" Excite="0,0,1">${post}</Excitation>
<ProbeBox Name="probe" Type="0" Weight="1">${post}</ProbeBox></Properties></ContinuousStructure></openEMS>`;

/** The first 100 samples, or fewer while the solver has not got there. */
export async function readCavity({ directory }) {
  const rows = (await readFile(join(directory, 'probe'), 'utf8').catch(() => '')).split('\n').slice(0, -1);
  return rows.filter((row) => !row.startsWith('%')).slice(0, 100);
}

export function cavityJob(command) {
  const hasEnough = async (directory) => (await readCavity({ directory })).length === 100;
  return shellJob('', { command, args: ['model.xml', '--numThreads=1'], files: { 'model.xml': cavity }, hasEnough });
}
