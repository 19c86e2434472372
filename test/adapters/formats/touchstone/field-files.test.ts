import { describe, expect, test } from 'vitest';
import { parseTouchstone } from '../../../../adapters/formats/touchstone/read.ts';
import { formatTouchstone } from '../../../../adapters/formats/touchstone/write.ts';
import { entriesOf, matrixOf, plusDiagonal, rightDivide } from '../../../../src/network/matrix.ts';
import { abs, arg, complex, div, mul, sqrt } from '../../../../src/numeric/complex.ts';
import { butterworth, distance } from '../../../support/networks.ts';

const rowOf = (frequency, s) => [frequency, ...entriesOf(2).flatMap((key) => [s[key].re, s[key].im])].join(' ');

/** A lossy T of impedances, and its S-matrix by each definition's own formula in Z. */
const Z = { s11: complex(60, 35), s21: complex(20, -45), s12: complex(20, -45), s22: complex(95, -10) };
function scattering(ports, waves = 'power') {
  const leaving = ports.map((z) => complex(-z.re, waves === 'power' ? z.im : -z.im));
  const core = rightDivide(plusDiagonal(Z, leaving), plusDiagonal(Z, ports));
  const size = {
    power: (z) => complex(z.re ** -0.5),
    pseudo: (z) => complex(Math.sqrt(z.re) / abs(z)),
    traveling: (z) => div(complex(1), sqrt(z)),
  }[waves];
  return matrixOf(2, (key, row, column) => mul(core[key], div(size(ports[row]), size(ports[column]))));
}
const AT_50 = [scattering([complex(50), complex(50)])];
const COMPLEX = [complex(40, 25), complex(70, -30)];

describe('port impedances in comments', () => {
  test.each([
    '! TERM 50 0 75 0',
    '! TERM 50 0\n! 75 0',
    '! FTERM 50 0 0 0 75 0 0 0',
    '!PortZ  Port1:50+j0    Port2:75+j0',
  ])('%s overrules the option line, above it or below', (comment) => {
    for (const top of [`${comment}\n# GHz S RI R 50`, `# GHz S RI R 50\n${comment}`]) {
      const network = parseTouchstone(`${top}\n${rowOf(1, AT_50[0])}\n`);
      expect(network).toEqual({ frequencies: [1e9], s: AT_50, impedances: [50, 75] });
    }
  });

  test.each(['power', 'pseudo', 'traveling'])('%s waves are honoured where the file names them', (waves) => {
    const row = rowOf(1, scattering(COMPLEX, waves));
    const network = parseTouchstone(
      `! S-parameter uses the ${waves} definition\n# GHz S RI R\n${row}\n! Port Impedance 40 25 70 -30\n`,
    );
    expect(distance(network.s, AT_50)).toBeLessThan(1e-12);
    expect(network.notes).toBeUndefined();
  });

  test.each([
    ['! TERM 40 25 70 -30\n# GHz S RI R 50', '', 'power'],
    ['!PortZ Port1:40+j25 Port2:70-j30\n# GHz S RI R 50', '', 'power'],
    ['# GHz S RI R 50', '! Port Impedance40 25 0 0\n! 0 0 70 -30\n! Gamma 0 21\n! 0 21\n', 'traveling'],
  ])('an assumed definition is named: %s', (top, under, waves) => {
    const network = parseTouchstone(`${top}\n${rowOf(1, scattering(COMPLEX, waves))}\n${under}`);
    expect(distance(network.s, AT_50)).toBeLessThan(1e-12);
    expect(network.notes).toEqual([expect.stringContaining(`so ${waves.slice(0, 5)}`)]);
  });

  test('R may be complex, or have no value', () => {
    const row = rowOf(1, scattering([complex(50, 20), complex(50, 20)]));
    expect(distance(parseTouchstone(`# GHz S RI R (50 + 20j)\n${row}\n`).s, AT_50)).toBeLessThan(1e-12);
    expect(parseTouchstone(`# GHz S RI R\n${row}\n`).notes).toEqual([expect.stringMatching(/50 ohm is assumed/)]);
  });

  test.each(['! TERM 50 0', '! TERM 50 0 75', '! FTERM 50 0 1 0 50 0 0 0', '!PortZ Port1:50+j0'])(
    '%s is refused',
    (comment) => {
      expect(() => parseTouchstone(`${comment}\n# RI\n${rowOf(1, AT_50[0])}\n`)).toThrow(/:1 .*renormalised to 50 ohm/);
    },
  );

  test('a title that looks like one changes nothing', () => {
    const network = butterworth([3e9]);
    expect(parseTouchstone(formatTouchstone(network, ['TERM 10 0 10 0']))).toEqual(network);
  });
});

