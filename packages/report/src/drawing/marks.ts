import { line, symbol, symbolCircle, symbolDiamond2, symbolTimes, type SymbolType } from 'd3-shape';
import { type Attributes, element, fragment, type Markup } from '../markup.js';
import type { Layer, Mark } from '../plot.js';

export type Pixel = [number, number];

/** The depth of the shading beside a limit, in pixels. */
const SHADE = 14;

const LINE_WIDTH = 1.8;

const SYMBOLS: Partial<Record<Mark, { type: SymbolType; radius: number }>> = {
  dot: { type: symbolCircle, radius: 2.2 },
  ring: { type: symbolCircle, radius: 4.5 },
  cross: { type: symbolTimes, radius: 5.5 },
  diamond: { type: symbolDiamond2, radius: 4.5 },
};

const isDrawable = ([x, y]: Pixel): boolean => !Number.isNaN(x + y);

function pathOf(pixels: readonly Pixel[]): string {
  // Points within a fifth of a pixel of the last one kept add bytes and nothing else.
  let last: Pixel = [NaN, NaN];
  const distinct = pixels.filter((pixel) => {
    if (Math.abs(pixel[0] - last[0]) + Math.abs(pixel[1] - last[1]) < 0.2) return false;
    last = pixel;
    return true;
  });
  return line().defined(isDrawable).digits(1)(distinct) ?? '';
}

function symbols({ mark, colour, size }: Layer, pixels: readonly Pixel[], type: SymbolType, radius: number): Markup {
  const d = symbol(type, Math.PI * (size ?? radius) ** 2).digits(1)() ?? '';
  const places = new Set(pixels.filter(isDrawable).map(([x, y]) => `translate(${x.toFixed(1)} ${y.toFixed(1)})`));
  const paint = mark === 'dot' ? { fill: colour } : { stroke: colour, 'stroke-width': 1.7 };
  return element('g', paint, fragment([...places].map((transform) => element('path', { transform, d }))));
}

function arrowhead([[fromX, fromY], [x, y]]: readonly Pixel[], fill: string): Markup {
  const angle = (Math.atan2(y - fromY, x - fromX) * 180) / Math.PI;
  const transform = `translate(${x.toFixed(1)} ${y.toFixed(1)}) rotate(${angle.toFixed(0)})`;
  return element('path', { d: 'M6,0L-5,4.5L-5,-4.5Z', transform, fill });
}

/** A layer whose points are at these pixels. */
export function drawMark(layer: Layer, pixels: readonly Pixel[], shade = SHADE): Markup {
  const { mark, colour, dash, size } = layer;
  const point = SYMBOLS[mark];
  if (point) return symbols(layer, pixels, point.type, point.radius);
  if (mark === 'arrow') return arrowhead(pixels, colour);
  const stroke = (width: number): Attributes => ({
    d: pathOf(pixels),
    stroke: colour,
    'stroke-width': size ?? width,
    'stroke-dasharray': dash?.join(' '),
  });
  if (mark === 'line') return element('path', stroke(LINE_WIDTH));
  if (mark === 'guide') return element('path', stroke(0.9));
  if (mark === 'area')
    return element('path', { ...stroke(0.6), fill: colour, 'fill-opacity': 0.1, 'fill-rule': 'evenodd' });
  const beyond = pixels.map(([x, y]): Pixel => [x, y + (mark === 'ceiling' ? -shade : shade)]).reverse();
  return fragment([
    element('path', { d: pathOf([...pixels, ...beyond]), fill: colour, 'fill-opacity': 0.16 }),
    element('path', stroke(1.2)),
  ]);
}
