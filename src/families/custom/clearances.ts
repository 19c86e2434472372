import { hasMetalSides } from '../../../geometry/boundaries.ts';
import { heightBetween, rectOf } from '../../../geometry/extent.ts';
import { endOf, striplinesOf } from '../../../geometry/launch/riser.ts';
import { viaClearance, viaToVia } from '../../../geometry/margins.ts';
import type { Model, Rect, Shape, StriplinePort } from '../../../geometry/model.ts';
import { gapBetween, SAME_LENGTH } from '../../../geometry/rect.ts';
import { spareFading } from '../../../geometry/stand-ins/fading.ts';
import { topFrequencyOf } from '../../spec/aim.ts';
import type { SizingRequest } from '../../structure/family.ts';

/** A distance in a model, less what it must be. */
type Clearance = (model: Model) => number;

const OUTWARD = { x0: -1, x1: 1, y0: -1, y1: 1 } as const;

/**
 * The clearances that keep a geometry as it starts: what is apart keeps the rules' distance, what touches still touches,
 * and all stays within the outline and clear of the ports' lines. `nudged` has the model with each dimension moved a little,
 * and only the clearances that those change are kept.
 */
export function clearancesOf(first: Model, nudged: Model[], request: SizingRequest): (model: Model) => number[] {
  const { constraints } = request;
  const { rules } = request.process;
  // Artwork comes last. The rectangle round a piece of it says nothing, so only the verdict holds shapes clear of it.
  const [shapes, { stack }] = [first.shapes.filter(({ role }) => role !== 'artwork'), first];
  const isOfVias = ({ kind }: Shape): boolean =>
    kind === 'via' || (kind === 'block' && constraints.conductors === 'vias');
  const spacingOf = (vias: number): number => [rules.minSpace, viaClearance(rules), viaToVia(rules)][vias];
  const fence = Number(constraints.conductors === 'vias');
  const rectIn = (model: Model, n: number): Rect => rectOf(model.shapes[n]);
  const gapIn = (model: Model, a: number, b: number): number => gapBetween(rectIn(model, a), rectIn(model, b));
  const levelWith = shapes.map((shape, a) =>
    shapes.flatMap((other, b) => (b !== a && heightBetween(shape, other, stack) === 0 ? [b] : [])),
  );
  const touching = levelWith.map((others, a) => new Set(others.filter((b) => gapIn(first, a, b) < SAME_LENGTH)));

  const all = shapes.flatMap((shape, a): Clearance[] => {
    const sizes = (['x', 'y'] as const).map(
      (axis): Clearance =>
        (model) =>
          rectIn(model, a)[`${axis}1`] -
          rectIn(model, a)[`${axis}0`] -
          (isOfVias(shape) ? rules.viaDiameter : rules.minLine),
    );
    const toSides = (Object.keys(OUTWARD) as (keyof Rect)[]).map(
      (edge): Clearance =>
        (model) =>
          OUTWARD[edge] * (model.outline[edge] - rectIn(model, a)[edge]) - spacingOf(fence + Number(isOfVias(shape))),
    );
    const toOthers = levelWith[a]
      .filter((b) => b > a)
      .map((b): Clearance => {
        if (touching[a].has(b)) return (model) => -gapIn(model, a, b);
        const spacing = spacingOf(Number(isOfVias(shape)) + Number(isOfVias(shapes[b])));
        // Two that start closer than the rules allow are one piece of metal, if a third joins them.
        const isFilled = gapIn(first, a, b) < spacing && [...touching[a]].some((c) => touching[b].has(c));
        return (model) => gapIn(model, a, b) - (isFilled ? 0 : spacing);
      });
    return [...sizes, ...toSides, ...toOthers];
  });
  const moving = [...all, ...lineClearances(first, request)].filter((of) =>
    nudged.some((model) => Math.abs(of(model) - of(first)) > SAME_LENGTH),
  );
  return (model) => moving.map((of) => of(model));
}

/** What starts in front of a stripline's plane stays there, and the housing's mode still fades before the line's open end. */
function lineClearances(first: Model, { process: { rules }, constraints, aim }: SizingRequest): Clearance[] {
  if (constraints.launch !== 'stripline') return [];
  const isOpenEnded = constraints.conductors === 'vias' || !hasMetalSides(first);
  return striplinesOf(first).flatMap(({ direction }, line) => {
    const portIn = (model: Model): StriplinePort => striplinesOf(model)[line];
    const ahead = first.shapes.map(
      (_, n): Clearance =>
        (model) =>
          direction * (rectOf(model.shapes[n])[endOf({ direction })] - portIn(model).x),
    );
    // A neper of fading takes about a third of the housing's width.
    const faded: Clearance = (model) =>
      (spareFading(portIn(model), model, rules, topFrequencyOf(aim)) * (first.outline.y1 - first.outline.y0)) / Math.PI;
    return [...ahead.filter((of) => of(first) > SAME_LENGTH), ...(isOpenEnded ? [faded] : [])];
  });
}
