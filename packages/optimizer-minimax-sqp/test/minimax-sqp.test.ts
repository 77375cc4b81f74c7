import { checkOptimizer } from '@loworder/conformance';
import { minimize } from '@loworder/core';
import { createRandom } from '@loworder/numerics';
import { describe, expect, test } from 'vitest';
import { minimaxSqp } from '../src/index.js';

const list = (count, entry) => Array.from({ length: count }, (_, i) => entry(i));
const bothSigns = (rows) => [...rows, ...rows.map((row) => row.map((entry) => -entry))];

/** `rows` returns each function followed by its derivatives. */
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
  const objective = { form: 'minimax' as const, dimension: n, size: rows(start).length, inDomain, evaluate };
  return { ...minimize(objective, start, minimaxSqp, { options }), points };
}

/** Σ aⱼ·xⱼ² + bⱼ·xⱼ + c. */
const quadratic = (x, a, b, c) => [
  a.reduce((sum, aj, j) => sum + (aj * x[j] + b[j]) * x[j], c),
  ...a.map((aj, j) => 2 * aj * x[j] + b[j]),
];

const charalambousBandler = ([x, y]) => [
  [x * x + y ** 4, 2 * x, 4 * y ** 3],
  [(2 - x) ** 2 + (2 - y) ** 2, 2 * x - 4, 2 * y - 4],
  [2 * Math.exp(y - x), -2 * Math.exp(y - x), 2 * Math.exp(y - x)],
];

function rosenSuzuki(x) {
  const cost = quadratic(x, [1, 1, 2, 1], [-5, -5, -21, 7], 0);
  const constraints = [
    quadratic(x, [1, 1, 1, 1], [1, -1, 1, -1], -8),
    quadratic(x, [1, 2, 1, 2], [-1, 0, 0, -1], -10),
    quadratic(x, [2, 1, 1, 0], [2, -1, 0, -1], -5),
  ];
  return [cost, ...constraints.map((row) => row.map((entry, k) => cost[k] + 10 * entry))];
}

const madsen = ([x, y]) =>
  bothSigns([
    [x * x + y * y + x * y, 2 * x + y, 2 * y + x],
    [Math.sin(x), Math.cos(x), 0],
    [Math.cos(y), 0, -Math.sin(y)],
  ]);
const ridge = ([x, y]) =>
  bothSigns([
    [100 * (y - x * x), -200 * x, 100],
    [1 - x, -1, 0],
  ]);
const rational = ([a, b, c, d, e]) =>
  bothSigns(
    list(21, (i) => {
      const t = i / 10 - 1;
      const below = 1 + t * (c + t * (d + t * e));
      const value = (a + b * t) / below;
      return [value - Math.exp(t), 1 / below, t / below, ...[1, 2, 3].map((k) => (-value * t ** k) / below)];
    }),
  );

