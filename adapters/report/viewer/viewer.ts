import type { Model } from '../../../geometry/model.ts';
import { Markup, markup } from '../markup.ts';
import { section } from '../page.ts';
import { sceneOf } from './scene.ts';

/** The layer-by-layer view and the 3D view. A browser must not fill their controls in on Back, since each view starts afresh. */
export function viewerSections(model: Model): Markup[] {
  const scene = sceneOf(model);
  const layers = model.stack.thicknesses.length;
  const firstFeed = model.shapes.find((shape) => shape.part === 'feed' && shape.kind === 'sheet');
  const firstLevel = firstFeed?.kind === 'sheet' ? firstFeed.level : layers;
  const switches = scene.parts.map(
    ({ name, color }) =>
      markup`<label><input type="checkbox" id="show-${name}" style="accent-color:${color}" checked> ${name}</label>`,
  );
  const layered = markup`<noscript><p>This view and the next need JavaScript.</p></noscript>
<p class="controls on-screen"><label>Level <input type="range" autocomplete="off" id="level" min="0" max="${layers}" value="${firstLevel}"></label><output id="level-name" for="level"></output></p>
<canvas id="layers" class="on-screen" role="img" aria-label="The metal of one level, and in black the vias beneath it"></canvas><div id="all-levels"></div>`;
  const solid = markup`<form class="controls on-screen" autocomplete="off" id="view-3d-controls">${switches}
<label><input type="checkbox" id="clear-housing" checked> see through the housing</label>
<label>Up to level <input type="range" id="top-level" min="0" max="${layers}" value="${layers}"></label>
<label>Zoom <input type="range" id="zoom" min="0.5" max="4" step="0.05" value="1"></label>
<button type="reset">Reset</button></form>
<canvas id="view-3d" tabindex="0" role="img" aria-label="The conductors in three dimensions"></canvas>
<p class="aside on-screen">Drag, or use the arrow keys, to rotate.</p>
<script type="application/json" id="scene">${new Markup(JSON.stringify(scene).replaceAll('<', '\\u003c'))}</script>`;
  return [section('Layer by layer', layered), section('In three dimensions', solid)];
}
