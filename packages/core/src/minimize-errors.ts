import type { Criterion, ErrorModel } from './criterion.js';
import {
  DEFAULT_MAX_EVALUATIONS,
  minimize,
  type Run,
  type RunSettings,
  type StopReason,
  type TracePoint,
} from './driver.js';
import { stopSignal } from './interruption.js';
import type { Optimizer } from './optimizer.js';
import { resolveOptions } from './options.js';

/** A continuation that gains a digit in two stages is at rounding level long before this. */
const MAX_STAGES = 100;

/** Budgets and observers of {@link minimizeErrors}. They hold for all stages together. */
export interface ErrorRunSettings extends Omit<RunSettings, 'maxIterations' | 'targetCost'> {
  /** Settings of the criterion; it has defaults for the rest. */
  readonly criterionOptions?: Readonly<Record<string, unknown>>;
}

/**
 * Minimizes a criterion of some errors, by running the optimizer through the criterion's stages. Every cost that comes
 * back, in the trace too, is the criterion's own, whatever scaled or smoothed function a stage minimized.
 */
export function minimizeErrors(
  model: ErrorModel,
  start: ArrayLike<number>,
  criterion: Criterion,
  optimizer: Optimizer,
  settings: ErrorRunSettings = {},
): Run {
  const { maxEvaluations = DEFAULT_MAX_EVALUATIONS, onIteration } = settings;
  const criterionOptions = resolveOptions(criterion, settings.criterionOptions);
  const best = new Float64Array(start);
  const trace: TracePoint[] = [];
  let cost = Infinity;
  let evaluations = 0;
  const snapshot = (): TracePoint => ({ x: Array.from(best), cost, evaluations });
  const watched: ErrorModel = {
    ...model,
    evaluate(x, errors, jacobian) {
      model.evaluate(x, errors, jacobian);
      evaluations++;
      const reached = criterion.cost(errors, model, criterionOptions);
      if (!(reached < cost)) return;
      cost = reached;
      best.set(x);
      if (settings.trace) trace.push(snapshot());
    },
  };

  const signal = stopSignal(settings);
  let x = best.slice();
  let iterations = 0;
  let reason: StopReason = 'converged';
  const stages = criterion.stages(watched, x, criterionOptions);
  for (let count = 0, stage = stages.next(x); !stage.done; count++, stage = stages.next(x)) {
    if (count === MAX_STAGES || (count > 0 && evaluations >= maxEvaluations)) {
      reason = count === MAX_STAGES ? 'iteration-limit' : 'evaluation-limit';
      break;
    }
    const run = minimize(stage.value, x, optimizer, {
      options: settings.options,
      maxEvaluations: count ? maxEvaluations - evaluations : maxEvaluations,
      signal,
      onIteration: onIteration && (() => onIteration(snapshot())),
    });
    x = new Float64Array(run.x);
    iterations += run.iterations;
    reason = run.reason === 'aborted' && !settings.signal?.aborted ? 'time-limit' : run.reason;
    if (reason !== 'converged' && reason !== 'stalled') break;
  }
  return { x: Array.from(best), cost, evaluations, iterations, reason, trace };
}
