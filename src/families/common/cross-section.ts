import { EPSILON_0, LIGHT_SPEED } from '../../../geometry/constants.ts';
import { heightOf, type Rect, type Stack } from '../../../geometry/model.ts';
import { SAME_LENGTH } from '../../../geometry/rect.ts';
import { bisect } from '../../numeric/bisect.ts';
import { symmetricSolver } from '../../numeric/linear.ts';

/** A thin round wire, seen end on. Any cross-section is modelled as a cage of them. */
export interface Wire {
  x: number;
  y: number;
  radius: number;
}

/** Wires along a flat face, crowding toward its ends as its charge does. A row acts as a plane when each radius is pitch/2π. */
export function faceWires([x0, y0]: [number, number], [x1, y1]: [number, number], count: number): Wire[] {
  const length = Math.sqrt((x1 - x0) ** 2 + (y1 - y0) ** 2);
  const wires: Wire[] = [];
  for (let n = 0; n < count; n++) {
    const angle = (Math.PI * (n + 0.5)) / count;
    const along = (1 - Math.cos(angle)) / 2;
    wires.push({
      x: x0 + along * (x1 - x0),
      y: y0 + along * (y1 - y0),
      radius: (length * Math.sin(angle)) / (4 * count),
    });
  }
  return wires;
}

export function rectWires({ x0, x1, y0, y1 }: Rect, perFace: number): Wire[] {
  return [
    ...faceWires([x0, y0], [x1, y0], perFace),
    ...faceWires([x1, y0], [x1, y1], perFace),
    ...faceWires([x1, y1], [x0, y1], perFace),
    ...faceWires([x0, y1], [x0, y0], perFace),
  ];
}

/** A charge between two plates is felt as exp(−π·distance/spacing). Past this factor it is left out. */
const REACH = Math.exp(12);

/** e to 4π times the potential of a line charge between two plates. `growth` is exp(π·distance/spacing). */
function betweenPlates(growth: number, direct: number, mirrored: number): number {
  if (growth > REACH || growth * REACH < 1) return 1;
  const apart = (growth - 1) * (growth - 1);
  return (apart + growth * mirrored) / (apart + growth * direct);
}

/** A wire's place in the box, in the forms that spare each pair of wires a sine or an exponential. */
interface PlacedWire {
  /** Of half its angle across the box. */
  sin: number;
  cos: number;
  /** The growth from the box's middle to the wire, and over its radius. */
  growth: number;
  ofRadius: number;
}

const growthOver = (distance: number, box: Rect): number => Math.exp((Math.PI * distance) / (box.y1 - box.y0));

function placed({ x, y, radius }: Wire, box: Rect): PlacedWire {
  const angle = (Math.PI * (y - box.y0)) / (2 * (box.y1 - box.y0));
  const growth = growthOver(x - (box.x0 + box.x1) / 2, box);
  return { sin: Math.sin(angle), cos: Math.cos(angle), growth, ofRadius: growthOver(radius, box) };
}

const imageOf = ({ sin, cos, growth, ofRadius }: PlacedWire): PlacedWire => ({ sin: cos, cos: sin, growth, ofRadius });

/** e to 4π times the potential at one wire of unit charge on another, in a grounded box of unit permittivity. `length` is the growth along it. */
function influence(at: PlacedWire, from: PlacedWire, length: number): number {
  const offset = at.growth / from.growth;
  if (offset > REACH || offset * REACH < 1) return 1;
  const direct = 4 * (at.sin * from.cos - at.cos * from.sin) ** 2;
  const mirrored = 4 * (at.sin * from.cos + at.cos * from.sin) ** 2;
  // The walls at y0 and y1 are exact; those at x0 and x1 are images, whose effect dies exponentially.
  const reflected = at.growth * from.growth * length;
  const period = length * length;
  let product =
    betweenPlates(at === from ? at.ofRadius : offset, direct, mirrored) / betweenPlates(reflected, direct, mirrored);
  for (let before = 1, shift = period; before < REACH; before = shift, shift *= period) {
    product *=
      (betweenPlates(offset * shift, direct, mirrored) * betweenPlates(offset / shift, direct, mirrored)) /
      (betweenPlates(reflected * shift, direct, mirrored) * betweenPlates(reflected / shift, direct, mirrored));
  }
  return product;
}

