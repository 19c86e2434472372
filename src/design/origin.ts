import stringify from 'safe-stable-stringify';
import { sinkingOf } from '../../geometry/model.ts';
import { restacked } from '../../geometry/restack.ts';
import { fewestLayers, stackOf } from '../../geometry/stack.ts';
import { familyOf, hasCircuit } from '../families/families.ts';
import type { Band } from '../network/network.ts';
import type { Budget } from '../requirements/budget.ts';
import { requirementsOf } from '../requirements/requirement.ts';
import { processOf, type ResponseSpec, type Spec } from '../spec/spec.ts';
import type { SizedStructure } from '../structure/family.ts';
import { linearisedOf, structureFrom } from '../structure/linearised.ts';
import type { DimensionValues, ParametricStructure } from '../structure/structure.ts';
import { specOrder } from '../synthesis/synthesise.ts';
import { firstBudget } from './margins.ts';
import type { Design, Outcome, Recipe } from './outcome.ts';
import { type Plan, planOf, requestOf } from './run.ts';

// What a design takes over from a finished one. from-origin.ts tunes it.

export interface Origin extends Pick<Outcome, 'spec' | 'budget' | 'recipe'> {
  /** For messages: its run folder. */
  name: string;
  design: Pick<Design, 'model' | 'mesh' | 'dimensions' | 'choices' | 'callouts'>;
}

export function originOf({ spec, budget, recipe, design }: Outcome & { design: Design }, name: string): Origin {
  const { model, mesh, dimensions, choices, callouts } = design;
  return { name, spec, budget, recipe, design: { model, mesh, dimensions, choices, callouts } };
}

export function recipeOf(
  { spec, sizedFor, budget }: Plan,
  structure: ParametricStructure,
  values: DimensionValues,
): Recipe {
  const order = hasCircuit(spec) && !familyOf(spec).orderFor ? specOrder(sizedFor) : spec.response.order;
  return {
    family: spec.structure.family,
    response: { ...spec.response, order },
    sizedWith: sizedFor === spec ? [] : budget,
    structure: linearisedOf(structure, values),
  };
}

export const isSame = (a: unknown, b: unknown): boolean => stringify(a) === stringify(b);

const middleOf = ({ response: { passband } }: Pick<Spec, 'response'>): number =>
  passband[0] ? (passband[0] + passband[1]) / 2 : passband[1];

/** By how much the earlier part's lengths would have to grow, for its response to lie where the spec wants it. */
export const scaleFor = (origin: Origin, spec: Spec): number =>
  (middleOf(origin.spec) / middleOf(spec)) *
  Math.sqrt(origin.design.model.stack.permittivity / processOf(spec).permittivity);

/** As logarithms: of that scale, of a layer's height and of the fractional bandwidth. Past these, other counts of layers and vias would suit. */
const FURTHEST = { scale: 0.2, height: 0.3, width: 0.3 };

/** What a spec shares with those that its part can serve, and where it lies among them, in units of how far tuning reaches. */
export function likenessOf(spec: Spec): { shared: Record<string, string | undefined>; place: number[] } {
  const { kind, response, structure } = spec;
  const { family, footprint, prefer, isUnnamed, keepsCouplings, ...built } = structure;
  const { order, couplings, zeros, stopbands, extractedPoles, passband } = response;
  const process = processOf(spec);
  const types = typeof couplings === 'string' ? couplings : couplings.map(({ type }) => type);
  const layer = process.layerThickness + (1 - sinkingOf(process)) * process.metalThickness;
  return {
    shared: {
      'kind or family': stringify([kind, family]),
      structure: stringify(built),
      order: stringify(order),
      'set of couplings or zeros': stringify([
        types,
        zeros.length,
        stopbands.lower?.zeros,
        stopbands.upper?.zeros,
        extractedPoles?.length,
      ]),
      'set of design rules': stringify(process.rules),
    },
    place: [
      Math.log(middleOf(spec) * Math.sqrt(process.permittivity)) / FURTHEST.scale,
      Math.log(layer) / FURTHEST.height,
      Math.log((passband[1] - passband[0]) / middleOf(spec)) / FURTHEST.width,
    ],
  };
}

