import { type FileLayer, fileLayersOf, greenModel } from '../../geometry/layout/file-layers.ts';
import { landPatternOf } from '../../geometry/layout/land-pattern.ts';
import { piecesOf } from '../../geometry/layout/prisms.ts';
import { formatCsv } from '../formats/csv.ts';
import { formatDxf } from '../formats/dxf.ts';
import { formatGdsii } from '../formats/gdsii.ts';
import { formatExcellon, formatGerber } from '../formats/gerber.ts';
import { formatFootprint } from '../formats/kicad.ts';
import { formatStep } from '../formats/step/write.ts';
import { formatStl } from '../formats/stl.ts';
import { drawHousing, hasHousing } from '../report/drawing/housing.ts';
import { drawPart } from '../report/drawing/part.ts';
import { describeBoard } from '../report/sentences.ts';
import { stackupTable } from '../report/stackup.ts';
import { bodyTable, dimensionTable } from '../report/tables.ts';
import { FAB_FORMATS, type FabFormat, README } from './formats.ts';
import { type FabPackage, NOT_READY, safeName } from './package.ts';
import { readmeOf } from './readme.ts';

/** By path inside the export folder. */
type Files = Record<string, string | Uint8Array>;

export function filesOf(fab: FabPackage, formats: readonly FabFormat[] = FAB_FORMATS): Files {
  const { model } = fab.design;
  const layers = fileLayersOf(fab.shrinkage ? greenModel(model, fab.shrinkage.xy) : model);
  return Object.assign({ [README]: readmeOf(fab) }, ...formats.map((format) => WRITERS[format](fab, layers)));
}

const stepName = ({ stem }: FabPackage): string => `${stem}-fired.step`;

const sizeOf = ({ shrinkage }: FabPackage): string => (shrinkage ? 'green' : 'fired');
const layoutStem = (fab: FabPackage): string => `${fab.stem}-${sizeOf(fab)}`;

/** Files get parted from their README, so each one that can hold text repeats the warnings. */
const heading = ({ name, warnings, embedding }: FabPackage): string[] => [
  `Design: ${name}`,
  ...embedding.slice(0, 1),
  ...(warnings.length > 0 ? [NOT_READY, ...warnings] : []),
];
const layoutNotes = (fab: FabPackage): string[] => [...heading(fab), `At ${sizeOf(fab)} size, in mm, seen from above`];

/** Drill readers mine comments for tool sizes, so these hold neither the user's text nor the word "size". */
const drillNotes = (fab: FabPackage): string[] => [
  ...(fab.warnings.length > 0 ? [NOT_READY] : []),
  `Dimensions are ${sizeOf(fab)}`,
];

const WRITERS: Record<FabFormat, (fab: FabPackage, layers: FileLayer[]) => Files> = {
  dxf: (fab, layers) => ({ [`${layoutStem(fab)}.dxf`]: formatDxf(layers, layoutNotes(fab)) }),

  gdsii: (fab, layers) => {
    const cell = `${fab.warnings.length > 0 ? 'not-ready-' : ''}${sizeOf(fab)}-${fab.stem}`;
    return { [`${layoutStem(fab)}.gds`]: formatGdsii(layers, cell) };
  },

  gerber: (fab, layers) => {
    const tapeCount = fab.design.model.stack.thicknesses.length;
    const files: Files = {};
    for (const layer of layers) {
      const path = `gerber/${layoutStem(fab)}-${layer.name}`;
      files[`${path}.gbr`] = formatGerber(layer, tapeCount, layoutNotes(fab));
      if (layer.kind === 'via' && layer.circles.length > 0)
        files[`${path}.drl`] = formatExcellon(layer, tapeCount, drillNotes(fab));
    }
    return files;
  },

  csv: (fab, layers) => {
    const { stem, design } = fab;
    return {
      [`${stem}-stackup.csv`]: formatCsv(stackupTable(design.model, layers, fab.shrinkage)),
      [`${stem}-dimensions.csv`]: formatCsv(dimensionTable(design)),
      ...(hasHousing(design.model) && { [`${stem}-housing.csv`]: formatCsv(bodyTable(design.model.bodies ?? [])) }),
    };
  },

  svg: (fab) => {
    const { stem, design } = fab;
    return {
      [`${stem}-drawing.svg`]: drawPart(design, heading(fab)).text,
      ...(hasHousing(design.model) && { [`${stem}-housing.svg`]: drawHousing(design.model, heading(fab)).text }),
    };
  },

  kicad: (fab) => {
    const pattern = landPatternOf(fab.design.model);
    const notes = [...heading(fab), ...describeBoard(fab.design.model)];
    return pattern ? { [`${fab.stem}.kicad_mod`]: formatFootprint(pattern, fab.stem, notes, stepName(fab)) } : {};
  },

  step: (fab) => ({ [stepName(fab)]: formatStep(piecesOf(fab.design.model), heading(fab)) }),

  stl: ({ stem, design, warnings }) =>
    Object.fromEntries(
      piecesOf(design.model).map(({ name, prisms }, i) => [
        `stl/${stem}-${i + 1}-${safeName(name)}.stl`,
        formatStl(prisms, warnings.length > 0 ? `${NOT_READY} ${stem}` : stem),
      ]),
    ),
};
