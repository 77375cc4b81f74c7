import type { Optimizer } from '@loworder/core';
import {
  createMetric,
  cubicSearch,
  type Cycle,
  descend,
  difference,
  type StepOptions,
  stepOptions,
} from '@loworder/line-search';
import { dot } from '@loworder/numerics';

/** The settings of {@link fletcherPowell}. */
export type FletcherPowellOptions = StepOptions & {
  /** Each line search ends at a slope of this share of its first. */
  readonly lineAccuracy: number;
};

function cycle({ lineAccuracy }: FletcherPowellOptions): Cycle {
  return function* (sample, point, scale) {
    const metric = createMetric(point.x.length, scale);
    for (;;) {
      const direction = metric.times(point.gradient).map((entry) => -entry);
      const next = cubicSearch(sample, point, direction, lineAccuracy);
      if (!next) return;
      yield next;
      const delta = difference(next.x, point.x);
      const gamma = difference(next.gradient, point.gradient);
      // A search that reached its minimum has δᵀγ > 0. One that a wall cut short may not.
      if (dot(delta, gamma) > 0) metric.updateDfp(delta, gamma);
      point = next;
    }
  };
}

/**
 * The method of Fletcher and Powell (1963): search along −Hg by cubic interpolation, then improve H, the estimate of
 * the inverse Hessian, by the DFP formula. It ends on a quadratic of n variables in n iterations.
 *
 * It needs accurate searches, at several evaluations each. `fletcher` does without them and is usually quicker.
 */
export const fletcherPowell: Optimizer<'smooth', FletcherPowellOptions> = {
  name: 'fletcher-powell',
  description: 'The DFP variable metric method, with a cubic line search.',
  accepts: ['smooth'],
  options: {
    ...stepOptions(0.5),
    lineAccuracy: { default: 0.1, above: 0, max: 0.9, description: 'End a search at this share of its first slope.' },
  },
  iterate: (task, start, options) => descend(task, start, options, cycle(options)),
};
