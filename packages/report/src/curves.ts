import { type Complex, complexAbs, complexLog } from '@loworder/algebra';
import { linearSpace, logSpace } from '@loworder/numerics';
import type { Axis, Layer } from './plot.js';

export type Points = Pick<Layer, 'x' | 'y'>;

export type Range = readonly [number, number];

/** A curve is thinned to this many columns, each about a pixel wide. */
const COLUMNS = 700;

/** A held signal with more steps than this looks the same without its corners. */
const MOST_STAIRS = 20_000;

/** Values closer than this share of their size differ by rounding alone. */
const FLAT = 1e-11;

/**
 * Keeps the first, lowest, highest and last point of each column, which leaves the picture as it was: no spike and no
 * edge is lost. `x` never decreases.
 */
export function thin(x: ArrayLike<number>, y: ArrayLike<number>, scale?: 'log'): Points {
  const { length } = x;
  if (length <= 2 * COLUMNS) return { x: Array.from(x), y: Array.from(y) };
  const place = (i: number): number => (scale ? Math.log(x[i]) : x[i]);
  const origin = place(0);
  const width = (place(length - 1) - origin) / COLUMNS || 1;
  const kept = new Set<number>();
  for (let first = 0, next = 1; first < length; first = next++) {
    const end = origin + (Math.floor((place(first) - origin) / width) + 1) * width;
    let [lowest, highest] = [first, first];
    for (; next < length && place(next) <= end; next++) {
      if (y[next] < y[lowest]) lowest = next;
      if (y[next] > y[highest]) highest = next;
    }
    kept
      .add(first)
      .add(Math.min(lowest, highest))
      .add(Math.max(lowest, highest))
      .add(next - 1);
  }
  return { x: Array.from(kept, (i) => x[i]), y: Array.from(kept, (i) => y[i]) };
}

/** A signal that keeps each value until the next sample. */
export function held(x: ArrayLike<number>, y: ArrayLike<number>): Points {
  if (x.length > MOST_STAIRS) return thin(x, y);
  const corners = { length: Math.max(0, 2 * x.length - 1) };
  return thin(
    Array.from(corners, (_, k) => x[(k + 1) >> 1]),
    Array.from(corners, (_, k) => y[k >> 1]),
  );
}

/** The least and the greatest finite value; [0, 0] if there is none. */
export function extent(...lists: readonly Iterable<number>[]): Range {
  let [low, high] = [Infinity, -Infinity];
  for (const list of lists) {
    for (const value of list) {
      if (!Number.isFinite(value)) continue;
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
  }
  return low <= high ? [low, high] : [0, 0];
}

/** A range with some room at both ends, and never an empty one. */
export function padded([low, high]: Range, share = 0.07): Range {
  const size = Math.max(Math.abs(low), Math.abs(high));
  const room = high - low > FLAT * size ? share * (high - low) : size / 2 || 1;
  return [low - room, high + room];
}

/** An axis that holds every layer. */
export function fittedAxis(label: string, layers: readonly Layer[]): Axis {
  return { label, domain: padded(extent(...layers.map(({ y }) => y))) };
}

/** Whole decades around a range of positive values. */
export function decades([low, high]: Range): Range {
  const first = Math.floor(Math.log10(low) + FLAT);
  return [10 ** first, 10 ** Math.max(first + 1, Math.ceil(Math.log10(high) - FLAT))];
}

export const gainDb = (value: Complex): number => 20 * Math.log10(complexAbs(value));

export const horizontal = (level: number, from = -Infinity, to = Infinity): Points => ({
  x: [from, to],
  y: [level, level],
});

export const vertical = (place: number): Points => ({ x: [place, place], y: [-Infinity, Infinity] });

export const inPlane = (points: readonly Complex[]): Points => ({
  x: points.map(({ re }) => re),
  y: points.map(({ im }) => im),
});

export function circle(centre: number, radius: number): Points {
  const angles = Array.from(linearSpace(0, 2 * Math.PI, 121));
  return { x: angles.map((a) => centre + radius * Math.cos(a)), y: angles.map((a) => radius * Math.sin(a)) };
}

/** Roots in z as the roots in s that they are samples of. Those at z = 0 have none. */
export function continuousRoots(roots: readonly Complex[], dt: number | undefined): readonly Complex[] {
  if (dt === undefined) return roots;
  const logs = roots.filter((root) => complexAbs(root) > 0).map((root) => complexLog(root));
  return logs.map(({ re, im }) => ({ re: re / dt, im: im / dt }));
}

/** The angles, seen from a lightly damped root, at which its resonance is sampled. */
const RESONANCE_ANGLES = 24;

/** Rising frequencies that are dense at each lightly damped root in s, so that no peak or notch is missed. */
export function frequencyGrid([from, to]: Range, roots: readonly Complex[], extra: Iterable<number> = []): number[] {
  const grid = [...logSpace(from, to, COLUMNS), ...extra];
  for (const { re, im } of roots) {
    if (im <= 5 * Math.abs(re)) continue;
    const width = Math.max(Math.abs(re), 1e-7 * im);
    for (let k = 1; k < RESONANCE_ANGLES; k++) grid.push(im + width / Math.tan((Math.PI * k) / RESONANCE_ANGLES));
  }
  return grid.filter((frequency) => frequency >= from && frequency <= to).sort((a, b) => a - b);
}
