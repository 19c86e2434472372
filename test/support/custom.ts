import { parseSpec } from '../../adapters/formats/spec.ts';

/** A stripline with a wide section in its middle. It is matched where that section is half a wave long. */
export const WIDE_SECTION = `response: { passband: [11.9 GHz, 12.1 GHz], returnLoss: 30 dB }
process: { permittivity: 7.8, layerThickness: 100 um, metalSinking: 100% }
structure:
  family: custom
  layers: 8
  dimensions:
    length: { start: 3.5 mm, min: 3 mm, max: 5 mm }
    line: 160 um
    tip: length / 2 + 2 mm
  outline: { x0: -tip, x1: tip, y0: -0.7 mm, y1: 0.7 mm }
  shapes:
    - { kind: sheet, level: 4, x0: -length / 2, x1: length / 2, y0: -0.3 mm, y1: 0.3 mm }
    - { kind: sheet, level: 4, x0: length / 2, x1: tip, y0: -line / 2, y1: line / 2, mirror: x }
  ports:
    - { kind: stripline, x: 1 mm - tip, width: line, level: 4, mirror: x }
accept: { returnLoss: 22 dB, yield: none }
`;

/** That spec, with each pair of texts replaced. */
export const edited = (...pairs) =>
  parseSpec(
    pairs.reduce((text, [from, to]) => {
      if (!text.includes(from)) throw new Error(`The spec has no "${from}".`);
      return text.replace(from, to);
    }, WIDE_SECTION),
    'own.yaml',
  );

export const withShape = (keys) => ['  ports:', `    - { ${keys} }\n  ports:`];
