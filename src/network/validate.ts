import { InputError } from '../errors.ts';
import { ENTRIES } from './matrix.ts';
import type { Network } from './network.ts';

/** A network that a program made, and that no reader of files has checked. */
export function checkNetwork(network: Partial<Network>, name: string): Network {
  const { frequencies, s, impedances } = network;
  const refuse = (fault: string): never => {
    throw new InputError(`${name} is not a network: ${fault}.`);
  };
  if (!Array.isArray(frequencies) || !Array.isArray(s) || s.length === 0 || s.length !== frequencies.length)
    return refuse('give "frequencies" and "s" as lists of one length, with at least one entry');
  const unsorted = frequencies.findIndex(
    (f, i) => !(Number.isFinite(f) && (i === 0 ? f >= 0 : f > frequencies[i - 1])),
  );
  if (unsorted >= 0) refuse(`frequencies[${unsorted}] is ${frequencies[unsorted]}. Give them in Hz, rising`);
  const broken = s.findIndex((m) => !ENTRIES.every((key) => [m?.[key]?.re, m?.[key]?.im].every(Number.isFinite)));
  if (broken >= 0) refuse(`s[${broken}] needs s11, s21, s12 and s22, each as { re, im } with finite numbers`);
  if (
    !Array.isArray(impedances) ||
    impedances.length !== 2 ||
    !impedances.every((ohms) => Number.isFinite(ohms) && ohms > 0)
  )
    return refuse('give "impedances" for both ports in ohm, such as [50, 50]');
  return { ...network, frequencies, s, impedances };
}
