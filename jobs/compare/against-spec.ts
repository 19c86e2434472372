import { requirementsWithEdges, storedFindings, withStoredEvidence } from '../../src/design/stored-verdict.ts';
import { checkHasLines } from '../../src/design/verifiable.ts';
import { InputError } from '../../src/errors.ts';
import { findFamily, hasCircuit } from '../../src/families/families.ts';
import { type Compared, type Criteria, compareResponses, type Side } from '../../src/network/compare.ts';
import { hasLoss } from '../../src/network/dissipation.ts';
import { type Band, linspace, type Network, portCount } from '../../src/network/network.ts';
import { checkPortCount } from '../../src/network/validate.ts';
import { isOverBand, requirementsOf } from '../../src/requirements/requirement.ts';
import { KIND } from '../../src/spec/kinds.ts';
import type { Spec } from '../../src/spec/spec.ts';
import type { Circuit } from '../../src/synthesis/circuit.ts';
import { passbandLoss } from '../../src/synthesis/figures.ts';
import { matchingQ } from '../../src/synthesis/matched-loss.ts';
import { circuitResponse } from '../../src/synthesis/response.ts';
import { synthesise } from '../../src/synthesis/synthesise.ts';
import { responseChecks } from '../../src/verdict/checks.ts';
import { dataFindings } from '../../src/verdict/data.ts';
import { type Judgement, judgeLines, withoutPart } from '../../src/verdict/lines.ts';
import type { Source } from './sources.ts';

export interface Held {
  compared: Compared;
  /** The side that has no response, which is a spec with no circuit. The other stands in for it in `compared`. */
  absent?: number;
  /** Of each side that is judged. */
  judgements: (Judgement | undefined)[];
  notes: string[];
}

const CIRCUIT_POINTS = 2001;

export function circuitOf(spec: Spec): Circuit | undefined {
  const isOpen = spec.response.order === undefined && typeof spec.response.couplings === 'string';
  return hasCircuit(spec) && !(isOpen && spec.accept.rejection.length === 0) ? synthesise(spec).circuit : undefined;
}

const impedancesOf = (spec: Spec, count = 2): number[] =>
  findFamily(spec)?.impedancesOf?.(spec) ?? Array(count).fill(spec.structure.portImpedance);

/** A run says whether its response has loss. What a lossless one lacks of its power has been radiated. */
const isLossy = ({ run, network, spec }: Source, passband: Band): boolean =>
  run
    ? run.design?.lossless !== undefined
    : network
      ? hasLoss(network, passband)
      : spec?.response.unloadedQ !== undefined;

