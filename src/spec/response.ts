import type { Band } from '../network/network.ts';
import { formatBand, formatFrequency, withoutFloatNoise } from '../text/units.ts';
import { SPEC_BOUNDS } from './bounds.ts';
import { CIRCUIT_KEYS, KIND } from './kinds.ts';
import type { Complain } from './problem.ts';
import type { Written } from './schema.ts';
import type { Acceptance, LossLimit, MainCoupling, ResponseSpec, Spec } from './spec.ts';

type WrittenResponse = Written['response'];

const USUAL_YIELD = 0.8;
const ZERO_TOLERANCE = 0.03;

function checkRising([low, high]: Band, path: string, complain: Complain): boolean {
  if (low >= high)
    complain(
      path,
      `the edges must rise, but are ${formatBand([low, high])}. Put the lower edge first, and check the units.`,
    );
  return low < high;
}

/** Complains when a section gives more than one of some keys that say the same thing. */
function checkOnlyOne<T extends object>(
  section: T,
  name: string,
  keys: (keyof T & string)[],
  complain: Complain,
): void {
  const [first, second] = keys.filter((key) => section[key] !== undefined);
  if (second) complain(`${name}.${second}`, `${first} already sets this. Keep one of the two.`, true);
}

/** The return loss that a section states, in whichever of its forms. */
function statedReturnLoss({
  returnLoss,
  ripple,
  vswr,
}: Pick<WrittenResponse, 'returnLoss' | 'ripple' | 'vswr'>): number | undefined {
  if (ripple !== undefined) return -10 * Math.log10(1 - 10 ** (-ripple / 10));
  return vswr === undefined ? returnLoss : 20 * Math.log10((vswr + 1) / (vswr - 1));
}

/** Undefined when the spec gives no usable passband. With bandwidth3dB, this is the band between the 3 dB points. */
export function resolvePassband(written: WrittenResponse, kind: Spec['kind'], complain: Complain): Band | undefined {
  checkOnlyOne(written, 'response', ['center', 'centre'], complain);
  checkOnlyOne(written, 'response', ['bandwidth', 'bandwidth3dB'], complain);
  const { passband, center = written.centre, bandwidth = written.bandwidth3dB } = written;
  const widthKey = written.bandwidth3dB ? 'bandwidth3dB' : 'bandwidth';
  const refuse = (key: string, message: string): undefined => void complain(`response.${key}`, message);
  if (!KIND[kind].hasPassband) {
    if (!written.band) return refuse('band', 'is missing. Add the frequencies to simulate, such as band: 1-6 GHz.');
    return checkRising(written.band, 'response.band', complain) ? written.band : undefined;
  }
  if (passband) {
    if (center || bandwidth)
      return refuse(
        written.centre ? 'centre' : center ? 'center' : widthKey,
        'passband already sets the band. Give passband, or center and bandwidth.',
      );
    if (passband[0] === 0 && !KIND[kind].passesDc) {
      return refuse('passband', `a ${kind} cannot pass DC. Raise the lower edge, or use kind: lowpass.`);
    }
    return checkRising(passband, 'response.passband', complain) ? passband : undefined;
  }
  if (!center && !bandwidth)
    return refuse('passband', 'is missing. Add passband: [2.85 GHz, 4.95 GHz], or center and bandwidth.');
  if (!center) return refuse('center', 'is missing. Add it beside bandwidth, such as "3.9 GHz".');
  if (!bandwidth) return refuse('bandwidth', 'is missing. Add it beside center, such as "500 MHz" or "20%".');
  const width = bandwidth.hertz ?? bandwidth.fraction * center;
  if (width >= 2 * center)
    return refuse(
      widthKey,
      `${formatFrequency(width)} about ${formatFrequency(center)} reaches DC. Narrow it, or give passband.`,
    );
  const edges: Band = [withoutFloatNoise(center - width / 2), withoutFloatNoise(center + width / 2)];
  return checkRising(edges, `response.${widthKey}`, complain) ? edges : undefined;
}

