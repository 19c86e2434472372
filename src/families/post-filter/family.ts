import { striplinesOf } from '../../../geometry/launch/riser.ts';
import type { Model } from '../../../geometry/model.ts';
import { SIGMAS } from '../../../geometry/process.ts';
import { equivalentSolidModel } from '../../../geometry/vias/via-model.ts';
import type { Band } from '../../network/network.ts';
import type { Family, SizedStructure, SizingRequest } from '../../structure/family.ts';
import type { Solver, SolveSettings } from '../../structure/solver.ts';
import { adviseBandpass } from '../common/advice.ts';
import { bandpassTarget, checkLoss } from '../common/bandpass.ts';
import { firstInReach, firstInReachOnSolves } from '../common/choices.ts';
import { sizedWithin } from '../common/footprint.ts';
import { arrange } from './arrangement.ts';
import { absorbedStrays, correctionsFrom, measureCorrections, strayCorrections } from './calibrate.ts';
import { cellOf } from './cell.ts';
import type { ChainRequest } from './chain-problems.ts';
import { chainChoices } from './choices.ts';
import { foldedCircuit, rippleAimOf } from './fold-circuit.ts';
import { estimateCircuit, estimateFilter } from './formulas.ts';
import { withHalfTurn } from './half-turn.ts';
import { lossFormulaOf } from './loss.ts';
import { filterOf } from './plan.ts';
import { checkBandwidth, checkReach } from './reach.ts';
import { resizeChain, sizeByFormulas, sizeChain } from './size-chain.ts';
import { metalShifts, type SizedChain } from './solve-dimensions.ts';
import { chainLauncher, chainStructure } from './structure.ts';
import { checkTraps, measureTraps, type TrapCorrections, withTraps } from './traps.ts';

/**
 * The share by which a circuit value may seem out of reach before the spec is refused. The formulas are good to about
 * a tenth, so they are allowed three times that, and less once the solver has corrected them. A footprint is
 * advised only where every value is reached.
 */
const REACH_TOLERANCE = { formulas: 0.3, calibrated: 0.1, advised: 0.02 };

/** Bandpass filters of posts. `arrangement.ts` has how the posts of each family stand. */
const postFilter: Family = {
  kinds: ['bandpass'],
  advise: adviseBandpass,

  estimateDimensions(request) {
    const usual = withHalfTurn(chainRequestOf(request));
    return firstInReach(usual, chainChoices, (choice) => sizedFilter(choice, byFormulas(choice, choice === usual)));
  },

  async size(request, solver) {
    const usual = withHalfTurn(chainRequestOf(request));
    return firstInReachOnSolves(usual, chainChoices, solver, (choice) =>
      sizedOnSolves(choice, choice === usual, solver),
    );
  },
};

export const combline: Family = {
  ...postFilter,
  name: 'combline',
  topologies: ['inductive', 'in-line', 'extracted-pole'],
  isUsual: true,
};
export const folded: Family = { ...postFilter, name: 'folded', topologies: ['cross-coupled'], isUsual: true };
export const interdigital: Family = { ...postFilter, name: 'interdigital', topologies: ['inductive'] };
export const ridge: Family = { ...postFilter, name: 'ridge', topologies: ['inductive'] };
export const stacked: Family = { ...postFilter, name: 'stacked', topologies: ['inductive', 'in-line'] };

async function sizedOnSolves(request: ChainRequest, advises: boolean, solver: Solver): Promise<SizedStructure> {
  const first = byFormulas(request, advises);
  const chain = checked(request, await calibrated(request, first, solver), REACH_TOLERANCE.calibrated, advises);
  const hung = withTraps(request, chain, []).chain;
  const traps = await measureTraps(hung, request.target.center, settingsFor(request, first, solver));
  return sizedFilter(request, chain, traps);
}

