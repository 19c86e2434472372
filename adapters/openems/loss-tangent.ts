import { mean } from 'd3-array';
import { isOpen } from '../../geometry/boundaries.ts';
import { lineLossTangent } from '../../geometry/lead.ts';
import { materialsOf } from '../../geometry/model.ts';
import { add, complex, div, mul, scale, sqrt, sub } from '../../src/numeric/complex.ts';
import type { SolveRequest } from '../../src/structure/solver.ts';
import type { Waves } from './ports/port.ts';
import { middleOf } from './pulse.ts';
import type { Loss } from './xml/materials.ts';

// The solver's dielectric has a fixed conductivity, so its loss tangent falls as 1/f, where a ceramic's stays the same.
// In a part of one dielectric, the fields depend on the frequency and the permittivity through s²·ε alone. So the response with
// the right loss is in the same record, at the complex frequency s that gives that product its right value. Air or a board in
// the part gets the same correction, which is none at the frequency that the conductivity was set for.

/**
 * An open part has much of its field in the air, so it is corrected as its ports' lines must be. Its conductivity is set for the
 * lowest frequency. The correction then only adds loss, and what it gets wrong is a small share of that.
 */
export function lossOf({
  model,
  frequencies,
  lossy,
  lossFrequency = middleOf(frequencies),
}: SolveRequest): Loss | undefined {
  if (!lossy) return undefined;
  const { stack, ports } = model;
  const tangent = Math.min(...materialsOf(stack).map(({ lossTangent }) => lossTangent));
  const ofLines = mean(ports, (port) => ('toward' in port ? lineLossTangent(port, stack) : undefined));
  const frequency = isOpen(model) ? frequencies[0] : lossFrequency;
  const inDielectric = stack.permittivity / (stack.permittivity + 1);
  return { tangent: ofLines ?? (isOpen(model) ? inDielectric * tangent : tangent), frequency, roughAt: lossFrequency };
}

/** Where to read a record, and what to do with its waves. */
export interface Reading {
  /** The complex frequency is s = damping + 2πj·frequency. */
  frequency: number;
  damping: number;
  corrected(waves: Waves): Waves;
}

export function readingOf(frequency: number, loss?: Loss): Reading {
  if (!loss?.tangent) return { frequency, damping: 0, corrected: (waves) => waves };
  const [omega, lossTangent] = [2 * Math.PI * frequency, loss.tangent];
  // With the conductivity over the permittivity as `rate`, s·(s + rate) = −ω²·(1 − j·tan δ).
  const rate = 2 * Math.PI * loss.frequency * lossTangent;
  const root = sqrt(complex(rate ** 2 / 4 - omega ** 2, omega ** 2 * lossTangent));
  // Every admittance goes as s·ε, so the currents are scaled by the ratio of that.
  const factor = div(complex(omega * lossTangent, omega), add(root, complex(rate / 2)));
  return {
    frequency: root.im / (2 * Math.PI),
    damping: root.re - rate / 2,
    corrected({ a, b }) {
      const [voltage, current] = [add(a, b), mul(sub(a, b), factor)];
      return { a: scale(add(voltage, current), 0.5), b: scale(sub(voltage, current), 0.5) };
    },
  };
}
