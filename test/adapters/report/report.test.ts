import { describe, expect, test } from 'vitest';
import { drawPart } from '../../../adapters/report/drawing/part.ts';
import { linePlot } from '../../../adapters/report/plot.ts';
import { renderReport } from '../../../adapters/report/report.ts';
import { finalFiles } from '../../../adapters/store/run-files.ts';
import { block, HOSTILE_NAME, modelOf, outcomeOf, rect, steppedGuide, viaFilter } from '../fab/fixture.ts';

const met = outcomeOf();
const headings = (page) => [...page.matchAll(/<h2>(.*?)<\/h2>/g)].map((match) => match[1]);
const rows = (page) => [...page.matchAll(/<tr>(.*?)<\/tr>/g)].map(([, row]) => row.replace(/(<[^>]+>)+/g, '|'));

describe('the report', () => {
  test('gives the verdict first, then the evidence', () => {
    const page = renderReport(met, {
      wallSeconds: 12,
      solverSeconds: 9,
      solverRuns: { total: 2, wholeStructure: 1, cached: 0 },
      solverVersion: '1',
      toolVersion: '1',
    });
    expect(headings(page).join('; ')).toBe(
      'Spec met as drawn; Response; Delay and match; Circuit; Convergence; Insertion loss; Spurious responses; Dimensions; Stack-up; Layer by layer; In three dimensions; Run',
    );
    expect(page).toContain('<b>Verified:</b>');
    expect(rows(page)).toEqual(
      expect.arrayContaining([
        '|kL 1-2|0.5000|0.4900|-2.00%|',
        '|spacing|94.49|2400.0|',
        '|Loss tangent|0.006 at 3 GHz|typical|',
        '|Permittivity|7.8|spec|',
      ]),
    );
  });

  test('never dresses up a tuning run, a near miss or a solid model', () => {
    const outcome = outcomeOf(modelOf([block(0, 2, rect(0, 500, 0, 500))]));
    outcome.status = 'not-met';
    outcome.design.verified = false;
    outcome.checks = [{ name: 'Return loss', passed: false, value: 20.999, bound: 'at least', limit: 21, unit: 'dB' }];
    const page = renderReport(outcome);
    expect(headings(page)[0]).toBe('Spec not met');
    expect(page).toMatch(/only a tuning run[\s\S]*cannot be co-fired/);
    expect(page).not.toMatch(/Verified|Verification run/);
    expect(rows(page)).toContain('|Return loss|20.99 dB|21.00 dB|fail|');
  });

  test.each([
    ['running', 'Not finished'],
    ['failed', 'The run failed'],
  ])('serves a %s run with no design', (status, headline) => {
    const page = renderReport({ spec: met.spec, status, notes: ['The solver crashed.'], checks: [], history: [] });
    expect(headings(page)).toEqual([headline, 'Stack-up']);
    expect(page).toContain('<li>The solver crashed.</li>');
  });

  test('serves a transition with a housing and no circuit', () => {
    const page = renderReport({ ...outcomeOf(steppedGuide()), target: undefined });
    expect(headings(page)).toContain('Housing');
    expect(headings(page)).not.toContain('Circuit');
    expect(page).not.toMatch(/NaN|undefined<|Infinity/);
  });

  test('keeps a name as text, and refers to no other file', () => {
    const page = renderReport({ ...outcomeOf(viaFilter(), HOSTILE_NAME), notes: [HOSTILE_NAME] });
    expect(page.match(/<script/g)).toHaveLength(2);
    expect(page).toContain('&#60;script&#62;alert(&#34;a&#34;)');
    expect(page).not.toMatch(/\bsrc=|\bhref=(?!"#)|url\(|@import/);
  });

  test('links to the files that the run writes, and to nothing else', () => {
    const outcome = outcomeOf(viaFilter(), HOSTILE_NAME);
    const { files, fab } = finalFiles(outcome, { notes: [], solverRuns: {} });
    const written = [...Object.keys(files), ...Object.keys(fab.files).map((path) => `fab/${path}`), 'fab/gerber/'];
    const links = [...files['report.html'].matchAll(/ href="([^#"][^"]*)"/g)].map(([, link]) => decodeURI(link));
    expect(links).toEqual(expect.arrayContaining(['response.s2p', 'fab/README.txt', 'fab/gerber/']));
    expect(written).toEqual(expect.arrayContaining(links));
  });

  test('stays small for a tall stack', () => {
    expect(renderReport(outcomeOf(viaFilter(60, 14))).length).toBeLessThan(200_000);
  });
});

test('a callout is measured along the axis of its dimension', () => {
  expect(drawPart(met.design).text).toContain('>tap.height 400<');
});

test('the side view gives the height of each chosen level', () => {
  expect(drawPart({ ...met.design, choices: { 'post1.level': 7 } }).text).toContain('>M07 700<');
});

describe('linePlot', () => {
  const axis = { label: '', range: [0, 10] };
  const plot = (points, x = axis, y = axis) =>
    linePlot({ title: '', x, y, series: [{ label: 'a', points }], width: 174, height: 172 });

  test('places points by the axes, and breaks the line where there is none', () => {
    const points = [0, 5, Number.NaN, 10].map((y, i) => [2 * i, y]);
    expect(plot(points)).toContain('d="M0 100L20 50M60 0"');
  });

  test.each([[[]], [[[3, 0]]], [[[1, Number.NEGATIVE_INFINITY]]]])('finds a range for degenerate data %#', (points) => {
    expect(plot(points, { label: '' }, { label: '' })).not.toMatch(/NaN|Infinity/);
  });
});
