import type { Complex } from '@loworder/algebra';
import { circle, extent, horizontal, padded, type Range, vertical } from './curves.js';
import { GREY } from './pens.js';
import type { Layer, Plot } from './plot.js';

/** Roots in the plane of z, with the unit circle. */
export function discPlot(name: string, title: string, layers: readonly Layer[]): Plot {
  const [low, high] = extent([-1, 1], ...layers.flatMap(({ x, y }) => [x, y]));
  const domain: Range = [1.1 * low, 1.1 * high];
  const guides = [circle(0, 1), horizontal(0)].map((points): Layer => ({ mark: 'guide', ...GREY, ...points }));
  return {
    name,
    title,
    shape: 'plane',
    x: { label: 'Real part of z', domain },
    y: { label: 'Imaginary part of z', domain },
    layers: [...guides, ...layers],
  };
}

/** Roots in the plane of s. The plot holds those of `inView`, and says how many others lie outside it. */
export function halfPlanePlot(
  plot: Pick<Plot, 'name' | 'title' | 'layers'>,
  inView: readonly Complex[],
  timeUnit = 'time unit',
): Plot {
  const x = padded(
    extent(
      [0],
      inView.map(({ re }) => re),
    ),
    0.1,
  );
  const reach = 1.2 * Math.max(0, ...inView.map(({ im }) => im)) || (x[1] - x[0]) / 3;
  const isOutside = (re: number, im: number): boolean => re < x[0] || re > x[1] || Math.abs(im) > reach;
  const outside = plot.layers.flatMap((layer) => layer.x.filter((re, i) => isOutside(re, layer.y[i]))).length;
  const guides = [vertical(0), horizontal(0)].map((points): Layer => ({ mark: 'guide', ...GREY, ...points }));
  return {
    ...plot,
    ...(outside > 0 && { note: `${outside} more ${outside > 1 ? 'lie' : 'lies'} outside the plot.` }),
    x: { label: `Real part (1/${timeUnit})`, domain: x },
    y: { label: `Imaginary part (rad/${timeUnit})`, domain: [-reach, reach] },
    layers: [...guides, ...plot.layers],
  };
}
