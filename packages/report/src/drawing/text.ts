export const FONT_SIZE = 12;

export const LINE_HEIGHT = 17;

/** The reader's font is not known, so this errs towards the widest of the usual ones. */
const WIDTH_PER_SIZE = 0.58;

/** From here on, most characters are about as wide as they are high. */
const FIRST_WIDE_CHARACTER = '\u2e80';

export function textWidth(text: string, size = FONT_SIZE): number {
  let width = 0;
  for (const character of text) width += character >= FIRST_WIDE_CHARACTER ? 1 : WIDTH_PER_SIZE;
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
