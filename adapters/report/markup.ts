/** HTML or SVG that is already escaped. */
export class Markup {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export type Content = Markup | string | number | false | undefined | Content[];

/** A template for HTML and SVG. Every value that is not itself Markup is escaped, so text stays text. */
export function markup(strings: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(strings.reduce((text, next, i) => text + render(values[i - 1]) + next));
}

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (Array.isArray(content)) return content.map(render).join('');
  if (content === false || content === undefined) return '';
  // XML has no way to write most control characters, escaped or not.
  return String(content)
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, (character) => (character === '\n' ? character : ' '))
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A screen coordinate, to a tenth of a pixel. */
export const px = (value: number): number => Math.round(value * 10) / 10;

/** Room for a text in a sans-serif face, since an SVG is laid out with no font at hand. */
export const textWidth = (text: string, fontSize: number): number => 0.58 * fontSize * text.length;

/** An SVG that stands alone as a file and can also be set inside a page. */
export function svg(title: string, width: number, height: number, content: Content): Markup {
  return markup`<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="${title}" width="${px(width)}" height="${px(height)}" viewBox="0 0 ${px(width)} ${px(height)}" font-family="Helvetica,Arial,sans-serif" font-size="12" fill="#1c2430"><rect width="100%" height="100%" fill="#fff"/>${content}</svg>`;
}
