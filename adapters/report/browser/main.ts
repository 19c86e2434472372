import type { Scene } from '../viewer/scene.ts';
import { showChart } from './chart.ts';
import { showLayers } from './layers.ts';
import { showInThreeDimensions } from './three-dimensions.ts';

// The script of every page. scripts/bundle-report.mjs builds it, and page.ts sets it inside the page.

for (const figure of document.querySelectorAll<HTMLElement>('figure[data-plot]')) {
  showChart(figure, JSON.parse(figure.dataset.plot ?? ''));
}

addEventListener('beforeprint', () => {
  const folded = [...document.querySelectorAll('details')].filter(({ open }) => !open);
  const unfold = (open: boolean): void => {
    for (const details of folded) details.open = open;
  };
  unfold(true);
  addEventListener('afterprint', () => unfold(false), { once: true });
});

const sceneJson = document.getElementById('scene')?.textContent;
if (sceneJson) {
  const scene: Scene = JSON.parse(sceneJson);
  showLayers(scene);
  showInThreeDimensions(scene);
}
