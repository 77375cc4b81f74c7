export const FONT_SIZE = 12;

export const LINE_HEIGHT = 17;

/** The reader's font is not known, so these widths per size are those of the widest usual one, DejaVu Sans. */
const WIDTHS: readonly (readonly [RegExp, number])[] = [
  [/[ .,:;|'ijlI]/, 0.31],
  [/[-()[\]/frt]/, 0.39],
  [/[=<%mwωMW−]/, 0.9],
  [/[A-Z]/, 0.7],
  [/[^\0-\u2e7f]/u, 1],
];

const USUAL_WIDTH = 0.62;

export function textWidth(text: string, size = FONT_SIZE): number {
  let width = 0;
  for (const character of text) width += WIDTHS.find(([kind]) => kind.test(character))?.[1] ?? USUAL_WIDTH;
  return width * size;
}

export function shortened(text: string, room: number, size = FONT_SIZE): string {
  if (textWidth(text, size) <= room) return text;
  let kept = '';
  for (const character of text) {
    if (textWidth(`${kept}${character}…`, size) > room) break;
    kept += character;
  }
  return `${kept}…`;
}

export function wrapped(text: string, room: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const longer = `${lines.at(-1) ?? ''} ${word}`;
    if (lines.length && textWidth(longer) <= room) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}
