import { expect, test } from 'vitest';
import { parseTouchstone } from '../../../../adapters/formats/touchstone/read.ts';

const QUCS = (over = 'frequency', more = '') =>
  `<Qucs Dataset 0.0.20>\n<indep frequency 2>\n +1e+09\n +2e+09\n</indep>\n<dep dBS21 frequency>\n -3\n -4\n</dep>\n` +
  `<dep S[1,1] ${over}>\n +1.0e-01-j2.0e-01\n +3.0e-01\n</dep>\n<dep S[2,1] ${over}>\n -5.0e-01+j4.0e-01\n +6.0e-01\n</dep>\n${more}`;

const MDIF =
  'VAR gap(real) = 1\nBEGIN SP1.SP\n% freq(real) S[1,1](complex)\n% S[2,1](complex)\n1e9 0.1 -0.2\n-0.5 0.4\nEND\n';

test.each([
  ['MDIF', MDIF],
  [
    'MDIF with options',
    'BEGIN ACDATA\n# AC( MHz S DB R 50 FC 1 0 )\n% F n11x n11y n21x n21y\n1000 -13.0103 -63.43495 -3.872161 141.34019\nEND\nBEGIN NDATA\n% F nfmin\n1 2\nEND',
  ],
  ['MDIF with bare names', 'BEGIN ACDATA\n% Freq S21 S11\n# GHz S RI R 50\n1 -0.5 0.4 0.1 -0.2\nEND'],
  [
    'Palace',
    '  f (GHz),  |S[1][1]| (dB),  arg(S[1][1]) (deg.),  |S[2][1]| (dB),  arg(S[2][1]) (deg.)\n1, -13.0103, -63.43495, -3.872161, 141.34019\n',
  ],
  ['Qucs-S', 'frequency;r S[1,1];i S[1,1];r S[2,1];i S[2,1]\n1e9;0.1;-0.2;-0.5;0.4\n'],
  ['a dataset', QUCS()],
  ['a dataset from ngspice', QUCS().replace(/S\[(\d),(\d)\]/g, 'ac.v(s_$1_$2)')],
  [
    'a table with one value of a variable',
    'r [mm],Freq [GHz],re(S(1,1)),im(S(1,1)),re(S(2,1)),im(S(2,1))\n3,1,0.1,-0.2,-0.5,0.4\n',
  ],
])('%s is read', (_, text) => {
  const { frequencies, s } = parseTouchstone(text);
  const parts = [s[0].s11, s[0].s21, s[0].s22].flatMap(({ re, im }) => [re, im]);
  expect([frequencies[0], ...parts]).toEqual([1e9, 0.1, -0.2, -0.5, 0.4, 0, 0].map((each) => expect.closeTo(each, 5)));
});

test('a table of S11 alone is a one-port', () =>
  expect(parseTouchstone('Freq (Hz),S11 dB,S11 deg\n1e9,-20,0\n').s).toEqual([{ s11: { re: 0.1, im: 0 } }]));

const rows = (...firsts) => firsts.map((first) => `${first} 0.1 0 0.9 0 0.9 0 0.1 0\n`).join('');

test.each([
  ['Freq [GHz],gap [mm],dB(S(1,1))\n1,3,-1\n1,4,-2\n2,3,-3\n2,4,-4\n', /each value of "gap \[mm\]"/],
  ['gap [mm],Freq [GHz],dB(S(1,1))\n3,1,-1\n3,2,-2\n4,1,-3\n4,2,-4\n', /each value of "gap \[mm\]"/],
  ['gap [mm],Freq [GHz],dB(S(1,1))\n3,1,-1\n4,1,-2\n5,1,-3\n', /each value of "gap \[mm\]"/],
  ["Freq [GHz],dB(S(1,1)) [] - h='1mm' r='3mm',dB(S(1,1)) [] - h='1mm' r='4mm'\n1,-1,-2\n", /each value of "r"/],
  ['gap [mm],dB(S(1,1))\n3,-1\n4,-2\n', /sweep over "gap \[mm\]"/],
  [QUCS('frequency Lres'), /each value of "Lres"/],
  ['CITIFILE A.01.00\nVAR Gap MAG 2\nVAR FREQ MAG 2\n', /each value of "gap"/],
  [`# GHz S RI R 50\n${rows(1, 2, 1, 2)}`, /listed 2 times, as in several sweeps/],
  [`# s S RI R 50\n${rows(0, 1)}`, /sweep over time/],
  [`# ms S RI R 50\n${rows(0, 1)}`, /sweep over time/],
  [`# dBm S RI R 50\n${rows(0, 1)}`, /sweep over power/],
  ['Time (s),S21 dB\n0,-1\n1,-1\n', /sweep over time/],
  ['Stimulus (ms),S21 dB\n0,-1\n1,-1\n', /sweep over time/],
  ['CITIFILE A.01.00\nVAR TIME MAG 2\n', /sweep over time/],
  [`# GHz S RI R 50\n${rows(2, 2, 2)}`, /one frequency, 2 GHz, as in a CW or zero-span/],
  [MDIF + MDIF.replace('= 1', '= 2'), /each value of "gap"/],
  [MDIF.replace(' 0.4', ''), /MDIF block does not hold whole rows of 5/],
  [MDIF.replace('END', ''), /MDIF block has no end/],
  [MDIF.replace('\n1e9', ' PortZ[1](complex)\n1e9').replace('0.4', '0.4 75 0'), /not all 50 ohm.*Touchstone/],
  ['BEGIN ACDATA\n# GHz S RI R 50\n1 0 0\nEND\n', /MDIF file names no S-parameters.*Touchstone/],
  [QUCS().slice(0, -20), /Qucs list has no end/],
  [QUCS().replace(' +6.0e-01\n', ''), /Qucs list has 1 values in place of 2/],
])('%j is refused with its cause', (text, message) => expect(() => parseTouchstone(text)).toThrow(message));
