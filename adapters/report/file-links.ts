import { type Content, markup } from './markup.ts';
import { section } from './page.ts';

/** Who needs which files, by how their paths end. */
const READERS: [string, RegExp][] = [
  ['For the foundry', /(README\.txt|gerber\/|\.dxf|\.gds|-stackup\.csv|-drawing\.svg|-housing\.\w+)$/],
  ['For the board or the module', /\.(s\d+p|kicad_mod|step)$/],
];

/** Links to a run's files, whose paths start at the report's folder. The Gerber files have one link, to their folder. */
export function fileLinks(paths: string[]): Content {
  const shown = [...new Set(paths.map((path) => path.replace(/(?<=\/gerber\/).*/, '')))];
  const lines = READERS.flatMap(([who, ending]) => {
    const links = shown
      .filter((path) => ending.test(path))
      .map((path) => markup` <a href="${encodeURI(path)}">${path.replace(/^[^/]*\//, '')}</a>`);
    return links.length > 0 ? markup`<p class="links"><b>${who}:</b>${links}</p>` : [];
  });
  return lines.length > 0 && section('Files', lines);
}
