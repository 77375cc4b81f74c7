import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createRandom, dot, createMinimaxProgram } from '../src/index.js';

/** Entries of a Jacobian, by row and column. */
const kinds = {
  general: (random) => 2 * random() - 1,
  'tied and repeated': (random) => Math.floor(3 * random()) - 1,
  'nearly dependent': (_, i, j) => (i % 2 ? -1 : 1) * Math.exp(-(1 + j) * 0.01 * (i >> 1)),
};

/** For a convex programme these conditions are proof of the optimum. */
function expectOptimal(program, values, jacobian, hessian, limits) {
  const { step, active, multipliers, level } = program;
  const n = step.length;
  const row = (matrix, i) => matrix.subarray(i * n, (i + 1) * n);
  const linearized = values.map((value, i) => value + dot(row(jacobian, i), step));
  expect(Math.abs(Math.max(...linearized) - level)).toBeLessThan(1e-8);
  expect(step.every((entry, j) => Math.abs(entry) <= limits[j] * (1 + 1e-8))).toBe(true);
  const gradient = step.map((_, j) => dot(row(hessian, j), step));
  let sum = 0;
  active.forEach((constraint, k) => {
    expect(multipliers[k]).toBeGreaterThan(-1e-7);
    if (constraint < 0) {
      const [j, sign] = [~constraint >> 1, ~constraint & 1 ? -1 : 1];
      expect(sign * step[j]).toBeCloseTo(limits[j], 7);
      gradient[j] += sign * multipliers[k];
    } else {
      expect(linearized[constraint]).toBeCloseTo(level, 7);
      row(jacobian, constraint).forEach((entry, j) => (gradient[j] += multipliers[k] * entry));
      sum += multipliers[k];
    }
  });
  expect(sum).toBeCloseTo(1, 9);
  expect(Math.max(...gradient.map(Math.abs))).toBeLessThan(1e-7);
}

test.each(Object.keys(kinds))('meets the optimality conditions on %s rows, cold and warm', (kind) => {
  const sizes = [fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1, max: 120 }), fc.nat()] as const;
  const property = fc.property(...sizes, (n, size, seed) => {
    const random = createRandom(seed);
    const program = createMinimaxProgram(n);
    for (const curvature of [1, 1e-4, 1e-10, 10]) {
      const values = Float64Array.from({ length: size }, () =>
        kind === 'general' ? random() : Math.floor(2 * random()),
      );
      const jacobian = Float64Array.from({ length: size * n }, (_, k) => kinds[kind](random, Math.floor(k / n), k % n));
      const hessian = Float64Array.from(
        { length: n * n },
        (_, k) => curvature * 0.8 ** Math.abs(Math.floor(k / n) - (k % n)),
      );
      const limits = Float64Array.from({ length: n }, () => 10 ** (1 - 3 * random()));
      program.load(values, jacobian);
      expect(program.solve(hessian, limits)).toBe(true);
      expectOptimal(program, values, jacobian, hessian, limits);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('finds the nearest point of a convex hull', () => {
  const program = createMinimaxProgram(2);
  program.load(new Float64Array(3), Float64Array.of(5, 5, 2, 0, 0, 2));
  program.solve(Float64Array.of(1, 0, 0, 1), Float64Array.of(Infinity, Infinity));
  expect([...program.step]).toEqual([expect.closeTo(-1, 14), expect.closeTo(-1, 14)]);
});

test('refuses an indefinite Hessian', () => {
  const program = createMinimaxProgram(2);
  program.load(Float64Array.of(0), Float64Array.of(1, 1));
  expect(program.solve(Float64Array.of(1, 2, 2, 1), Float64Array.of(1, 1))).toBe(false);
});
