// The page's script is kept as text: it runs in a browser, and must reach the page exactly as it is written here.

const SHARED = `
const $ = (id) => document.getElementById(id);
const scene = JSON.parse($('scene').textContent);
const paths = scene.figures.map((rings) => {
  const path = new Path2D();
  for (const ring of rings) {
    if (ring.length === 3) {
      path.moveTo(ring[0] + ring[2], ring[1]);
      path.arc(ring[0], ring[1], ring[2], 0, 2 * Math.PI);
    } else {
      path.moveTo(ring[0], ring[1]);
      for (let i = 2; i < ring.length; i += 2) path.lineTo(ring[i], ring[i + 1]);
    }
    path.closePath();
  }
  return path;
});
function freshContext(canvas, height) {
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  canvas.style.height = height + 'px';
  return canvas.getContext('2d');
}
`;

const LAYERS = `
function drawLevel() {
  const level = $('level').valueAsNumber;
  const canvas = $('layers');
  const [x0, y0, x1, y1] = scene.outline;
  const fit = Math.min((canvas.clientWidth - 16) / (x1 - x0), 440 / (y1 - y0));
  const pen = freshContext(canvas, Math.ceil(fit * (y1 - y0)) + 16);
  const scale = fit * devicePixelRatio;
  pen.setTransform(scale, 0, 0, -scale, (canvas.width - scale * (x0 + x1)) / 2, (canvas.height + scale * (y0 + y1)) / 2);
  const fill = (figure, color) => {
    pen.fillStyle = color;
    pen.fill(paths[figure], 'evenodd');
  };
  const tape = scene.ceramic.layers[Math.max(0, level - 1)];
  fill(tape, scene.ceramic.color);
  pen.lineWidth = 1 / fit;
  pen.strokeStyle = '#8a7f60';
  pen.stroke(paths[tape]);
  for (const part of scene.parts) fill(part.metal[level], part.color);
  let vias = 0;
  for (const part of level > 0 ? scene.parts : []) {
    fill(part.vias[level - 1], '#1c2430');
    fill(part.slots[level - 1], '#1c243066');
    vias += scene.figures[part.vias[level - 1]].length;
  }
  const number = String(level).padStart(2, '0');
  $('level-name').textContent =
    'M' + number + ', ' + scene.heights[level] + ' µm up' +
    (level > 0 ? ', on the ' + vias + ' vias of V' + number : ': the underside, seen from above');
}
$('level').addEventListener('input', drawLevel);
addEventListener('resize', drawLevel);
drawLevel();
`;

