import { CERAMIC_EDGE, INK } from '../palette.ts';
import type { Scene } from '../viewer/scene.ts';
import { byId, freshPen, pathsOf } from './canvas.ts';

/** In CSS pixels. */
const [MARGIN, TALLEST] = [16, 440];

/** The metal of one level from above, with the vias beneath it. A slider chooses the level. */
export function showLayers(scene: Scene): void {
  const paths = pathsOf(scene);
  const [slider, shown] = [byId('level'), byId<HTMLCanvasElement>('layers')];
  const [x0, y0, x1, y1] = scene.outline;

  /** Gives the level's caption. */
  function draw(canvas: HTMLCanvasElement, level: number): string {
    const fit = Math.min((canvas.clientWidth - MARGIN) / (x1 - x0), TALLEST / (y1 - y0));
    const pen = freshPen(canvas, Math.ceil(fit * (y1 - y0)) + MARGIN);
    const scale = fit * devicePixelRatio;
    pen.setTransform(
      scale,
      0,
      0,
      -scale,
      (canvas.width - scale * (x0 + x1)) / 2,
      (canvas.height + scale * (y0 + y1)) / 2,
    );
    const fill = (figure: number, color: string): void => {
      pen.fillStyle = color;
      pen.fill(paths[figure], 'evenodd');
    };
    const tape = scene.ceramic.layers[Math.max(0, level - 1)];
    fill(tape, scene.ceramic.color);
    pen.lineWidth = 1 / fit;
    pen.strokeStyle = CERAMIC_EDGE;
    pen.stroke(paths[tape]);
    for (const part of scene.parts) fill(part.metal[level], part.color);
    let vias = 0;
    for (const part of level > 0 ? scene.parts : []) {
      fill(part.vias[level - 1], INK);
      fill(part.slots[level - 1], `${INK}66`);
      vias += scene.figures[part.vias[level - 1]].length;
    }
    const number = String(level).padStart(2, '0');
    const beneath = level > 0 ? `, on the ${vias} vias of V${number}` : ': the underside, seen from above';
    return `M${number}, ${scene.heights[level]} µm up${beneath}`;
  }

  const show = (): void => {
    byId('level-name').textContent = draw(shown, slider.valueAsNumber);
  };
  slider.addEventListener('input', show);
  addEventListener('resize', show);
  show();

  // Paper has no slider, so it gets every level.
  const sheet = byId<HTMLElement>('all-levels');
  addEventListener('beforeprint', () => {
    sheet.replaceChildren();
    for (const level of scene.heights.keys()) {
      const figure = sheet.appendChild(document.createElement('figure'));
      const canvas = figure.appendChild(document.createElement('canvas'));
      figure.append(draw(canvas, level));
      canvas.style.height = 'auto';
    }
  });
  addEventListener('afterprint', () => sheet.replaceChildren());
}
