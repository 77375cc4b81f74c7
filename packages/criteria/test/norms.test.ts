import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { lacksScipy } from '../../../.config/tools.js';
import { aircraft, choose, constant, curveModel, evaluate, lag, record, solve } from './models.js';

/** Prints the least p-norm that SciPy reaches from each point, by linear programmes for p = 1 and a simplex otherwise. */
const POLISH = `
import json, sys, numpy as np
from scipy.optimize import linprog, minimize
def polish(p, t, y, x):
    t, y, x = map(np.array, (t, y, x))
    errors = lambda x: x[0] - x[1] * np.expm1(-x[2] * t) - y
    if p > 1:
        norm = lambda x: abs(errors(x)).max() * np.linalg.norm(errors(x) / abs(errors(x)).max(), p)
        return minimize(norm, x * 1.001, method='Nelder-Mead', options=dict(xatol=1e-12, fatol=1e-14, maxfev=9000)).fun
    columns = np.array([t * 0 + 1, np.expm1(-x[2] * t), t * np.exp(-x[2] * t)])
    return -linprog(-errors(x), A_eq=columns, b_eq=np.zeros(3), bounds=(-1, 1)).fun
print(json.dumps([polish(*case) for case in json.load(sys.stdin)]))`;

test.skipIf(lacksScipy())('SciPy finds no better norm on quantized records with spikes (skipped without SciPy)', () => {
  const cases = [1, 1, 1, 1, 1.05, 1.5, 4, 100, 1e4].map((p, seed) => {
    const model = record(seed, 800, { spikes: p < 2 ? 0.05 : 0, step: seed % 2 ? 0.01 : 0.1 });
    const run = solve(model, [0, 1, 2], p === 1 ? 'least-absolute' : { name: 'least-pth', p });
    return { run, input: [p, [...model.curve.time], [...model.curve.reference], run.x] };
  });
  const input = JSON.stringify(cases.map((entry) => entry.input));
  const references = JSON.parse(spawnSync('python3', ['-c', POLISH], { input, encoding: 'utf8' }).stdout);
  cases.forEach(({ run }, k) => {
    expect(run.reason).toBe('converged');
    expect(run.evaluations).toBeLessThan(150);
    expect(Math.abs(run.cost / references[k] - 1)).toBeLessThan(1e-6);
  });
});

describe('least-absolute', () => {
  const { time } = record(1, 200).curve;

  test.each([1, 1e6])('recovers a model exactly past spikes of size %d', (spike) => {
    const reference = time.map((t, i) => lag([0.5, 2, 1.5], t)[0] + (i % 17 === 5 ? spike : 0));
    const { x } = solve(curveModel(3, time, reference, lag), [0, 1, 1], 'least-absolute');
    expect(x).toEqual([0.5, 2, 1.5].map((value) => expect.closeTo(value, 6)));
  });

  test('converges where most errors are zero whatever the model', () => {
    const delayed = ([gain], t) => (t < 5 ? [0, 0] : [gain, 1]);
    const model = curveModel(
      1,
      time,
      time.map((t, i) => (t < 5 ? 0 : 3 + (i % 3) ** 2)),
      delayed,
    );
    expect(solve(model, [50], 'least-absolute')).toMatchObject({ reason: 'converged', x: [expect.closeTo(4, 6)] });
  });

  test('converges on a flat optimum', () => {
    expect(solve(constant([1, 2, 5, 9]), [-40], 'least-absolute')).toMatchObject({
      reason: 'converged',
      cost: expect.closeTo(11, 9),
    });
  });
});

describe('least-pth', () => {
  test.each([2, 3])('tends to minimax as p grows, with %d parameters', (dimension) => {
    const model = aircraft(dimension);
    const start = [1, 1, -1].slice(0, dimension);
    const limit = solve(model, start, 'minimax').cost;
    let previous = Infinity;
    for (const p of [2, 10, 100, 1e3, 1e4, 1e6, 1e9, 1e12]) {
      const run = solve(model, start, { name: 'least-pth', p });
      const largest = Math.max(...evaluate(model, run.x).values.map(Math.abs));
      expect(run.reason).toBe('converged');
      expect(run.cost).toBeLessThan(previous);
      expect(largest / limit).toBeGreaterThan(1 - 1e-11);
      expect(run.cost / limit).toBeLessThan(101 ** (1 / p));
      previous = run.cost;
    }
  });

  test('with extrema only comes as near to minimax as its four ripples allow', () => {
    const { cost } = solve(aircraft(2), [1, 1], { name: 'least-pth', p: 1000, extremaOnly: true });
    expect(cost / 3.765273e-3).toBeGreaterThan(1);
    expect(cost / 3.765273e-3).toBeLessThan(4 ** (1 / 1000));
  });

  test.each([1e-300, 1e300])('neither underflows nor overflows on errors of size %d', (size) => {
    const { criterion, options } = choose({ name: 'least-pth', p: 1e6 });
    expect(criterion.cost(Float64Array.of(size, -size, size / 2), {}, options) / size).toBeCloseTo(2 ** 1e-6, 14);
  });

  test.each([1, 1000, 1e12])('without continuation is one problem, whose value is the norm for p = %d', (p) => {
    const { criterion, options } = choose({ name: 'least-pth', p, continuation: false });
    const [model, x] = [aircraft(2), Float64Array.of(3, 2)];
    const stages = [...criterion.stages(model, x, options)];
    expect(stages).toHaveLength(1);
    expect(stages[0][0].evaluate(x, new Float64Array(2))).toBeCloseTo(
      criterion.cost(evaluate(model, x).values, {}, options),
      14,
    );
  });

  test.each([0.5, 1e13, NaN])('refuses p = %d', (p) => {
    expect(() => choose({ name: 'least-pth', p })).toThrow(/at least 1, at most 1000000000000/);
  });
});
