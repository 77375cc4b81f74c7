import type { Pen } from './plot.js';

// The colours are Okabe and Ito's, which readers with any common colour blindness can tell apart.
export const BLUE: Pen = { colour: '#0072b2' };
export const RED: Pen = { colour: '#d55e00', dash: [7, 4] };
export const GREEN: Pen = { colour: '#009e73', dash: [2, 3] };
export const SKY: Pen = { colour: '#56b4e9' };
export const BLACK: Pen = { colour: '#1c2430' };
export const GREY: Pen = { colour: '#808a96' };

const SERIES: readonly Pen[] = [
  BLUE,
  RED,
  GREEN,
  { colour: '#cc79a7', dash: [10, 3, 2, 3] },
  { colour: '#e69f00', dash: [4, 3] },
  { ...SKY, dash: [13, 3] },
  { ...BLACK, dash: [7, 3, 1, 3, 1, 3] },
];

/** The pen of one curve among many. Past the last colour, they return with other dashes. */
export function seriesPen(index: number): Pen {
  const { length } = SERIES;
  return { ...SERIES[(index + Math.floor(index / length)) % length], colour: SERIES[index % length].colour };
}
