import { describe, expect, test } from 'vitest';
import { certifyMinimax, minimax } from '../src/index.js';
import { aircraft, constant, curveModel, lag, record, solve } from './models.js';

/**
 * Tables 1 to 3 of Bandler, Markettos and Srinivasan (1973): each start, and the least count printed for a run that
 * reached the optimum. The optima and the active times were recomputed with SciPy.
 */
// prettier-ignore
const tables = [
  { cost: 3.765273e-3, times: [0.24, 0.88, 2.16], runs: [[[3, 2], 36], [[1, 1], 78], [[1, 4], 96], [[4, 1], 41]] },
  { cost: 2.495038e-3, times: [0.24, 0.88, 0.96, 4], runs: [
    [[2.5, 2, -2], 149], [[1, 1, -1], 104], [[4, 3, 0.01], 97], [[3.5, 1.5, -1], 151], [[5, 1, -1], 193], [[5, 1, 3], 119],
  ] },
  { cost: 1.020613e-3, times: [0.08, 0.24, 0.72, 1.84, 3.76, 8], runs: [
    [[3, 3, 1.5, 0.5, -0.1], 530], [[1.5, 3, 2.5, 1, 0.1], 768], [[4, 3, 0.1, 0.5, -0.03], 108],
    [[3, 5, 0.2, 0.3, -0.1], 248], [[5, 4, 0.5, 1, -0.5], 484],
  ] },
];

describe.each(tables)('the aircraft optimum $cost', ({ cost, times, runs }) => {
  test.each(runs)('is reached from %j in under a third of %d evaluations, and certified', (start, printed) => {
    const run = solve(aircraft(start.length), start, 'minimax');
    expect(run).toMatchObject({ reason: 'converged', cost: expect.closeTo(cost, 9) });
    expect(run.evaluations).toBeLessThan(printed / 3);
    const { active, residual } = run.certify();
    expect(active.map(({ index }) => (8 * index) / 100)).toEqual(times);
    expect(residual).toBeLessThan(1e-9);
  });
});

describe('the certificate', () => {
  test('has the multipliers that the paper prints', () => {
    const { active } = solve(aircraft(2), [3, 2], 'minimax').certify();
    expect(active.map(({ multiplier }) => multiplier)).toEqual(
      [0.75047, 0.16519, 0.084342].map((u) => expect.closeTo(u, 3)),
    );
  });

  test('gives signed errors without their weights or scale', () => {
    const model = { ...constant([0, 4]), weights: Float64Array.of(3, 1), scale: 8 };
    expect(minimax.certify(model, Float64Array.of(1), {}).active).toEqual([
      { index: 0, error: expect.closeTo(1, 14), multiplier: expect.closeTo(0.25, 14) },
      { index: 1, error: expect.closeTo(-3, 14), multiplier: expect.closeTo(0.75, 14) },
    ]);
  });

  test('fails at the least-squares optimum', () => {
    const { x } = solve(aircraft(2), [3, 2], 'least-squares');
    expect(minimax.certify(aircraft(2), Float64Array.from(x), {}).residual).toBeGreaterThan(0.5);
  });

  test('holds for an exact fit', () => {
    const { time } = record(1, 50).curve;
    const model = curveModel(
      3,
      time,
      time.map((t) => lag([0.5, 2, 1.5], t)[0] * (1 + 1e-16 * t)),
      lag,
    );
    expect(solve(model, [0, 1, 1], 'minimax').certify().residual).toBeLessThan(1e-9);
  });
});

describe('certifyMinimax', () => {
  /** (x/unit − 1)² + 1 ± y, which is least at (unit, 0). */
  const valley = (unit) => ({
    dimension: 2,
    size: 2,
    evaluate([x, y], values, jacobian) {
      const offset = x / unit - 1;
      values.set([offset ** 2 + 1 + y, offset ** 2 + 1 - y]);
      jacobian.set([(2 * offset) / unit, 1, (2 * offset) / unit, -1]);
    },
  });

  test.each([1e-9, 1, 1e9])('sees a way down along a variable in units of %d', (unit) => {
    expect(certifyMinimax(valley(unit), [2 * unit, 0]).residual).toBeGreaterThan(0.5);
    expect(certifyMinimax(valley(unit), [unit, 0]).residual).toBeLessThan(1e-12);
  });

  test.each([1, 1e9])('accepts a smooth minimum known to eight digits, in units of %d', (unit) => {
    expect(certifyMinimax(valley(unit), [unit * (1 + 1e-8), 0]).residual).toBeLessThan(1e-6);
  });

  test('counts functions as level within the tolerance', () => {
    expect(certifyMinimax(valley(1), [1, 0.001]).active).toHaveLength(1);
    expect(certifyMinimax(valley(1), [1, 0.001], 0.01).active).toHaveLength(2);
  });

  test('refuses what it cannot test', () => {
    expect(() => certifyMinimax(valley(1), [1])).toThrow(/Give 2 numbers/);
    expect(() => certifyMinimax({ ...valley(1), inDomain: () => false }, [1, 0])).toThrow(/domain/);
    expect(() => certifyMinimax(valley(1), [NaN, 0])).toThrow(/not finite/);
    expect(() => certifyMinimax(valley(1), [1, 0], -1)).toThrow(/no tolerance/);
  });
});