describe.each(['jacobian', 'none'])('with scaling %s', (scaling) => {
  test('conforms', () => {
    expect(checkOptimizer(minimaxSqp, { options: { scaling } }).failures).toEqual([]);
  });

  // The optima are those published with these standard problems.
  test.each([
    ['two active functions in two variables', charalambousBandler, [2, 2], 1.9522245],
    ['a negative cost, from the origin', rosenSuzuki, [0, 0, 0, 0], -44],
    ["Madsen's problem", madsen, [3, 1], 0.6164324],
    ['a steep curved ridge', ridge, [-1.2, 1], 0],
    ['a rational approximation of exp', rational, [0.5, 0, 0, 0, 0], 1.2237125e-4],
    ['every function three times', (x) => [0, 1, 2].flatMap(() => rosenSuzuki(x)), [0, 0, 0, 0], -44],
    ['a variable that does nothing', (x) => madsen(x).map((row) => [...row, 0]), [3, 1, 7], 0.6164324],
    ['one smooth function', (x) => [quadratic(x, [1, 100], [-2, 0], 3)], [5, 5], 2],
  ])('solves %s in few evaluations', (_, rows, start, optimum) => {
    const run = solve(rows, start, { scaling });
    expect(run.reason).toBe('converged');
    expect(Math.abs(run.cost - optimum)).toBeLessThanOrEqual(1e-7 * Math.abs(optimum) + 1e-12);
    expect(run.evaluations).toBeLessThan(40);
  });

  test('says that it stalled where the domain ends before the minimum', () => {
    const run = solve(
      ([x]) => [
        [x + 1, 1],
        [-x - 3, -1],
      ],
      [3],
      { scaling, inDomain: ([x]) => x > 0 },
    );
    expect(run).toMatchObject({ reason: 'stalled', cost: expect.closeTo(1, 9) });
  });

  test('claims no minimum where there is none', () => {
    expect(
      solve(
        ([x]) => [
          [x, 1],
          [2 * x, 2],
        ],
        [1],
        { scaling },
      ).reason,
    ).not.toBe('converged');
  });

  test("reaches Chebyshev's bound with 40 variables and 4,002 functions", () => {
    const [n, size] = [40, 2001];
    // T₄₀ is the error of least height among those with its leading term, and the grid holds all its peaks.
    const basis = list(size, (i) => list(n + 1, (k) => Math.cos((k * Math.PI * i) / (size - 1))));
    const rows = (x) => bothSigns(basis.map((b) => [x.reduce((sum, c, k) => sum + c * b[k], b[n]), ...b.slice(0, n)]));
    const run = solve(rows, list(n, createRandom(1)), { scaling });
    expect(run).toMatchObject({ reason: 'converged', cost: expect.closeTo(1, 10) });
    expect(run.evaluations).toBeLessThan(15);
  });

  test.each([1, 2, 3, 4, 5, 6])('finds the planted optimum of random convex problem %d', (seed) => {
    const random = createRandom(seed);
    const [n, level] = [6 * seed + 4, 2 + Math.floor(6 * seed * random())];
    // The first `level` functions are −1 at the origin and their gradients sum to zero, so the origin is the optimum.
    const slopes = list(300, () => list(n, () => 2 * random() - 1));
    slopes[0] = list(n, (j) => -slopes.slice(1, level).reduce((sum, row) => sum + row[j], 0));
    const terms = slopes.map((b, i) => [list(n, (j) => random() * 0.8 ** j), b, i < level ? -1 : -1 - random()]);
    const run = solve(
      (x) => terms.map(([a, b, c]) => quadratic(x, a, b, c)),
      list(n, () => 4 * random()),
      { scaling },
    );
    expect(run).toMatchObject({ reason: 'converged', cost: expect.closeTo(-1, 8) });
    expect(run.evaluations).toBeLessThan(200);
  });
});

test.each([
  [1e-9, 1e6, 1],
  [1e8, 1, 1e-20],
  [1e-6, 1e-6, 1e20],
])('does not mind variables in units of %d and %d, and a cost in %d', (u, v, unit) => {
  const rows = ([x, y]) =>
    charalambousBandler([x / u, y / v]).map(([f, a, b]) => [f * unit, (a * unit) / u, (b * unit) / v]);
  const run = solve(rows, [2 * u, 2 * v]);
  expect(run.reason).toBe('converged');
  expect(run.cost / unit).toBeCloseTo(1.9522245, 7);
  expect(run.evaluations).toBeLessThan(30);
});

test('keeps the first step within the radius', () => {
  const { points } = solve(madsen, [3, 1], { scaling: 'none', radius: 0.01 });
  expect(points[1]).toEqual([expect.closeTo(2.99, 9), expect.closeTo(0.99, 9)]);
});

test('a loose tolerance saves evaluations and costs about that share', () => {
  const loose = solve(rosenSuzuki, [0, 0, 0, 0], { tolerance: 1e-3 });
  expect(loose.evaluations).toBeLessThan(solve(rosenSuzuki, [0, 0, 0, 0]).evaluations);
  expect(loose.cost).toBeLessThan(-44 * 0.998);
});
