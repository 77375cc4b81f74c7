import {
  type Choice,
  chooseOptimizer,
  type ErrorModel,
  minimize,
  minimizeErrors,
  type Criterion,
  type Run,
} from '@loworder/core';
import { leastSquares, minimax } from '@loworder/criteria';
import { fit, standardRegistry } from '@loworder/toolbox';
import { type AircraftProblem, errorsOf, fitProblem } from './aircraft.js';

/** About twice the largest printed count. */
const BUDGET = 2500;

/** The power with which the minimax paper's gradient methods stand in for a maximum. */
const P = 1000;

/** Equations 6 and 7 of the minimax paper. */
function pthNorm({ dimension, size, evaluate }: ErrorModel): (x: Float64Array, gradient: Float64Array) => number {
  const errors = new Float64Array(size);
  const jacobian = new Float64Array(size * dimension);
  return (x, gradient) => {
    evaluate(x, errors, jacobian);
    const largest = Math.max(...errors.map(Math.abs));
    const shares = errors.map((error) => Math.sign(error) * Math.abs(error / largest) ** (P - 1));
    const sum = shares.reduce((total, share, i) => total + (share * errors[i]) / largest, 0);
    for (let j = 0; j < dimension; j++) {
      gradient[j] =
        sum ** (1 / P - 1) * shares.reduce((total, share, i) => total + share * jacobian[i * dimension + j], 0);
    }
    return largest * sum ** (1 / P);
  };
}

/** The paper's gradient methods minimize the p-norm in one go, unlike `least-pth`, and are judged by the largest error. */
const minimaxByNorm: Criterion = {
  ...minimax,
  forms: () => ['smooth'],
  *stages(model) {
    yield [{ form: 'smooth', dimension: model.dimension, evaluate: pthNorm(model) }];
  },
};

/** One run of an optimizer as the papers made it: in their coordinates, with no scaling, domain or continuation. */
export function runAsPrinted(
  problem: AircraftProblem,
  start: readonly number[],
  choice: Choice,
  maxEvaluations = BUDGET,
): Run {
  const { optimizer, options } = chooseOptimizer(standardRegistry(), choice, ['least-squares', 'minimax']);
  const forMinimax = optimizer.accepts.includes('minimax') ? minimax : minimaxByNorm;
  const criterion = problem.criterion === 'minimax' ? forMinimax : leastSquares;
  return minimizeErrors(errorsOf(problem), start, criterion, optimizer, { options, maxEvaluations, trace: true });
}

/** The largest error where the p-norm is least, which is a little above the minimax optimum. */
export function largestErrorOfNorm(problem: AircraftProblem, start: readonly number[]): number {
  const model = errorsOf(problem);
  const { dimension, size } = model;
  const near = runAsPrinted(problem, start, 'minimax-sqp').x;
  const { x } = minimize(
    { form: 'smooth', dimension, evaluate: pthNorm(model) },
    near,
    standardRegistry().get('optimizers', 'fletcher'),
  );
  const errors = new Float64Array(size);
  model.evaluate(new Float64Array(x), errors, new Float64Array(size * dimension));
  return minimax.cost(errors, {}, {});
}

/**
 * The evaluations that `fit` needs from a start, with its default optimizer, for a cost at or below `goal`. It returns
 * no trace, so it is run with ever larger budgets.
 */
export function countByDefault(problem: AircraftProblem, start: readonly number[], goal: number): number | undefined {
  const given = fitProblem(problem, start);
  const whole = fit(given);
  if (whole.cost > goal) return undefined;
  for (let maxEvaluations = 1; maxEvaluations < whole.evaluations; maxEvaluations++) {
    const { cost, evaluations } = fit({ ...given, optimizer: { name: whole.optimizer, maxEvaluations } });
    if (cost <= goal) return evaluations;
  }
  return whole.evaluations;
}

/** The evaluations after which a run's cost was first at or below `goal`. */
export function countTo({ trace }: Run, goal: number): number | undefined {
  return trace.find(({ cost }) => cost <= goal)?.evaluations;
}
