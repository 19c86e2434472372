import { DICED } from '../../../geometry/boundaries.ts';

// Hand-built models and outcomes. Lengths are written in micrometres. The responses are closed-form, not simulated.

import { filesOf } from '../../../adapters/fab/files.ts';
import { packageOf } from '../../../adapters/fab/package.ts';
import type { Model, Shape } from '../../../geometry/model.ts';
import type { Process } from '../../../geometry/process.ts';
import type { Outcome } from '../../../src/design/outcome.ts';
import { linspace } from '../../../src/network/network.ts';

/** Holds what ends a text, or starts a command, in each of the formats. */
export const HOSTILE_NAME = `=1+1 </title><script>alert("a")</script> & ');*%%d ^J \\ ../\n0\nEOF\u0001 Ωé`;

export const UM = 1e-6;
export const rect = (x0, x1, y0, y1) => ({ x0: x0 * UM, x1: x1 * UM, y0: y0 * UM, y1: y1 * UM });
export const circle = (x, y, diameter) => ({ x: x * UM, y: y * UM, diameter: diameter * UM });
export const sheet = (level, area, part = 'resonator', holes?) =>
  ({ kind: 'sheet', name: part, part, level, ...area, holes }) as Shape;
export const disc = (level, area, part = 'feed') => ({ kind: 'disc', name: part, part, level, ...area }) as Shape;
export const via = (from, to, area, part = 'resonator') =>
  ({ kind: 'via', name: part, part, from, to, ...area }) as Shape;
export const block = (from, to, area) =>
  ({ kind: 'block', name: 'post', part: 'resonator', from, to, ...area }) as Shape;
const range = (first, last, step = 1) => Array.from({ length: (last - first) / step + 1 }, (_, i) => first + i * step);

export const process: Process = {
  tape: 'DuPont 951',
  permittivity: 7.8,
  lossTangent: 0.006,
  conductivity: 3e7,
  metalThickness: 10 * UM,
  layerThickness: 100 * UM,
  bottomLayers: [],
  topLayers: [],
  maxLayers: 60,
  shrinkage: { xy: 0.127, z: 0.15 },
  rules: {
    minLine: 100 * UM,
    minSpace: 100 * UM,
    viaDiameter: 150 * UM,
    viaPitch: 375 * UM,
    catchPad: 250 * UM,
    viaToEdge: 300 * UM,
    grid: UM,
  },
  tolerances: {
    shrinkage: 0.003,
    layerThickness: 0.02,
    permittivity: 0.02,
    lineWidth: 10 * UM,
    misregistration: 15 * UM,
  },
  typical: ['lossTangent', 'rules.minLine'],
};

export function modelOf(shapes: Shape[], layers = 4, outline = rect(-3000, 3000, -2000, 2000)): Model {
  const { permittivity, lossTangent, conductivity, metalThickness } = process;
  const stack = { thicknesses: Array(layers).fill(100 * UM), permittivity, lossTangent, conductivity, metalThickness };
  return { stack, outline, boundaries: DICED, shapes, ports: [], mirror: { x: false, y: false } };
}

const ring = (...corners) => corners.map(([x, y]) => ({ x: x * UM, y: y * UM }));

/** A board with one corner cut off, a triangular print with a triangular hole, and a column. */
export function slanted(): Model {
  const named = { name: 'slanted', part: 'resonator' } as const;
  const rings = [ring([-2000, -1000], [1000, -1000], [-500, 1000]), ring([-1000, -500], [-500, 0], [0, -500])];
  return {
    ...modelOf(
      [
        { kind: 'polygon', ...named, level: 2, rings },
        { kind: 'column', ...named, from: 0, to: 1, rings: [ring([1500, 0], [2500, 0], [1500, 600])] },
      ],
      2,
    ),
    profile: { rings: [ring([-3000, -2000], [3000, -2000], [3000, 1000], [2000, 2000], [-3000, 2000])] },
  };
}

/** Posts in a via fence, fed by striplines, with a launch through the top ground on the left only. */
export function viaFilter(layers = 8, posts = 2): Model {
  const end = 1200 * posts + 1200;
  const tap = layers / 2;
  const outline = rect(-end - 500, end + 500, -2100, 2100);
  const launch = -end + 800;
  const shapes = [
    sheet(0, outline, 'housing'),
    sheet(layers, outline, 'housing', [circle(launch, 0, 700)]),
    disc(layers, circle(launch, 0, 300)),
    disc(tap, circle(launch, 0, 300)),
    via(tap, layers, circle(launch, 0, 150), 'feed'),
  ];
  for (const side of [-1, 1]) {
    const x = side * end;
    for (const along of range(-end, end, 400)) shapes.push(via(0, layers, circle(along, side * 1600, 150), 'housing'));
    for (const y of [-1600, -1200, -800, 800, 1200, 1600]) shapes.push(via(0, layers, circle(x, y, 150), 'housing'));
    for (const level of range(1, layers - 1)) {
      const gap = Math.abs(level - tap) <= 1 ? 600 : 0;
      shapes.push(
        sheet(level, rect(-end - 125, end + 125, side * 1600 - 125, side * 1600 + 125), 'housing'),
        sheet(level, rect(x - 125, x + 125, gap, 1600), 'housing'),
        sheet(level, rect(x - 125, x + 125, -1600, -gap), 'housing'),
      );
    }
    const [from, to] = [side * 1200 * (posts - 1), side * (end + 500)].sort((a, b) => a - b);
    shapes.push(sheet(tap, rect(from, to, -75, 75), 'feed'));
  }
  for (const x of range(-1200 * (posts - 1), 1200 * (posts - 1), 2400)) {
    for (const dx of [-200, 200]) for (const y of [-200, 200]) shapes.push(via(0, layers - 1, circle(x + dx, y, 150)));
    for (const level of range(1, layers - 2)) shapes.push(sheet(level, rect(x - 325, x + 325, -325, 325)));
    shapes.push(sheet(layers - 1, rect(x - 800, x + 800, -900, 900)));
  }
  return modelOf(shapes, layers, outline);
}

