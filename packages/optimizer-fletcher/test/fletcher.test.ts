import { minimize } from '@loworder/core';
import { Matrix } from 'ml-matrix';
import { expect, it } from 'vitest';
import { fletcher } from '../src/index.js';

/** Every point that is evaluated on ½(x² + 3y²). */
function trials(start, options) {
  const tried = [];
  const evaluate = ([x, y], gradient) => {
    tried.push(Matrix.columnVector([x, y]));
    gradient.set([x, 3 * y]);
    return (x * x + 3 * y * y) / 2;
  };
  return { tried, run: minimize({ form: 'smooth', dimension: 2, evaluate }, start, fletcher, { options }) };
}

const hessian = Matrix.diag([1, 3]);
const inner = (a, b) => a.transpose().mmul(b).get(0, 0);
const outer = (a, b, divisor) => a.mmul(b.transpose()).div(divisor);

it.each([
  { initialStep: 0.3, taken: 'bfgs', other: 'dfp' },
  { initialStep: 1.8, taken: 'dfp', other: 'bfgs' },
])('takes the $taken update after a first step of $initialStep', ({ initialStep, taken, other }) => {
  const [x0, x1, x2] = trials([1, 1], { initialStep }).tried;
  const h = Matrix.eye(2).mul(initialStep / Math.sqrt(10));
  const delta = Matrix.sub(x1, x0);
  const gamma = hessian.mmul(delta);
  const [dg, hg] = [inner(delta, gamma), h.mmul(gamma)];
  const projection = Matrix.eye(2).sub(outer(delta, gamma, dg));
  const updated = {
    dfp: Matrix.add(h, outer(delta, delta, dg)).sub(outer(hg, hg, inner(gamma, hg))),
    bfgs: projection
      .mmul(h)
      .mmul(projection.transpose())
      .add(outer(delta, delta, dg)),
  };
  const miss = (name) => Matrix.sub(x1, updated[name].mmul(hessian).mmul(x1)).sub(x2).norm();
  expect(dg >= inner(gamma, hg)).toBe(taken === 'bfgs');
  expect(miss(taken)).toBeLessThan(1e-12);
  expect(miss(other)).toBeGreaterThan(1e-3);
});

it('cuts a step that gains too little by tenths', () => {
  const { tried } = trials([1, 0], { initialStep: 500 });
  expect(tried.slice(1, 5).map((x) => x.get(0, 0))).toEqual([-499, -49, -4, 0.5].map((x) => expect.closeTo(x, 10)));
});

it('searches no lines: an iteration on a quadratic costs one evaluation', () => {
  const counts = [];
  const evaluate = (x, gradient) => {
    gradient.set(x.map((entry, j) => (j + 1) * entry));
    return x.reduce((sum, entry, j) => sum + (entry * gradient[j]) / 2, 0);
  };
  const settings = { targetCost: 1e-12, onIteration: ({ evaluations }) => counts.push(evaluations) };
  const run = minimize({ form: 'smooth', dimension: 5, evaluate }, [1, 1, 1, 1, 1], fletcher, settings);
  expect(run.reason).toBe('target-reached');
  expect(counts).toEqual(counts.map((_, k) => k + 2));
});

it('lengthens its step where the function is concave', () => {
  const evaluate = ([x], gradient) => {
    gradient[0] = -Math.sin(x);
    return Math.cos(x);
  };
  const run = minimize({ form: 'smooth', dimension: 1, evaluate }, [1e-3], fletcher, {
    options: { initialStep: 1e-3 },
  });
  expect(run.x[0]).toBeCloseTo(Math.PI, 6);
  expect(run.iterations).toBeLessThan(15);
});
