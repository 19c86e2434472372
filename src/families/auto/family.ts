import { InputError } from '../../errors.ts';
import { oneOf, optional } from '../../spec/fields.ts';
import type { StructureSpec } from '../../spec/spec.ts';
import type { Family } from '../../structure/family.ts';
import { adviser } from '../common/advice.ts';
import { rankCandidates } from './rank.ts';

const PREFERENCES = ['size', 'loss', 'yield'] as const;

declare module '../../spec/spec.ts' {
  interface StructureSpec {
    /** Set where the choice must keep `response.couplings`, because the spec gives them. */
    keepsCouplings?: true;
    /** Set where the spec names no family. */
    isUnnamed?: true;
    prefer?: (typeof PREFERENCES)[number];
  }
}

function refuse(): never {
  throw new InputError('family: auto has no part until a design has chosen one. Name a family, or run cofire design.');
}

/** The choice among all families that offer a bandpass filter. */
export const auto: Family = {
  name: 'auto',
  kinds: ['bandpass'],
  isChooser: true,
  keys: { prefer: optional(oneOf(PREFERENCES), 'family: auto. What to make best. Default: size and loss together.') },
  read: ({ response, structure = {} }) => {
    const { prefer, family } = structure as Partial<StructureSpec>;
    return {
      ...(!family && { isUnnamed: true }),
      ...(response.couplings && { keepsCouplings: true }),
      ...(prefer && { prefer }),
    };
  },
  candidates: rankCandidates,
  estimateDimensions: refuse,
  size: refuse,
  advise: adviser(),
};
