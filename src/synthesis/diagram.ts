import type { Circuit, Coupling } from './circuit.ts';

const typeOf = ({ kL, kC }: Coupling): string => (kL === 0 ? '' : 'L') + (kC === 0 ? '' : 'C') || '0';

const centred = (label: string, width: number): string =>
  label.padStart(Math.floor((width + label.length) / 2), '-').padEnd(width, '-');

/** The resonators in a row, with each cross coupling as a bridge above it, in plain ASCII. */
export function couplingDiagram({ resonators, couplings, sourceLoad, extractedPoles = [] }: Circuit): string {
  let row = extractedPoles[0] ? 'in--(P1)==line==' : 'in--';
  const end = extractedPoles[1] ? '==line==(P2)--out' : '--out';
  const columns = resonators.map((_, i) => {
    const column = row.length + 1;
    const main = couplings.find(({ between }) => between[0] === i + 1 && between[1] === i + 2);
    row += `(${i + 1})${i === resonators.length - 1 ? end : main ? centred(typeOf(main), 5) : '     '}`;
    return column;
  });
  const bridges = couplings
    .filter(({ between }) => between[1] - between[0] > 1)
    .map((each) => ({ from: columns[each.between[0] - 1], to: columns[each.between[1] - 1], type: typeOf(each) }))
    .sort((a, b) => a.to - a.from - (b.to - b.from));
  if (sourceLoad) bridges.push({ from: 0, to: row.length - 1, type: sourceLoad.type });

  // Levels count up from the row. A bridge goes above every shorter one that it shares a column with.
  const levels = [[...' '.repeat(row.length)]];
  for (const { from, to, type } of bridges) {
    const height =
      Math.max(
        0,
        levels.findLastIndex((level) => level.slice(from, to + 1).some((mark) => mark !== ' ')),
      ) + 1;
    levels[height] ??= [...' '.repeat(row.length)];
    levels[height].splice(from, to - from + 1, ...`+${centred(type, to - from - 1)}+`);
    for (const level of levels.slice(0, height)) {
      for (const column of [from, to]) if (level[column] === ' ' || level[column] === '-') level[column] = '|';
    }
  }
  const above = bridges.length === 0 ? [] : levels.map((level) => level.join('').trimEnd()).reverse();
  return [...above, row].join('\n');
}
