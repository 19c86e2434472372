import type { Network, SMatrix } from '../network/network.ts';
import { add, type Complex, complex, div, mul, polar, scale, sub } from '../numeric/complex.ts';
import { type Circuit, type ExtractedPole, hangingReactance } from './circuit.ts';
import { inSeries, sourceLoadImpedance } from './source-load.ts';

export interface ResponseOptions {
  /** Of every resonator, at its own resonance. Absent: lossless. */
  unloadedQ?: number;
  /** The port impedance that the circuit is scaled to, in ohm. It has no effect on S. Default 50. */
  impedance?: number;
}

export function circuitResponse(circuit: Circuit, frequencies: number[], options: ResponseOptions = {}): Network {
  const { unloadedQ = Number.POSITIVE_INFINITY, impedance = 50 } = options;
  const { center, sourceLoad, extractedPoles = [] } = circuit;
  const ofResonators = analyser(circuit, unloadedQ);
  const scatteringAt = (frequency: number): SMatrix => {
    const own = extractedPoles.reduce(
      (inner, pole, port) =>
        behindPole(inner, port, poleBranch(pole, frequency || TINY, unloadedQ), (pole.angle * frequency) / center),
      ofResonators(frequency),
    );
    return sourceLoad ? inSeries(own, sourceLoadImpedance(sourceLoad, complex(0, frequency / center || TINY))).s : own;
  };
  return { frequencies, s: frequencies.map(scatteringAt), impedances: [impedance, impedance] };
}

/** The impedance from the port to ground through an extracted pole's resonator. */
export function poleBranch(pole: ExtractedPole, frequency: number, unloadedQ = Infinity): Complex {
  const { zero, resonance, impedance } = pole;
  const atZero = hangingReactance(pole);
  const hanging = atZero * (atZero > 0 ? frequency / zero : zero / frequency);
  const detuning = frequency / resonance - resonance / frequency || TINY;
  return add(complex(0, hanging), div(complex(impedance), complex(1 / unloadedQ, detuning)));
}

/** A two-port with a line, and then a branch to ground, put before one of its ports. */
function behindPole(inner: SMatrix, port: number, branch: Complex, angle: number): SMatrix {
  const [near, far] = port === 0 ? [inner.s11, inner.s22] : [inner.s22, inner.s11];
  const [seen, through] = [mul(near, polar(1, -2 * angle)), mul(inner.s21, polar(1, -angle))];
  const reflected = div(complex(-1), add(complex(1), scale(branch, 2)));
  const passed = add(complex(1), reflected);
  const echoes = sub(complex(1), mul(reflected, seen));
  const own = add(reflected, div(mul(mul(passed, passed), seen), echoes));
  const other = add(far, div(mul(mul(through, through), reflected), echoes));
  const s21 = div(mul(passed, through), echoes);
  return { s11: port === 0 ? own : other, s21, s12: s21, s22: port === 0 ? other : own };
}

/** Stands in for 0 Hz, and for a pivot that is exactly 0, with an effect far below rounding. */
const TINY = 1e-60;

/** Fitting loops call this thousands of times, so it works in flat arrays and skips the zeros of the matrix. */
function analyser(circuit: Circuit, unloadedQ: number): (frequency: number) => SMatrix {
  const { center, resonators, externalQ, couplings } = circuit;
  const n = resonators.length;
  const tuned = resonators.map((f) => f / center);
  const [gIn, gOut] = [tuned[0] / externalQ[0], tuned[n - 1] / externalQ[1]];
  const transfer = 2 * Math.sqrt(gIn * gOut);
  const entries = couplings.map(({ between, kL, kC }) => {
    const [i, j] = [Math.min(...between) - 1, Math.max(...between) - 1];
    const level = Math.sqrt(tuned[i] * tuned[j]);
    return { i, j, inductive: kL * level, capacitive: kC * level };
  });
  // The last column that each row can reach, fill-in included.
  const reach = tuned.map((_, row) => entries.reduce((most, { i, j }) => (i <= row && j > most ? j : most), row));
  // The upper triangle of Y, with the current into port 1 as column n.
  const width = n + 1;
  const [re, im] = [new Float64Array(n * width), new Float64Array(n * width)];

  return (frequency) => {
    const x = frequency / center || TINY;
    re.fill(0);
    im.fill(0);
    for (let i = 0; i < n; i++) {
      re[i * width + i] = tuned[i] / unloadedQ;
      im[i * width + i] = ((x - tuned[i]) * (x + tuned[i])) / x;
    }
    for (const { i, j, inductive, capacitive } of entries) im[i * width + j] += capacitive * x + inductive / x;
    re[0] += gIn;
    re[(n - 1) * width + n - 1] += gOut;
    re[n] = 1;

    // Elimination needs no pivoting: the loss of port 1 reaches every pivot through the couplings.
    let [z11Re, z11Im, z21Re, z21Im, z22Re, z22Im] = [0, 0, 0, 0, 0, 0];
    for (let k = 0; k < n; k++) {
      const row = k * width;
      if (re[row + k] === 0 && im[row + k] === 0) re[row + k] = TINY;
      const norm = re[row + k] ** 2 + im[row + k] ** 2;
      z22Re = re[row + k] / norm;
      z22Im = -im[row + k] / norm;
      const driveRe = re[row + n];
      const driveIm = im[row + n];
      z21Re = driveRe * z22Re - driveIm * z22Im;
      z21Im = driveRe * z22Im + driveIm * z22Re;
      z11Re += z21Re * driveRe - z21Im * driveIm;
      z11Im += z21Re * driveIm + z21Im * driveRe;
      for (let i = k + 1; i <= reach[k]; i++) {
        const ratioRe = re[row + i] * z22Re - im[row + i] * z22Im;
        const ratioIm = re[row + i] * z22Im + im[row + i] * z22Re;
        for (let j = i; j <= reach[k]; j++) {
          re[i * width + j] -= ratioRe * re[row + j] - ratioIm * im[row + j];
          im[i * width + j] -= ratioRe * im[row + j] + ratioIm * re[row + j];
        }
        re[i * width + n] -= ratioRe * driveRe - ratioIm * driveIm;
        im[i * width + n] -= ratioRe * driveIm + ratioIm * driveRe;
      }
    }
    return {
      s11: { re: 2 * gIn * z11Re - 1, im: 2 * gIn * z11Im },
      s21: { re: transfer * z21Re, im: transfer * z21Im },
      s12: { re: transfer * z21Re, im: transfer * z21Im },
      s22: { re: 2 * gOut * z22Re - 1, im: 2 * gOut * z22Im },
    };
  };
}
