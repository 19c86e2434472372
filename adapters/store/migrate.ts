import { isSolid } from '../../geometry/layout/artwork.ts';
import type { DesignRules, Process } from '../../geometry/process.ts';
import { checkRules } from '../../geometry/rules/check.ts';
import type { Caveat, Design, Outcome, YieldSummary } from '../../src/design/outcome.ts';
import type { Spec } from '../../src/spec/spec.ts';
import { withoutFloatNoise } from '../../src/text/units.ts';
import { migrateChecks } from './migrate-checks.ts';
import { migrateModel } from './migrate-model.ts';
import { formatVersion } from './versions.ts';

// All that is known of older run folders is in this file, migrate-checks.ts and migrate-model.ts. The numbers here are those of the
// releases that wrote such folders, and do not follow today's defaults.

/** The content of outcome.json, in any format. */
export interface StoredOutcome extends Outcome {
  version: number;
  /** Format 2 kept the rules that the spec left out here, if it knew them. */
  rules?: DesignRules;
}

/** Unstated, the metal sank wholly, and the yield took that as known. */
const UNSTATED_SINKING = 1;

const UNSTATED_TOLERANCES = { metalThickness: 0.2, machining: 20e-6 };

const SHEET_METAL: Caveat = {
  of: 'response',
  text:
    'This run was verified on metal of no thickness, and the real part may lie several percent lower in frequency. ' +
    'Run cofire simulate on it to see, and cofire design to tune it for the real metal.',
};

/** A stored outcome in today's format. */
export function migrate(outcome: StoredOutcome): Outcome {
  const { version, rules, ...stored } = outcome;
  if (version === formatVersion) return stored;
  const spec = migrateSpec(outcome);
  const design = stored.design && migrateDesign(stored.design);
  const caveats = design ? [...(version === 1 ? [SHEET_METAL] : []), ...(rules ? [] : laterRules(spec, design))] : [];
  return {
    ...stored,
    spec,
    design,
    checks: migrateChecks(stored.checks, spec),
    ...(caveats.length > 0 && { caveats }),
  };
}

export function migrateSpec({ version, spec, rules }: StoredOutcome): Spec {
  if (version === formatVersion || !spec.process) return spec;
  const process: Process = {
    metalSinking: UNSTATED_SINKING,
    ...spec.process,
    rules: { ...rules, ...spec.process.rules },
    tolerances: { ...UNSTATED_TOLERANCES, ...spec.process.tolerances },
  };
  const added = (['rules', 'tolerances'] as const).flatMap((group) =>
    Object.keys(process[group]).flatMap((name) => (name in (spec.process?.[group] ?? {}) ? [] : `${group}.${name}`)),
  );
  if (spec.process.metalSinking === undefined) added.push('metalSinking');
  return { ...spec, process: { ...process, typical: [...process.typical, ...added] } };
}

function migrateDesign(design: Design): Design {
  const { cell, refine } = design.mesh;
  const summary = design.yield && { yield: migrateYield(design.yield) };
  return { ...design, ...summary, model: migrateModel(design.model), mesh: { cell, refine } };
}

/** An estimate that the solver did not bear out says nothing of the yield. */
function migrateYield({ trusted, ...summary }: YieldSummary & { trusted?: boolean }): YieldSummary {
  return trusted ? summary : { ...summary, interval: [0, 1] };
}

/** A run is not held to rules that came after it, but whoever orders it must know how it stands with them. */
function laterRules({ process, structure }: Spec, { model }: Design): Caveat[] {
  if (!process || structure.conductors === 'solid' || isSolid(model)) return [];
  const later = {
    metalToEdge: withoutFloatNoise(0.75 * process.rules.viaToEdge),
    viaToLine: withoutFloatNoise(1.8 * process.rules.minSpace),
  };
  const broken = checkRules(model, { ...process, rules: { ...process.rules, ...later } }).filter(
    ({ rule }) => rule in later,
  );
  const found =
    broken.length > 0
      ? `It breaks their typical values ${broken.length} times, first with ${broken[0].message} Run cofire design to make it anew.`
      : 'It keeps their typical values. Check those of your foundry.';
  return [{ of: 'layout', text: `This run was made before the rules metalToEdge and viaToLine. ${found}` }];
}
