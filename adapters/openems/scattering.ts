import type { SMatrix } from '../../src/network/network.ts';
import { add, type Complex, complex, div, mul, scale, sub } from '../../src/numeric/complex.ts';
import { energyChangesOf } from './fields/energies.ts';
import { reactionTo } from './fields/sensitivity.ts';
import { linesOfHalf } from './mesh/grid.ts';
import type { MeshLines } from './mesh/mesh.ts';
import type { ProcessResult } from './process.ts';

/** Turns the two runs of a solve into scattering matrices, and into their changes when the mesh lines move. */
export interface Scattering {
  s: SMatrix[];
  changes(moves: MeshLines[]): SMatrix[][];
}

function fromHalves(even: Complex, odd: Complex): SMatrix {
  const [reflected, passed] = [scale(add(even, odd), 0.5), scale(sub(even, odd), 0.5)];
  return { s11: reflected, s21: passed, s12: passed, s22: reflected };
}

/** S from the even and odd halves of a mirrored model, each of which is a one-port. */
export function halvesScattering(runs: ProcessResult[], frequencies: number[]): Scattering {
  const [even, odd] = runs.map((run) => run.waves.map(([{ a, b }]) => div(b, a)));
  return {
    s: even.map((reflection, f) => fromHalves(reflection, odd[f])),
    changes(moves) {
      const [evenChanges, oddChanges] = runs.map(({ grid, region, fields, half, waves }) => {
        const own = moves.map((moved) => ({ ...moved, lines: linesOfHalf(moved.lines, half) }));
        const unit = waves.map(([{ a }], f) => (fields?.amounts[f] ?? []).map((amount) => div(amount, a)));
        return energyChangesOf(grid, region, fields?.patterns ?? [], own).map((change) => {
          const reaction = reactionTo(change, grid);
          return frequencies.map((frequency, f) => reaction(unit[f], unit[f], frequency));
        });
      });
      return evenChanges.map((changes, n) => changes.map((change, f) => fromHalves(change, oddChanges[n][f])));
    },
  };
}

/**
 * S from a whole model that is driven from each port in turn. S = B·A⁻¹ holds whatever the terminations reflect. With
 * one run, the second is its mirror image.
 */
export function wholeScattering([first, other]: ProcessResult[], frequencies: number[]): Scattering {
  const second = other ?? { ...first, waves: first.waves.map((ports) => ports.toReversed()) };
  /** For each frequency and port, how much of each run makes a unit wave into that port and none into the other. */
  const blends = frequencies.map((_, f) => {
    const [[a11, a21], [a12, a22]] = [first, second].map((run) => run.waves[f].map((waves) => waves.a));
    const inverse = div(complex(1), sub(mul(a11, a22), mul(a12, a21)));
    return [
      [mul(a22, inverse), scale(mul(a21, inverse), -1)],
      [scale(mul(a12, inverse), -1), mul(a11, inverse)],
    ];
  });
  return {
    s: blends.map((blend, f) => {
      const out = (to: number, from: number): Complex =>
        add(mul(first.waves[f][to].b, blend[from][0]), mul(second.waves[f][to].b, blend[from][1]));
      return { s11: out(0, 0), s21: out(1, 0), s12: out(0, 1), s22: out(1, 1) };
    }),
    changes(moves) {
      const runs = [first, second];
      const energies = energyChangesOf(
        first.grid,
        first.region,
        runs.flatMap((run) => run.fields?.patterns ?? []),
        moves,
      );
      const unit = blends.map((blend, f) =>
        blend.map((shares) =>
          runs.flatMap((run, r) => (run.fields?.amounts[f] ?? []).map((amount) => mul(amount, shares[r]))),
        ),
      );
      return energies.map((change) => {
        const reaction = reactionTo(change, first.grid);
        return unit.map(([one, two], f) => {
          const passed = reaction(one, two, frequencies[f]);
          return {
            s11: reaction(one, one, frequencies[f]),
            s21: passed,
            s12: passed,
            s22: reaction(two, two, frequencies[f]),
          };
        });
      });
    },
  };
}
