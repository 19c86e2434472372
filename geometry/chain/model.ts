import { type Block, heightOf, type Model, type Part, type Port, type Rect, type Shape, type Sheet } from '../model.ts';
import { flanks, grown, span, withOpenings } from '../rect.ts';
import { outerGrounds } from '../stack.ts';
import { type Chain, facingLevel, type Link, type Plan, planOf, postLevels } from './chain.ts';

const sheet = (name: string, part: Part, level: number, rect: Rect): Sheet => ({
  kind: 'sheet',
  name,
  part,
  level,
  ...rect,
});

const block = (name: string, part: Part, from: number, to: number, rect: Rect): Block => ({
  kind: 'block',
  name,
  part,
  from,
  to,
  ...rect,
});

/** A chain in solid metal. */
export function chainModel(chain: Chain): Model {
  const { stack, resonators, links, mirrored } = chain;
  const plan = planOf(chain);
  const ends = [endOf(chain, plan, 0), endOf(chain, plan, 1)];
  const outline = span(ends[0].edge, ends[1].edge, chain.width);
  const shapes: Shape[] = [
    ...outerGrounds(stack, outline),
    ...innerGroundsOf(chain, plan),
    ...resonators.flatMap((resonator, i): Shape[] => {
      const { from, to } = postLevels(chain, resonator);
      const post = block(`post${i + 1}`, 'resonator', from, to, plan.posts[i]);
      return resonator.patch ? [post, sheet(`patch${i + 1}`, 'resonator', resonator.level, plan.patches[i])] : [post];
    }),
    ...links.flatMap((link, i) => linkShapes(chain, link, `coupling${i + 1}`, plan.posts[i].x1)),
    ...ends.flatMap((end) => end.shapes),
  ];
  return {
    stack,
    outline,
    sides: 'metal',
    shapes,
    ports: ends.map((end) => end.port),
    mirror: { x: mirrored, y: true },
  };
}

function linkShapes({ stack, width }: Chain, { gap, wall, plate, ridge }: Link, name: string, start: number): Shape[] {
  const about = (length: number, across: number): Rect =>
    span(start + (gap - length) / 2, start + (gap + length) / 2, across);
  const shapes: Shape[] = [];
  if (wall) {
    const rect = about(wall.thickness, width);
    shapes.push(
      ...flanks(rect, wall.window).map((cheek) => block(`${name} wall`, 'housing', 0, stack.thicknesses.length, cheek)),
    );
    if (wall.sill > 0) shapes.push(block(`${name} sill`, 'housing', 0, wall.sill, rect));
  }
  if (plate) shapes.push(sheet(`${name} plate`, 'coupling', plate.level, about(plate.length, plate.width)));
  if (ridge) shapes.push(block(`${name} ridge`, 'coupling', 0, ridge.level, about(gap, ridge.width)));
  return shapes;
}

function innerGroundsOf(chain: Chain, { posts, cavity }: Plan): Sheet[] {
  const { levels = [], clearance = 0 } = chain.innerGrounds ?? {};
  return levels.flatMap((level) => {
    const passing = posts.filter((_, i) => {
      const { from, to } = postLevels(chain, chain.resonators[i]);
      return from < level && level < to;
    });
    const pieces =
      passing.length > 0
        ? withOpenings(
            cavity,
            passing.map((post) => grown(post, clearance)),
          )
        : [cavity];
    return pieces.map((piece) => sheet('inner ground', 'coupling', level, piece));
  });
}

interface EndParts {
  /** Where the part ends along x. */
  edge: number;
  shapes: Shape[];
  port: Port;
}

function endOf(chain: Chain, { posts, cavity }: Plan, side: 0 | 1): EndParts {
  const end = chain.ends[side];
  const index = side === 0 ? 0 : posts.length - 1;
  const [resonator, post] = [chain.resonators[index], posts[index]];
  const direction = side === 0 ? 1 : -1;
  const wall = side === 0 ? cavity.x0 : cavity.x1;
  const centre = (post.x0 + post.x1) / 2;
  const { impedance } = end;
  if (end.kind === 'blank') {
    // Toward the outer face, where no floating patch is in the way.
    const x = centre - 0.38 * direction * resonator.length;
    const [open, facing] = [resonator.level, facingLevel(chain, resonator)].map((level) =>
      heightOf(chain.stack, level),
    );
    return {
      edge: wall,
      shapes: [],
      port: { kind: 'lumped', signal: [x, 0, open], ground: [x, 0, facing], width: resonator.width / 2, impedance },
    };
  }
  // One slot width on each side of the port's plane lets all but the TEM wave die away.
  const [plane, edge] = [wall - direction * end.slotWidth, wall - 2 * direction * end.slotWidth];
  const step = wall + direction * end.setback;
  const name = `feed${side + 1}`;
  const endWall = flanks(span(edge, wall, chain.width), end.slotWidth);
  return {
    edge,
    shapes: [
      sheet(name, 'feed', end.level, span(step, centre, end.width)),
      sheet(`${name} line`, 'feed', end.level, span(edge, step, end.lineWidth)),
      ...endWall.map((rect) => block(`${name} wall`, 'housing', 0, chain.stack.thicknesses.length, rect)),
    ],
    port: { kind: 'stripline', x: plane, direction, y: 0, width: end.lineWidth, level: end.level, impedance },
  };
}
