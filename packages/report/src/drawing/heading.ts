import { element, fragment, type Markup } from '../markup.js';
import type { Layer, Plot } from '../plot.js';
import { drawMark, type Pixel } from './marks.js';
import { LINE_HEIGHT, shortened, textWidth, wrapped } from './text.js';

export const INK = '#1c2430';
export const SOFT_INK = '#556070';

const INSET = 8;
const TITLE_SIZE = 14;
const KEY_WIDTH = 24;

/** The sample of a layer in the legend, around a point. */
function key(layer: Layer, x: number, y: number): Markup {
  const [left, right] = [x - KEY_WIDTH / 2, x + KEY_WIDTH / 2];
  const level = (height: number): Pixel[] => [
    [left, height],
    [right, height],
  ];
  const { mark } = layer;
  if (mark === 'area') return drawMark(layer, [...level(y - 5), ...level(y + 5).reverse(), [left, y - 5]]);
  if (mark === 'ceiling' || mark === 'floor') return drawMark(layer, level(y + (mark === 'ceiling' ? 4 : -4)), 9);
  return drawMark(layer, mark === 'line' || mark === 'guide' ? level(y) : [[x, y]]);
}

/** The title, the note and the legend, and the height that they take. */
export function drawHeading({ title, note, layers }: Plot, width: number): { markup: Markup; height: number } {
  const room = width - 2 * INSET;
  let y = 19;
  const bold = { x: INSET, y, fill: INK, 'font-size': TITLE_SIZE, 'font-weight': 600 };
  const parts = [element('text', bold, shortened(title, room, TITLE_SIZE))];
  for (const text of note ? wrapped(note, room) : []) {
    parts.push(element('text', { x: INSET, y: (y += LINE_HEIGHT), fill: SOFT_INK }, text));
  }
  const shown = new Set<string>();
  let x = Infinity;
  for (const layer of layers) {
    if (layer.label === undefined || shown.has(layer.label) || !layer.x.length) continue;
    shown.add(layer.label);
    const text = shortened(layer.label, room - KEY_WIDTH - 5);
    const entry = KEY_WIDTH + 5 + textWidth(text);
    if (x + entry > width) [x, y] = [INSET, y + LINE_HEIGHT + 2];
    parts.push(key(layer, x + KEY_WIDTH / 2, y - 4), element('text', { x: x + KEY_WIDTH + 5, y, fill: INK }, text));
    x += entry + 12;
  }
  return { markup: fragment(parts), height: y + 12 };
}
