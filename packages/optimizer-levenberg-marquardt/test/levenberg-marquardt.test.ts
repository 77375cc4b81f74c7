import { checkOptimizer } from '@loworder/conformance';
import { minimize } from '@loworder/core';
import { expect, test } from 'vitest';
import { levenbergMarquardt } from '../src/index.js';

/** `rows` returns each residual followed by its derivatives. */
function solve(rows, start, { inDomain = undefined, ...options } = {}) {
  const n = start.length;
  const points = [];
  const evaluate = (x, values, jacobian) => {
    points.push([...x]);
    rows(x).forEach(([value, ...slopes], i) => {
      values[i] = value;
      jacobian.set(slopes, i * n);
    });
  };
  const objective = { form: 'least-squares' as const, dimension: n, size: rows(start).length, inDomain, evaluate };
  return { ...minimize(objective, start, levenbergMarquardt, { options }), points };
}

const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));
const rosenbrock = ([x, y]) => [
  [10 * (y - x * x), -20 * x, 10],
  [1 - x, -1, 0],
];
const growth = ([a]) => [1, 2, 3].map((t) => [Math.exp(a * t) - [2, 4, 3][t - 1], t * Math.exp(a * t)]);

test.each(['jacobian', 'none'])('conforms with scaling %s', (scaling) => {
  expect(checkOptimizer(levenbergMarquardt, { options: { scaling } }).failures).toEqual([]);
});

test('drives zero residuals to rounding level', () => {
  const run = solve(rosenbrock, [-1.2, 1]);
  expect(run).toMatchObject({ reason: 'converged', x: near([1, 1], 14) });
  expect(run.evaluations).toBeLessThan(30);
});

test("converges on Powell's function, whose Jacobian is singular at the solution", () => {
  const powell = ([a, b, c, d]) => [
    [a + 10 * b, 1, 10, 0, 0],
    [c - d, 0, 0, 1, -1],
    [(b - 2 * c) ** 2, 0, 2 * (b - 2 * c), -4 * (b - 2 * c), 0],
    [(a - d) ** 2, 2 * (a - d), 0, 0, -2 * (a - d)],
  ];
  expect(solve(powell, [3, -1, 0, 1])).toMatchObject({ reason: 'converged', x: near([0, 0, 0, 0], 12) });
});

test("converges at Freudenstein and Roth's local minimum, where Gauss–Newton still promises zero", () => {
  const rows = ([x, y]) => [
    [x - 13 + ((5 - y) * y - 2) * y, 1, 10 * y - 3 * y * y - 2],
    [x - 29 + ((y + 1) * y - 14) * y, 1, 3 * y * y + 2 * y - 14],
  ];
  expect(solve(rows, [0.5, -2])).toMatchObject({ reason: 'converged', cost: expect.closeTo(48.98425368, 7) });
});

test.each(['jacobian', 'none'])('does not wander along dependent or zero columns with scaling %s', (scaling) => {
  const rows = ([a, , b]) => [1, 2, 3].map((t) => [((a + b) * t) / 7 - 1, t / 7, 0, t / 7]);
  expect(solve(rows, [1, 5, -1], { scaling })).toMatchObject({ reason: 'converged', x: near([2.5, 5, 0.5], 7) });
});

test('finds the nearest solution where residuals are fewer than variables', () => {
  const run = solve(([a, b, c]) => [[a + 2 * b + 2 * c - 9, 1, 2, 2]], [0, 0, 0], { scaling: 'none' });
  expect(run).toMatchObject({ reason: 'converged', x: near([1, 2, 2], 9) });
});

test('takes the same steps in any units', () => {
  const rows = ([u, v]) => rosenbrock([u * 2 ** 40, v * 2 ** -40]).map(([r, a, b]) => [r, a * 2 ** 40, b * 2 ** -40]);
  const { points } = solve(rows, [-1.2 * 2 ** -40, 2 ** 40]);
  expect(points.map(([u, v]) => [u * 2 ** 40, v * 2 ** -40])).toEqual(solve(rosenbrock, [-1.2, 1]).points);
});

test('keeps the first step within the radius, however faint a column is', () => {
  const { points, x } = solve(([a]) => [[Math.tanh(a) - 0.5, Math.cosh(a) ** -2]], [12], {
    scaling: 'none',
    radius: 2,
  });
  expect(Math.abs(points[1][0] - 12)).toBeLessThanOrEqual(2.2);
  expect(x[0]).toBeCloseTo(Math.atanh(0.5), 12);
});

test.each([1e-30, 1e-12, 1, 1e12])('reaches a distant solution from a start of %d', (start) => {
  expect(
    solve(
      ([a]) => [
        [a - 1e6, 1],
        [a - 3e6, 1],
      ],
      [start],
    ).x[0] / 2e6,
  ).toBeCloseTo(1, 7);
});

test('a loose tolerance saves evaluations and costs about that share', () => {
  const [tight, loose] = [solve(growth, [0]), solve(growth, [0], { tolerance: 1e-3 })];
  expect(loose.evaluations).toBeLessThan(tight.evaluations);
  expect(loose.cost / tight.cost).toBeLessThan(1.002);
});

test('says that it stalled where the domain ends before the minimum', () => {
  const run = solve(([a]) => [[a + 1, 1]], [3], { inDomain: ([a]) => a > 0 });
  expect(run).toMatchObject({ reason: 'stalled', x: near([0], 12) });
});

test('fits a million rows', () => {
  const size = 1e6;
  const evaluate = ([a, b], values, jacobian) => {
    for (let i = 0; i < size; i++) {
      values[i] = a + (b * i) / size - (2 + (3 * i) / size);
      jacobian[2 * i] = 1;
      jacobian[2 * i + 1] = i / size;
    }
  };
  const run = minimize({ form: 'least-squares', dimension: 2, size, evaluate }, [2.5, 2.5], levenbergMarquardt);
  expect(run).toMatchObject({ reason: 'converged', x: near([2, 3], 12) });
});
