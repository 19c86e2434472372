import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { renderStudy, unbeaten } from '../../../adapters/report/study.ts';
import { queuedRow } from '../../../jobs/batch.ts';
import { temporaryFolders } from '../../support/folders.ts';
import { hasChromium, launchChromium } from '../../support/readers.ts';
import { HOSTILE_NAME } from '../fab/fixture.ts';

const folder = temporaryFolders();
const row = (name, lengthMm, insertionLossDb, share, status = 'met') => ({
  ...queuedRow(name, { [HOSTILE_NAME]: name }, name),
  ...{ status, lengthMm, widthMm: 2, heightMm: 1, insertionLossDb, yield: share, hasReport: true },
  traces: [{ label: name, points: [1, 2].map((x) => [x, -x * insertionLossDb]) }],
});
const rows = [
  row('small', 3, 2, 0.9),
  row('low loss', 5, 1, 0.9),
  row('sure', 6, 2.5, 0.99),
  row('beaten', 5, 2, 0.9),
  { ...row(HOSTILE_NAME, 1, 0.5, 1, 'not-met'), cause: HOSTILE_NAME },
];

test('a design is marked when it is met and no other beats it in size, loss and yield', () => {
  expect([...unbeaten(rows)].map(({ name }) => name)).toEqual(['small', 'low loss', 'sure']);
});

test.skipIf(!hasChromium)("in Chromium, a tick shows a response, and users' text stays text", async () => {
  const file = join(folder(), 'study.html');
  writeFileSync(file, renderStudy({ title: HOSTILE_NAME, keys: [HOSTILE_NAME], rows }));
  const browser = await launchChromium();
  try {
    const [page, faults] = [await browser.newPage(), []];
    for (const event of ['pageerror', 'dialog']) page.on(event, (fault) => faults.push(fault));
    await page.goto(pathToFileURL(file).href);
    for (const place of ['h1', '.cause'])
      expect(await page.locator(place).textContent()).toContain('<script>alert("a")</script>');
    const shown = () => Promise.all(rows.map((_, n) => page.locator(`.design${n}`).first().isVisible()));
    expect(await shown()).toEqual([true, true, true, false, false]);
    await page.click('#pick0');
    await page.click('#pick3');
    expect(await shown()).toEqual([false, true, true, true, false]);
    expect(
      await page
        .locator('a')
        .nth(1)
        .evaluate((link) => link.href),
    ).toBe(pathToFileURL(join(file, '../low loss/report.html')).href);
    expect(faults).toEqual([]);
  } finally {
    await browser.close();
  }
});
