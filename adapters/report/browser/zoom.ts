import type uPlot from 'uplot';

/** Each button's sign and name, and where it puts the ends of the view, as shares of what is shown. */
const MOVES: [string, string, number, number][] = [
  ['+', 'Zoom in', 0.25, 0.75],
  ['−', 'Zoom out', -0.5, 1.5],
  ['←', 'Move left', -0.25, 0.75],
  ['→', 'Move right', 0.25, 1.25],
];

/** Buttons that do for a finger or a keyboard what a drag does for a mouse. */
export function zoomButtons(chart: uPlot, reset: () => void): HTMLElement {
  const row = Object.assign(document.createElement('p'), { className: 'controls zoom' });
  const add = (textContent: string, ariaLabel: string, onclick: () => void): void =>
    row.append(Object.assign(document.createElement('button'), { textContent, ariaLabel, title: ariaLabel, onclick }));
  for (const [sign, name, from, to] of MOVES) {
    add(sign, name, () => {
      const { min = 0, max = 1 } = chart.scales.x;
      chart.setScale('x', { min: min + from * (max - min), max: min + to * (max - min) });
    });
  }
  add('Reset', 'Reset the zoom', reset);
  return row;
}
