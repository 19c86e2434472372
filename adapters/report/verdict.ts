import { isSolid } from '../../geometry/layout/artwork.ts';
import { isMetAsDrawn, type Outcome } from '../../src/design/outcome.ts';
import { KIND } from '../../src/spec/kinds.ts';
import type { Check } from '../../src/verdict/checks.ts';
import { type Markup, markup } from './markup.ts';
import { table } from './page.ts';
import { describeAssumptions } from './process.ts';
import { describeEmbedding } from './sentences.ts';

const HEADLINES: Record<Outcome['status'], string> = {
  met: 'Spec met',
  'not-met': 'Spec not met',
  failed: 'The run failed',
  running: 'Not finished',
  interrupted: 'Not finished',
};

export const headlineOf = (outcome: Outcome): string => HEADLINES[outcome.status] + qualifierOf(outcome);

/** What follows a status, where the yield was not judged or is all that was missed. */
export function qualifierOf(outcome: Pick<Outcome, 'status' | 'checks'>): string {
  if (!isMetAsDrawn(outcome)) return '';
  const share = outcome.checks.find(({ topic }) => topic === 'yield');
  if (!share) return ' as drawn';
  if (share.passed) return '';
  const found = Number.isFinite(share.value) ? `is not shown to reach ${share.limit}%` : 'could not be found';
  return `. It works as drawn, but its yield ${found}`;
}

const VIOLATIONS_SHOWN = 20;

export function verdict(outcome: Outcome): Markup {
  const { status, checks, notes, design } = outcome;
  const violations = design?.violations ?? [];
  const hidden = violations.length - VIOLATIONS_SHOWN;
  const list = (items: string[]): Markup | false =>
    items.length > 0 && markup`<ul>${items.map((item) => markup`<li>${item}</li>`)}</ul>`;
  return markup`<section class="verdict ${status}"><h2>${headlineOf(outcome)}</h2>
${standing(outcome).map((sentence) => markup`<p>${sentence}</p>`)}
${checks.length > 0 && table([['Check', 'Value', 'Uncertainty', 'Limit', 'Result'], ...checks.map(checkRow)])}
${list(notes)}
${violations.length > 0 && markup`<p><b>Broken design rules</b></p>`}
${list([...violations.slice(0, VIOLATIONS_SHOWN), ...(hidden > 0 ? [`And ${hidden} more.`] : [])])}</section>`;
}

/** How far the reader may trust what follows. */
function standing({ spec, status, design, caveats = [] }: Outcome): (string | Markup)[] {
  const sentences: (string | Markup)[] = [];
  if (status === 'running' || status === 'interrupted') {
    sentences.push(
      'This is a snapshot of a run that is still going, or was interrupted. Reload the page for a newer one.',
    );
  }
  if (!design) return [...sentences, 'No design has been simulated.'];
  sentences.push(...caveats.map(({ text }) => markup`<b>Not ready to order:</b> ${text}`));
  const { verified, returnLossDb, mesh, model } = design;
  const matched = KIND[spec.kind].hasPassband ? `Return loss is ${roundedDown(returnLossDb)} dB, with` : 'It has';
  const result = `${matched} cells of ${Math.round((mesh.cell / mesh.refine) * 1e6)} µm at the metal edges.`;
  sentences.push(
    verified
      ? markup`<b>Verified:</b> the final dimensions were simulated ${design.lossless ? 'with' : 'without'} loss, on a finer mesh than any they were tuned on. ${result}`
      : markup`<b>Not verified:</b> the response is only a tuning run, and may change on a finer mesh. ${result}`,
  );
  if (isSolid(model) || spec.structure.conductors === 'solid') {
    sentences.push(
      markup`<b>Solid conductors:</b> this model cannot be co-fired. Design it with <code>conductors: vias</code> before fabrication.`,
    );
  } else {
    sentences.push(...describeEmbedding(model).slice(0, 1));
  }
  return [...sentences, ...describeAssumptions(spec)];
}

/** So that 20.999 dB never reads as meeting 21. */
export const roundedDown = (value: number): string => (Math.floor(value * 100 + 1e-9) / 100).toFixed(2);

/** A figure in a check's unit. JSON holds one that is not finite as null. */
export function inUnit(
  amount: number,
  unit: Check['unit'],
  round = (value: number): string => value.toFixed(2),
): string {
  if (!Number.isFinite(amount)) return 'none';
  return {
    dB: `${round(amount)} dB`,
    '%': `${amount.toFixed(2)}%`,
    ns: `${amount.toFixed(3)} ns`,
    violations: String(amount),
  }[unit];
}

function checkRow({ name, passed, value, bound, limit, unit, uncertainty }: Check): string[] {
  const toWorse = (amount: number): string =>
    bound === 'at least' ? roundedDown(amount) : (-roundedDown(-amount)).toFixed(2);
  const doubt = uncertainty === undefined || unit === 'violations' ? '' : inUnit(uncertainty, unit);
  return [name, inUnit(value, unit, toWorse), doubt, inUnit(limit, unit, toWorse), passed ? 'pass' : 'fail'];
}
