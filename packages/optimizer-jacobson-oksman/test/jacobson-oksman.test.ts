import { minimize } from '@loworder/core';
import { expect, it } from 'vitest';
import { HomogeneousModel } from '../src/homogeneous-model.js';
import { jacobsonOksman } from '../src/index.js';

/** `least` plus a quadratic form in x − (1, 2, …), raised to the power `degree`/2. */
const homogeneous = (n, degree, least = 3) => ({
  form: 'smooth',
  dimension: n,
  evaluate(x, gradient) {
    const offset = x.map((entry, j) => entry - j - 1);
    const image = offset.map((entry, j) => (3 + j) * entry - (offset[j - 1] ?? 0) - (offset[j + 1] ?? 0));
    const form = offset.reduce((sum, entry, j) => sum + entry * image[j], 0);
    gradient.set(image.map((entry) => (form ? degree * form ** (degree / 2 - 1) * entry : 0)));
    return least + form ** (degree / 2);
  },
});

const startOf = (n) => Array.from({ length: n }, (_, j) => 4 * Math.cos(2 * j + 1));

function errorAfter(maxIterations, objective, options = {}) {
  const { x } = minimize(objective, startOf(objective.dimension), jacobsonOksman, { maxIterations, options });
  return Math.max(...x.map((entry, j) => Math.abs(entry - j - 1)));
}

it.each([2, 3, 5, 8].flatMap((n) => [1.5, 2, 4, 6].map((degree) => [n, degree])))(
  'ends in n + 2 iterations on a homogeneous function of %d variables and degree %d',
  (n, degree) => {
    expect(errorAfter(n + 2, homogeneous(n, degree))).toBeLessThan(1e-7);
    expect(errorAfter(n - 1, homogeneous(n, degree))).toBeGreaterThan(0.01);
  },
);

it('finds the degree too, from any n + 2 points', () => {
  const { evaluate } = homogeneous(2, 5, -7);
  const points = [
    [0, 0],
    [3, 1],
    [-1, 2],
    [2, 4],
  ].map((at) => {
    const [x, gradient] = [Float64Array.from(at), new Float64Array(2)];
    return { x, gradient, cost: evaluate(x, gradient) };
  });
  const model = new HomogeneousModel(points[1], 1);
  expect(points.map((point) => model.include(point))).toEqual([true, true, true, true]);
  expect(model.degree).toBeCloseTo(5, 9);
  expect([...model.stepFrom(points[0])]).toEqual([expect.closeTo(1, 9), expect.closeTo(2, 9)]);
  // A point that is already among the equations gives a pivot of 0.
  expect(model.include(points[2])).toBe(false);
});

it.each([
  [{ prediction: 'quadratic' }, 1 - 2 / 4],
  [{ rho: 0.25 }, 1 - 0.25],
  [{ prediction: 'quadratic', rho: 0.4 }, 1 - 0.4],
])('with %o leaves %d of the way on a quartic, once the model is exact', (options, left) => {
  const [before, after] = [4, 5].map((count) => errorAfter(count, homogeneous(3, 4), options));
  expect(after / before).toBeCloseTo(left, 6);
});

it('is not held up by a variable that the function ignores', () => {
  const { evaluate } = homogeneous(2, 4);
  const objective = {
    form: 'smooth',
    dimension: 3,
    evaluate: (x, g) => evaluate(x.subarray(1), g.fill(0).subarray(1)),
  };
  const { x } = minimize(objective, [0.5, 3, -3], jacobsonOksman, { maxIterations: 4 });
  expect(x).toEqual([0.5, 1, 2].map((entry) => expect.closeTo(entry, 7)));
});

it('keeps its trials within reach where the model points far away', () => {
  let furthest = 0;
  const evaluate = ([x, y], gradient) => {
    furthest = Math.max(furthest, Math.hypot(x, y));
    gradient.set([Math.exp(x) - 1, Math.tanh(y)]);
    return Math.exp(x) - x + Math.log(Math.cosh(y));
  };
  const run = minimize({ form: 'smooth', dimension: 2, evaluate }, [-30, 20], jacobsonOksman);
  expect(run).toMatchObject({ reason: 'converged', cost: expect.closeTo(1, 12) });
  expect(furthest).toBeLessThan(400);
});