/** A ceramic guide that steps down into a metal housing. */
export function steppedGuide(): Model {
  const shapes = [
    sheet(0, rect(-3000, 3000, -1500, 1500), 'housing'),
    sheet(4, rect(-3000, 0, -1500, 1500), 'housing'),
  ];
  const air = { permittivity: 1 };
  const box = (name, material, area, z0, z1) => ({
    name,
    material,
    solid: { kind: 'box', ...area, z0: z0 * UM, z1: z1 * UM },
  });
  return {
    ...modelOf(shapes, 4, rect(-3000, 3000, -1500, 1500)),
    layerOutlines: [3000, 3000, 1500, 0].map((x) => [rect(-3000, x, -1500, 1500)]),
    bodies: [
      box('housing', 'metal', rect(3000, 9000, -4500, 4500), -1000, 4500),
      box('step', air, rect(3000, 5000, -2500, 2500), 0, 1500),
      box('guide', air, rect(5000, 9000, -3556, 3556), 0, 3556),
      {
        name: 'screw',
        material: 'metal',
        solid: { kind: 'cylinder', ...circle(7000, 0, 1000), z0: 3000 * UM, z1: 4500 * UM },
      },
    ] as Model['bodies'],
  };
}

function chebyshev(returnLoss, top = 6e9, through = 1) {
  const frequencies = linspace(2e9, top, 201);
  const s = frequencies.map((f) => {
    const w = (f / 3.756e9 - 3.756e9 / f) / 0.559;
    const k = (8 * w ** 4 - 8 * w ** 2 + 1) / Math.sqrt(10 ** (returnLoss / 10) - 1);
    const s11 = { re: k / Math.hypot(1, k), im: 0 };
    const s21 = { re: 0, im: through / Math.hypot(1, k) };
    return { s11, s21, s12: s21, s22: s11 };
  });
  return { frequencies, s, impedances: [50, 50] as [number, number] };
}

export function outcomeOf(model = viaFilter(), name = 'two posts'): Outcome {
  const circuit = (f, kL) => ({
    center: 3.756e9,
    resonators: [f, f],
    externalQ: [1.7, 1.7],
    couplings: [{ between: [1, 2], kL, kC: 0 }],
  });
  const callout = (label, from, to) => ({ name: label, from: from.map((v) => v * UM), to: to.map((v) => v * UM) });
  return {
    spec: {
      version: 1,
      name,
      kind: 'bandpass',
      response: {
        order: 2,
        passband: [2.85e9, 4.95e9],
        returnLoss: 22,
        couplings: 'L',
        zeros: [],
        delayZeros: [],
        stopbands: {},
      },
      process,
      structure: {
        family: 'combline',
        conductors: 'vias',
        portImpedance: 50,
        launch: 'stripline',
        probePitch: 250 * UM,
        limits: {},
      },
      accept: { returnLoss: 21, rejection: [{ band: [2e9, 2.2e9], level: 12 }], zeroTolerance: 0.03 },
    },
    status: 'met',
    rules: process.rules,
    notes: [],
    checks: [{ name: 'Return loss, 2.85 to 4.95 GHz', passed: true, value: 21.4, limit: 21, unit: 'dB' }],
    target: { circuit: circuit(3.9e9, 0.5), response: chebyshev(22) },
    design: {
      choices: { layers: model.stack.thicknesses.length },
      dimensions: { 'patch.length': 1600 * UM, 'patch.width': 1800 * UM, spacing: 2400 * UM, 'tap.height': 400 * UM },
      callouts: [
        callout('patch.length', [-2000, -900, 700], [-400, -900, 700]),
        callout('patch.width', [2000, -900, 700], [2000, 900, 700]),
        callout('spacing', [-1200, 0, 0], [1200, 0, 0]),
        callout('tap.height', [1200, 0, 0], [3000, 0, 400]),
      ],
      model,
      mesh: { cell: 100 * UM, refine: 2 },
      response: chebyshev(21.4),
      verified: true,
      returnLossDb: 21.4,
      extracted: { circuit: circuit(3.939e9, 0.49), fitError: 0.004 },
      lossy: { response: chebyshev(21.4, 6e9, 0.95), centerLossDb: 0.45, worstLossDb: 0.48 },
      wide: { response: chebyshev(21.4, 15e9), firstSpurious: 12e9 },
      violations: [],
    },
    history: [6, 12, 9, 19, 21.8, 21.4].map((returnLossDb, i) => ({
      stage: i < 5 ? 'tuning' : 'verification',
      cell: (i < 5 ? 100 : 50) * UM,
      returnLossDb,
      accepted: i !== 2,
    })),
  } as Outcome;
}

export const fabricationFiles = (outcome, { formats, green } = {}) => filesOf(packageOf(outcome, green), formats);