// Flat layers in a parallel projection need no depth buffer: painting from the far level to the near one is exact.
const SOLID = `
const space = $('space');
const home = { turn: -0.5, tilt: 0.5, zoom: 1 };
const eye = { ...home };
function drawSpace() {
  const pen = freshContext(space, Math.min(520, Math.round(0.75 * space.clientWidth)));
  const [low, high] = scene.bounds;
  const [cx, cy, cz] = low.map((value, axis) => (value + high[axis]) / 2);
  const [length, width, height] = low.map((value, axis) => high[axis] - value);
  const across = Math.hypot(length, width);
  const scale = 0.95 * eye.zoom * Math.min(space.width / across, space.height / (0.5 * across + height));
  const [cos, sin, lean, rise] = [Math.cos(eye.turn), Math.sin(eye.turn), Math.sin(eye.tilt), Math.cos(eye.tilt)];
  const depth = (x, y) => sin * (x - cx) + cos * (y - cy);
  const at = (x, y, z) => [
    space.width / 2 + scale * (cos * (x - cx) - sin * (y - cy)),
    space.height / 2 - scale * (lean * depth(x, y) + rise * (z - cz)),
  ];
  const flat = (figure, z) => {
    const path = new Path2D();
    path.addPath(paths[figure], new DOMMatrix([cos, -lean * sin, -sin, -lean * cos].map((v) => v * scale).concat(at(0, 0, z))));
    return path;
  };
  const sides = (figure, z0, z1) =>
    scene.figures[figure].flatMap((ring) => {
      const face = (xa, ya, xb, yb) => ({
        depth: depth((xa + xb) / 2, (ya + yb) / 2),
        corners: [at(xa, ya, z0), at(xb, yb, z0), at(xb, yb, z1), at(xa, ya, z1)],
      });
      const [x, y, r] = ring;
      if (ring.length === 3) return [face(x - r * cos, y + r * sin, x + r * cos, y - r * sin)];
      return ring.flatMap((_, i) => (i % 2 ? [] : [face(ring[i], ring[i + 1], ring.at(i - 2), ring.at(i - 1))]));
    });
  const trace = (corners) => {
    pen.beginPath();
    for (const corner of corners) pen.lineTo(...corner);
    pen.closePath();
  };
  const wire = (figure, z0, z1, color) => {
    pen.strokeStyle = color;
    for (const z of [z0, z1]) pen.stroke(flat(figure, z));
    for (const { corners: [a, b, c, d] } of sides(figure, z0, z1)) {
      for (const edge of [[a, d], [b, c]]) {
        trace(edge);
        pen.stroke();
      }
    }
  };

  const shown = scene.parts.filter((part) => $('show-' + part.name).checked);
  const top = $('cut').valueAsNumber;
  const opacity = (part) => (part.name === 'housing' && $('faint').checked ? 0.06 : 1);
  const level = (k) => {
    for (const part of shown) {
      const path = flat(part.metal[k], scene.heights[k]);
      pen.globalAlpha = opacity(part) < 1 ? 0.02 : 1;
      pen.fillStyle = part.color;
      pen.fill(path, 'evenodd');
      pen.globalAlpha = 0.35 * opacity(part);
      pen.strokeStyle = '#1c2430';
      pen.stroke(path);
    }
  };
  const layer = (k) => {
    const faces = shown.flatMap((part) =>
      [part.vias[k], part.slots[k]]
        .flatMap((figure) => sides(figure, scene.heights[k], scene.heights[k + 1]))
        .map((face) => ({ ...face, part })),
    );
    for (const { corners, part } of faces.sort((a, b) => b.depth - a.depth)) {
      pen.globalAlpha = Math.min(1, 2 * opacity(part));
      pen.fillStyle = shades[part.name];
      trace(corners);
      pen.fill();
    }
  };
  for (let i = 0; i <= 2 * top; i++) {
    const step = lean >= 0 ? i : 2 * top - i;
    if (step % 2) layer((step - 1) / 2);
    else level(step / 2);
  }
  pen.globalAlpha = 0.7;
  scene.ceramic.layers.forEach((figure, k, all) => {
    if (figure === all[k - 1]) return;
    let end = k;
    while (all[end] === figure) end++;
    wire(figure, scene.heights[k], scene.heights[end], '#8a7f60');
  });
  for (const body of scene.bodies) wire(body.figure, ...body.z, '#5a6574');
}
const darker = (color) => 'rgb(' + [1, 3, 5].map((i) => 0.72 * parseInt(color.slice(i, i + 2), 16)).join() + ')';
const shades = Object.fromEntries(scene.parts.map((part) => [part.name, darker(part.color)]));
let frame = 0;
function redraw() {
  cancelAnimationFrame(frame);
  frame = requestAnimationFrame(drawSpace);
}
function rotate(right, down) {
  eye.turn += right / 150;
  eye.tilt = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, eye.tilt + down / 150));
  redraw();
}
let grip;
space.addEventListener('pointerdown', (event) => {
  space.setPointerCapture(event.pointerId);
  grip = event;
});
space.addEventListener('pointermove', (event) => {
  if (!space.hasPointerCapture(event.pointerId)) return;
  rotate(event.clientX - grip.clientX, event.clientY - grip.clientY);
  grip = event;
});
space.addEventListener('keydown', (event) => {
  const move = { ArrowLeft: [-15, 0], ArrowRight: [15, 0], ArrowUp: [0, -15], ArrowDown: [0, 15] }[event.key];
  if (!move) return;
  event.preventDefault();
  rotate(...move);
});
$('space-controls').addEventListener('input', () => {
  eye.zoom = $('zoom').valueAsNumber;
  redraw();
});
$('space-controls').addEventListener('reset', () => {
  Object.assign(eye, home);
  redraw();
});
addEventListener('resize', redraw);
drawSpace();
`;

export const VIEWER_SCRIPT: string = `{${SHARED}${LAYERS}${SOLID}}`;
