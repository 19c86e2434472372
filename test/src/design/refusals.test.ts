import { expect, test } from 'vitest';
import { checkVerifiable } from '../../../src/design/verifiable.ts';
import { OutOfReachError } from '../../../src/errors.ts';
import { estimateStructure } from '../../../src/families/families.ts';
import { written } from '../../support/estimates.ts';

const bandpass = (center, bandwidth, keys = {}) => ({
  response: { order: 3, center, bandwidth, returnLoss: '20 dB' },
  ...keys,
});
const CAVITY = { structure: { family: 'cavity' } };
const masked = (band, level) => ({ accept: { rejection: [{ band, level }] } });

function sized(keys) {
  const spec = written(keys);
  checkVerifiable(spec);
  return estimateStructure(spec);
}

const withZero = (zero) => ({
  response: { order: 9, center: '4 GHz', bandwidth: '20%', returnLoss: '20 dB', zeros: [zero] },
  structure: { family: 'folded' },
});

test('a zero that no simulation could show is refused, and one nearer the passband is not', () => {
  expect(() => checkVerifiable(written(withZero('7.9 GHz')))).toThrow(
    /past 120 dB.*\nMove the zero toward the passband/,
  );
  expect(() => checkVerifiable(written(withZero('4.8 GHz')))).not.toThrow();
});

test.each([
  [/120% wide.*\nNarrow the passband\./, bandpass('5 GHz', '120%'), bandpass('5 GHz', '60%')],
  [
    /use family: interdigital/,
    bandpass('5 GHz', '104%'),
    bandpass('5 GHz', '104%', { structure: { family: 'interdigital' } }),
  ],
  [/nearest that fits is response.passband/, bandpass('30 GHz', '45%', CAVITY), bandpass('30 GHz', '8%', CAVITY)],
  [
    /End the masks below that/,
    bandpass('30 GHz', '8%', { ...CAVITY, ...masked(['36 GHz', '60 GHz'], '20 dB') }),
    bandpass('30 GHz', '8%', { ...CAVITY, ...masked(['36 GHz', '38 GHz'], '20 dB') }),
  ],
  [
    /tape of lower permittivity/,
    bandpass('90 GHz', '8%', CAVITY),
    bandpass('90 GHz', '8%', { ...CAVITY, process: { permittivity: 2.5 } }),
  ],
  [
    /Allow more or thicker layers/,
    bandpass('10 GHz', '20%', { process: { maxLayers: 6, layerThickness: '30 um' } }),
    bandpass('10 GHz', '20%', { process: { maxLayers: 40, layerThickness: '30 um' } }),
  ],
  [
    /tape of lower loss/,
    bandpass('30 GHz', '8%', { ...CAVITY, process: { lossTangent: 0.03 }, accept: { insertionLoss: '1.5 dB' } }),
    bandpass('30 GHz', '8%', { ...CAVITY, process: { lossTangent: 0.001 }, accept: { insertionLoss: '1.5 dB' } }),
  ],
  [
    /Lower the level/,
    bandpass('10 GHz', '20%', masked(['2 GHz', '3 GHz'], '90 dB')),
    bandpass('10 GHz', '20%', masked(['2 GHz', '3 GHz'], '40 dB')),
  ],
  [
    /accept.limits asks for 70 dB.*Lower the level/,
    bandpass('10 GHz', '20%', { accept: { limits: [{ of: 'S21', band: '2-3 GHz', minLoss: '70 dB' }] } }),
    bandpass('10 GHz', '20%', { accept: { limits: [{ of: 'S21', band: '2-3 GHz', minLoss: '40 dB' }] } }),
  ],
])('following the advice %s lifts the refusal', (advice, refused, followed) => {
  expect(() => sized(refused)).toThrow(OutOfReachError);
  expect(() => sized(refused)).toThrow(advice);
  expect(sized(followed).structure.dimensions.length).toBeGreaterThan(0);
});
