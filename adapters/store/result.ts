import { artworkOf } from '../../geometry/layout/artwork.ts';
import { metalCoverage, tallestViaStack } from '../../geometry/layout/density.ts';
import { isMetAsDrawn, type OtherSinking, type Outcome, type YieldSummary } from '../../src/design/outcome.ts';
import { KIND } from '../../src/spec/kinds.ts';
import type { Candidate } from '../../src/structure/family.ts';
import { type CircuitJson, circuitToJson } from '../../src/synthesis/circuit.ts';
import type { Check } from '../../src/verdict/checks.ts';
import { describeAssumptions } from '../report/process.ts';
import { partSize } from '../report/tables.ts';
import type { RunFacts } from '../solver/counts.ts';
import { resultVersion, toolVersion } from './versions.ts';

/** The content of result.json. What the run did not reach is null. */
export interface RunResult extends RunFacts {
  version: number;
  name: string;
  status: 'met' | 'not-met' | 'failed';
  /** Whether every check but the yield passes. */
  metAsDrawn: boolean;
  /** The worst in the passband, in the verification run. A network has no passband. */
  returnLossDb: number | null;
  /** The fired part's length, width and height. */
  sizeMm: number[] | null;
  /** The share of each level that is printed, from the underside up. */
  metalCoverage: number[] | null;
  /** In layers. */
  tallestViaStack: number | null;
  checks: Check[];
  /** In sentences: the process values that the spec left out, and the board. */
  assumptions: string[];
  notes: string[];
  dimensionsUm: Record<string, number>;
  choices: Record<string, number>;
  /** With `family: auto`, in the order of trial. */
  candidates?: Candidate[];
  /** The target. */
  circuit: CircuitJson | null;
  /** What the simulated response holds. */
  extracted: { circuit: CircuitJson; fitError: number } | null;
  insertionLossDb: { center: number; worst: number } | null;
  /** `firstGHz` is null when the sweep found none. `endsBecause` is null when it went as far as it was asked to. */
  spurious: { firstGHz: number | null; sweptToGHz: number; endsBecause: string | null } | null;
  /** The resonances that are odd across the part, in or beside the passband and the masks. */
  oddModesGHz: number[] | null;
  otherSinking: OtherSinking | null;
  yield: YieldSummary | null;
  /** Of a coax-transition's connector straight into a plain line. */
  bareReturnLossDb: number | null;
  violations: string[];
  toolVersion: string;
}

/** Rounded to twelve digits, so that 300 µm is not written as 300.00000000000006. */
const inMicrometres = (metres: number): number => Number((metres * 1e6).toPrecision(12));

export function resultOf(outcome: Outcome, facts: RunFacts): RunResult {
  const { spec, status, checks, notes, target, design, bare, candidates } = outcome;
  const { extracted, lossy, wide, dimensions = {} } = design ?? {};
  const artwork = design && artworkOf(design.model);
  return {
    version: resultVersion,
    name: spec.name,
    status: status === 'running' || status === 'interrupted' ? 'failed' : status,
    metAsDrawn: isMetAsDrawn(outcome),
    returnLossDb: design?.verified && KIND[spec.kind].hasPassband ? design.returnLossDb : null,
    sizeMm: design ? partSize(design.model).map((side) => inMicrometres(side) / 1e3) : null,
    metalCoverage: artwork ? metalCoverage(artwork).map((share) => Number(share.toFixed(3))) : null,
    tallestViaStack: artwork ? tallestViaStack(artwork) : null,
    checks,
    assumptions: describeAssumptions(spec),
    notes: [...notes],
    dimensionsUm: Object.fromEntries(Object.entries(dimensions).map(([name, size]) => [name, inMicrometres(size)])),
    choices: design?.choices ?? {},
    ...(candidates && { candidates }),
    circuit: target?.circuit ? circuitToJson(target.circuit) : null,
    extracted: extracted ? { circuit: circuitToJson(extracted.circuit), fitError: extracted.fitError } : null,
    insertionLossDb: lossy ? { center: lossy.centerLossDb, worst: lossy.worstLossDb } : null,
    spurious:
      wide && design
        ? {
            firstGHz: wide.firstSpurious === undefined ? null : wide.firstSpurious / 1e9,
            sweptToGHz: Math.max(...(wide.response ?? design.response).frequencies) / 1e9,
            endsBecause: wide.endsEarly ?? null,
          }
        : null,
    oddModesGHz: design?.oddModes?.frequencies.map((frequency) => frequency / 1e9) ?? null,
    otherSinking: design?.otherSinking ?? null,
    yield: design?.yield ?? null,
    bareReturnLossDb: bare?.returnLossDb ?? null,
    violations: design?.violations ?? [],
    solverRuns: facts.solverRuns,
    wallSeconds: facts.wallSeconds,
    solverSeconds: Math.round(facts.solverSeconds * 1000) / 1000,
    toolVersion,
    solverVersion: facts.solverVersion,
  };
}
