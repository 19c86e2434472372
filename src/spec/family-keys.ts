import type { ReadLayout } from './layout-file.ts';
import type { Complain } from './problem.ts';
import type { NamedKeys, Written } from './schema.ts';
import type { ResponseSpec, Spec, StructureSpec } from './spec.ts';

/** How a bandpass circuit's resonators are joined: in line by inductors alone or by anything, with traps on the feeds, or crosswise. */
export type Topology = 'inductive' | 'in-line' | 'extracted-pole' | 'cross-coupled';

type Shaping = Partial<Pick<ResponseSpec, 'zeros' | 'extractedPoles' | 'stopbands'>> & {
  couplings?: unknown;
  crossCouplings?: unknown[];
};

export function topologyOf({ couplings = 'L', zeros, extractedPoles, stopbands, crossCouplings }: Shaping): Topology {
  if (extractedPoles?.length) return 'extracted-pole';
  if (zeros?.length || crossCouplings?.length || stopbands?.lower || stopbands?.upper) return 'cross-coupled';
  return couplings === 'L' ? 'inductive' : 'in-line';
}

/** What the reader of a spec knows of a family. */
export interface FamilyKeys extends NamedKeys {
  kinds: readonly Spec['kind'][];
  /** The bandpass circuits for which it is offered where the spec leaves the choice open. */
  topologies?: Topology[];
  /** It is what a spec of those topologies gets where no design chooses for it, or where it pins dimensions and names no family. */
  isUsual?: boolean;
  /** It only chooses among the others, and is what a spec gets that names no family. */
  isChooser?: boolean;
  /** The spec gives the geometry. So nothing is sized, a stricter aim gives no other part, and no circuit is needed. */
  isDrawnByUser?: boolean;
  /** What a parsed `structure` holds of its keys. Without it, their values as they are. */
  read?(written: Written, complain: Complain, readLayout: ReadLayout): Partial<StructureSpec>;
  /** Checks its keys against the rest of a spec that has a process and no other fault. */
  check?(spec: Spec, complain: Complain): void;
}

/** The family of that name, or else the kind's own. A spec that is only for comparing responses may have none. */
export function familyAmong<F extends FamilyKeys>(families: F[], kind: Spec['kind'], named: string): F | undefined {
  const builders = families.filter(({ kinds }) => kinds.includes(kind));
  return builders.find(({ name }) => name === named) ?? builders.find(({ name }) => !name);
}

export const usualFamilyName = (response: Shaping, families: FamilyKeys[]): string =>
  families.find(({ isUsual, topologies }) => isUsual && topologies?.includes(topologyOf(response)))?.name ?? '';

/** For a spec that names no family. A pinned dimension belongs to one family, and so leaves no choice. */
export function defaultFamilyName(
  { kind = 'bandpass', response }: Written,
  families: FamilyKeys[],
  hasPins: boolean,
): string {
  const isOpen = !hasPins && families.filter(({ topologies }) => topologies?.includes(topologyOf(response))).length > 1;
  const chooser = families.find(({ isChooser, kinds }) => isOpen && isChooser && kinds.includes(kind));
  return chooser?.name ?? usualFamilyName(response, families);
}
