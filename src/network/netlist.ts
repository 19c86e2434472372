import { range } from 'd3-array';
import { InputError } from '../errors.ts';
import { abs, complex, scale, sub } from '../numeric/complex.ts';
import { dot, generalSolver } from '../numeric/linear.ts';
import { dividedRows, matrixOf } from './matrix.ts';
import type { Network } from './network.ts';

/** A two-port of lumped parts. Node 0 is the ground. */
export interface Netlist {
  /** In ohms, henries and farads. */
  parts: { kind: 'R' | 'L' | 'C'; nodes: [number, number]; value: number }[];
  /** Between two inductors, which are named by their place in `parts`. */
  mutuals: { between: [number, number]; k: number }[];
  ports: [number, number];
  /** Where the file states them. */
  impedances?: number[];
}

/** In Hz. An inductor has no admittance at DC, so this stands for it. */
const NEAR_DC = 1e3;

/** By nodal analysis: Y = G + s·C + Γ/s, where Γ is the inverse of the inductance matrix as the nodes see it. */
export function netlistResponse(netlist: Netlist, frequencies: number[], impedances: number[], name: string): Network {
  const { parts, mutuals, ports } = netlist;
  const nodes = range(1, 1 + Math.max(...parts.flatMap((part) => part.nodes)));
  const incidence = (node: number, { nodes: [from, to] }: Netlist['parts'][number]): number =>
    Number(node === from) - Number(node === to);
  const stamped = (kind: 'R' | 'C'): number[][] =>
    nodes.map((a) =>
      nodes.map((b) =>
        parts.reduce((sum, part) => {
          const admittance = part.kind !== kind ? 0 : kind === 'R' ? 1 / part.value : part.value;
          return sum + incidence(a, part) * incidence(b, part) * admittance;
        }, 0),
      ),
    );
  const coils = range(parts.length).filter((n) => parts[n].kind === 'L');
  const solve = generalSolver(
    coils.map((i) =>
      coils.map((j) => {
        if (i === j) return parts[i].value;
        const k = mutuals.find(({ between }) => between.includes(i) && between.includes(j))?.k ?? 0;
        return k * Math.sqrt(Math.abs(parts[i].value * parts[j].value));
      }),
    ),
  );
  const links = nodes.map((node) => coils.map((n) => incidence(node, parts[n])));
  const [conductance, capacitance] = [stamped('R'), stamped('C')];
  const reluctance = links.map(solve).map((currents) => links.map((link) => dot(link, currents)));
  for (const [n, port] of ports.entries()) conductance[port - 1][port - 1] += 1 / impedances[n];

  const s = frequencies.map((frequency) => {
    const omega = 2 * Math.PI * Math.max(frequency, NEAR_DC);
    const voltages = dividedRows(
      ports.map((port) => nodes.map((node) => complex(Number(node === port)))),
      conductance.map((row, i) => row.map((g, j) => complex(g, omega * capacitance[i][j] - reluctance[i][j] / omega))),
    );
    return matrixOf(2, (_, to, from) =>
      sub(
        scale(voltages[from][ports[to] - 1], 2 / Math.sqrt(impedances[to] * impedances[from])),
        complex(Number(to === from)),
      ),
    );
  });
  if (s.every((matrix) => Number.isFinite(abs(matrix.s21)))) return { frequencies, s, impedances };
  throw new InputError(`${name} has no solution. Look for a part that is joined to nothing, or a K of 1.`);
}

/** How many nodes have both an inductor and a capacitor: the order, if it is a bandpass filter. */
export function resonatorCount({ parts }: Netlist): number {
  const [coils, capacitors] = ['L', 'C'].map((of) => parts.flatMap(({ kind, nodes }) => (kind === of ? nodes : [])));
  return new Set(coils.filter((node) => node > 0 && capacitors.includes(node))).size;
}
