import { expect, test } from 'vitest';
import { decodeText } from '../../../adapters/formats/text.ts';

const text = 'name: pôle\nsize: 100 µm\n';
const utf16 = (value) => Buffer.from(value, 'utf16le');
const bytes = (value) => Buffer.from(value, 'latin1');

test.each([
  ['UTF-8', Buffer.from(text)],
  ['UTF-8 with a mark', Buffer.from(`\uFEFF${text}`)],
  ['UTF-16 LE', utf16(`\uFEFF${text}`)],
  ['UTF-16 BE', utf16(`\uFEFF${text}`).swap16()],
  ['UTF-16 LE with no mark', utf16(text)],
  ['UTF-16 BE with no mark', utf16(text).swap16()],
  ['Windows-1252 with CRLF and Ctrl-Z', bytes(`${text.replaceAll('\n', '\r\n')}\x1A`)],
  ['CR alone', Buffer.from(text.replaceAll('\n', '\r'))],
  ['one line in each of two encodings', Buffer.concat([bytes('name: pôle\n'), Buffer.from('size: 100 µm\n')])],
])('%s', (_, file) => {
  expect(decodeText(file, 'a')).toBe(text);
});

test.each([
  ['\x93a\x94 \x96 \x80', '“a” – €'],
  ['\xD4\xE8\xEB\xFC\xF2\xF0 5 \xB5m', 'Фильтр 5 µm'],
  ['\xC2\xCB\xB2\xA8 5 \xA6\xCCm', '滤波 5 μm'],
  ['5 \x83\xCAm', '5 μm'],
])('code pages: %j', (file, expected) => {
  expect(decodeText(bytes(file), 'a')).toBe(expected);
});

test('a binary file is refused', () => {
  expect(() => decodeText(bytes('PK\x03\x04\x14\0 and more of an archive'), 'a.zip')).toThrow(
    /a\.zip holds binary data/,
  );
});
