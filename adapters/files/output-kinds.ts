import { hashOf } from '../solver/wrap.ts';

interface Kind {
  noun: string;
  /** Tells cofire's files of this kind from all others, also those from before there were checksums. */
  signature: RegExp;
  /** Makes a line that readers of the format skip. */
  comment?(text: string): string;
}

/** What an output flag can write. */
export const OUTPUT_KINDS = {
  touchstone: {
    noun: 'simulated or synthesised response',
    // A run's verified responses are titled otherwise, so not even a copy of one is replaced.
    signature: /^(!.*\n)*!.*(cofire \S+: one simulation|synthesised by cofire)/,
    comment: (text) => `! ${text}`,
  },
  spice: { noun: 'netlist', signature: /^\* .*synthesised by cofire/, comment: (text) => `* ${text}` },
  plot: {
    noun: 'plot',
    signature:
      /^<svg xmlns="[^"]*" [\s\S]*? font-size="12" fill="#1c2430">|^<!doctype html>\n[\s\S]*<figure data-plot="/,
    comment: (text) => `<!-- ${text} -->`,
  },
  junit: {
    noun: 'JUnit report',
    signature: /^<\?xml [^>]*>\n<testsuites name="cofire /,
    comment: (text) => `<!-- ${text} -->`,
  },
  table: { noun: 'sweep table', signature: /^\ufeff.*,Within rules\n([-\d.,e+]*,(yes|no)\n)+$/ },
  // Nothing replaces a spec, not even one that cofire wrote.
  spec: { noun: 'spec', signature: /(?!)/ },
} satisfies Record<string, Kind>;

export type OutputKind = keyof typeof OUTPUT_KINDS;

const CHECKSUM_LINE = /^.*cofire checksum ([0-9a-f]+).*\n?/m;

/** Version control may change the ends of lines, which is no edit. */
const withPlainLines = (text: string): string => text.replaceAll('\r\n', '\n');
const checksumOf = (text: string): string => hashOf(withPlainLines(text)).slice(0, 16);

/** Ends a file with its own checksum, so that a later command can tell whether it was edited, wherever it has moved. */
export function withChecksum(content: string, kind: OutputKind): string {
  const { comment }: Kind = OUTPUT_KINDS[kind];
  if (!comment) return content;
  const body = content.endsWith('\n') ? content : `${content}\n`;
  return `${body}${comment(`cofire checksum ${checksumOf(body)}`)}\n`;
}

/** Whose a file is. `unproven` is cofire's, but has no checksum to show that it is as it was written. */
export function originOf(content: string, kind: OutputKind): 'unchanged' | 'unproven' | 'edited' | 'foreign' {
  const text = withPlainLines(content);
  if (!OUTPUT_KINDS[kind].signature.test(text)) return 'foreign';
  const checksum = CHECKSUM_LINE.exec(text)?.[1];
  if (checksum === undefined) return 'unproven';
  return checksum === checksumOf(text.replace(CHECKSUM_LINE, '')) ? 'unchanged' : 'edited';
}
