import { BROWSER_SCRIPT, CHART_STYLE } from './browser-bundle.ts';
import { type Content, Markup, markup } from './markup.ts';
import { linePlot, type Plot } from './plot.ts';
import type { Table } from './tables.ts';

const STYLE = `
body{font:15px/1.5 system-ui,Helvetica,Arial,sans-serif;color:#1c2430;background:#fff;max-width:960px;margin:0 auto;padding:12px 16px 48px;overflow-wrap:anywhere}
h1{font-size:26px;margin:12px 0 0}h2{font-size:19px;margin:32px 0 8px}p{margin:8px 0}
.aside{color:#5a6574}
.verdict{border-left:6px solid var(--tone);background:var(--wash);padding:12px 16px;margin-top:16px}
.verdict h2{margin:0;font-size:22px;color:var(--tone)}
.met{--tone:#0b6b43;--wash:#edf8f2}.not-met,.failed{--tone:#b3261e;--wash:#fdf0ef}.running,.interrupted,.queued{--tone:#805500;--wash:#fff7e5}
.scroll{overflow-x:auto}.row{display:flex;flex-wrap:wrap;gap:0 48px;align-items:start}.row>*{max-width:100%}
table{border-collapse:collapse;margin:8px 0;font-variant-numeric:tabular-nums;overflow-wrap:normal}
th,td{padding:3px 10px;border-bottom:1px solid #d9dee5;text-align:right}td{white-space:nowrap}
th:first-child,td:first-child{text-align:left;padding-left:0;white-space:normal}
.fail{color:#b3261e;font-weight:bold}.typical{color:#805500;font-style:italic}
figure{margin:8px 0}figure>svg{display:block;max-width:100%;height:auto}.u-legend{font-size:13px}.u-legend th,.u-legend td{border:0;padding:2px 4px;font-weight:normal}.uplot{font-family:inherit}.u-title{font-size:15px}
canvas{display:block;width:100%;outline:1px solid #d9dee5}#view-3d{cursor:grab;touch-action:pan-y}#view-3d:focus-visible{outline-color:#0072b2}
.controls{display:flex;flex-wrap:wrap;gap:4px 18px;align-items:center;margin:8px 0}input{vertical-align:middle}summary{cursor:pointer}
a{color:#005f94}nav,.links{display:flex;flex-wrap:wrap;gap:2px 14px;margin:8px 0}nav{font-size:14px;margin-top:20px}
.zoom,.limits{justify-content:center;font-size:13px;margin:2px 0}.zoom{gap:6px}.zoom button{min-width:36px;min-height:28px}
.limits span:before{content:"";display:inline-block;width:14px;height:11px;margin-right:5px;border-top:2px solid var(--shade);background:color-mix(in srgb,var(--shade) 20%,#fff)}
#all-levels{display:grid;grid-template-columns:1fr 1fr;gap:0 16px;font-size:12px}#all-levels figure{break-inside:avoid;min-width:0}
@media (max-width:620px){table{font-size:13px}th,td{padding:3px 5px}.verdict{padding:10px 8px}.verdict table{font-size:12px}.verdict td{white-space:normal}.verdict :is(th,td){padding:3px}.verdict th:nth-child(3){overflow-wrap:anywhere}}
@media screen and (prefers-color-scheme:dark){html{background:#fff;filter:invert(.92) hue-rotate(180deg)}}
@media print{figure,tr{break-inside:avoid}h2{break-after:avoid}nav,.zoom,.on-screen{display:none}.uplot,.u-wrap{max-width:100%}}
`;

export function page(title: string, body: Content): string {
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none';style-src 'unsafe-inline';script-src 'unsafe-inline'">
<title>${title}</title><style>${new Markup(CHART_STYLE + STYLE)}</style></head>
<body>${body}<script>${new Markup(BROWSER_SCRIPT)}</script></body></html>
`.text;
}

export const section = (title: string, ...content: Content[]): Markup =>
  markup`<section id="${title.toLowerCase().replace(/\W+/g, '-')}"><h2>${title}</h2>${content}</section>\n`;

/** Some sections, after a row of links to each. */
export function withContents(sections: Content): Markup {
  const body = markup`${sections}`;
  const links = [...body.text.matchAll(/<section id="([\w-]+)"><h2>([^<]*)/g)].map(
    ([, id, title]) => markup`<a href="#${id}">${new Markup(title)}</a>`,
  );
  return markup`<nav aria-label="Contents">${links}</nav>${body}`;
}

export const paragraph = (text: Content): Markup => markup`<p>${text}</p>`;

export function table([head, ...rows]: Table): Markup {
  const cell = (text: string): Markup =>
    text === 'fail' || text === 'typical' ? markup`<td class="${text}">${text}</td>` : markup`<td>${text}</td>`;
  return markup`<div class="scroll"><table><tr>${head.map((text) => markup`<th>${text}</th>`)}</tr>${rows.map((row) => markup`<tr>${row.map(cell)}</tr>`)}</table></div>`;
}

/** A fixed picture, and the numbers from which the page's script makes a chart in its place. */
export function figure(plot: Plot): Markup {
  const json = JSON.stringify(plot, (_, value) => (typeof value === 'number' ? Number(value.toPrecision(6)) : value));
  return markup`<figure data-plot="${json}">${new Markup(linePlot({ ...plot, width: 900 }))}</figure>`;
}

/** A plot with no cursor or zoom, whose series need not be functions of x. */
export const stillFigure = (plot: Plot): Markup =>
  markup`<figure>${new Markup(linePlot({ width: 900, ...plot }))}</figure>`;
