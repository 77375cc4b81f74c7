import type { Iteration, Optimizer, Task } from '@loworder/core';
import {
  along,
  isNegligible,
  isStationary,
  magnitude,
  type Point,
  type StepOptions,
  stepOptions,
} from '@loworder/line-search';
import { directions, gradientOf, rank, type Survey } from './directions.js';
import { goldenSection, type Trial } from './golden-section.js';

/** The settings of {@link grazor}. */
export type GrazorOptions = StepOptions & {
  /** β of the paper: a step that does not help is divided by this. */
  readonly reduction: number;
  /** Each golden-section search ends when its bracket is this share of the step. */
  readonly lineAccuracy: number;
};

/** At an optimum the gradients of the highest functions balance to within this rate, which is a square. */
const OPTIMAL_RATE = 1e-8;

/** Functions count as equally high if a step of this many times the tolerance would level them. */
const LEVEL = 100;

function survey(task: Task<'minimax'>, x: Float64Array): Survey {
  const values = new Float64Array(task.size);
  const jacobian = new Float64Array(task.size * task.dimension);
  return { x, cost: task.evaluate(x, values, jacobian), values, jacobian };
}

/** Cuts the step by β until it improves on `from`, and then finds the minimum along the line. */
function search(
  task: Task<'minimax'>,
  from: Survey,
  direction: Float64Array,
  firstStep: number,
  { reduction, tolerance, lineAccuracy }: GrazorOptions,
): Trial<Survey> | undefined {
  const sample = (step: number): Survey => survey(task, along(from.x, direction, step));
  const isTooShort = (step: number): boolean =>
    isNegligible(
      direction.map((entry) => step * entry),
      from.x,
      tolerance,
    );
  for (let step = firstStep; !isTooShort(step); step /= reduction) {
    const point = sample(step);
    if (point.cost < from.cost) return goldenSection(sample, { step, point }, lineAccuracy);
  }
  return undefined;
}

/** Whether the necessary conditions for a minimax optimum hold, to within what a search to `tolerance` can resolve. */
function isOptimal(task: Task<'minimax'>, here: Survey, tolerance: number): boolean {
  const ranking = rank(here.values, false);
  const near = LEVEL * tolerance * magnitude(here.x);
  if ([...directions(here, ranking)].some(({ rate, gap }) => rate <= OPTIMAL_RATE && gap <= near)) return true;
  // A lone function has no others to balance.
  const highest = (at: Survey): Point => ({ x: at.x, cost: at.cost, gradient: gradientOf(at, ranking[0]) });
  return isStationary((x) => highest(survey(task, x)), highest(here));
}

/** The direction for the `count` highest functions. */
function directionFor(here: Survey, count: number, ripplesOnly: boolean): Float64Array | undefined {
  for (const { downhill } of directions(here, rank(here.values, ripplesOnly))) if (--count === 0) return downhill;
  return undefined;
}

function* iterate(task: Task<'minimax'>, start: Float64Array, options: GrazorOptions): Iteration {
  let here = survey(task, start);
  let ripplesOnly = task.ordered;
  // The last step for each number of ripples. Steps for too few are far shorter, since they end at the next ripple.
  let steps: number[] = [];
  // Each round searches for one ripple, for two, and so on. It evaluates, so the driver's budget bounds this loop.
  for (;;) {
    const before = here;
    const fresh = steps.length === 0;
    for (let k = 0, direction; (direction = directionFor(here, k + 1, ripplesOnly)); k++) {
      steps[k] ??= options.initialStep * magnitude(here.x);
      const found = search(task, here, direction, steps[k], options);
      if (!found) continue;
      steps[k] = found.step;
      here = found.point;
      yield here.x;
    }
    if (here !== before) continue;
    if (fresh && !ripplesOnly) return isOptimal(task, here, options.tolerance) ? 'converged' : 'stalled';
    // A ripple whose crest lies between two samples has both at the maximum, and only one of them counts as a ripple.
    ripplesOnly = false;
    steps = [];
  }
}

/**
 * Grazor search (Bandler, Srinivasan and Charalambous, 1972). A linear programme combines the gradients of the highest
 * ripples into a direction that lowers them all, and a golden-section search follows it.
 *
 * It is a first-order method: quick to come near an optimum, and slow along a curved valley. `minimax-sqp` is not.
 */
export const grazor: Optimizer<'minimax', GrazorOptions> = {
  name: 'grazor',
  description: 'Minimax steepest descent: a linear programme over the highest ripples, then golden-section search.',
  accepts: ['minimax'],
  options: {
    ...stepOptions(0.25),
    reduction: { default: 10, min: 1.1, description: 'A step that does not help is divided by this.' },
    lineAccuracy: { default: 0.5, above: 0, description: 'End a search when its bracket is this share of the step.' },
  },
  iterate,
};
