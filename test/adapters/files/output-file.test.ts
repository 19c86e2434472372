import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { outputGuard, unclaimedPath } from '../../../adapters/files/output-file.ts';
import type { OutputKind } from '../../../adapters/files/output-kinds.ts';
import { formatCsv } from '../../../adapters/formats/csv.ts';
import { figure, page } from '../../../adapters/report/page.ts';
import { linePlot, type Plot } from '../../../adapters/report/plot.ts';
import { temporaryFolders } from '../../support/folders.ts';

const newFolder = temporaryFolders();
const read = (path: string): string => fs.readFileSync(path, 'utf8');

function folderWith(files: Record<string, string>): (name: string) => string {
  const folder = newFolder();
  for (const [name, content] of Object.entries(files)) fs.writeFileSync(join(folder, name), content);
  return (name) => `${folder}/${name}`;
}

const write = async (path: string, kind: OutputKind, content: string, ...inputs: unknown[]): Promise<void> =>
  (await outputGuard(...inputs)(path, kind))?.(content);

const plot: Plot = { title: 'A', x: { label: 'x' }, y: { label: 'y' }, series: [{ label: 'a', points: [[0, 1]] }] };
const response = '! cofire 0.1.0: one simulation, lossless\n# Hz S RI R 50\n';
const own: [OutputKind, string][] = [
  ['touchstone', response],
  ['spice', '* a: circuit synthesised by cofire, lossless\n.end\n'],
  ['plot', linePlot(plot)],
  ['plot', page('A', figure(plot))],
  [
    'table',
    formatCsv([
      ['gap (µm)', 'Within rules'],
      ['200', 'yes'],
    ]),
  ],
];

test.each(own)('a %s of its own is replaced, until somebody edits it', async (kind, content) => {
  const path = folderWith({ out: content })('out');
  await write(path, kind, content);
  await write(path, kind, content);
  expect(read(path).startsWith(content)).toBe(true);
  fs.writeFileSync(path, read(path).replace(/\r?\n/g, '\r\n'));
  await write(path, kind, content);

  fs.appendFileSync(path, 'my remark\n');
  await expect(write(path, kind, content)).rejects.toThrow('It is left as it is');
  expect(read(path)).toContain('my remark');
});

test('no kind of output replaces another kind, a measurement, a verified response or a spec', async () => {
  const others = [
    '# GHz S DB R 50\n',
    'Freq,S11\n1,2\n',
    '<svg/>',
    '! cofire 0.1.0: the verification run\n',
    'name: a\n',
  ];
  for (const kind of ['touchstone', 'spice', 'plot', 'table', 'spec'] as const) {
    for (const content of [...others, ...own.filter(([other]) => other !== kind).map(([, text]) => text)]) {
      const path = folderWith({ out: content })('out');
      await expect(outputGuard()(path, kind)).rejects.toThrow('exists already');
    }
  }
});

test('an input is known under any name', async () => {
  const at = folderWith({ 'in.s2p': response });
  fs.symlinkSync('in.s2p', at('soft.s2p'));
  fs.linkSync(at('in.s2p'), at('hard.s2p'));
  fs.symlinkSync('.', at('here'));
  for (const name of ['in.s2p', 'soft.s2p', 'hard.s2p', 'here/./in.s2p', 'new/../in.s2p'])
    await expect(write(at(name), 'touchstone', 'new', {}, at('in.s2p')), name).rejects.toThrow('it is the input');
  expect(read(at('in.s2p'))).toBe(response);
});

test('two outputs cannot be one file', async () => {
  const at = folderWith({});
  fs.symlinkSync('a.svg', at('link.svg'));
  for (const name of ['./a.svg', 'A.svg', 'link.svg']) {
    const reserve = outputGuard();
    await reserve(at('a.svg'), 'plot');
    await expect(reserve(at(name), 'table')).rejects.toThrow('named twice');
  }
});

test("a run's own names are refused, whether or not it has written them, and other names in its folder are free", async () => {
  const at = folderWith({ 'run.json': JSON.stringify({ version: 2, specHash: '0'.repeat(32) }) });
  for (const name of ['response.s2p', 'fab/gerber/a.s2p', 'previous/1/a.s2p'])
    await expect(write(at(name), 'touchstone', response)).rejects.toThrow('keeps its own files there');
  await write(at('finer.s2p'), 'touchstone', response);
  expect(fs.readdirSync(at('.'))).toEqual(['finer.s2p', 'run.json']);
});

test('a link stays a link, and a file that turns up during the work is kept', async () => {
  const at = folderWith({ empty: '' });
  fs.symlinkSync('empty', at('link'));
  await write(at('link'), 'touchstone', response);
  expect([fs.readlinkSync(at('link')), read(at('empty')).startsWith(response)]).toEqual(['empty', true]);

  const late = await outputGuard()(at('late'), 'touchstone');
  fs.writeFileSync(at('late'), 'mine');
  await expect(late?.(response)).rejects.toThrow('exists already');
});

test('a file that nobody named takes the place only of one that is proven unchanged', async () => {
  const at = folderWith({ 'a.svg': '<svg/>', 'a-2.svg': linePlot(plot) });
  expect(await unclaimedPath(at('a.svg'), 'plot')).toBe(at('a-3.svg'));
  await write(at('a-3.svg'), 'plot', linePlot(plot));
  expect(await unclaimedPath(at('a.svg'), 'plot')).toBe(at('a-3.svg'));
});