/** Two sides, of which one or both bring a spec, or for which `named` is given. */
export function holdToSpec(sources: Source[], named: Spec | undefined, criteria: Criteria): Held {
  const lead = sources.find(({ kind }) => kind === 'spec') ?? sources.find(({ spec }) => spec);
  const spec = (named ?? lead?.spec) as Spec;
  const { passband } = spec.response;
  const notes = sources.flatMap(({ run, path }) => run?.caveats?.map(({ text }) => `${path}: ${text}`) ?? []);
  if (named && lead) notes.push(`The lines of ${named.name} are judged in place of those of ${lead.path}.`);

  const grid = circuitGrid(sources, spec, criteria.band);
  const circuits = sources.map(({ network, spec: own }) => (network ? undefined : own && circuitOf(own)));
  const responseOf = (n: number, unloadedQ?: number): Network | undefined => {
    const { network, spec: own = spec } = sources[n];
    return (
      network ??
      (circuits[n] && { ...circuitResponse(circuits[n], grid, { unloadedQ }), impedances: impedancesOf(own) })
    );
  };
  /** A circuit has loss only when the other side has: its spec's, or else as much as the data. */
  const likeOther = (n: number): Network | undefined => {
    const [circuit, other] = [circuits[n], sources[1 - n]];
    if (!circuit || !isLossy(other, passband)) return responseOf(n);
    const stated = sources[n].spec?.response.unloadedQ;
    if (stated || !other.network) return responseOf(n, stated);
    const unloadedQ = matchingQ(circuit, other.network, passband);
    notes.push(`The circuit is given the loss of ${other.path}: an unloaded Q of ${Number(unloadedQ.toPrecision(3))}.`);
    return responseOf(n, unloadedQ);
  };
  const networks = [likeOther(0), likeOther(1)];
  const present = networks[0] ?? networks[1];
  if (!present || (networks.includes(undefined) && !sources.some(({ network }) => network))) {
    const { path, spec: bare } = sources[networks.indexOf(undefined)];
    throw new InputError(
      `${path} is a ${bare?.kind} spec with no circuit to compare with. Name its run folder instead.`,
    );
  }
  const absent = networks.includes(undefined) ? networks.indexOf(undefined) : undefined;
  const sides = sources.map(({ path, network }, n): Side => {
    return n === absent
      ? { name: sources[1 - n].path, network: present, exact: true }
      : { name: path, network: networks[n] ?? present, exact: !network || sources[n].kind === 'netlist' };
  });
  const target = { passband, stopbands: spec.accept.rejection.map(({ band }) => band) };
  const impedances = (!named && lead?.network?.impedances) || impedancesOf(spec, portCount(present));
  checkPorts(spec, present, sides[0].name);
  const compared = likeWithLike(sources, sides, { ...criteria, target, impedances }, notes);

  const judgements = sources.map((source, n) => {
    const other = sources[1 - n];
    const against = named ?? other.spec;
    // A circuit only stands for its spec, so it is judged only where there is nothing else to judge.
    if (!against || (!source.network && other.network)) return undefined;
    const network = source.network ? compared.referred[n] : (responseOf(n, source.spec?.response.unloadedQ) as Network);
    return judge({ ...source, network }, against, other, criteria.band, notes);
  });
  return { compared, absent, judgements, notes };
}

/** A spec with a passband is for two ports, and a limit needs the ports that it names. */
function checkPorts(spec: Spec, network: Network, name: string): void {
  if (KIND[spec.kind].hasPassband) checkPortCount(network, 2, name);
  checkHasLines(spec);
  const beyond = requirementsOf(spec).find(({ entries }) => !network.s[0][entries[0]]);
  if (!beyond) return;
  throw new InputError(
    `${spec.name} has a limit on ${beyond.entries[0].toUpperCase()}, but ${name} has only ${portCount(network)} ports. Compare a file that has them all.`,
  );
}

/** A run against data, where either has loss: its response that is like the data in that, or no loss on either side, whichever is nearer. */
function likeWithLike(
  sources: Source[],
  sides: Side[],
  criteria: Criteria & Required<Pick<Criteria, 'target'>>,
  notes: string[],
): Compared & { referred: Network[] } {
  const lossy = sources.map((source) => isLossy(source, criteria.target.passband));
  const isAlike = lossy[0] === lossy[1] && (!lossy[0] || sources.every(({ run }) => run));
  const mayServe = sources.flatMap(({ run }, i) => (run && !isAlike && sources[1 - i].network ? i : []));
  const n = mayServe.find((i) => lossy[i]) ?? mayServe[0];
  const plain = compareResponses([sides[0], sides[1]], { ...criteria, ignoresLoss: n !== undefined });
  if (n === undefined) return { ...plain, referred: plain.networks };
  const { design } = sources[n].run ?? {};
  const twin = lossy[1 - n] ? (lossy[n] ? sides[n].network : design?.lossy?.response) : design?.lossless;
  const [a, b] = twin ? sides.with(n, { ...sides[n], network: twin }) : [];
  const withTwin = a && compareResponses([a, b], criteria);
  const isNearer = withTwin && withTwin.largest.size < plain.largest.size;
  const [has, taken] = lossy[1 - n] ? ['has', 'with'] : ['has no', 'without'];
  notes.push(
    isNearer
      ? `${sources[1 - n].path} ${has} loss, so the difference is from the run's response ${taken} loss.`
      : 'Loss is taken out of the difference, since the two responses do not have the same.',
  );
  return { ...(isNearer ? withTwin : plain), referred: plain.networks };
}

