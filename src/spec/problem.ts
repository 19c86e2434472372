export type Path = (string | number)[];

/** One thing wrong with a spec. */
export interface SpecProblem {
  path: Path;
  /** The cause, then the fix. */
  message: string;
  /** Point at the key and not at its value. */
  atKey?: boolean;
  /** Point so many characters into the value. */
  offset?: number;
}

/** Records a problem at a dotted path such as `response.passband.0`, or at an exact one. */
export type Complain = (path: string | Path, message: string, atKey?: boolean, offset?: number) => void;

export function collectProblems(): { problems: SpecProblem[]; complain: Complain } {
  const problems: SpecProblem[] = [];
  const steps = (path: string): Path => path.split('.').map((step) => (/^\d+$/.test(step) ? Number(step) : step));
  return {
    problems,
    complain: (path, message, atKey, offset) => {
      problems.push({ path: typeof path === 'string' ? steps(path) : path, message, atKey, offset });
    },
  };
}

export function pathText(path: Path): string {
  const shown = (key: string): string => JSON.stringify(key.length > 40 ? `${key.slice(0, 40)}...` : key).slice(1, -1);
  return path.map((step, i) => (typeof step === 'number' ? `[${step}]` : `${i ? '.' : ''}${shown(step)}`)).join('');
}
