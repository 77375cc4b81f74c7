import {
  type Form,
  type Iteration,
  minimize,
  type Objective,
  type Optimizer,
  type Run,
  type RunSettings,
  type Task,
} from '@loworder/core';

/** A run, with what the driver forgives and so does not report. */
export interface WatchedRun extends Run {
  /** Every point that the optimizer asked for, allowed or not. */
  readonly trials: readonly Float64Array[];
  /** The calls of `evaluate` after it had thrown to end the run, and the iterations that went on after that. */
  readonly overruns: number;
  /** The first breach of the protocol of `iterate`, if any. */
  readonly breach: string | undefined;
}

type Evaluate = (x: Float64Array, ...outputs: Float64Array[]) => number;

function isPoint(value: unknown, dimension: number): boolean {
  return value instanceof Float64Array && value.length === dimension && value.every(Number.isFinite);
}

/** Runs the optimizer through the real driver in one of its forms, and watches all that passes between them. */
export function watch(
  optimizer: Optimizer,
  form: Form,
  { objective, start }: { readonly objective: Objective; readonly start: readonly number[] },
  settings: RunSettings,
): WatchedRun {
  const trials: Float64Array[] = [];
  let ended = 0;
  let overruns = 0;
  let breach: string | undefined;

  const spyOn = (task: Task): Task => {
    const original: Evaluate = task.evaluate;
    const evaluate: Evaluate = (x, ...outputs) => {
      overruns += ended;
      trials.push(new Float64Array(x));
      try {
        const cost = original(x, ...outputs);
        // The contract promises nothing of the arrays here, so an optimizer that reads them must not get away with it.
        if (cost === Infinity) for (const entries of outputs) entries.fill(NaN);
        return cost;
      } catch (thrown) {
        ended = 1;
        throw thrown;
      }
    };
    return { ...task, evaluate };
  };

  const watched: Optimizer = {
    name: optimizer.name,
    description: optimizer.description,
    options: optimizer.options,
    accepts: [form],
    *iterate(task, first, options): Iteration {
      const iteration = optimizer.iterate(spyOn(task), first, options);
      // The driver's iteration limit bounds this loop.
      for (;;) {
        const step = iteration.next();
        overruns += ended;
        if (step.done) {
          const verdict: unknown = step.value;
          if (verdict !== 'converged' && verdict !== 'stalled') {
            breach ??= `It returned ${String(verdict)}. Return "converged" or "stalled".`;
          }
          return step.value;
        }
        if (!isPoint(step.value, task.dimension)) {
          breach ??= `It yielded something other than a Float64Array of ${task.dimension} finite numbers.`;
        }
        yield step.value;
      }
    },
  };
  const run = minimize(objective, start, watched, settings);
  return { ...run, trials, overruns, breach };
}
