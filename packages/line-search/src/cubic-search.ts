import { dot } from '@loworder/numerics';
import { along, isLostInRounding, type Point, type Sampler } from './point.js';

/** A bracket halves at least every second trial, so this is enough to narrow one to rounding level. */
const MAX_TRIALS = 120;

/** The growth of the step while the function still falls, and its cut after a refused point. */
const STRIDE = 4;

/** A slope this small, relative to the first, marks the minimum without any interpolation. */
const EXACT = 1e-10;

interface Knot {
  readonly step: number;
  readonly slope: number;
  readonly point: Point;
}

/** Davidon's formula for the minimum of the cubic that has the values and slopes at both ends. */
function interpolate(low: Knot, high: Knot): number {
  const width = high.step - low.step;
  const z = (3 * (low.point.cost - high.point.cost)) / width + low.slope + high.slope;
  const w = Math.sqrt(z * z - low.slope * high.slope);
  // Of the two equal forms, each is taken where it does not cancel.
  const share = z > 0 ? (w + z - low.slope) / (2 * w + high.slope - low.slope) : -low.slope / (w - z - low.slope);
  return low.step + width * share;
}

/**
 * Finds a minimum along a line: strides on until it is bracketed, then interpolates cubics. The first interpolation is
 * exact on a quadratic. Returns the lowest point found, or nothing if none is lower than `from`.
 *
 * @param sample - Evaluates the function.
 * @param from - Where the line starts.
 * @param direction - The first trial step.
 * @param accuracy - The search ends at a slope of this share of the first.
 */
export function cubicSearch(
  sample: Sampler,
  from: Point,
  direction: Float64Array,
  accuracy: number,
): Point | undefined {
  const firstSlope = dot(from.gradient, direction);
  if (!Number.isFinite(firstSlope)) return undefined;
  let best = from;
  let low: Knot = { step: 0, slope: firstSlope, point: from };
  let high: Knot | undefined;
  let widths = [Infinity, Infinity];
  let step = 1;
  let interpolated = false;
  for (let count = 0; count < MAX_TRIALS; count++) {
    const x = along(from.x, direction, step);
    if (isLostInRounding(low.point, x, (low.step - step) * low.slope)) break;
    const point = sample(x);
    const knot = { step, slope: dot(point.gradient, direction), point };
    if (point.cost < best.cost) {
      best = point;
      if (Math.abs(knot.slope) <= -firstSlope * (interpolated ? accuracy : EXACT)) break;
    }
    if (point.cost <= low.point.cost && knot.slope < 0) low = knot;
    else high = knot;
    if (!high) {
      step *= STRIDE;
      continue;
    }
    const width = high.step - low.step;
    // Against a wall there is no minimum to locate, so most of the way there will do.
    if (high.point.cost === Infinity && width < low.step / STRIDE) break;
    step = high.point.cost === Infinity ? NaN : interpolate(low, high);
    interpolated = step > low.step && step < high.step && width < widths[0] / 2;
    if (!interpolated) step = low.step + width / (low.step ? 2 : STRIDE);
    widths = [widths[1], width];
  }
  return best === from ? undefined : best;
}
