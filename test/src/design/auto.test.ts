import { expect, test, vi } from 'vitest';
import { plan } from '../../../jobs/plan.ts';
import { runDesign } from '../../../src/design/design.ts';
import { OutOfReachError, SolverError } from '../../../src/errors.ts';
import { candidatesFor } from '../../../src/families/families.ts';
import { stripline } from '../../../src/self-check/structures.ts';
import { written } from '../../support/estimates.ts';
import { changeOf, networkOf } from '../../support/lossless.ts';
import { MM } from '../../support/models.ts';

// Each family is a strip of its own length and loss. The solver is a formula, which can match only a strip over 3.5 mm long.
const LENGTHS = { stacked: 2, combline: 4, interdigital: 3, ridge: 6 };
vi.mock('../../../src/families/registry.ts', async (original) => {
  const estimateDimensions = ({ constraints: { family }, aim }) => {
    const length = LENGTHS[family] * MM;
    if (!length || aim.passband[0] > 20e9) throw new OutOfReachError('It does not fit.\nUse finer rules.');
    return {
      structure: {
        choices: {},
        dimensions: [{ name: 'length', min: 0.9 * length, max: 1.1 * length, scale: MM }],
        cell: 0.1 * MM,
        build: (values) => stripline(values.length),
        slack: () => [],
      },
      start: { length },
      target: { responseAt: (frequencies) => networkOf(frequencies, () => 0) },
      span: [3e9, 7e9],
      ringTime: 1e-9,
      insertionLoss: { stacked: 3, combline: 0.9 }[family] ?? 1,
    };
  };
  const { sizedBy } = await import('../../support/families.ts');
  return sizedBy(await original(), estimateDimensions);
});

const specOf = (response = {}, accept = {}) =>
  written({
    response: { passband: ['4.6 GHz', '5.4 GHz'], returnLoss: '20 dB', ...response },
    structure: { family: 'auto', conductors: 'solid' },
    accept,
  });
const rankCandidates = (spec) =>
  candidatesFor(spec, { maskRoom: 3, withMargin: (same) => same, sizedFor: (same) => same });

test('the smallest that should pass comes first, then those in doubt, then those refused', async () => {
  const ranked = await rankCandidates(specOf({ order: 3 }, { insertionLoss: '1.5 dB' }));
  expect(ranked.map(({ spec }) => spec.structure.family)).toEqual([
    'interdigital',
    'combline',
    'ridge',
    'stacked',
    'cavity',
  ]);
  expect(ranked.slice(3).map(({ candidate }) => candidate.verdict)).toEqual([
    'Its loss is about 3.0 dB.',
    'Refused. It does not fit. Use finer rules.',
  ]);
});

test.each([
  [undefined, 'interdigital'],
  ['size', 'stacked'],
  ['loss', 'combline'],
])('with no limit on loss, prefer: %s puts %s first', async (prefer, family) => {
  const spec = specOf({ order: 3 });
  const [first] = await rankCandidates({ ...spec, structure: { ...spec.structure, prefer } });
  expect(first.spec.structure.family).toBe(family);
});

test("a spec that no family can build is refused with each one's reason", async () => {
  await expect(rankCandidates(specOf({ order: 3, passband: ['46 GHz', '54 GHz'] }))).rejects.toThrow(
    /No family.*ridge, order 3: Refused.*finer rules/s,
  );
});

const responseOf = ({ ports }, frequencies) => networkOf(frequencies, () => Math.max(0, 3.5 - (2 * ports[1].x) / MM));
const solver = {
  estimate: () => ({ cells: 1000, seconds: 1 }),
  resonances: async () => [],
  async solve({ model, variants, frequencies }) {
    const network = responseOf(model, frequencies);
    return { network, changes: variants?.map((variant) => changeOf(network, responseOf(variant, frequencies))) };
  },
};

test("a structure's fault in the solver ends its candidate alone, and the machine's ends the run", async () => {
  const designWith = (fault) => {
    const solve = async (request) => {
      if (2 * request.model.ports[1].x < 3.5 * MM) throw new SolverError(fault, 'It went wrong.');
      return solver.solve(request);
    };
    return runDesign(specOf({ order: 3 }), { solver: { ...solver, solve }, report() {} });
  };
  const { status, candidates } = await designWith('gain');
  expect(status).toBe('met');
  expect(candidates[0].verdict).toMatch(/Given up.*It went wrong/);
  await expect(designWith('crashed')).rejects.toThrow('It went wrong.');
});

test('a candidate that fails gives way to the next, and the outcome says why each lost', async () => {
  const { status, candidates, notes, spec } = await runDesign(specOf({ order: 3 }, { insertionLoss: '5 dB' }), {
    solver,
    report() {},
  });
  expect([status, spec.structure.family]).toEqual(['met', 'auto']);
  expect(notes[0]).toMatch(/"combline, order 3"/);
  expect(candidates.map(({ verdict }) => verdict)).toEqual(
    [/Given up.*dB short/, /failed: Return loss/, /and met/, /ranks lower, and was not tried/, /Refused/].map((text) =>
      expect.stringMatching(text),
    ),
  );
});

test('a plan can be stopped between its candidates', async () => {
  const stop = new AbortController();
  setTimeout(() => stop.abort());
  await expect(plan(specOf({ order: 3 }), { signal: stop.signal })).rejects.toThrow('Interrupted');
});
