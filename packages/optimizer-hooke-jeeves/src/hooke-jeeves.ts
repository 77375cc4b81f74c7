import type { Iteration, Optimizer, Task } from '@loworder/core';
import { along, difference, isNegligible, type StepOptions, stepOptions } from '@loworder/line-search';

/** The settings of {@link hookeJeeves}. */
export type HookeJeevesOptions = StepOptions & {
  /** The factor by which the steps are cut when none of them helps. */
  readonly shrink: number;
};

interface Place {
  readonly x: Float64Array;
  readonly cost: number;
}

interface Exploration extends Place {
  /** The sum of the second differences along the axes on which both moves failed. */
  readonly rise: number;
}

/** How the cost rose around a base point, at steps of this share of the first. */
interface Failure {
  readonly share: number;
  readonly rise: number;
}

/** A rise below this share of the cost may be the function's rounding error. */
const NOISE = 1e-9;

/** The two failures that tell a kink from a smooth minimum are at least this far apart in step. */
const SPAN = 30;

/** The exploratory move: a step either way along each axis in turn, kept if it helps. Each sign that helps is kept too. */
function explore(task: Task<'value'>, from: Place, steps: Float64Array): Exploration {
  const x = from.x.slice();
  let { cost } = from;
  let rise = 0;
  for (let j = 0; j < x.length; j++) {
    const centre = x[j];
    x[j] = centre + steps[j];
    const ahead = task.evaluate(x);
    if (ahead < cost) {
      cost = ahead;
      continue;
    }
    x[j] = centre - steps[j];
    const behind = task.evaluate(x);
    if (behind < cost) {
      cost = behind;
      steps[j] = -steps[j];
    } else {
      x[j] = centre;
      rise += ahead - cost + (behind - cost);
    }
  }
  return { x, cost, rise };
}

/**
 * Failure along every axis marks a minimum only where the function is smooth; a wall or a slanting kink stops the
 * search anywhere. Around a smooth minimum the cost rises as the square of the step, and across a kink as the step.
 */
function isSmoothMinimum(failures: readonly Failure[], cost: number): boolean {
  const fine = failures.findLast(({ rise }) => rise > NOISE * Math.abs(cost));
  if (!fine) return true;
  if (fine.rise === Infinity) return false;
  const coarse = failures.findLast(({ share }) => share >= SPAN * fine.share);
  if (!coarse || coarse.rise === Infinity) return true;
  return fine.rise / coarse.rise <= (fine.share / coarse.share) ** 1.5;
}

function* iterate(task: Task<'value'>, start: Float64Array, options: HookeJeevesOptions): Iteration {
  let base: Place = { x: start, cost: task.evaluate(start) };
  let steps = start.map((entry) => options.initialStep * Math.max(1, Math.abs(entry)));
  const failures: Failure[] = [];
  for (let share = 1; ;) {
    let found = explore(task, base, steps);
    if (!(found.cost < base.cost)) {
      failures.push({ share, rise: found.rise });
      // Steps that still raise the cost noticeably may be too long for a narrow valley, so they are cut further.
      const level = found.rise <= options.tolerance * Math.abs(base.cost);
      if (isNegligible(steps, base.x, options.tolerance ** (level ? 1 : 1.5))) {
        return isSmoothMinimum(failures, base.cost) ? 'converged' : 'stalled';
      }
      steps = steps.map((step) => step * options.shrink);
      share *= options.shrink;
    }
    while (found.cost < base.cost) {
      const pattern = difference(found.x, base.x);
      base = found;
      yield base.x;
      // Moves are whole steps, so one of less than half a step is rounding error, and following it would never end.
      if (pattern.every((move, j) => Math.abs(move) < Math.abs(steps[j]) / 2)) break;
      const x = along(base.x, pattern, 1);
      found = explore(task, { x, cost: task.evaluate(x) }, steps);
    }
  }
}

/**
 * The pattern search of Hooke and Jeeves (1961): explore along the axes, then repeat the whole move and explore from
 * there, so that the stride grows along a valley. Steps are cut when nothing helps.
 *
 * It needs no derivatives, but many evaluations. It can stop on a kink that is no minimum, and then reports `stalled`.
 */
export const hookeJeeves: Optimizer<'value', HookeJeevesOptions> = {
  name: 'hooke-jeeves',
  description: 'Pattern search, which needs no derivatives.',
  accepts: ['value'],
  options: {
    ...stepOptions(0.25),
    shrink: { default: 0.5, above: 0, max: 0.9, description: 'The factor that cuts the steps when none helps.' },
  },
  iterate,
};
