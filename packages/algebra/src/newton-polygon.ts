import type { Polynomial } from './polynomial.js';

/**
 * Estimates of log₂ of the moduli of the roots, largest first: the slopes of the upper convex hull of log₂|p[k]|.
 * The leading coefficient must not be 0. Roots at the origin are left out.
 */
export function logRootModuli(p: Polynomial): number[] {
  const corners: number[] = [];
  const heights: number[] = [];
  let top = -1;
  for (let k = 0; k < p.length; k++) {
    if (p[k] === 0) continue;
    const height = Math.log2(Math.abs(p[k]));
    while (
      top > 0 &&
      (heights[top] - heights[top - 1]) * (k - corners[top]) <=
        (height - heights[top]) * (corners[top] - corners[top - 1])
    ) {
      top--;
    }
    corners[++top] = k;
    heights[top] = height;
  }
  const slopes: number[] = [];
  for (let edge = 0; edge < top; edge++) {
    const width = corners[edge + 1] - corners[edge];
    for (let k = 0; k < width; k++) slopes.push((heights[edge + 1] - heights[edge]) / width);
  }
  return slopes;
}