function judge(
  { kind, run, network, path }: Source & { network: Network },
  spec: Spec,
  reference: Source,
  band: Band | undefined,
  notes: string[],
): Judgement {
  const { passband, unloadedQ } = spec.response;
  // Edges that a run has checked come with its stored evidence, and have their uncertainty.
  const requirements = run?.checks.some(({ topic }) => topic === 'edge')
    ? requirementsOf(spec)
    : requirementsWithEdges(spec, run ?? (spec === reference.spec ? reference.run : undefined));
  const circuit = !run && hasLoss(network, passband) ? circuitOf(spec) : undefined;
  const fromCircuit = circuit && unloadedQ ? passbandLoss(circuit, passband, 's21', unloadedQ).max : undefined;
  const idealWithLoss =
    circuit && requirements.some(({ topic }) => topic === 'zero')
      ? circuitResponse(circuit, circuitGrid([], spec), { unloadedQ: matchingQ(circuit, network, passband) })
      : undefined;
  const expectedLoss = reference.run?.design?.lossy?.worstLossDb ?? fromCircuit;
  const isCircuit = kind === 'spec' || kind === 'netlist';
  const isResolved = isCircuit || run !== undefined;
  const isFilter = hasCircuit(spec) || (KIND[spec.kind].isFilter && !KIND[spec.kind].hasCircuit);
  // As in its own verdict, a run's zeros and edges are found without loss.
  const lossless = run?.design?.lossless;
  const found = dataFindings(
    { network, passband, isResolved, isFilter, band, expectedLoss, idealWithLoss },
    requirements.filter((each) => !lossless || isOverBand(each)),
  );
  if (!run) return judgeLines(spec, { ...found, ...withoutPart(isCircuit ? 'a circuit' : 'a response', spec) });

  const { violations, ...stored } = storedFindings(run, spec);
  notes.push(...violations.map((violation) => `${path}: ${violation}`));
  const shape = lossless
    ? responseChecks(
        lossless,
        requirements.filter((each) => !isOverBand(each)),
      )
    : [];
  const response = typeof found.response === 'string' ? found.response : [...found.response, ...shape];
  return judgeLines(spec, { ...stored, response: withStoredEvidence(response, run) });
}

/** Where a circuit is evaluated: finely about each passband, mask and zero, and at every frequency of the other side. */
export function circuitGrid(sources: Source[], spec: Spec, band?: Band): number[] {
  const specs = [...new Set([spec, ...sources.flatMap((source) => source.spec ?? [])])];
  const bands = specs.flatMap((each) => {
    const [low, high] = each.response.passband;
    const skirts = [Math.max(low - (high - low), low / 4), high + (high - low)];
    const about = ([zero]: Band, percent: number): number[] => [zero / (1 + percent / 50), zero * (1 + percent / 50)];
    const lines = requirementsOf(each).filter(({ band }) => band !== each.response.passband);
    return [skirts, ...lines.map(({ topic, band, limit }) => (topic === 'zero' ? about(band, limit) : band))];
  });
  const points = [
    ...[...bands, ...(band ? [band] : [])].flatMap(([low, high]) => linspace(low, high, CIRCUIT_POINTS)),
    ...specs.flatMap(({ response }) => response.passband),
    ...sources.flatMap(({ network }) => network?.frequencies ?? []),
  ];
  return asSweep(points);
}

/** In rising order, and with those that only rounding tells apart taken once. */
export const asSweep = (points: number[]): number[] =>
  points.toSorted((x, y) => x - y).filter((f, i, all) => i === 0 || f - all[i - 1] > 1e-10 * f);
