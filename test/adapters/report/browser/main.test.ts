import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import type { readTouchstoneFile } from '../../../../adapters/files/touchstone-file.ts';
import { renderReport } from '../../../../adapters/report/report.ts';
import { readRun } from '../../../../adapters/store/read-run.ts';
import { lossDb } from '../../../../src/network/network.ts';
import { root, temporaryFolders } from '../../../support/folders.ts';
import { hasChromium, launchChromium } from '../../../support/readers.ts';
import { HOSTILE_NAME, outcomeOf } from '../../fab/fixture.ts';

const folder = temporaryFolders();

describe.skipIf(!hasChromium)('the report in Chromium', () => {
  const [faults, requests] = [[], []];
  let browser: Awaited<ReturnType<typeof launchChromium>>;
  let page: Awaited<ReturnType<typeof browser.newPage>>;
  let response: Awaited<ReturnType<typeof readTouchstoneFile>>;

  beforeAll(async () => {
    const outcome = await readRun(join(root, 'runs/reference/combline-4'));
    response = outcome.design.response;
    const file = join(folder(), 'report.html');
    writeFileSync(
      file,
      renderReport({
        ...outcome,
        history: outcomeOf().history,
        spec: { ...outcome.spec, name: HOSTILE_NAME },
        notes: [HOSTILE_NAME],
      }),
    );
    browser = await launchChromium();
    page = await browser.newPage({ viewport: { width: 1000, height: 1200 } });
    for (const event of ['pageerror', 'dialog']) page.on(event, (fault) => faults.push(fault));
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    page.on('request', (request) => requests.push(request.url()));
    await page.goto(pathToFileURL(file).href);
  });
  afterAll(() => browser?.close());

  const chart = () => page.locator('.uplot').first();
  async function readingAt(share) {
    const { width, height } = await chart().locator('.u-over').boundingBox();
    await chart()
      .locator('.u-over')
      .hover({ position: { x: share * width, y: height / 2 } });
    await page.evaluate(() => new Promise(requestAnimationFrame));
    return (await chart().locator('.u-value').allTextContents()).map(Number);
  }
  const span = async () => (await readingAt(0.95))[0] - (await readingAt(0.05))[0];
  const pictureIn = (id) => page.locator(id).evaluate((canvas) => canvas.toDataURL());

  test('loads nothing else, runs without a fault, and shows a hostile name as text', async () => {
    expect(await page.locator('.uplot').count()).toBe(await page.locator('figure[data-plot]').count());
    expect(await page.locator('h1').textContent()).toContain('<script>alert(');
    expect([faults, requests.length]).toEqual([[], 1]);
  });

  test('the cursor reads the stored response', async () => {
    const [gigahertz, s11, s21] = await readingAt(0.4);
    const f = response.frequencies.findIndex((frequency) => Math.abs(frequency / 1e9 - gigahertz) < 1e-4);
    expect(s11).toBeCloseTo(-lossDb(response.s[f].s11), 2);
    expect(s21).toBeCloseTo(-lossDb(response.s[f].s21), 2);
  });

  test('a drag zooms, and a double click undoes it', async () => {
    const whole = await span();
    const { x, y, width, height } = await chart().locator('.u-over').boundingBox();
    await page.mouse.move(x + 0.4 * width, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + 0.6 * width, y + height / 2, { steps: 4 });
    await page.mouse.up();
    expect((await span()) / whole).toBeCloseTo(0.2, 1);
    await chart().locator('.u-over').dblclick();
    expect(await span()).toBe(whole);
  });

  test('a click on a legend hides one curve, and leaves the rest', async () => {
    /** How many of the chart's pixels have the colours of S11 and of S21. */
    const drawn = () =>
      chart()
        .locator('canvas')
        .evaluate((canvas) => {
          const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
          return [0x0072b2, 0xd55e00].map(
            (color) =>
              data.filter(
                (red, n) =>
                  n % 4 === 0 && data[n + 3] === 255 && (red << 16) + (data[n + 1] << 8) + data[n + 2] === color,
              ).length,
          );
        });
    const [s11, s21] = await drawn();
    const entry = chart().locator('.u-series th').nth(1);
    await entry.click();
    await expect.poll(async () => (await drawn())[0]).toBeLessThan(0.8 * s11);
    expect((await drawn())[1]).toBeGreaterThan(0.9 * s21);
    await entry.click();
    await expect.poll(drawn).toEqual([s11, s21]);
  });

  test('the legend tells dashed curves and limits apart', async () => {
    const figures = await page.locator('figure[data-plot]').evaluateAll((all) =>
      all.map((figure) => ({
        curves: JSON.parse(figure.dataset.plot).series.map(({ style }) => style === 'dashed'),
        markers: [...figure.querySelectorAll('.u-marker')].slice(1).map(({ style }) => style.borderStyle === 'dashed'),
      })),
    );
    expect(figures.flatMap(({ curves }) => curves)).toContain(true);
    for (const { curves, markers } of figures) expect(markers).toEqual(curves);
    expect(await page.locator('.limits').first().textContent()).toContain('keep out above');
  });

  test('the keyboard zooms', async () => {
    const whole = await span();
    await page.getByLabel('Zoom in').first().press('Enter');
    expect((await span()) / whole).toBeCloseTo(0.5, 1);
    await page.getByLabel('Reset the zoom').first().press('Enter');
    expect(await span()).toBe(whole);
  });

  test('each link of the contents leads to its section', async () => {
    const links = await page
      .locator('nav a')
      .evaluateAll((all) =>
        all.map((link) => [link.textContent, document.querySelector(`${link.hash} h2`).textContent]),
      );
    expect(links.length).toBeGreaterThan(8);
    for (const [text, heading] of links) expect(text).toBe(heading);
  });

  test('at 320 px the verdict, the drawing and the charts fit', async () => {
    await page.setViewportSize({ width: 320, height: 700 });
    const tooWide = () =>
      page
        .locator('.verdict table, figure > *')
        .evaluateAll((all) =>
          all
            .filter((each) => each.getBoundingClientRect().right > 320 - 16)
            .map((each) => each.outerHTML.slice(0, 60)),
        );
    await expect.poll(tooWide).toEqual([]);
    await page.setViewportSize({ width: 1000, height: 1200 });
  });

  test('on paper it has every level and every folded table', async () => {
    const counts = async () => [
      await page.locator('#all-levels canvas').count(),
      await page.locator('details:not([open])').count(),
    ];
    const [before, levels] = [await counts(), 1 + Number(await page.locator('#level').getAttribute('max'))];
    await page.evaluate(() => dispatchEvent(new Event('beforeprint')));
    expect([before[1] > 0, await counts()]).toEqual([true, [levels, 0]]);
    await page.evaluate(() => dispatchEvent(new Event('afterprint')));
    expect(await counts()).toEqual(before);
  });

  test('the slider changes the level, and an arrow key turns the part', async () => {
    const [level, space] = [await pictureIn('#layers'), await pictureIn('#view-3d')];
    await page.locator('#level').fill('0');
    expect(await page.locator('#level-name').textContent()).toContain('M00');
    expect(await pictureIn('#layers')).not.toBe(level);
    await page.locator('#view-3d').press('ArrowRight');
    await expect.poll(() => pictureIn('#view-3d'), { timeout: 60_000 }).not.toBe(space);
    expect(faults).toEqual([]);
  });
});