test('a frequency that two segments share gets the mean of its readings', () => {
  const file = (...rows) => `# RI\n${rows.map(([f, re]) => `${f} ${re} 0 0 0 0 0 0 0\n`).join('')}`;
  const network = parseTouchstone(file([1, 0.1], [2, 0.25], [2, 0.26], [3, 0.4]));
  expect(network.s.map(({ s11 }) => s11.re)).toEqual([0.1, 0.255, 0.4]);
  expect(network.notes).toEqual([expect.stringMatching(/^2 GHz is listed twice/)]);
  expect(() => parseTouchstone(file([2, 0.2], [2, 0.6]))).toThrow(/:3 .*more digits/);
});

test('levels under MA are refused', () => {
  expect(() => parseTouchstone('# MA\n1 -20 0 -1 0 -1 0 -20 0\n')).toThrow(/:2 .*-20 is negative. Write DB/);
});

describe('more than two ports', () => {
  const matrix = (ports, keep = (_row, _column) => true) =>
    ports
      .map((row) => ports.flatMap((column) => (keep(row, column) ? `${row}${column}e-2 0` : [])).join(' '))
      .join('\n');
  const values = ({ s: [s] }) => entriesOf(2).map((key) => s[key].re);

  test.each([3, 4])('two are picked from %i', (count) => {
    const text = `# RI\n${[1, 2].map((f) => `${f} ${matrix([1, 2, 3, 4].slice(0, count))}\n`).join('')}`;
    const name = `a.s${count}p`;
    expect(values(parseTouchstone(text, name, { ports: [3, 1] }))).toEqual([0.33, 0.13, 0.31, 0.11]);
    expect(parseTouchstone(text, name).s[1]).toMatchObject({ s23: { re: 0.23 }, s31: { re: 0.31 } });
    expect(() => parseTouchstone(text, name, { ports: [1, 5] })).toThrow(/no port 5/);
    expect(() => parseTouchstone(text, name, { ports: [1, 1] })).toThrow(/two different/);
  });

  test.each([
    ['Lower', (row, column) => column <= row, 0.32],
    ['Upper', (row, column) => column >= row, 0.23],
  ])('a %s triangle, with a reference for each port', (half, keep, through) => {
    const top = `[Version] 2.0\n# RI\n[Number of Ports] 3\n[Reference] 10 20\n30\n[Matrix Format] ${half}\n[Network Data]`;
    const network = parseTouchstone(`${top}\n1 ${matrix([1, 2, 3], keep)}\n[End]\n`, 'a.ts', { ports: [2, 3] });
    expect([values(network), network.impedances]).toEqual([
      [0.22, through, through, 0.33],
      [20, 30],
    ]);
  });

  test.each([
    // Three arms of R/2 about a shunt R: each port sees 13R/14.
    ['Z', '1.5 0 1 0 1 0\n1 0 1.5 0 1 0\n1 0 1 0 1.5 0', [-1 / 27, 8 / 27]],
    // Three resistors of R/3 in a star: a matched divider, which passes half the voltage.
    ['Y', '2 0 -1 0 -1 0\n-1 0 2 0 -1 0\n-1 0 -1 0 2 0', [0, 0.5]],
  ])('%s-parameters count the load on the port left out', (kind, rows, [reflected, through]) => {
    const found = values(parseTouchstone(`# ${kind} RI\n1 ${rows}\n`, 'a.s3p', { ports: [1, 3] }));
    for (const [i, value] of [reflected, through, through, reflected].entries())
      expect(found[i]).toBeCloseTo(value, 12);
  });
});

