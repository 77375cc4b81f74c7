import type { Form, LeastSquaresObjective, MinimaxObjective, Objective } from './objective.js';
import type { Task } from './optimizer.js';

/** The driver's hooks around each evaluation. */
export interface Meter {
  /** Whether to evaluate at `x`. Throws to end the run. */
  admit(x: Float64Array): boolean;
  /** Notes the cost at `x`, and returns what the optimizer is to see. Throws to end the run. */
  record(x: Float64Array, cost: number): number;
}

type VectorCost = (x: Float64Array, values: Float64Array, jacobian: Float64Array) => number;

/** 0 if every entry is finite and NaN if not, so that adding it to a cost marks the point. */
function taint(entries: Float64Array): number {
  for (let i = 0; i < entries.length; i++) if (entries[i] * 0 !== 0) return NaN;
  return 0;
}

function sumOfSquares(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i] * values[i];
  return sum;
}

function maximum(values: Float64Array): number {
  let largest = -Infinity;
  for (let i = 0; i < values.length; i++) if (values[i] > largest) largest = values[i];
  return largest + taint(values);
}

function vectorTask(objective: LeastSquaresObjective | MinimaxObjective, form: Form, meter: Meter): Task {
  const { dimension, size } = objective;
  const combine = objective.form === 'minimax' ? maximum : sumOfSquares;
  const evaluate: VectorCost = (x, values, jacobian) => {
    if (!meter.admit(x)) return Infinity;
    objective.evaluate(x, values, jacobian);
    return meter.record(x, combine(values) + (form === 'value' ? 0 : taint(jacobian)));
  };
  if (form === 'least-squares') return { form, dimension, size, evaluate };
  if (form === 'minimax') {
    return { form, dimension, size, ordered: objective.form === 'minimax' && objective.ordered === true, evaluate };
  }
  const values = new Float64Array(size);
  const jacobian = new Float64Array(size * dimension);
  if (form === 'value') return { form, dimension, evaluate: (x) => evaluate(x, values, jacobian) };
  return {
    form,
    dimension,
    evaluate(x, gradient) {
      const cost = evaluate(x, values, jacobian);
      if (cost === Infinity) return cost;
      gradient.fill(0);
      for (let i = 0; i < size; i++) {
        for (let j = 0; j < dimension; j++) gradient[j] += 2 * values[i] * jacobian[i * dimension + j];
      }
      return taint(gradient) === 0 ? cost : Infinity;
    },
  };
}

/** Presents `objective` in `form`, which it must serve as, with every evaluation passing through `meter`. */
export function createTask(objective: Objective, form: Form, meter: Meter): Task {
  const { dimension } = objective;
  if (objective.form === 'value') {
    return {
      form: 'value',
      dimension,
      evaluate: (x) => (meter.admit(x) ? meter.record(x, objective.evaluate(x)) : Infinity),
    };
  }
  if (objective.form !== 'smooth') return vectorTask(objective, form, meter);
  const evaluate = (x: Float64Array, gradient: Float64Array): number =>
    meter.admit(x)
      ? meter.record(x, objective.evaluate(x, gradient) + (form === 'value' ? 0 : taint(gradient)))
      : Infinity;
  if (form === 'smooth') return { form, dimension, evaluate };
  const unused = new Float64Array(dimension);
  return { form: 'value', dimension, evaluate: (x) => evaluate(x, unused) };
}
