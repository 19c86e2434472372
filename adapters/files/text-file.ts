import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { InputError } from '../../src/errors.ts';
import { fileError } from '../formats/file-error.ts';
import { decodeText } from '../formats/text.ts';

/** Reads a file or a pipe as text, and no more of it than `maxBytes`. `what` names the kind of file in the refusal. */
export async function readTextFile(path: string, what: string, maxBytes: number): Promise<string> {
  const bytes = await buffer(createReadStream(path, { end: maxBytes })).catch((error: unknown) => {
    throw fileError('read', path, error);
  });
  if (bytes.length > maxBytes) {
    const limit = maxBytes < 1e6 ? `${maxBytes / 1e3} kB` : `${maxBytes / 1e6} MB`;
    throw new InputError(`${path} is larger than ${limit}, the limit for ${what}. Check that it is the right file.`);
  }
  return decodeText(bytes, path);
}
