import { InputError } from '../../src/errors.ts';
import type { Netlist } from '../../src/network/netlist.ts';

const MOST_PARTS = 200;

const SCALES: Record<string, number> = {
  ...{ t: 1e12, g: 1e9, meg: 1e6, k: 1e3, mil: 25.4e-6, m: 1e-3 },
  ...{ u: 1e-6, µ: 1e-6, μ: 1e-6, n: 1e-9, p: 1e-12, f: 1e-15 },
};

/** As SPICE reads it: letters after the scale are a unit, so 1F is a femtofarad and 1MH a millihenry. LTspice writes 4.7 pF as 4p7. */
function numberOf(word = ''): number {
  const [, digits, scale, decimals] =
    /^([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)(?:(meg|mil|[tgkmuµμnpf])(\d*))?[a-zω]*$/.exec(word) ?? [];
  return Number(decimals ? `${digits}.${decimals}` : digits) * (SCALES[scale] ?? 1);
}

interface Card {
  line: number;
  words: string[];
}

/** The statements before `.end`, in lower case, with continuations joined, and without comments, the title or a control block. */
function cardsOf(text: string): Card[] {
  const cards: Card[] = [];
  let isControl = false;
  for (const [n, line] of text.toLowerCase().split('\n').entries()) {
    const words: string[] = line.replace(/^\s*\*.*|;.*|\s\$\s.*/, '').match(/^\s*\+|[^\s=,()]+/g) ?? [];
    if (words[0] === '.end') break;
    if (['.control', '.endc'].includes(words[0])) isControl = words[0] === '.control';
    else if (words[0]?.trim() === '+') cards.at(-1)?.words.push(...words.slice(1));
    else if (words.length > 0 && !isControl) cards.push({ line: n + 1, words });
  }
  // The first line is a title, unless it plainly belongs to the circuit.
  const [first, ...rest] = cards;
  const isKnown = (node: string): boolean => rest.some(({ words }) => words.slice(0, 3).includes(node));
  const isPart = (words: string[]): boolean => Number.isFinite(numberOf(words[3])) && words.slice(1, 3).some(isKnown);
  return first?.line === 1 && !first.words[0].startsWith('.') && !isPart(first.words) ? rest : cards;
}

/**
 * A two-port of R, L, C and K. Its ports are the pins of its one subcircuit, or the sources with a `portnum`, or else the
 * nodes `in` and `out`. A source of 0 V is a wire.
 */
export function parseSpice(text: string, name: string): Netlist {
  const fault = ({ line }: Card, message: string): Error => new InputError(`${name}, line ${line}: ${message}`);
  const all = cardsOf(text);
  const [subcircuit, second] = all.filter(({ words }) => words[0] === '.subckt');
  if (second) throw fault(second, 'This is a second subcircuit. Write the whole filter as one.');
  const end = subcircuit ? all.findIndex(({ words }) => words[0] === '.ends') : -1;
  const cards = all.slice(all.indexOf(subcircuit) + 1, end < 0 ? undefined : end);
  const include = cards.find(({ words }) => /^\.(inc|lib)/.test(words[0]));
  if (include) throw fault(include, 'Other files are not read. Put their parts in this one.');
  const elements = cards.filter(({ words }) => !words[0].startsWith('.'));
  if (elements.length > MOST_PARTS)
    throw new InputError(
      `${name} has ${elements.length} parts, and the limit is ${MOST_PARTS}. Simulate it, and compare its Touchstone file.`,
    );

  const after = ({ words }: Card, key: string): number =>
    words.includes(key) ? numberOf(words[words.indexOf(key) + 1]) : Number.NaN;
  const sources = elements
    .filter((card) => after(card, 'portnum') > 0)
    .sort((a, b) => after(a, 'portnum') - after(b, 'portnum'));
  const pins =
    subcircuit?.words.slice(2) ?? (sources.length > 0 ? sources.map(({ words }) => words[1]) : ['in', 'out']);
  const grounds = ['0', 'gnd', ...(subcircuit && pins.length === 3 ? pins.splice(2) : [])];
  const same = new Map(
    grounds
      .slice(1)
      .filter((node) => node !== '0')
      .map((node) => [node, '0']),
  );
  const rootOf = (node: string): string => (same.has(node) ? rootOf(same.get(node) as string) : node);

  const [lumped, couplings]: Card[][] = [[], []];
  const names = new Set<string>();
  for (const card of elements) {
    const [[kind], ...words] = card.words;
    const label = card.words[0].toUpperCase();
    if (names.has(label)) throw fault(card, `There are two parts named ${label}. Rename one.`);
    names.add(label);
    if (sources.includes(card)) {
      if (!grounds.includes(words[1])) throw fault(card, `Port ${label} must lie between a node and the ground.`);
      continue;
    }
    if (!'rlckv'.includes(kind))
      throw fault(card, `${label} is not an R, L, C or K. Simulate the circuit, and compare its Touchstone file.`);
    const isWire =
      kind === 'v'
        ? words.slice(2).every((word) => ['dc', 'ac'].includes(word) || numberOf(word) === 0)
        : kind !== 'c' && kind !== 'k' && numberOf(words[2]) === 0;
    if (isWire) {
      const [kept, merged] = words
        .slice(0, 2)
        .map(rootOf)
        .sort((a, b) => Number(b === '0') - Number(a === '0'));
      if (kept !== merged) same.set(merged, kept);
    } else if (kind === 'v') {
      throw fault(
        card,
        `${label} is a source. Leave the test bench out, or put the filter in a .subckt whose pins are its ports.`,
      );
    } else if (!Number.isFinite(numberOf(words[2])) || words.length > 3) {
      throw fault(
        card,
        `Write ${label} with two ${kind === 'k' ? 'inductors' : 'nodes'} and a plain value, such as ${kind === 'k' ? '0.2' : '1.5n'}. Parameters and models are not read.`,
      );
    } else (kind === 'k' ? couplings : lumped).push(card);
  }

  const nodes = [...new Set(['0', ...lumped.flatMap(({ words }) => words.slice(1, 3).map(rootOf))])];
  const [input, output] = pins.map((pin) => nodes.indexOf(rootOf(pin)));
  if (pins.length !== 2 || input < 1 || output < 1) {
    throw new InputError(
      `${name} does not show two ports. Name their nodes in and out, or make them the pins of a .subckt, or give their sources a portnum.`,
    );
  }
  return {
    parts: lumped.map(({ words: [[kind], from, to, value] }) => ({
      kind: kind.toUpperCase() as 'R' | 'L' | 'C',
      nodes: [nodes.indexOf(rootOf(from)), nodes.indexOf(rootOf(to))],
      value: numberOf(value),
    })),
    mutuals: couplings.map((card) => {
      const [i, j] = card.words
        .slice(1, 3)
        .map((coil) => lumped.findIndex(({ words }) => words[0] === coil && coil[0] === 'l'));
      const k = numberOf(card.words[3]);
      if (i < 0 || j < 0 || i === j || Math.abs(k) >= 1)
        throw fault(
          card,
          'A K joins two inductors of the circuit, with a coefficient between -1 and 1, such as 0.999.',
        );
      return { between: [i, j], k };
    }),
    ports: [input, output],
    ...(sources.length > 0 && { impedances: sources.map((card) => after(card, 'z0') || 50) }),
  };
}
