import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';
import { levenbergMarquardt } from 'ml-levenberg-marquardt';
import { ClosedForm, type Samples } from './closed-form.js';

export type CriterionName = 'least-squares' | 'minimax';

export const COSTS: Readonly<Record<CriterionName, (errors: Float64Array) => number>> = {
  'least-squares'(errors) {
    let sum = 0;
    for (let i = 0; i < errors.length; i++) sum += errors[i] * errors[i];
    return sum;
  },
  minimax(errors) {
    let largest = 0;
    for (let i = 0; i < errors.length; i++) largest = Math.max(largest, Math.abs(errors[i]));
    return largest;
  },
};

/** A peer's run of at most so many iterations. */
export type NpmMethod = (
  form: ClosedForm,
  start: number[],
  maxIterations: number,
  criterion: CriterionName,
) => number[];

type Minimizer = (
  cost: (x: number[], gradient: number[]) => number,
  start: number[],
  options: object,
) => { x: number[] };

/**
 * fmin ships a UMD script in a package of ES modules, which `require` cannot load. Its simplex also throws when it
 * shrinks, on a loop counter `i` that it does not declare, so that is declared here.
 */
function loadFmin(): Record<'conjugateGradient' | 'nelderMead', Minimizer> {
  const exports = {};
  const source = readFileSync(createRequire(import.meta.url).resolve('fmin'), 'utf8');
  (compileFunction(source, ['exports', 'module', 'i']) as (exports: object, module: object) => void)(exports, {});
  return exports as ReturnType<typeof loadFmin>;
}

const fmin = loadFmin();

/** Of the powers of ten, these suit the papers' starts best. fmin's test of the gradient is absolute, hence a scale. */
const [DAMPING, COST_SCALE] = [1e-4, 1e5];

/** A run that needs more has lost by far. */
const MAX_ITERATIONS = 4096;

export const marquardt: NpmMethod = (form, initialValues, maxIterations) => {
  const zeros = Array.from(form.errors(initialValues), () => 0);
  const read =
    <T>(column: ArrayLike<T>) =>
    (i: number) =>
      column[i];
  return levenbergMarquardt({ x: zeros.map((_, i) => i), y: zeros }, (x) => read(form.errors(x)), {
    jacobianFunction: (x) => read(form.jacobian(x)),
    initialValues,
    maxIterations,
    damping: DAMPING,
    errorTolerance: 0,
  }).parameterValues;
};

export const conjugateGradient: NpmMethod = (form, start, maxIterations) => {
  const cost = (x: number[], gradient: number[]): number => {
    const [errors, rows] = [form.errors(x), form.jacobian(x)];
    for (let j = 0; j < gradient.length; j++) {
      let sum = 0;
      for (let i = 0; i < errors.length; i++) sum += errors[i] * rows[i][j];
      gradient[j] = 2 * COST_SCALE * sum;
    }
    return COST_SCALE * COSTS['least-squares'](errors) || Infinity;
  };
  return fmin.conjugateGradient(cost, start, { maxIterations }).x;
};

/** A simplex that has collapsed is built anew after so many iterations. */
const RESTART = 400;

export const nelderMead: NpmMethod = (form, start, iterations, criterion) => {
  const cost = (x: number[]): number => COSTS[criterion](form.errors(x)) || Infinity;
  let x = start;
  for (let left = iterations; left > 0; left -= RESTART) {
    x = fmin.nelderMead(cost, x, { maxIterations: Math.min(left, RESTART), minErrorDelta: 1e-16 }).x;
  }
  return x;
};

/** The least number, up to `most`, for which `enough` holds; `most` if it never does. */
export function fewest(enough: (iterations: number) => boolean, most: number): number {
  if (!enough(most)) return most;
  let [low, high] = [0, most];
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (enough(middle)) high = middle;
    else low = middle;
  }
  return high;
}

/** These packages have no test of convergence that suits the problem, so each is given just the iterations it needs. */
export function prepareNpm(
  method: NpmMethod,
  problem: { samples: Samples; criterion: CriterionName; goal: number },
  start: readonly number[],
): () => { x: number[]; evaluations: number } {
  const { samples, criterion, goal } = problem;
  const form = new ClosedForm(samples);
  const run = (iterations: number): number[] => method(form, start.slice(), iterations, criterion);
  const needed = fewest((iterations) => COSTS[criterion](form.errors(run(iterations))) <= goal, MAX_ITERATIONS);
  return () => {
    form.reset();
    return { x: run(needed), evaluations: form.evaluations };
  };
}
