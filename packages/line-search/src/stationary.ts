import { along, type Point, type Sampler } from './point.js';
import { magnitude } from './step-size.js';

/** With these, a point passes if the gradient vanishes within about a ten-thousandth of the variables' size. */
const PROBE_DISTANCE = 1e-3;
const PROBE_GROWTH = 10;

/**
 * Whether the gradient at `point` is as good as 0. A gradient has no natural size, so one evaluation compares it with
 * that a little way uphill: near a smooth minimum that is far larger, and at a wall or on a kink the two are alike.
 */
export function isStationary(sample: Sampler, point: Point): boolean {
  const length = Math.hypot(...point.gradient);
  if (length === 0) return true;
  const uphill = point.gradient.map((entry) => entry / length);
  const probe = sample(along(point.x, uphill, PROBE_DISTANCE * magnitude(point.x)));
  return probe.cost < Infinity && Math.hypot(...probe.gradient) >= PROBE_GROWTH * length;
}
