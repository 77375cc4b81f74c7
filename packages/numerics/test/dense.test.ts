import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import * as numerics from '../src/index.js';

const { createExponential, createRandom, createTriangularizer, foldRow, solveInPlace } = numerics;
const seeded = { seed: 1, numRuns: 60 };
const draw = (random, count) => Float64Array.from({ length: count }, () => 2 * random() - 1);
const matrix = (entries, columns) => Matrix.from1DArray(entries.length / columns, columns, [...entries]);
const gram = (a) => a.transpose().mmul(a);
const distance = (a, b) => Matrix.sub(a, b).abs().max();
const forSizes = (max, check) =>
  fc.assert(
    fc.property(fc.integer({ min: 1, max }), fc.nat(), (n, seed) => check(n, createRandom(seed))),
    seeded,
  );

test('products agree with ml-matrix', () => {
  forSizes(40, (n, random) => {
    const [a, b, out] = [0, 1, 2].map(() => draw(random, n * n));
    numerics.multiplySquare(a, b, n, out);
    expect(distance(matrix(out, n), matrix(a, n).mmul(matrix(b, n)))).toBeLessThan(1e-13);
  });
});

test('a solution satisfies its equations, and a singular matrix is refused', () => {
  forSizes(12, (n, random) => {
    const [a, b] = [draw(random, n * n), draw(random, 2 * n)];
    const x = b.slice();
    expect(solveInPlace(a.slice(), x, n, 2)).toBe(true);
    expect(distance(matrix(a, n).mmul(matrix(x, 2)), matrix(b, 2))).toBeLessThan(1e-13 * (1 + numerics.norm(x)));
  });
  expect(solveInPlace(Float64Array.of(1, 2, 2, 4), Float64Array.of(1, 1), 2)).toBe(false);
});

describe('triangular factors', () => {
  test('keep the inner products of the columns, for any number of rows', () => {
    forSizes(200, (rows, random) => {
      const n = 1 + Math.floor(6 * random());
      const [a, b, r] = [draw(random, rows * n), draw(random, rows), draw(random, (n + 1) ** 2)];
      createTriangularizer(n)(a, b, rows, r);
      const whole = matrix(a, n).addColumn(n, [...b]);
      expect(distance(gram(matrix(r, n + 1)), gram(whole))).toBeLessThan(1e-12);
    });
  });

  test('do not square the condition number', () => {
    const r = new Float64Array(9);
    // Läuchli's matrix, whose normal equations are singular in double precision. The solution is (1, 2).
    createTriangularizer(2)(Float64Array.of(1, 1, 1e-9, 0, 0, 1e-9), Float64Array.of(3, 1e-9, 2e-9), 3, r);
    const x = Float64Array.of(r[2], r[5]);
    numerics.solveUpper(r, 3, x);
    expect(x[0]).toBeCloseTo(1, 6);
    expect(x[1]).toBeCloseTo(2, 6);
  });

  test('take a row at a time, and solve the normal equations', () => {
    forSizes(8, (n, random) => {
      const a = draw(random, 3 * n * n);
      const r = new Float64Array(n * n);
      for (let i = 0; i < 3 * n; i++) foldRow(r, a.slice(i * n, (i + 1) * n));
      const b = draw(random, n);
      const x = b.slice();
      numerics.solveUpperTransposed(r, n, x);
      numerics.solveUpper(r, n, x);
      expect(distance(gram(matrix(a, n)).mmul(matrix(x, 1)), matrix(b, 1))).toBeLessThan(1e-12);
    });
  });

  test.each([1e-200, 1e200])('take rows of size %d', (size) => {
    const r = Float64Array.of(3 * size);
    foldRow(r, Float64Array.of(4 * size));
    expect(r[0] / size).toBeCloseTo(5, 14);
  });
});

describe('the exponential', () => {
  const out = new Float64Array(4);

  test.each([0, 1e-9, 0.3, 50])('of a rotation through %d is its sine and cosine', (t) => {
    createExponential(2)(Float64Array.of(0, 1, -1, 0), t, out);
    [Math.cos(t) - 1, Math.sin(t), -Math.sin(t), Math.cos(t) - 1].forEach((v, k) => expect(out[k]).toBeCloseTo(v, 13));
  });

  test('keeps the slow mode of a stiff matrix', () => {
    createExponential(2)(Float64Array.of(-1e9, 0, 0, -1e-9), 1, out);
    expect(out[0]).toBeCloseTo(-1, 14);
    expect(out[3] / Math.expm1(-1e-9)).toBeCloseTo(1, 13);
  });

  test('of a non-finite matrix is NaN', () => {
    createExponential(2)(Float64Array.of(Infinity, 0, 0, 1), 1, out);
    expect([...out]).toEqual([NaN, NaN, NaN, NaN]);
  });
});

test('grids hit both ends exactly', () => {
  expect([...numerics.linearSpace(0.1, 0.7, 3)]).toEqual([0.1, expect.closeTo(0.4, 15), 0.7]);
  expect([...numerics.logSpace(1e-3, 10, 3)]).toEqual([1e-3, expect.closeTo(0.1, 15), 10]);
  expect([...numerics.linearSpace(2, 3, 1)]).toEqual([2]);
});

test('random numbers repeat with their seed, and have the moments of a uniform law', () => {
  const numbers = draw(createRandom(7), 20_000);
  expect(draw(createRandom(7), 5)).toEqual(numbers.slice(0, 5));
  expect(Math.abs(numbers.reduce((a, b) => a + b) / 20_000)).toBeLessThan(0.02);
  expect(numerics.dot(numbers, numbers) / 20_000).toBeCloseTo(1 / 3, 2);
});

test('the arrays of a workspace do not overlap', () => {
  const [a, b, c] = numerics.workspace(2, 0, 3);
  a.fill(1);
  expect([[...a], [...b], [...c]]).toEqual([[1, 1], [], [0, 0, 0]]);
});