function mainLine({ couplings = 'L' }: WrittenResponse, complain: Complain): ResponseSpec['couplings'] {
  if (!Array.isArray(couplings)) return couplings;
  return couplings.map((entry, i): MainCoupling => {
    const { type, zero } = typeof entry === 'string' ? { type: entry, zero: undefined } : entry;
    if (type === 'LC' && zero) return { type, zero };
    if (type === 'LC')
      complain(`response.couplings.${i}`, 'an LC coupling places a zero. Write { type: LC, zero: 5.4 GHz }.');
    else if (zero)
      complain(`response.couplings.${i}.zero`, `a plain ${type} coupling has no zero. Use type: LC, or remove it.`);
    return { type: type === 'C' ? 'C' : 'L' };
  });
}

function resolveOrder({ order, couplings }: WrittenResponse, complain: Complain): number | undefined {
  if (!Array.isArray(couplings)) return order;
  const joined = couplings.length + 1;
  if (order !== undefined && order !== joined) {
    complain(
      'response.couplings',
      `order ${order} has ${order - 1} main couplings, but ${couplings.length} are listed. List ${order - 1}, or write just L or C for all.`,
    );
  } else if (joined < 2 || joined > SPEC_BOUNDS.order) {
    complain(
      'response.couplings',
      `the order must be from 2 to ${SPEC_BOUNDS.order}. List 1 to ${SPEC_BOUNDS.order - 1} couplings.`,
    );
  }
  return order ?? joined;
}

function checkZeros(response: ResponseSpec, complain: Complain): void {
  const { passband, couplings, zeros, extractedPoles = [], stopbands } = response;
  const checkOutside = (zero: number, path: string): void => {
    if (zero < passband[0] || zero > passband[1]) return;
    complain(
      path,
      `a zero at ${formatFrequency(zero)} lies in the passband, ${formatBand(passband)}. Move it outside.`,
    );
  };
  for (const [i, zero] of zeros.entries()) checkOutside(zero, `response.zeros.${i}`);
  for (const [i, zero] of extractedPoles.entries()) checkOutside(zero, `response.extractedPoles.${i}`);
  for (const [i, coupling] of (Array.isArray(couplings) ? couplings : []).entries()) {
    if (coupling.type === 'LC') checkOutside(coupling.zero, `response.couplings.${i}.zero`);
  }
  if (stopbands.lower && stopbands.lower.edge >= passband[0]) {
    complain(
      'response.stopbands.lower.edge',
      `the lower stopband must end below the passband. Put its edge under ${formatFrequency(passband[0])}.`,
    );
  }
  if (stopbands.upper && stopbands.upper.edge <= passband[1]) {
    complain(
      'response.stopbands.upper.edge',
      `the upper stopband must start above the passband. Put its edge over ${formatFrequency(passband[1])}.`,
    );
  }
}

function checkCrossCouplings({ crossCouplings = [], order }: ResponseSpec, complain: Complain): void {
  const seen = new Set<string>();
  for (const [i, { between }] of crossCouplings.entries()) {
    const [first, last] = between;
    const path = `response.crossCouplings.${i}.between`;
    if (order !== undefined && last > order) {
      const port = last === order + 1 ? ' To couple the source to the load, give response.sourceLoad.' : '';
      complain(path, `order ${order} has no resonator ${last}. Count resonators from 1 to ${order}.${port}`);
    } else if (last - first < 2) {
      complain(path, 'a cross coupling skips at least one resonator. Set the main line in response.couplings.');
    } else if (seen.has(String(between))) {
      complain(path, `${first}-${last} is listed twice. Keep one, with type: LC if it needs both kinds.`);
    }
    seen.add(String(between));
  }
}

