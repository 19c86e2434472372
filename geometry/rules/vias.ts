import Flatbush from 'flatbush';
import { SAGITTA } from '../layout/polygons.ts';
import type { Circle } from '../model.ts';
import type { DesignRules } from '../process.ts';
import { between, boxAround, distance, type Edges } from './edges.ts';
import { type Fault, SLACK, tooSmall } from './violation.ts';

/** Size, pitch and distance to the edge of the vias in one layer. All lengths, the rules' too, are in nanometres. */
export function punchFaults(vias: Circle[], ceramic: Edges, rules: DesignRules): Fault[] {
  if (vias.length === 0) return [];
  const index = new Flatbush(vias.length);
  for (const via of vias) index.add(...boxAround(via, via, via.diameter / 2));
  index.finish();

  const faults: Fault[] = [];
  vias.forEach((via, i) => {
    const radius = via.diameter / 2;
    if (via.diameter < rules.viaDiameter) {
      faults.push(tooSmall('viaDiameter', via, 'the via', via.diameter, rules.viaDiameter));
    }
    const margin = ceramic.depthAt(via, radius + rules.viaToEdge) - radius;
    if (margin < rules.viaToEdge - 1) {
      faults.push(
        tooSmall('viaToEdge', via, 'the ceramic between the via and the edge', Math.max(0, margin), rules.viaToEdge),
      );
    }
    for (const j of index.search(...boxAround(via, via, Math.max(rules.viaPitch, radius + rules.minSpace)))) {
      if (j <= i) continue;
      const pitch = distance(via, vias[j]);
      const gap = pitch - radius - vias[j].diameter / 2;
      const at = between(via, vias[j], 0.5);
      if (pitch < rules.viaPitch - 1)
        faults.push(tooSmall('viaPitch', at, 'the pitch of two vias', pitch, rules.viaPitch));
      else if (gap < rules.minSpace - 1) {
        faults.push(tooSmall('minSpace', at, 'the gap between two vias', Math.max(0, gap), rules.minSpace));
      }
    }
  });
  return faults;
}

/** A via that ends at a level, or touches its metal, needs a catch pad. One that only passes must keep its distance. */
export function landingFaults(below: Circle[], above: Circle[], metal: Edges, rules: DesignRules): Fault[] {
  const stacks = new Map<string, { via: Circle; passes: boolean }>();
  for (const via of below) stacks.set(`${via.x} ${via.y}`, { via, passes: false });
  for (const via of above) {
    const under = stacks.get(`${via.x} ${via.y}`)?.via;
    stacks.set(`${via.x} ${via.y}`, { via: under && under.diameter > via.diameter ? under : via, passes: !!under });
  }
  return [...stacks.values()].flatMap(({ via, passes }) => {
    const radius = via.diameter / 2;
    const pad = Math.max(rules.catchPad, via.diameter);
    const depth = metal.depthAt(via, Math.max(pad / 2, radius + rules.minSpace));
    const gap = -depth - radius;
    if (passes && gap > 0) {
      if (gap >= rules.minSpace - SLACK) return [];
      return tooSmall('minSpace', via, 'the gap between a passing via and the metal', gap, rules.minSpace);
    }
    if (depth >= pad / 2 - SAGITTA - 2) return [];
    return tooSmall('catchPad', via, 'the pad centred on the via', Math.max(0, 2 * depth), pad);
  });
}
