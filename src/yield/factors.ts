import { type Dielectric, type Model, sinkingOf } from '../../geometry/model.ts';
import { type Process, SIGMAS, type Tolerances } from '../../geometry/process.ts';
import { obstacleTo, restacked } from '../../geometry/restack.ts';
import { InputError } from '../errors.ts';
import { misprinted, signalPrints } from './printing.ts';
import { scaledModel } from './scale.ts';

/**
 * One independent way in which a built part differs from its model. The deviation of a size, a thickness or a
 * permittivity is the logarithm of a ratio. That of the sinking is a share of the metal, and those of the others are lengths.
 */
export interface Factor {
  tolerance: keyof Tolerances;
  /** The standard deviation. */
  spread: number;
  /** Set where every value within √3 of those is as likely. Otherwise the spread is normal. */
  isUniform?: boolean;
  /** For misregistration: the level that moves, and whether along x (0) or y (1). */
  shift?: { level: number; axis: number };
  /** For machining: the roof that is raised, as an index into the bodies. */
  roof?: number;
}

/** Size, thickness and permittivity, in that order. They are those of one lot, and so the same in every layer. */
export function lotFactors({ tolerances, shrinkage }: Process): Factor[] {
  return [
    { tolerance: 'shrinkage', spread: tolerances.shrinkage / (1 - (shrinkage?.xy ?? 0)) / SIGMAS },
    { tolerance: 'layerThickness', spread: tolerances.layerThickness / SIGMAS },
    { tolerance: 'permittivity', spread: tolerances.permittivity / SIGMAS },
  ];
}

/** Beyond these a tolerance is no longer a small change, as the surrogate takes it to be. The metal is a small part of any gap. */
const WIDEST = { fraction: 0.15, metalThickness: 0.6 };

export function checkTolerances(process: Process): void {
  const { shrinkage, layerThickness, permittivity, metalThickness, lineWidth, misregistration } = process.tolerances;
  const { minLine, minSpace } = process.rules;
  const isSmall =
    Math.max(shrinkage, layerThickness, permittivity) <= WIDEST.fraction && metalThickness <= WIDEST.metalThickness;
  if (isSmall && lineWidth + misregistration <= Math.min(minLine, minSpace)) return;
  throw new InputError(
    `The tolerances are too wide to study. Keep each percentage within ${100 * WIDEST.fraction}%, the metal's thickness within ${100 * WIDEST.metalThickness}%, and lineWidth and misregistration together within the least line and space. They are under process.tolerances. To judge the part as drawn, write accept.yield: none.`,
  );
}

/** The same artwork at another sinking, unless it would then not fit its housing. */
export function withSinking(model: Model, metalSinking: number): Model {
  const other = restacked(model, { ...model.stack, metalSinking });
  const obstacle = obstacleTo(other);
  if (!obstacle) return other;
  throw new InputError(
    `With a metalSinking of ${100 * metalSinking}% the part would be too tall for "${obstacle.name}" of its housing. Ask the foundry, and set process.metalSinking.`,
  );
}

/** Every error of the process that moves this model, to first order. It refuses a model that some of its parts would not fit. */
export function factorsOf(model: Model, process: Process): Factor[] {
  const { metalThickness, lineWidth, misregistration, machining, metalSinking = 0 } = process.tolerances;
  if (metalSinking > 0) withSinking(model, sinkingOf(model.stack) - metalSinking);
  const levels = [...new Set(signalPrints(model).map(({ level }) => level))];
  const hasPosts = model.shapes.some((shape) => 'from' in shape && shape.part !== 'housing');
  // A shift across a mirror plane has no first-order effect, and nor has a shift of a lone line along itself.
  const axes = [...(hasPosts || levels.length > 1 ? [0] : []), ...(model.mirror.y ? [] : [1])];
  // Each layer is placed on its own, and the tolerance is on the difference between two.
  const spread = misregistration / SIGMAS / Math.SQRT2;
  const roofs = (model.bodies ?? []).flatMap(({ role }, index) => (role === 'roof' ? index : []));
  const others: Factor[] = [
    { tolerance: 'metalThickness', spread: metalThickness / SIGMAS },
    { tolerance: 'metalSinking', spread: metalSinking / Math.sqrt(3), isUniform: true },
    ...roofs.map((roof): Factor => ({ tolerance: 'machining', spread: machining / SIGMAS, roof })),
    ...(levels.length > 0 ? [{ tolerance: 'lineWidth', spread: lineWidth / SIGMAS } as const] : []),
    ...levels.flatMap((level) =>
      axes.map((axis): Factor => ({ tolerance: 'misregistration', spread, shift: { level, axis } })),
    ),
  ];
  return [...lotFactors(process), ...others.filter((factor) => factor.spread > 0)];
}

/** The part as built with these deviations. A plane that any of the factors can break is never a mirror, so that all such parts mesh alike. */
export function builtModel(model: Model, factors: Factor[], deviations: number[]): Model {
  const deviationOf = (isWanted: (factor: Factor) => boolean): number => deviations[factors.findIndex(isWanted)] ?? 0;
  const of = (name: keyof Tolerances): number => deviationOf(({ tolerance }) => tolerance === name);
  const along = (axis: number, level: number): number =>
    deviationOf(({ shift }) => shift?.level === level && shift.axis === axis);
  const printed = misprinted(model, {
    lineWidth: of('lineWidth'),
    shiftOf: (level) => [along(0, level), along(1, level)],
  });
  const { thicknesses, materials, metalThickness } = model.stack;
  const varied = <T extends Dielectric>(tape: T): T => ({
    ...tape,
    permittivity: tape.permittivity * Math.exp(of('permittivity')),
  });
  const fired = restacked(scaledModel(printed, Math.exp(of('shrinkage'))), {
    ...varied(model.stack),
    thicknesses: thicknesses.map((thickness) => thickness * Math.exp(of('layerThickness'))),
    ...(materials && { materials: materials.map(varied) }),
    metalThickness: metalThickness * Math.exp(of('metalThickness')),
    metalSinking: sinkingOf(model.stack) + of('metalSinking'),
  });
  const bodies = fired.bodies?.map(({ solid, ...body }, index) => ({
    ...body,
    solid: { ...solid, z0: solid.z0 + deviationOf(({ roof }) => roof === index) },
  }));
  const keeps = (axis: number): boolean => !factors.some(({ shift }) => shift?.axis === axis);
  return {
    ...fired,
    ...(bodies && { bodies }),
    mirror: { x: model.mirror.x && keeps(0), y: model.mirror.y && keeps(1) },
  };
}