function checkExtractedPoles(response: ResponseSpec, complain: Complain): void {
  const { extractedPoles: { length: count } = [], order, couplings, zeros, delayZeros, stopbands } = response;
  if (count === 0) return;
  const path = 'response.extractedPoles';
  const others = [
    zeros.length,
    delayZeros.length,
    stopbands.lower,
    stopbands.upper,
    response.crossCouplings,
    response.sourceLoad,
  ];
  if (count > 2) complain(path, 'each feed takes one resonator. List one or two zeros, or move all to response.zeros.');
  else if (others.some(Boolean) || typeof couplings !== 'string')
    complain(
      path,
      'goes with "couplings: L" or "couplings: C" and no other zeros. Remove those, or move all to response.zeros.',
    );
  else if (order !== undefined && order < count + 2)
    complain(path, `two resonators must remain in line. Raise response.order to ${count + 2} or more.`);
}

export function resolveResponse(
  { response: written, accept = {} }: Written,
  passband: Band,
  complain: Complain,
): ResponseSpec {
  const order = resolveOrder(written, complain);
  checkOnlyOne(written, 'response', ['returnLoss', 'ripple', 'vswr'], complain);
  const returnLoss = statedReturnLoss(written) ?? (written.band ? 0 : statedReturnLoss(accept));
  if (returnLoss === undefined)
    complain('response.returnLoss', 'is missing. Add it: a value such as "20 dB". Or give ripple or vswr.');
  const response: ResponseSpec = {
    ...(order !== undefined && { order }),
    passband,
    returnLoss: returnLoss ?? Number.NaN,
    couplings: mainLine(written, complain),
    zeros: written.zeros ?? [],
    ...(written.extractedPoles?.length && { extractedPoles: written.extractedPoles }),
    delayZeros: (written.delayZeros ?? []).map(({ sigma, frequency = 0 }) => ({ sigma, frequency })),
    ...(written.crossCouplings && {
      crossCouplings: written.crossCouplings.map(({ between: [a, b], type }) => ({
        between: a < b ? [a, b] : [b, a],
        type,
      })),
    }),
    ...(written.sourceLoad && { sourceLoad: written.sourceLoad }),
    stopbands: written.stopbands ?? {},
    ...(written.unloadedQ && { unloadedQ: written.unloadedQ }),
  };
  checkZeros(response, complain);
  checkCrossCouplings(response, complain);
  checkExtractedPoles(response, complain);
  return response;
}

/** The band of a line that gives either `band` or `at`. An open end is that of `swept`, where only so much is simulated. */
function bandOf(line: { band?: Band; at?: number }, path: string, complain: Complain, swept?: Band): Band | undefined {
  checkOnlyOne(line, path, ['band', 'at'], complain);
  if (line.at) return [line.at, line.at];
  if (line.band?.[1] === Infinity && !swept) {
    const example = [line.band[0], Number((2 * line.band[0]).toPrecision(2))].map(formatFrequency).join(', ');
    complain(
      `${path}.band`,
      `has no upper end, and every filter passes again somewhere. Give the highest frequency that matters, as in [${example}]. Only a lower end may be open, which is DC.`,
    );
    return undefined;
  }
  if (line.band) {
    const [low, high] = line.band;
    const band: Band = swept ? [low || swept[0], high === Infinity ? swept[1] : high] : line.band;
    return checkRising(band, `${path}.band`, complain) ? band : undefined;
  }
  complain(`${path}.band`, 'is missing. Add it, such as [6 GHz, 8 GHz], or give one frequency as at: 6 GHz.');
  return undefined;
}

