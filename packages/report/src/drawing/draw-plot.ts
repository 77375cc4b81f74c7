import { scaleLinear, scaleLog } from 'd3-scale';
import { element, fragment, type Markup } from '../markup.js';
import type { Axis, Layer, Plot } from '../plot.js';
import { drawHeading, INK, SOFT_INK } from './heading.js';
import { drawMark, type Pixel } from './marks.js';
import { FONT_SIZE, shortened } from './text.js';
import { type Tick, ticksOf } from './ticks.js';

/** The size of a drawing in pixels. Text is as large in a small drawing as in a large one. */
export interface Size {
  /** The width; 560 if absent. */
  readonly width?: number;
  /** The height, heading included; 360 if absent. It grows if a long legend leaves too little for the curves. */
  readonly height?: number;
}

/** Where an axis was drawn. Pixels count from the drawing's top left corner. */
export interface Scale {
  /** The values at its ends. */
  readonly domain: readonly [number, number];
  /** The pixel of a value. */
  toPixel(value: number): number;
  /** The value at a pixel. */
  fromPixel(pixel: number): number;
}

/** A plot, drawn. */
export interface Drawing {
  /** An SVG document, which may also stand inline in HTML. It has no script, no id and no reference to a file. */
  readonly svg: string;
  /** The horizontal scale. */
  readonly x: Scale;
  /** The vertical scale. */
  readonly y: Scale;
}

export const FONTS = "system-ui, -apple-system, 'Segoe UI', Roboto, Helvetica, Arial, sans-serif";

const [RIGHT_MARGIN, BOTTOM_MARGIN, LEAST_LEFT_MARGIN, LEAST_AREA] = [18, 44, 62, 110];

/** Renderers lose lines whose ends lie very far out, and dash them slowly. */
const FAR = 5000;

function createScale({ domain, scale }: Axis, range: Pixel): Scale {
  const map = scale === 'log' ? scaleLog(domain, range) : scaleLinear(domain, range);
  const outwards = Math.sign(range[1] - range[0]);
  return {
    domain,
    toPixel(value) {
      if (value === Infinity) return range[1] + 20 * outwards;
      if (value === -Infinity || (scale === 'log' && value <= 0)) return range[0] - 20 * outwards;
      return Math.max(-FAR, Math.min(FAR, map(value)));
    },
    fromPixel: (pixel) => map.invert(pixel),
  };
}

/** The axes, with one of them widened until a unit is as long on both. */
function withEqualUnits({ x, y }: Plot, width: number, height: number): [Axis, Axis] {
  const span = ({ domain }: Axis): number => domain[1] - domain[0];
  const unit = Math.max(span(x) / width, span(y) / height);
  const widen = (axis: Axis, pixels: number): Axis => {
    const room = (unit * pixels - span(axis)) / 2;
    return { ...axis, domain: [axis.domain[0] - room, axis.domain[1] + room] };
  };
  return [widen(x, width), widen(y, height)];
}

const widest = (ticks: readonly Tick[]): number => Math.max(0, ...ticks.map(({ width }) => width));

function gridLines(ticks: readonly Tick[], path: (value: number) => string): Markup {
  const lines = (isMajor: boolean, stroke: string): Markup | false => {
    const d = ticks.flatMap(({ value, label }) => (!!label === isMajor ? path(value) : [])).join('');
    return d !== '' && element('path', { d, stroke });
  };
  return fragment([lines(false, '#f1f3f6'), lines(true, '#e1e5ea')]);
}

/** Draws a plot as SVG on a white ground, and returns the scales with it, for those who draw or drag on top. */
export function drawPlot(plot: Plot, size: Size = {}): Drawing {
  const { width = 560 } = size;
  const heading = drawHeading(plot, width);
  const top = heading.height;
  const height = Math.max(size.height ?? 360, top + LEAST_AREA + BOTTOM_MARGIN);
  const [right, bottom] = [width - RIGHT_MARGIN, height - BOTTOM_MARGIN];
  const rows = Math.max(3, Math.round((bottom - top) / 45));
  const left = Math.max(LEAST_LEFT_MARGIN, Math.ceil(widest(ticksOf(plot.y, rows))) + 34);
  const [xAxis, yAxis] = plot.shape === 'plane' ? withEqualUnits(plot, right - left, bottom - top) : [plot.x, plot.y];
  const [x, y] = [createScale(xAxis, [left, right]), createScale(yAxis, [bottom, top])];
  const columns = (spacing: number): number => Math.max(2, Math.floor((right - left) / spacing));
  const xTicks = ticksOf(
    xAxis,
    columns(Math.max(xAxis.scale ? 48 : 65, 1.6 * widest(ticksOf(xAxis, columns(65))) + 12)),
  );
  const yTicks = ticksOf(yAxis, rows);

  const area = { x: left, y: top, width: right - left, height: bottom - top };
  const pixelsOf = (layer: Layer): Pixel[] => layer.x.map((value, i) => [x.toPixel(value), y.toPixel(layer.y[i])]);
  const xLabel = ({ value, label, width: extent }: Tick): Markup | undefined =>
    label && element('text', { x: Math.min(x.toPixel(value), width - extent / 2), y: bottom + 18 }, label);
  const yLabel = ({ value, label }: Tick): Markup | undefined =>
    label && element('text', { x: left - 6, y: y.toPixel(value) + 4 }, label);
  const middle = (top + bottom) / 2;
  const { markup: svg } = element(
    'svg',
    {
      xmlns: 'http://www.w3.org/2000/svg',
      viewBox: `0 0 ${width} ${height}`,
      width,
      height,
      role: 'img',
      'aria-label': `${plot.title}: ${plot.y.label} against ${plot.x.label}`,
      'font-family': FONTS,
      'font-size': FONT_SIZE,
      'stroke-linejoin': 'round',
      fill: 'none',
    },
    element('rect', { width, height, fill: '#fff' }),
    heading.markup,
    gridLines(xTicks, (value) => `M${x.toPixel(value).toFixed(1)},${top}V${bottom}`),
    gridLines(yTicks, (value) => `M${left},${y.toPixel(value).toFixed(1)}H${right}`),
    // An inner svg clips its content, and needs no id that might clash with another in the page.
    element(
      'svg',
      { ...area, viewBox: `${left} ${top} ${area.width} ${area.height}` },
      ...plot.layers.map((layer) => drawMark(layer, pixelsOf(layer))),
    ),
    element('rect', { ...area, stroke: '#aab2bd' }),
    element('g', { fill: SOFT_INK, 'text-anchor': 'middle' }, ...xTicks.map(xLabel)),
    element('g', { fill: SOFT_INK, 'text-anchor': 'end' }, ...yTicks.map(yLabel)),
    element(
      'g',
      { fill: INK, 'text-anchor': 'middle' },
      element('text', { x: (left + right) / 2, y: height - 8 }, shortened(plot.x.label, area.width)),
      element(
        'text',
        { transform: `translate(17 ${middle}) rotate(-90)` },
        shortened(plot.y.label, 2 * Math.min(middle, height - middle) - 12),
      ),
    ),
  );
  return { svg, x, y };
}