export const distanceBetween = (a: number[], b: number[]): number =>
  Math.max(...a.map((value, n) => Math.abs(value - b[n])));

/** How far a spec lies from a finished design, as a share of what may be made up by tuning; or else why that part cannot serve. */
export function distanceFrom({ recipe, design, spec: old }: Origin, spec: Spec): number | string {
  if (!recipe) return 'it was designed by an earlier release';
  const chosen = { ...old, response: recipe.response, structure: { ...old.structure, family: recipe.family } };
  const [wanted, ...offered] = [spec, old, chosen].map(likenessOf);
  // What a spec leaves open may be as the earlier one had it, or as its design chose.
  const isOpen = {
    'kind or family': spec.kind === old.kind && familyOf(spec).candidates,
    order: spec.response.order === undefined,
  };
  const other = Object.keys(wanted.shared).find(
    (key) => !isOpen[key as keyof typeof isOpen] && offered.every(({ shared }) => shared[key] !== wanted.shared[key]),
  );
  if (other) return `it has another ${other}`;
  const [process, layers] = [processOf(spec), design.model.stack.thicknesses.length];
  if (layers > process.maxLayers || layers < fewestLayers(process)) return `it has ${layers} layers`;
  const distance = distanceBetween(wanted.place, offered[0].place);
  return distance > 1 ? 'its band or its tape is too far from this one' : distance;
}

/** The earlier design's margins, on the new spec's lines. Undefined unless the two have the same lines, and a yield alike. */
function carriedOver(budget: Budget | undefined, old: Spec, spec: Spec): Budget | undefined {
  const [before, after] = [old, spec].map((each) => requirementsOf(each));
  const isAlike = before.length === after.length && before.every(({ topic }, n) => topic === after[n].topic);
  if (!isAlike || Boolean(old.accept.yield) !== Boolean(spec.accept.yield)) return undefined;
  return budget?.map((each) => ({ ...each, of: after[before.findIndex(({ id }) => id === each.of)]?.id ?? each.of }));
}

/** Where a spec left the choice open, the earlier one's is taken, with its zeros in the same places beside the band. */
function responseLike({ spec: old }: Origin, chosen: ResponseSpec, spec: Spec): ResponseSpec {
  if (!familyOf(spec).candidates) return { ...spec.response, order: chosen.order };
  const [from, to]: Band[] = [old.response.passband, spec.response.passband];
  const moved = (zero: number): number => to[0] + ((zero - from[0]) * (to[1] - to[0])) / (from[1] - from[0]);
  const { order, couplings, stopbands, zeros } = chosen;
  const hasOwn = spec.response.zeros.length > 0 || typeof couplings !== 'string';
  return { ...spec.response, order, ...(!hasOwn && { couplings, stopbands, zeros: zeros.map(moved) }) };
}

/** The earlier part on the spec's process, with the spec's target and the margins that the earlier design came to need. */
export function takenOver(
  origin: Origin,
  given: Spec,
): { plan: Plan; sized: SizedStructure; budget: Budget } | undefined {
  const { recipe, design } = origin;
  const own = recipe && structureFrom(recipe.structure, design);
  if (!own) return undefined;
  const response = responseLike(origin, recipe.response, given);
  const spec = { ...given, response, structure: { ...given.structure, family: recipe.family } };
  const plan = planOf(spec, carriedOver(recipe.sizedWith, origin.spec, spec) ?? firstBudget(spec));
  const budget = carriedOver(origin.budget, origin.spec, spec) ?? plan.budget;
  const family = familyOf(spec);
  const usual = family.estimateDimensions(requestOf(plan));
  // A user's own geometry may be any function of its dimensions.
  if (family.isDrawnByUser) return { plan, budget, sized: { ...usual, start: design.dimensions } };
  const stack = stackOf(processOf(spec), design.model.stack.thicknesses.length);
  const structure: ParametricStructure = { ...own, build: (values) => restacked(own.build(values), stack) };
  const { target, span, ringTime } = usual;
  return {
    plan,
    budget,
    sized: { structure, start: design.dimensions, target, span, ringTime, toVias: () => structure },
  };
}