function resolveLossLimits({ accept, structure, response: { band: swept } }: Written, complain: Complain): LossLimit[] {
  const written = accept?.limits ?? [];
  // A part may be solved with no limit on it.
  if (swept && written.length === 0 && !structure)
    complain(
      'accept.limits',
      'is missing. A network needs one at least, like [{ of: S21, band: 1-2 GHz, maxLoss: 1 dB }].',
    );
  return written.flatMap((limit, i) => {
    const path = `accept.limits.${i}`;
    const { of, minLoss, maxLoss } = limit;
    if (!minLoss && !maxLoss) complain(path, 'sets no limit. Add minLoss, maxLoss or both.');
    if (minLoss && maxLoss && minLoss >= maxLoss)
      complain(`${path}.minLoss`, `${minLoss} dB leaves no room under maxLoss, ${maxLoss} dB. Make it less.`);
    const band = bandOf(limit, path, complain, swept);
    if (band && swept && (band[0] < swept[0] || band[1] > swept[1]))
      complain(
        `${path}.${limit.at ? 'at' : 'band'}`,
        `reaches outside response.band, ${formatBand(swept)}, which is all that is simulated. Widen that, or move this.`,
      );
    return band ? [{ ...of, band, ...(minLoss && { minLoss }), ...(maxLoss && { maxLoss }) }] : [];
  });
}

/** Refuses a limit on a port that the part does not have. */
export function checkLimitPorts({ limits = [] }: Acceptance, ports: number, complain: Complain): void {
  for (const [i, { to, from }] of limits.entries()) {
    const port = Math.max(to, from) + 1;
    if (port > ports)
      complain(
        `accept.limits.${i}.of`,
        `S${to + 1}${from + 1} needs a port ${port}, and this part has ${ports}. Name ports from 1 to ${ports}.`,
      );
  }
}

export function resolveAcceptance(
  written: Written,
  kind: Spec['kind'],
  { passband, returnLoss }: ResponseSpec,
  complain: Complain,
): Acceptance {
  const { accept = {} } = written;
  const {
    rejection: masks = [],
    zeroTolerance = ZERO_TOLERANCE,
    yield: least = USUAL_YIELD,
    vswr: _,
    limits: __,
    ...given
  } = accept;
  const limits = resolveLossLimits(written, complain);
  checkOnlyOne(accept, 'accept', ['returnLoss', 'vswr'], complain);
  const rejection: Acceptance['rejection'] = [];
  for (const [i, mask] of masks.entries()) {
    const band = bandOf(mask, `accept.rejection.${i}`, complain);
    if (!band) continue;
    const path = `accept.rejection.${i}.${mask.at ? 'at' : 'band'}`;
    rejection.push({ band, level: mask.level });
    if (band[0] <= passband[1] && band[1] >= passband[0]) {
      complain(path, `${formatBand(band)} meets the passband, ${formatBand(passband)}. Leave a gap between them.`);
    } else if (KIND[kind].passesDc && band[0] < passband[0]) {
      complain(path, `a ${kind} rejects only above its passband. Move the band over ${formatFrequency(passband[1])}.`);
    }
  }
  const stated = { returnLoss: statedReturnLoss(accept), yield: accept.yield };
  const unstated = (['returnLoss', 'yield'] as const).filter((key) => stated[key] === undefined);
  return {
    ...given,
    returnLoss: stated.returnLoss ?? returnLoss,
    ...(least !== 'none' && { yield: least }),
    ...(unstated.length > 0 && { unstated }),
    rejection,
    zeroTolerance,
    ...(limits.length > 0 && { limits }),
  };
}

/** A filter that cofire sizes needs an order or a mask. One that the user draws has a circuit only if it has an order. */
export function checkOrder(
  written: Written,
  { kind, response }: Spec,
  isDrawnByUser: boolean,
  complain: Complain,
): void {
  if (response.order !== undefined) return;
  const shaping = isDrawnByUser && CIRCUIT_KEYS.find((key) => key in written.response);
  if (shaping) complain(['response', shaping], 'shapes a circuit. Add response.order, or remove it.', true);
  if (!isDrawnByUser && KIND[kind].isFilter && !written.accept?.rejection?.length)
    complain(
      'response.order',
      'is missing. Add it, or add accept.rejection to get the lowest order that meets the mask.',
    );
}
