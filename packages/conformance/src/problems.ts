import type { Form, LeastSquaresObjective, MinimaxObjective } from '@loworder/core';

/** A function with a known minimum. The driver presents a sum of squares as a smooth or a value-only function too. */
export interface Problem {
  readonly name: string;
  readonly objective: LeastSquaresObjective | MinimaxObjective;
  readonly start: readonly number[];
  readonly minimum: number;
}

/** For each function, its value and then its partial derivatives. */
type Rows = (x: Float64Array) => number[][];

function define(
  form: Problem['objective']['form'],
  name: string,
  start: number[],
  minimum: number,
  rows: Rows,
): Problem {
  const dimension = start.length;
  const evaluate = (x: Float64Array, values: Float64Array, jacobian: Float64Array): void => {
    rows(x).forEach(([value, ...gradient], i) => {
      values[i] = value;
      jacobian.set(gradient, i * dimension);
    });
  };
  return { name, start, minimum, objective: { form, dimension, size: rows(new Float64Array(start)).length, evaluate } };
}

/** The problems that one form is checked on. */
export interface Suite {
  /** The standard functions. */
  readonly standard: readonly Problem[];
  /** A convex, nonlinear problem that any method solves, for the checks of behaviour. */
  readonly gentle: Problem;
  /** A problem that starts at its minimum, where a gradient is exactly 0. */
  readonly solved: Problem;
}

function sumsOfSquares(): Suite {
  const form = 'least-squares';
  const gentle = define(form, 'a bowl', [1.5, -1], 0, ([x, y]) => [
    [Math.sinh(x - 0.3), Math.cosh(x - 0.3), 0],
    [Math.sinh(y - 0.7), 0, Math.cosh(y - 0.7)],
    [x + y - 1, 1, 1],
  ]);
  const standard = [
    gentle,
    define(form, 'a function of one variable', [2], 0, ([x]) => [[Math.exp(x) - 2, Math.exp(x)]]),
    // The residuals are orthogonal to the Jacobian at (1, 1, 1, 1), where each is ±1.
    define(form, 'a quadratic whose minimum is not 0', [0, 0, 0, 0], 5, ([a, b, c, d]) => [
      [a - 2, 1, 0, 0, 0],
      [2 * b - 3, 0, 2, 0, 0],
      [3 * c - 4, 0, 0, 3, 0],
      [4 * d - 5, 0, 0, 0, 4],
      [a + 2 * b + 3 * c + 4 * d - 9, 1, 2, 3, 4],
    ]),
    define(form, "Rosenbrock's valley", [-1.2, 1], 0, ([x, y]) => [
      [10 * (y - x * x), -20 * x, 10],
      [1 - x, -1, 0],
    ]),
    define(form, "Beale's function", [1, 0], 0, ([x, y]) =>
      [1.5, 2.25, 2.625].map((c, i) => [c - x * (1 - y ** (i + 1)), y ** (i + 1) - 1, (i + 1) * x * y ** i]),
    ),
  ];
  return { standard, gentle, solved: define(form, 'a parabola', [1], 0, ([x]) => [[x - 1, 1]]) };
}

/** The best line through t² on [0, 1] is t − 1/8, with the error 1/8 at 0, 1/2 and 1. */
function chebyshevLine(): Problem {
  const times = Array.from({ length: 21 }, (_, i) => i / 20);
  const problem = define('minimax', 'a Chebyshev line, as a sampled curve', [1, -1], 1 / 8, ([a, b]) =>
    [1, -1].flatMap((sign) => times.map((t) => [sign * (a + b * t - t * t), sign, sign * t])),
  );
  return { ...problem, objective: { ...problem.objective, form: 'minimax', ordered: true } };
}

function maxima(): Suite {
  const form = 'minimax';
  const shared: Rows = ([x, y]) => [
    [(2 - x) ** 2 + (2 - y) ** 2, 2 * x - 4, 2 * y - 4],
    [2 * Math.exp(y - x), -2 * Math.exp(y - x), 2 * Math.exp(y - x)],
  ];
  const gentle = define(form, 'Charalambous and Bandler 3', [2, 2], 2, (v) => [
    [v[0] ** 4 + v[1] ** 2, 4 * v[0] ** 3, 2 * v[1]],
    ...shared(v),
  ]);
  const standard = [
    gentle,
    // Only two functions are active at this minimum, so it is not a vertex.
    define(form, 'Charalambous and Bandler 2', [2, 2], 1.9522245, (v) => [
      [v[0] ** 2 + v[1] ** 4, 2 * v[0], 4 * v[1] ** 3],
      ...shared(v),
    ]),
    define(form, 'a function of one variable', [3], 1, ([x]) => [
      [Math.exp(x), Math.exp(x)],
      [1 - x, -1],
    ]),
    chebyshevLine(),
  ];
  return { standard, gentle, solved: define(form, 'a parabola', [1], 0, ([x]) => [[(x - 1) ** 2, 2 * x - 2]]) };
}

export function suiteFor(form: Form): Suite {
  return form === 'minimax' ? maxima() : sumsOfSquares();
}

/** The same problem with its cost multiplied by `factor`. */
export function scaled(problem: Problem, factor: number): Problem {
  const { objective } = problem;
  const each = objective.form === 'minimax' ? factor : Math.sqrt(factor);
  const evaluate = (x: Float64Array, values: Float64Array, jacobian: Float64Array): void => {
    objective.evaluate(x, values, jacobian);
    for (const entries of [values, jacobian]) for (let i = 0; i < entries.length; i++) entries[i] *= each;
  };
  const name = `${problem.name} times ${factor}`;
  return { ...problem, name, minimum: problem.minimum * factor, objective: { ...objective, evaluate } };
}

export function costAt({ objective }: Problem, x: ArrayLike<number>): number {
  const values = new Float64Array(objective.size);
  objective.evaluate(new Float64Array(x), values, new Float64Array(objective.size * objective.dimension));
  return objective.form === 'minimax' ? Math.max(...values) : values.reduce((sum, value) => sum + value * value, 0);
}
