import type { Iteration, Task } from '@loworder/core';
import { norm } from '@loworder/numerics';
import { difference, type Point, type Sampler } from './point.js';
import { isStationary } from './stationary.js';
import { isNegligible, magnitude, type StepOptions } from './step-size.js';

/**
 * A gradient method from one restart to the next. It yields ever lower points, and returns when it finds none or its
 * model of the function breaks down. Its first trial step should be the gradient times `-scale`.
 */
export type Cycle = (sample: Sampler, start: Point, scale: number) => Generator<Point, void, void>;

/** One short step may be a poor direction; this many in a row are the end of a cycle. */
const SHORT_STEPS = 3;

/** A power of two, so that dividing by it is exact, near the largest entry. */
function unitOf(gradient: Float64Array): number {
  const largest = gradient.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
  return 2 ** Math.min(1023, Math.floor(Math.log2(largest)));
}

function inUnits({ x, cost, gradient }: Point, unit: number): Point {
  return { x, cost: cost / unit, gradient: gradient.map((entry) => entry / unit) };
}

/**
 * Runs a gradient method in cycles until a fresh one gets nowhere, so that a collapsed model is not taken for a
 * minimum. Each cycle sees the cost in units in which its first gradient is about 1, so any scale of cost will do.
 * Returns `converged` only if the last point is stationary.
 */
export function* descend(task: Task<'smooth'>, start: Float64Array, options: StepOptions, cycle: Cycle): Iteration {
  let unit = 1;
  const sample: Sampler = (x) => {
    const gradient = new Float64Array(task.dimension);
    return inUnits({ x, cost: task.evaluate(x, gradient), gradient }, unit);
  };
  let point = sample(start);
  // Every pass evaluates, so the driver's budget bounds this loop.
  for (;;) {
    const change = unitOf(point.gradient);
    if (change === 0) return 'converged';
    unit *= change;
    const first = (point = inUnits(point, change));
    let shortSteps = 0;
    for (const next of cycle(sample, first, (options.initialStep * magnitude(first.x)) / norm(first.gradient))) {
      shortSteps = isNegligible(difference(next.x, point.x), next.x, options.tolerance) ? shortSteps + 1 : 0;
      point = next;
      yield point.x;
      if (shortSteps === SHORT_STEPS) break;
    }
    if (isNegligible(difference(point.x, first.x), point.x, options.tolerance)) {
      return isStationary(sample, point) ? 'converged' : 'stalled';
    }
  }
}
