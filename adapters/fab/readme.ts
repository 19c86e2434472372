import { hasMetalSides } from '../../geometry/boundaries.ts';
import { artworkOf, isSolid, metalName } from '../../geometry/layout/artwork.ts';
import { type Port, sinkingOf } from '../../geometry/model.ts';
import { plural } from '../../src/text/suggestions.ts';
import { hasHousing } from '../report/drawing/housing.ts';
import { processTable } from '../report/process.ts';
import { describeBoard, describeDensity } from '../report/sentences.ts';
import { micrometres, partSize, trimmed } from '../report/tables.ts';
import { type FabPackage, NOT_READY } from './package.ts';

const VIOLATIONS_LISTED = 50;

/** The export's README. It is the same for all formats, so that a partial export never shortens it. */
export function readmeOf(fab: FabPackage): string {
  const { name, design, process, warnings, violations } = fab;
  const rest = violations.length - VIOLATIONS_LISTED;
  const standing =
    warnings.length > 0
      ? [NOT_READY, ...warnings, ...violations.slice(0, VIOLATIONS_LISTED), rest > 0 && `And ${rest} more.`]
      : ['The design meets its spec in simulation, and keeps the design rules below.'];
  const rows = process ? processTable(process).slice(1) : [];
  const paragraphs = [
    [`Design: ${name}`, `Export id: ${fab.id}`],
    fab.embedding,
    standing,
    fab.assumptions,
    size(fab),
    layers(fab),
    design.model.board ? ['MOUNTING', ...describeBoard(design.model)] : [],
    files(fab),
    [
      'PROCESS, at fired size. Confirm each value marked typical with the foundry.',
      process?.tape && `Tape: ${process.tape}`,
      ...rows.map(([what, value, source]) => `${what.padEnd(22)}${value}${source === 'typical' ? ' (typical)' : ''}`),
      describeDensity(artworkOf(design.model)),
      'Ground planes are solid. Gridding them is not simulated.',
    ],
    design.model.ports.length > 0
      ? ['PORTS, in µm at fired size', ...design.model.ports.map((port, i) => `${i + 1}: ${describePort(port)}`)]
      : [],
  ];
  return `${paragraphs
    .map((lines) => lines.filter(Boolean).join('\n'))
    .filter(Boolean)
    .join('\n\n')}\n`;
}

type Lines = (string | false | undefined)[];

function size({ design, shrinkage }: FabPackage): Lines {
  const percent = (fraction: number): string => `${trimmed(100 * fraction, 2)}%`;
  const { stack } = design.model;
  const fired = partSize(design.model).map((length) => trimmed(length * 1e3, 4));
  return [
    shrinkage
      ? `GREEN SIZE. The DXF, GDSII, Gerber and drill files are already enlarged for a shrinkage of ${percent(shrinkage.xy)}. Do not scale them again.\nThe stack-up gives green thicknesses for ${percent(shrinkage.z)}. The drawings, the dimension table and the 3D files show the fired part.`
      : 'FIRED SIZE. No file allows for shrinkage.',
    `The fired part is ${fired.join(' x ')} mm, in ${plural(stack.thicknesses.length, 'layer')}, from the middle of the lowest metal to that of the highest.`,
    `Printed metal is ${micrometres(stack.metalThickness)} µm thick. ${percent(sinkingOf(stack))} of that sinks into the tape, and the rest adds to the height of every layer.`,
  ];
}

function layers({ design: { model } }: FabPackage): Lines {
  const top = metalName(model.stack.thicknesses.length);
  return [
    'LAYERS, all seen from above and none mirrored. What is drawn is metal.',
    `M00 is on the underside and ${top} on the top. M01 is printed on tape layer 1, the lowest, and so on.`,
    'V01 holds the filled vias of tape layer 1, which join M00 to M01, and so on.',
    'PUNCH EACH VIA ONCE, from the drill files (.drl), which rule. The V layers of the Gerber, DXF and GDSII files',
    'show the same vias again, for checking and for the via-fill stencil.',
    isSolid(model) && 'Solid blocks are drawn as filled areas on the via layers, and are not in the drill files.',
    model.layerOutlines && 'C01 is the outline of the ceramic of tape layer 1, and so on.',
    'OUTLINE is the edge of the part. Metal with holes is cut into pieces that abut.',
    hasMetalSides(model) && 'The four sides are simulated as metal, open only at the ports. No file draws that metal.',
  ];
}

function files({ design: { model } }: FabPackage): Lines {
  return [
    'FILES. An export of chosen formats holds only some of them.',
    'The foundry needs this file, the stack-up, the drawing, and one of the three layouts. The solids and any footprint are for the board.',
    '*.dxf             Every layer by name, in mm',
    '*.gds             Every layer by number, in µm. The stack-up gives the numbers.',
    'gerber/           One Gerber file for each layer, and an Excellon drill file for each layer with vias, in mm',
    '*-stackup.csv     The layers from the top down, with the metal coverage of each',
    model.board && '*.kicad_mod       The land pattern, as a KiCad footprint. The drawing shows it too.',
    '*-dimensions.csv  The tuned dimensions',
    '*-drawing.svg     Dimensioned top and side view',
    hasHousing(model) &&
      '*-housing.svg     The metal housing or connector, which is not co-fired, with its coordinates in *-housing.csv',
    '*.step, stl/      Solids in mm. Printed metal is centred on its level. Conductors overlap the ceramic and override it.',
  ];
}

function describePort(port: Port): string {
  if (port.kind === 'stripline') {
    const { impedance, width, level, x, y } = port;
    return `${impedance} ohm stripline ${micrometres(width)} wide on ${metalName(level)}, measured at x = ${micrometres(x)}, y = ${micrometres(y)}`;
  }
  if (port.kind === 'board') {
    const { impedance, width, x } = port;
    return `${impedance} ohm coplanar line ${micrometres(width)} wide on the board, measured at x = ${micrometres(x)}`;
  }
  if (port.kind === 'lumped') {
    const [signal, ground] = [port.signal, port.ground].map((point) => `(${point.map(micrometres).join(', ')})`);
    return `${port.impedance} ohm across the gap from ${signal} to the ground at ${ground}, ${micrometres(port.width)} wide`;
  }
  if ('toward' in port) {
    const { impedance, kind, width, level, x, y, toward } = port;
    return `${impedance} ohm ${kind} line ${micrometres(width)} wide on ${metalName(level)}, measured at x = ${micrometres(x)}, y = ${micrometres(y)}, with the part toward ${toward}`;
  }
  if (port.kind === 'coax') {
    const { impedance, pinDiameter, outerDiameter, x, y, z } = port;
    return `${impedance} ohm upright coaxial line at x = ${micrometres(x)}, y = ${micrometres(y)}, with a pin of ${micrometres(pinDiameter)} in a bore of ${micrometres(outerDiameter)}, measured at z = ${micrometres(z)}`;
  }
  const { width, height, permittivity, x } = port;
  const filling = permittivity === 1 ? 'an air guide' : `a guide of permittivity ${permittivity}`;
  return `TE10 mode of ${filling}, ${micrometres(width)} wide and ${micrometres(height)} high, centred on y = 0 with its floor at z = 0, measured at x = ${micrometres(x)}`;
}