describe("analysers' exports", () => {
  test('a table of three ports is read whole, and a parameter that it lacks is named', () => {
    const names = ['11', '21', '31', '12', '22', '32', '13', '23', '33'];
    const csv = (listed) =>
      `Freq (Hz),${listed.map((n) => `re S${n},im S${n}`)}\n1e9,${listed.map((n) => `0.${n},0`)}\n`;
    expect(parseTouchstone(csv(names)).s).toEqual([matrixOf(3, (entry) => complex(Number(`0.${entry.slice(1)}`)))]);
    expect(parseTouchstone(csv(names.slice(0, -1))).unmeasured).toEqual(['s33']);
    expect(parseTouchstone(csv(names.slice(0, -1)), 'a.csv', { ports: [2, 1] }).s[0].s21).toEqual(complex(0.12));
  });

  const network = butterworth([3e9, 3.5e9, 4e9], { impedances: [50, 40] });
  const [re, im] = [(z) => z.re, (z) => z.im];
  const [db, deg] = [(z) => 20 * Math.log10(abs(z)), (z) => (arg(z) * 180) / Math.PI];
  const table = (unit, parts, delimiter) =>
    network.s.map((s, i) =>
      [network.frequencies[i] / unit, ...entriesOf(2).flatMap((key) => parts.map((part) => part(s[key])))].join(
        delimiter,
      ),
    );
  const headings = (each) => ['11', '21', '12', '22'].map(each);
  const CSV = {
    'the frequencies last, and an empty row': [
      `${headings((n) => `re S${n},im S${n}`)},Frequency`,
      ...table(1, [re, im], ',').map((row) => row.replace(/^([^,]*),(.*)/, '$2,$1')),
      ',,,,,,,,',
    ],
    'a preamble and END': [
      '!CSV A.01.01',
      'BEGIN CH1_DATA',
      `Freq(Hz),${headings((n) => `S${n}(DB),S${n}(DEG)`)}`,
      ...table(1, [db, deg], ','),
      'END',
    ],
    'semicolons and decimal commas': [
      '# Version 1.00',
      `freq[MHz];${headings((n) => `re:Trc${n[0]}_S${n};im:Trc${n[0]}_S${n};`).join('')}`,
      ...table(1e6, [re, im], ';').map((row) => `${row.replaceAll('.', ',')};`),
    ],
    'quoted headings': [
      `"Freq [GHz]",${headings(([a, b]) => `"mag(S(${a},${b})) []","ang_rad(S(${a},${b})) [rad]"`)}`,
      ...table(1e9, [abs, arg], ','),
    ],
  };

  test.each(Object.entries(CSV))('CSV with %s', (_, lines) => {
    const read = parseTouchstone(lines.join('\r\n'), 'a.txt');
    expect(read.frequencies).toEqual(network.frequencies);
    expect(distance(read.s, network.s)).toBeLessThan(1e-12);
    expect(read.notes).toEqual([expect.stringMatching(/CSV.*50 ohm is assumed/)]);
  });

  test.each([
    ['1,2,3\n4,5,6\n', /CSV with no headings/],
    ['Freq,S11 dB,S21 dB\n1,2,3\n', /no unit/],
    ['Freq (Hz),S11,S21\n1,2,3\n', /"S11" does not say what it holds/],
    ['Freq (Hz),S11 dB,S21 dB\n1,2,3\n2,2\n', /:3 .*no value under "S21 dB"/],
  ])('CSV %j is refused by name', (text, message) => expect(() => parseTouchstone(text)).toThrow(message));

  const citi = (sweep) =>
    [
      'CITIFILE A.01.01\n#NA VERSION\nNAME DATA\nVAR FREQ MAG 3',
      ...headings(([a, b]) => `DATA S[${a},${b}] DBANGLE`),
      'DATA PORTZ[1] RI\nDATA PORTZ[2] RI',
      sweep,
      ...entriesOf(2).map((key) => `BEGIN\n${network.s.map((s) => `${db(s[key])}, ${deg(s[key])}\n`).join('')}END`),
      ...network.impedances.map((ohms) => `BEGIN\n${`${ohms},0\n`.repeat(3)}END`),
    ].join('\n');

  test.each(['VAR_LIST_BEGIN\n3e9\n3.5e9\n4e9\nVAR_LIST_END', 'SEG_LIST_BEGIN\nSEG 3e9 4e9 3\nSEG_LIST_END'])(
    'CITI with %j',
    (sweep) => {
      const read = parseTouchstone(citi(sweep), 'a.s2p');
      expect(read).toMatchObject({ frequencies: network.frequencies, impedances: [50, 40] });
      expect(distance(read.s, network.s)).toBeLessThan(1e-12);
      expect(() => parseTouchstone(citi(sweep).slice(0, -9))).toThrow(/CITI.*cut short/);
    },
  );
});