const settingsFor = (
  { constraints, process }: SizingRequest,
  { plan, values }: SizedChain,
  solver: Solver,
): Required<SolveSettings> => ({
  solver,
  accuracy: { cell: cellOf(filterOf(plan, values)), refine: 1, grade: 'sizing' },
  toSolved: (model) => (constraints.conductors === 'vias' ? equivalentSolidModel(model, process.rules) : model),
});

/** Sizes a chain again, on formulas that solves of its parts have corrected. */
async function calibrated(request: ChainRequest, chain: SizedChain, solver: Solver): Promise<SizedChain> {
  const { aim, target } = request;
  const settings = settingsFor(request, chain, solver);
  const launched = (model: Model): Model =>
    striplinesOf(model).length > 0 ? chainLauncher(request, model, chain.values)(model) : model;
  const corrections = await measureCorrections(chain, target.center, {
    ...settings,
    toSolved: (model) => settings.toSolved(launched(model)),
  });
  const strays =
    chain.plan.family === 'folded'
      ? absorbedStrays(chain, target, rippleAimOf(aim))
      : strayCorrections(chain, target, aim.passband);
  return resizeChain(
    request,
    corrections.map((correction, n) => correction * strays[n]),
    chain,
  );
}

export function chainRequestOf(request: SizingRequest): ChainRequest {
  const { aim, constraints, process, circuit } = request;
  if (!circuit) throw new Error('A post filter is sized from a circuit.');
  checkBandwidth(request);
  checkTraps(request);
  const target = constraints.family === 'folded' ? foldedCircuit(circuit, aim) : circuit;
  const limit = aim.insertionLoss;
  const loss =
    limit === undefined ? undefined : { limit, formula: lossFormulaOf(target, request.lossBand, process.rules) };
  return { ...request, target, arrangement: arrange(target, constraints.family), loss };
}

const lossOf = ({ target }: ChainRequest, { plan, values }: SizedChain, band: Band): number =>
  lossFormulaOf(target, band, plan.rules)(filterOf(plan, values));

const byFormulas = (request: ChainRequest, advises: boolean): SizedChain =>
  checked(request, sizeByFormulas(request), REACH_TOLERANCE[request.isGlance ? 'calibrated' : 'formulas'], advises);

/** The chain, unless it falls short. Then a refusal that `advises` says what room it would need. */
function checked(chainRequest: ChainRequest, chain: SizedChain, tolerance: number, advises: boolean): SizedChain {
  const check = (request: ChainRequest, sized: SizedChain, within: number): SizedChain => {
    checkLoss(request, sized.plan.stack.thicknesses.length, (band) => lossOf(request, sized, band));
    checkReach(request, sized, within);
    return sized;
  };
  if (!advises) return check(chainRequest, chain, tolerance);
  return sizedWithin(
    chainRequest,
    () => check(chainRequest, chain, tolerance),
    ({ constraints }) => {
      const other = { ...chainRequest, constraints };
      return sizedFilter(other, check(other, sizeChain(other, chain.problem.corrections), REACH_TOLERANCE.advised));
    },
  );
}

function sizedFilter(given: ChainRequest, bare: SizedChain, traps: TrapCorrections = []): SizedStructure {
  const { request: chainRequest, chain } = withTraps(given, bare, traps);
  const { target } = chainRequest;
  const { plates } = estimateFilter(filterOf(chain.plan, chain.values), target.center);
  const [sinking, ...print] = metalShifts(chain.plan, chain.problem.metal, plates);
  return {
    ...chainStructure(chain, chainRequest),
    ...bandpassTarget(chainRequest, target),
    insertionLoss: lossOf(chainRequest, chain, chainRequest.lossBand),
    shifts: { sinking, print: Math.hypot(...print) / SIGMAS },
    circuitAt: (values) => ({
      ...estimateCircuit(filterOf(chain.plan, values), target.center),
      extractedPoles: target.extractedPoles,
    }),
    resize: (values, found) =>
      sizedFilter(chainRequest, sizeChain(chainRequest, correctionsFrom({ plan: chain.plan, values }, found))),
  };
}
