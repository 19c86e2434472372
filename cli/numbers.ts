import { InvalidArgumentError } from 'commander';

/** A flag's plain number. The job that takes it checks its range. */
export function parseNumber(text: string): number {
  if (text.trim() !== '' && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('Write a plain number, such as 2.');
}
