import { createHash } from 'node:crypto';
import { isSolid } from '../../geometry/layout/artwork.ts';
import type { Process } from '../../geometry/process.ts';
import { checkRules } from '../../geometry/rules/check.ts';
import { type Design, isMetAsDrawn, type Outcome, withoutLoss } from '../../src/design/outcome.ts';
import { InputError } from '../../src/errors.ts';
import { findFamily } from '../../src/families/families.ts';
import { describeAssumptions } from '../report/process.ts';
import { describeEmbedding, describeYield } from '../report/sentences.ts';
import { describeBuriedPorts } from './terminals.ts';

/** What is being exported, and what its reader must be told. */
export interface FabPackage {
  /** The design's name, on one line. */
  name: string;
  /** The same, made safe for file names. */
  stem: string;
  /** Equal for two exports only when their geometry and size are. */
  id: string;
  design: Design;
  process?: Process;
  /** Set when the layout is enlarged to green size. */
  shrinkage?: { xy: number; z: number };
  /** For a block that is to be embedded in a module: that it is one, and where its strips continue. */
  embedding: string[];
  assumptions: string[];
  /** Why the files must not go to a foundry as they are. */
  warnings: string[];
  violations: string[];
}

export const NOT_READY = 'NOT READY FOR FABRICATION';

const SHORTFALLS = {
  'not-met': 'The design does not meet its spec.',
  failed: 'The run failed, and this is only the best design that it had reached.',
  interrupted: 'The run was interrupted, and this is only its best design so far.',
  running: 'The run has not finished, and this is only its best design so far.',
};

export function packageOf({ spec, status, checks, design, caveats = [] }: Outcome, green = false): FabPackage {
  if (!design) throw new InputError('The run holds no design to export. Its report says why. Run cofire design again.');
  const { process } = spec;
  const shrinkage = green ? process?.shrinkage : undefined;
  if (green && !shrinkage) {
    throw new InputError(
      "Green size needs the tape's shrinkage, and the spec of this run gives none. Export at fired size, or set process.tape or process.shrinkage: { xy: 12.7%, z: 15% } and design again.",
    );
  }
  const solid = isSolid(design.model) || spec.structure.conductors === 'solid';
  // A geometry of the user's own is also searched for metal that only the solver has.
  const top = findFamily(spec)?.isDrawnByUser ? withoutLoss(design).response.frequencies.at(-1) : undefined;
  // Checked again here, so that the files never rest on what a run folder says of itself.
  const violations =
    process && !solid
      ? checkRules(design.model, process, spec.structure.footprint, top).map(({ message }) => message)
      : [];
  const warnings = [
    status !== 'met' &&
      (isMetAsDrawn({ status, checks })
        ? 'The design meets its spec as drawn, but too few built parts would.'
        : SHORTFALLS[status]),
    ...caveats.map(({ text }) => text),
    !design.verified && 'Its response comes from a tuning run, and is not verified.',
    solid && 'The model has solid conductors, which cannot be co-fired. Design it with conductors: vias.',
    violations.length > 0 &&
      `The layout breaks the design rules in ${violations.length} ${violations.length > 1 ? 'places' : 'place'}.`,
    describeBuriedPorts(design.model),
  ].filter((warning) => warning !== false);
  const name = spec.name.replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, ' ');
  return {
    name,
    stem: safeName(name),
    id: exportIdOf({ spec, design }, green),
    design,
    process,
    shrinkage,
    embedding: describeEmbedding(design.model),
    assumptions: [
      ...(spec.accept.yield ? [] : ['It was judged as drawn, and its yield is no part of its verdict.']),
      ...(design.yield ? [describeYield(design.yield)] : []),
      ...describeAssumptions(spec),
    ],
    warnings,
    violations,
  };
}

export function exportIdOf({ spec, design }: Pick<Outcome, 'spec' | 'design'>, green: boolean): string {
  const shrinkage = green ? spec.process?.shrinkage : undefined;
  return createHash('sha256')
    .update(JSON.stringify([design?.model, shrinkage, spec.name], (key, value) => (key === 'name' ? undefined : value)))
    .digest('hex')
    .slice(0, 12);
}

/** Letters, digits and hyphens, which every file system and every layout tool takes. */
export function safeName(name: string): string {
  const words = name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .match(/[A-Za-z0-9]+/g) ?? ['part'];
  return words.join('-').slice(0, 48).replace(/-$/, '');
}