/**
 * The capacitance matrix per unit length and unit permittivity of conductors in a grounded box. Where each of them is its own
 * mirror image in y = 0, a wire and its image carry one unknown charge, which is several times quicker.
 */
export function capacitanceMatrix(
  conductors: Wire[][],
  box: Rect,
  grounded: Wire[] = [],
  isMirrored = false,
): number[][] {
  // Sizing spends most of its time here, where `flatMap` alone would take a third.
  const [owners, wires, images]: [number[], PlacedWire[], PlacedWire[]] = [[], [], []];
  for (const [n, cage] of [...conductors, grounded].entries()) {
    for (const wire of cage) {
      if (isMirrored && wire.y < -SAME_LENGTH) continue;
      const own = placed(wire, box);
      owners.push(n < conductors.length ? n : -1);
      wires.push(own);
      images.push(wire.y < SAME_LENGTH ? own : imageOf(own));
    }
  }
  const length = growthOver(box.x1 - box.x0, box);
  const solve = symmetricSolver(
    wires.map((at, i) => {
      const row: number[] = [];
      for (let j = 0; j <= i; j++) {
        const own = influence(at, wires[j], length);
        row.push(Math.log(own * (isMirrored ? influence(at, images[j], length) : own)) / (8 * Math.PI));
      }
      return row;
    }),
  );
  return conductors.map((_, raised) => {
    const charges = solve(owners.map((owner) => Number(owner === raised)));
    const sums = conductors.map(() => 0);
    for (let i = 0; owners[i] >= 0; i++) sums[owners[i]] += charges[i];
    return sums;
  });
}

/** A strip midway between two side walls, anywhere between floor and lid. */
export interface StripSection {
  housingWidth: number;
  housingHeight: number;
  /** Of the strip, above the floor. */
  height: number;
  permittivity: number;
  /** Of the strip, the floor and the lid, each centred on its height. Absent: none. */
  metalThickness?: number;
}

/** As a share of its housing. Any nearer the walls, a strip's wires would touch their images. */
export const WIDEST_STRIP = 0.97;

export function stripImpedance(drawn: number, section: StripSection): number {
  const { housingWidth, permittivity, metalThickness: thickness = 0 } = section;
  // A thick strip acts as a thin one between planes as far from its faces, and wider by Wheeler's amount.
  const [housingHeight, height] = [section.housingHeight - 2 * thickness, section.height - thickness];
  const nearest = Math.min(height, housingHeight - height);
  const reach = 1 / Math.hypot(1 / (4 * nearest), 1 / (4 * Math.PI * drawn));
  const widening = thickness > 0 ? (thickness / Math.PI) * (1 + Math.log(1 + reach / thickness)) : 0;
  const width = Math.min(drawn + widening, Math.max(drawn, WIDEST_STRIP * housingWidth));
  const count = Math.min(8 + Math.ceil((2 * width) / nearest), 60);
  const strip = faceWires([-width / 2, height], [width / 2, height], count);
  const [[capacitance]] = capacitanceMatrix([strip], {
    x0: -housingWidth / 2,
    x1: housingWidth / 2,
    y0: 0,
    y1: housingHeight,
  });
  return 1 / (LIGHT_SPEED * EPSILON_0 * Math.sqrt(permittivity) * capacitance);
}

/** As shares of the housing: from a hair to just under the widest. */
const SEARCHED_WIDTHS = [1e-4, 0.95];

/** The width that gives an impedance, by bisection on its logarithm. */
export function stripWidth(impedance: number, section: StripSection): number {
  const [narrow, wide] = SEARCHED_WIDTHS.map((share) => Math.log(share * section.housingWidth));
  return Math.exp(bisect((width) => impedance - stripImpedance(Math.exp(width), section), narrow, wide, 1e-4));
}

/** Cohn's fringe on one edge of a strip between two grounds, in gaps of added width. */
export const FRINGE: number = (2 * Math.LN2) / Math.PI;

/** Of a strip on one level of a stack, from its floor to its lid. */
export const stripSection = (stack: Stack, level: number, housingWidth: number): StripSection => ({
  housingWidth,
  housingHeight: heightOf(stack, stack.thicknesses.length),
  height: heightOf(stack, level),
  permittivity: stack.permittivity,
  metalThickness: stack.metalThickness,
});
