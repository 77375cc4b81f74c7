import type { Certificate, VectorFunction } from '@loworder/core';
import { InputError, UnsolvedError } from '@loworder/core';
import { createMinimaxProgram, norm, workspace } from '@loworder/numerics';

/** Functions within this share of the largest count as active, so an optimum is certified to about four digits. */
const ACTIVE_SHARE = 1e-4;

/** Differences below this share of the terms that make up a function are rounding. It matters for exact fits. */
const NOISE = 1e3 * Number.EPSILON;

/** Among combinations that vanish equally well, this slight preference picks the highest functions. */
const PREFERENCE = 1e-12;

/** The rows that are level with the largest, and the size of the largest value. */
function activeRows(
  x: Float64Array,
  values: Float64Array,
  jacobian: Float64Array,
  share: number,
): { rows: number[]; top: number; band: number } {
  const n = x.length;
  let top = -Infinity;
  let terms = 0;
  for (let i = 0; i < values.length; i++) {
    let sum = Math.abs(values[i]);
    for (let j = 0; j < n; j++) sum += Math.abs(jacobian[i * n + j] * x[j]);
    terms = Math.max(terms, sum);
    top = Math.max(top, values[i]);
  }
  if (!Number.isFinite(terms)) {
    throw new InputError('bad-value', 'The functions or their derivatives are not finite at this point.', {
      mend: 'Give a point at which they are.',
    });
  }
  const band = share * Math.abs(top) + NOISE * terms;
  const rows: number[] = [];
  for (let i = 0; i < values.length; i++) if (values[i] >= top - band) rows.push(i);
  return { rows, top, band };
}

/**
 * Tests the necessary conditions for `x` to minimize the largest of some functions: that a convex combination of the
 * gradients of the largest ones vanishes (equations 23 and 24 of Bandler, Markettos and Srinivasan, 1973).
 *
 * Each variable is measured by its steepest active slope, so a variable in small units cannot hide a way down. The
 * residual is near 0 at an optimum and near 1 where one function stands alone on a slope. `active` lists the functions
 * that the shortest combination uses, each with its value as `error`.
 *
 * @param functions - The functions, with their Jacobian.
 * @param x - The point to test.
 * @param tolerance - Functions within this share of the largest count as level with it.
 */
export function certifyMinimax(functions: VectorFunction, x: ArrayLike<number>, tolerance = ACTIVE_SHARE): Certificate {
  const { dimension: n, size } = functions;
  const point = Float64Array.from(x);
  if (point.length !== n || functions.inDomain?.(point) === false) {
    throw new InputError('bad-value', 'The point is not in the domain of the functions.', {
      mend: `Give ${n} numbers that pass their domain test.`,
    });
  }
  if (!(tolerance >= 0 && tolerance < Infinity)) {
    throw new InputError('bad-value', `${tolerance} is no tolerance.`, { mend: 'Give a number of at least 0.' });
  }
  const [values, jacobian, identity, limits] = workspace(size, size * n, n * n, n);
  functions.evaluate(point, values, jacobian);
  const { rows, top, band } = activeRows(point, values, jacobian, tolerance);
  const [heights, gradients] = workspace(rows.length, rows.length * n);
  for (let j = 0; j < n; j++) {
    // A slope too slight to change the cost over the variable's own size is not blown up to look like a way down.
    let unit = Math.abs(top) / Math.max(1, Math.abs(point[j]));
    for (const row of rows) unit = Math.max(unit, Math.abs(jacobian[row * n + j]));
    if (unit) rows.forEach((row, k) => (gradients[k * n + j] = jacobian[row * n + j] / unit));
    identity[j * n + j] = 1;
  }
  if (band) rows.forEach((row, k) => (heights[k] = (PREFERENCE * (values[row] - top)) / band));

  const program = createMinimaxProgram(n);
  program.load(heights, gradients);
  if (!program.solve(identity, limits.fill(Infinity))) {
    throw new UnsolvedError('no-certificate', 'Rounding kept the multipliers of the active functions from settling.');
  }
  const active = program.active
    .map((k, position) => ({ index: rows[k], error: values[rows[k]], multiplier: program.multipliers[position] }))
    .filter(({ multiplier }) => multiplier > 0)
    .sort((a, b) => a.index - b.index);
  return { active, residual: Math.min(1, norm(program.step)) };
}
