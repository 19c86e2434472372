import { InputError } from '../../src/errors.ts';

/** UTF-16 by its byte-order mark or, without one, by the zero high bytes of ASCII characters. */
function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const sample = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  for (const [i, byte] of sample.entries()) if (byte === 0) zeros[i % 2]++;
  if (Math.max(...zeros) <= sample.length / 4) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

/** Windows-1252 from 0x80 to 0x9F. Some releases of Node decode that range as Latin-1 controls. */
const WINDOWS_RANGE = '€�‚ƒ„…†‡ˆ‰Š‹Œ�Ž��‘’“”•–—˜™š›œ�žŸ';

function decode(bytes: Uint8Array): string {
  const order = utf16Order(bytes);
  if (order) return new TextDecoder(order).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // Every single-byte Windows code page has ASCII and µ where 1252 has them, so no value depends on this choice.
    return Buffer.from(bytes)
      .toString('latin1')
      .replace(/^\xEF\xBB\xBF/, '')
      .replace(/[\x80-\x9F]/g, (c) => WINDOWS_RANGE[c.charCodeAt(0) - 0x80]);
  }
}

/** The text of a file in UTF-8, UTF-16 or a Windows code page, with no byte-order mark and with LF line ends. */
export function decodeText(bytes: Uint8Array, fileName: string): string {
  const text = decode(bytes).replace(/^\uFEFF+/, '');
  if (text.includes('\0')) {
    throw new InputError(
      `${fileName} holds binary data. Save it as plain text in UTF-8, or check that it is the right file.`,
    );
  }
  // DOS programs end a file with Ctrl-Z.
  return (text.endsWith('\x1A') ? text.slice(0, -1) : text).replace(/\r\n?/g, '\n');
}
