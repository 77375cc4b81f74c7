import { dot } from '@loworder/numerics';
import { along, isLostInRounding, type Point, type Sampler } from './point.js';

/**
 * Tries the steps 1, w, w², … along `direction`, and returns the first point that gains at least the share μ of what
 * the slope promises. Returns nothing if the direction is not downhill, or the step is lost in rounding first.
 *
 * @param sample - Evaluates the function.
 * @param from - Where the line starts.
 * @param direction - The full step.
 * @param shrink - w, between 0 and 1.
 * @param sufficientDecrease - μ, between 0 and 1.
 */
export function backtrack(
  sample: Sampler,
  from: Point,
  direction: Float64Array,
  shrink: number,
  sufficientDecrease: number,
): Point | undefined {
  const slope = dot(from.gradient, direction);
  if (!Number.isFinite(slope)) return undefined;
  for (let step = 1; ; step *= shrink) {
    const x = along(from.x, direction, step);
    if (isLostInRounding(from, x, -step * slope)) return undefined;
    const trial = sample(x);
    if (trial.cost < from.cost && trial.cost - from.cost <= sufficientDecrease * step * slope) return trial;
  }
}
