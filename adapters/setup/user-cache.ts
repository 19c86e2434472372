import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

/** Where cofire keeps what belongs to the user and to no project. */
export const userCache = ({ COFIRE_CACHE, XDG_CACHE_HOME, HOME }: NodeJS.ProcessEnv = process.env): string =>
  resolve(COFIRE_CACHE || join(XDG_CACHE_HOME || join(HOME || homedir(), '.cache'), 'cofire'));

/** The program that `cofire setup` makes. A home folder may be shared by machines of several kinds. */
export const privateSolverPath = (environment?: NodeJS.ProcessEnv): string =>
  join(userCache(environment), `openems-${process.arch}`, 'openEMS');

/** While this file exists, the private solver is used before one on the PATH. */
export const preferenceMark = (environment: NodeJS.ProcessEnv = process.env): string =>
  `${privateSolverPath(environment)}.preferred`;

export const howToReplaceSolver = ({ OPENEMS_PATH: named }: NodeJS.ProcessEnv = process.env): string =>
  `${named ? 'Unset OPENEMS_PATH, and run' : 'Run'} "cofire setup --force". It fetches a version that is known to work, which is then used in place of any on the PATH.`;
