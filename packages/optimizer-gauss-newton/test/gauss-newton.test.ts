import { checkOptimizer } from '@loworder/conformance';
import { minimize } from '@loworder/core';
import { expect, test } from 'vitest';
import { gaussNewton } from '../src/index.js';

/** The residuals (3x − 3, 4y − 8), for which trace(JᵀJ) is 25. */
function solve(inDomain = undefined) {
  const points = [];
  const evaluate = (x, values, jacobian) => {
    points.push([...x]);
    values.set([3 * x[0] - 3, 4 * x[1] - 8]);
    jacobian.set([3, 0, 0, 4]);
  };
  return {
    ...minimize({ form: 'least-squares', dimension: 2, size: 2, inDomain, evaluate }, [0, 0], gaussNewton),
    points,
  };
}

const firstStep = [9 / (9 + 25e-6), 32 / (16 + 25e-6)];

test('conforms', () => {
  expect(checkOptimizer(gaussNewton).failures).toEqual([]);
});

test('adds a millionth of the trace to the diagonal alone', () => {
  const run = solve();
  expect(run.points[1]).toEqual(firstStep.map((entry) => expect.closeTo(entry, 14)));
  expect(run).toMatchObject({ reason: 'converged', x: [expect.closeTo(1, 11), expect.closeTo(2, 11)] });
});

test('halves a step until it is in the domain', () => {
  expect(solve(([x]) => x < 0.3).points[1]).toEqual(firstStep.map((entry) => expect.closeTo(entry / 4, 14)));
});

test('says that it stalled where the domain ends before the minimum', () => {
  expect(solve(([x]) => x < 0.3).reason).toBe('stalled');
});

test('backtracks where the full step would diverge', () => {
  const evaluate = ([x], values, jacobian) => {
    values[0] = Math.atan(x);
    jacobian[0] = 1 / (1 + x * x);
  };
  const run = minimize({ form: 'least-squares', dimension: 1, size: 1, evaluate }, [10], gaussNewton);
  expect(run).toMatchObject({ reason: 'converged', x: [expect.closeTo(0, 11)] });
});
