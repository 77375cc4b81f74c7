import { InputError } from './errors.js';
import { suggest } from './suggest.js';

/** What every problem form has. */
export interface Domain {
  /** The number of variables. */
  readonly dimension: number;
  /** Whether `x` is allowed. The function is never evaluated where this is false. */
  readonly inDomain?: (x: Float64Array) => boolean;
}

/** Minimize a function of which only the value is known. */
export interface ValueObjective extends Domain {
  /** Tells the forms apart. */
  readonly form: 'value';
  /** Returns the value at `x`. */
  readonly evaluate: (x: Float64Array) => number;
}

/** Minimize a differentiable function. */
export interface SmoothObjective extends Domain {
  /** Tells the forms apart. */
  readonly form: 'smooth';
  /** Returns the value at `x`, and writes every entry of its gradient. */
  readonly evaluate: (x: Float64Array, gradient: Float64Array) => number;
}

/** Several functions of the same variables. */
export interface VectorFunction extends Domain {
  /** The number of functions. */
  readonly size: number;
  /** Writes every value at `x`, and every entry of the Jacobian: ∂values[i]/∂x[j] at `i * dimension + j`. */
  readonly evaluate: (x: Float64Array, values: Float64Array, jacobian: Float64Array) => void;
}

/** Minimize Σ values², with no factor ½. */
export interface LeastSquaresObjective extends VectorFunction {
  /** Tells the forms apart. */
  readonly form: 'least-squares';
}

/** Minimize the largest of the values. For the largest modulus, list each function with both signs. */
export interface MinimaxObjective extends VectorFunction {
  /** Tells the forms apart. */
  readonly form: 'minimax';
  /** Whether neighbouring functions sample a curve, so that its local maxima stand for the rest. */
  readonly ordered?: boolean;
}

/** A function to minimize, in one of the four problem forms. */
export type Objective = ValueObjective | SmoothObjective | LeastSquaresObjective | MinimaxObjective;

/** The name of a problem form. */
export type Form = Objective['form'];

/** The forms that each form soundly serves as. A maximum has kinks, so it is not smooth. */
const SERVES_AS: Readonly<Record<Form, readonly Form[]>> = {
  value: ['value'],
  smooth: ['smooth', 'value'],
  'least-squares': ['least-squares', 'smooth', 'value'],
  minimax: ['minimax', 'value'],
};

export function isForm(name: unknown): name is Form {
  return typeof name === 'string' && Object.hasOwn(SERVES_AS, name);
}

/** Functions also come from plain JavaScript, and one with no `size` would seem to have a cost of 0 everywhere. */
export function checkObjective(objective: Objective): void {
  const form: unknown = objective.form;
  if (!isForm(form)) {
    const mend = suggest(String(form), Object.keys(SERVES_AS));
    throw new InputError('bad-value', `${String(form)} is no problem form.`, { path: ['form'], mend });
  }
  if (objective.form === 'value' || objective.form === 'smooth') return;
  if (!Number.isInteger(objective.size) || objective.size < 0) {
    const mend = 'Give the number of functions.';
    throw new InputError('bad-value', `${objective.size} is no size.`, { path: ['size'], mend });
  }
}

/** The first accepted form that the offered ones serve as, and the offer to use for it. */
export function matchForm(
  offered: readonly Form[],
  accepted: readonly Form[],
): { readonly form: Form; readonly offer: number } | undefined {
  for (const form of accepted) {
    const offer = offered.includes(form)
      ? offered.indexOf(form)
      : offered.findIndex((richer) => SERVES_AS[richer].includes(form));
    if (offer >= 0) return { form, offer };
  }
  return undefined;
}
