import { minimize } from '@loworder/core';
import { expect, it } from 'vitest';
import { fletcherPowell } from '../src/index.js';

/** ½xᵀAx − x₁ for the second-difference matrix A, whose minimum is at xⱼ = (n + 1 − j)/(n + 1). */
const chain = (n) => ({
  form: 'smooth',
  dimension: n,
  evaluate(x, gradient) {
    gradient.set(x.map((entry, j) => 2 * entry - (x[j - 1] ?? 1) - (x[j + 1] ?? 0)));
    return (x.reduce((sum, entry, j) => sum + entry * gradient[j], 0) - x[0]) / 2;
  },
});

it.each([1, 2, 3, 5, 10, 20])('ends on a quadratic of %d variables in as many iterations, and no sooner', (n) => {
  const errors = [1];
  const onIteration = ({ x }) => errors.push(Math.max(...x.map((entry, j) => Math.abs(entry - (n - j) / (n + 1)))));
  minimize(chain(n), new Float64Array(n), fletcherPowell, { onIteration });
  expect(errors[n]).toBeLessThan(1e-10);
  expect(errors[n - 1]).toBeGreaterThan(0.01);
});

it('ends each search where the slope along the step has vanished', () => {
  const gradientAt = ([x, y]) => [Math.sinh(x) + 2 * (x - y), 4 * y ** 3 - 2 * (x - y)];
  const evaluate = (v, gradient) => {
    gradient.set(gradientAt(v));
    return Math.cosh(v[0]) + v[1] ** 4 + (v[0] - v[1]) ** 2;
  };
  const path = [[3, -2]];
  const settings = { options: { lineAccuracy: 1e-5 }, maxIterations: 3, onIteration: ({ x }) => path.push(x) };
  minimize({ form: 'smooth', dimension: 2, evaluate }, path[0], fletcherPowell, settings);
  for (const k of [1, 2, 3]) {
    const slope = (at) => gradientAt(at).reduce((sum, entry, j) => sum + entry * (path[k][j] - path[k - 1][j]), 0);
    expect(Math.abs(slope(path[k]) / slope(path[k - 1]))).toBeLessThan(1e-5);
  }
});
