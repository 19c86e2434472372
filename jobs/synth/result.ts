import type { Spec } from '../../src/spec/spec.ts';
import { zerosAtInfinity } from '../../src/synthesis/approximation.ts';
import { type CircuitJson, circuitToJson } from '../../src/synthesis/circuit.ts';
import { couplingDiagram } from '../../src/synthesis/diagram.ts';
import { type Elements, hasNegativeShunt, seriesDual } from '../../src/synthesis/elements.ts';
import { type PassbandSpread, passbandDelay, passbandLoss } from '../../src/synthesis/figures.ts';
import { asLcCircuit } from '../../src/synthesis/narrowband/lc-circuit.ts';
import { narrowband } from '../../src/synthesis/narrowband/matrix.ts';
import type { Route } from '../../src/synthesis/realisation.ts';
import type { Synthesis } from '../../src/synthesis/synthesise.ts';
import type { Working } from '../../src/synthesis/working.ts';
import { judgeCircuit, maskLevels } from '../../src/verdict/circuit.ts';
import { allPass, type Judgement } from '../../src/verdict/lines.ts';

interface Parts {
  LnH?: number;
  CpF?: number;
}

/** The part between source and load, and the part at each port. */
interface SourceLoadParts {
  mutual: Parts;
  atPort: Parts;
}

/** What `cofire synth --json` prints. */
export interface SynthResult extends Judgement {
  name: string;
  /** Whether every check passes, with the unloaded Q if there is one. */
  met: boolean;
  order: number;
  passbandGHz: [number, number];
  returnLossDb: number;
  route: Route;
  /** The largest difference in |S| between the circuit and its polynomials, or with extracted poles its equal ripples. */
  deviation: number;
  circuit: CircuitJson;
  zeros: { atDc: number; atInfinity: number; finiteGHz: number[]; delay: { sigmaGHz: number; frequencyGHz: number }[] };
  rejection: { bandGHz: [number, number]; levelDb: number; reachedDb: number; met: boolean }[];
  unloadedQ: number | null;
  groupDelayNs: PassbandSpread;
  insertionLossDb: PassbandSpread;
  elements: {
    impedanceOhm: number;
    resonators: { total: Parts; toGround: Parts & { Rohm?: number } }[];
    /** kM is √(Li·Lj)/Lij, and kE is Cij/√(Ci·Cj). */
    couplings: (Parts & { between: [number, number]; kM: number; kE: number })[];
    sourceLoad?: SourceLoadParts;
    /** The series dual leaves these out. */
    extractedPoles?: { resonator: Parts & { Rohm?: number }; hanging: Parts; lineDelayPs: number }[];
  };
  seriesDual: { loops: Parts[]; couplings: (Parts & { between: [number, number] })[]; sourceLoad?: SourceLoadParts };
  narrowband: {
    centerGHz: number;
    fractionalBandwidth: number;
    transversal: number[][];
    folded: number[][];
    /** Of the narrowband values built from inductors and capacitors. Null where they cannot be. */
    builtReturnLossDb: number | null;
  };
  diagram: string;
  /** With `explain`. */
  working?: Working;
  notes: string[];
}

const parts = ({ L, C }: { L?: number; C?: number }): Parts => ({
  ...(L && { LnH: L * 1e9 }),
  ...(C && { CpF: C * 1e12 }),
});
type Links = 'couplings' | 'sourceLoad';
const linked = ({ couplings, sourceLoad }: Pick<Elements, Links>): Pick<SynthResult['seriesDual'], Links> => ({
  couplings: couplings.map((each) => ({ between: each.between, ...parts(each) })),
  ...(sourceLoad && { sourceLoad: { mutual: parts(sourceLoad.mutual), atPort: parts(sourceLoad.atPort) } }),
});
const inGHz = ([low, high]: number[]): [number, number] => [low / 1e9, high / 1e9];

export function synthResult(spec: Spec, synthesis: Synthesis, elements: Elements): SynthResult {
  const { name, response } = spec;
  const { circuit, characteristic, route, deviation } = synthesis;
  const { passband, returnLoss, unloadedQ } = response;
  const masks = maskLevels(synthesis, unloadedQ);
  const rejection = masks.map(({ band, level, reached }) => {
    return { bandGHz: inGHz(band), levelDb: level, reachedDb: reached, met: reached >= level };
  });
  const delay = passbandDelay(circuit, passband, unloadedQ);
  const dual = seriesDual(elements);
  const model = narrowband(characteristic, circuit.center);
  const built = circuit.extractedPoles ? undefined : asLcCircuit(model, circuit);
  const notes = [...synthesis.notes];
  if (hasNegativeShunt(elements)) {
    notes.push('Some parts to ground are negative: the couplings are too strong for a network of plain Ls and Cs.');
  }
  const loss = passbandLoss(circuit, passband, 's21', unloadedQ);
  const judgement = judgeCircuit(spec, { ...synthesis, rejection: masks }, loss.max);
  return {
    name,
    met: allPass(judgement.checks),
    ...judgement,
    order: characteristic.order,
    passbandGHz: inGHz(passband),
    returnLossDb: returnLoss,
    route,
    deviation,
    circuit: circuitToJson(circuit),
    zeros: {
      atDc: characteristic.dcZeros,
      atInfinity: zerosAtInfinity(characteristic),
      finiteGHz: synthesis.zeros.map((zero) => zero / 1e9),
      delay: synthesis.delayZeros.map(({ sigma, frequency }) => ({
        sigmaGHz: sigma / 1e9,
        frequencyGHz: frequency / 1e9,
      })),
    },
    rejection,
    unloadedQ: unloadedQ ?? null,
    groupDelayNs: { center: delay.center * 1e9, min: delay.min * 1e9, max: delay.max * 1e9 },
    insertionLossDb: loss,
    elements: {
      impedanceOhm: elements.impedance,
      resonators: elements.resonators.map(({ totalL, totalC, shuntL, shuntC, shuntR }) => ({
        total: parts({ L: totalL, C: totalC }),
        toGround: { ...parts({ L: shuntL, C: shuntC }), ...(shuntR && { Rohm: shuntR }) },
      })),
      ...linked(elements),
      couplings: circuit.couplings.map(({ between, kL, kC }, n) => {
        const ratio =
          Math.sqrt(circuit.resonators[between[0] - 1] * circuit.resonators[between[1] - 1]) / circuit.center;
        return { between, ...parts(elements.couplings[n]), kM: kL / ratio, kE: 0 - kC * ratio };
      }),
      ...(elements.extractedPoles && {
        extractedPoles: elements.extractedPoles.map(({ resonator, hanging, delay }) => ({
          resonator: { ...parts(resonator), ...(resonator.R && { Rohm: resonator.R }) },
          hanging: parts(hanging),
          lineDelayPs: delay * 1e12,
        })),
      }),
    },
    seriesDual: { loops: dual.loops.map(parts), ...linked(dual) },
    narrowband: {
      centerGHz: model.center / 1e9,
      fractionalBandwidth: model.bandwidth,
      transversal: model.transversal,
      folded: model.folded,
      builtReturnLossDb: built ? passbandLoss(built, passband, 's11').min : null,
    },
    diagram: couplingDiagram(circuit),
    notes,
  };
}
