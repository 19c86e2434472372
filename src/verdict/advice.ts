import { greatest, max } from 'd3-array';
import { type Deviation, isOff, NOTICEABLE } from '../extraction/deviations.ts';
import type { Extracted } from '../extraction/extract.ts';
import { partsFitted } from '../extraction/model.ts';
import { fittedResponse } from '../extraction/response.ts';
import { type Band, linspace, type Network } from '../network/network.ts';
import { abs } from '../numeric/complex.ts';
import type { Requirement } from '../requirements/requirement.ts';
import type { Circuit } from '../synthesis/circuit.ts';
import { marginOf, responseChecks } from './checks.ts';
import { dataFindings } from './data.ts';

export interface Advice {
  /** Only those that should be corrected are still off. */
  deviations: Deviation[];
  /** Why some are not. */
  remarks: string[];
}

/** The circuit with some of its values moved to their targets. */
export function corrected(circuit: Circuit, rows: Deviation[]): Circuit {
  const moved = (quantity: Deviation['quantity'], at: number[], value: number): number => {
    const row = rows.find((each) => each.quantity === quantity && String(each.at) === String(at));
    return row ? value + row.target - row.value : value;
  };
  const { resonators, externalQ, couplings, sourceLoad } = circuit;
  return {
    ...circuit,
    resonators: resonators.map((frequency, i) => moved('frequency', [i + 1], frequency)),
    externalQ: [moved('externalQ', [1], externalQ[0]), moved('externalQ', [2], externalQ[1])],
    couplings: couplings.map(({ between, kL, kC }) => {
      const [toL, toC] = [moved('kL', between, kL), moved('kC', between, kC)];
      const rest = moved('k', between, 0) && moved('k', between, kL + kC) - toL - toC;
      return kL === 0 ? { between, kL, kC: toC + rest } : { between, kL: toL + rest, kC: toC };
    }),
    ...(sourceLoad && { sourceLoad: { ...sourceLoad, mutual: moved('sourceLoad', [1, 2], sourceLoad.mutual) } }),
  };
}

/**
 * Keeps the corrections that help. They are made together on the fitted circuit, which must then reflect less by twice the
 * fit's error, or else mend another line of the spec without losing its return loss. `network` is the whole sweep.
 */
export function adviceOn(extracted: Extracted, network: Network, requirements: Requirement[], passband: Band): Advice {
  const { fit, deviations } = extracted;
  const without = (dropped: Deviation[], verdict: Deviation['verdict']): Deviation[] =>
    deviations.map((row) => (dropped.includes(row) ? { ...row, verdict } : row));
  const off = deviations.filter(isOff);
  const checks = dataFindings({ network, passband }, requirements).response.filter((each) => 'passed' in each);
  const failing = requirements.filter(({ id }) => checks.some((each) => each.id === id && !each.passed && !each.doubt));
  if (failing.length === 0 && checks.some(({ topic, passed }) => topic === 'returnLoss' && passed))
    return {
      deviations: without(off, 'ok'),
      remarks: ['The filter meets each line of its spec that the data show, so there is nothing to tune.'],
    };

  const unseen = deviations.filter(({ uncertainty }) => uncertainty === Infinity);
  const responseWith = (rows: Deviation[], frequencies: number[]): Network => {
    const circuit = corrected(fit.circuit, [...unseen, ...rows]);
    return { ...network, frequencies, s: fittedResponse({ ...fit, circuit }, frequencies) };
  };
  const inBand = linspace(...passband, 20 * fit.circuit.resonators.length + 1);
  // Half the logarithm of the VSWR. It is |S11| for a good match, and still tells one total reflection from a worse one.
  const mismatchWith = (rows: Deviation[]): number =>
    Math.atanh(
      Math.min(max(responseWith(rows, inBand).s, ({ s11, s22 }) => Math.max(abs(s11), abs(s22))) ?? 0, 1 - 1e-9),
    );
  const others = failing.filter(({ topic }) => topic !== 'returnLoss' && topic !== 'insertionLoss');
  const marginWith = (rows: Deviation[]): number =>
    Math.min(
      ...others.map((line) => {
        const [low, high] = line.band;
        const about = linspace(Math.min(low, passband[0]) * 0.8, Math.max(high, passband[1]) * 1.2, 801);
        return marginOf(responseChecks(responseWith(rows, about), [line]));
      }),
    );
  const [mismatch, margin] = [mismatchWith([]), marginWith([])];
  const passLine = 10 ** (-(requirements.find(({ topic }) => topic === 'returnLoss')?.limit ?? Infinity) / 20);
  const helps = (rows: Deviation[]): boolean => {
    const after = mismatchWith(rows);
    if (after < mismatch - 2 * fit.error) return true;
    return after <= Math.max(mismatch, passLine + NOTICEABLE / 2) && marginWith(rows) > margin;
  };

  // With transmission, the errors of values that the data barely fix cancel in the response. A reflection alone does not ensure that,
  // so a value is moved only if that takes it nearer its target wherever in its uncertainty it lies.
  const passes = partsFitted(fit.setup)[1];
  let kept = off.filter(({ value, target, uncertainty }) => passes || Math.abs(value - target) > 2 * uncertainty);
  while (kept.length > 0 && !helps(kept)) {
    const fewer = kept.map((_, n) => kept.toSpliced(n, 1));
    kept = greatest(fewer, (rows) => -mismatchWith(rows)) ?? [];
  }
  const dropped = off.filter((row) => !kept.includes(row));
  return {
    deviations: without(dropped, 'unresolved'),
    remarks:
      dropped.length > 0
        ? ['Some values are off their targets, but the fitted circuit does not show that moving them there would help.']
        : [],
  };
}
