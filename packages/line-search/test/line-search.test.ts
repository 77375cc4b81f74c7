import { minimize } from '@loworder/core';
import fc from 'fast-check';
import { Matrix, inverse } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { backtrack, createMetric, cubicSearch, descend, isNegligible, isStationary } from '../src/index.js';

const vector = (...entries) => Float64Array.from(entries);

function line(value, slope) {
  const tried = [];
  const at = (x) => ({ x, cost: value(x[0]), gradient: vector(slope(x[0])) });
  const sample = (x) => {
    tried.push(x[0]);
    return at(x);
  };
  return { tried, sample, origin: at(vector(0)) };
}

describe('cubicSearch', () => {
  it('lands on the minimum of a parabola, however near or far', () => {
    const property = fc.property(fc.integer({ min: -600, max: 600 }), (exponent) => {
      const centre = 10 ** (exponent / 100);
      const { sample, origin } = line(
        (t) => (t - centre) ** 2,
        (t) => 2 * (t - centre),
      );
      expect(cubicSearch(sample, origin, vector(1), 0.1).x[0] / centre).toBeCloseTo(1, 8);
    });
    fc.assert(property, { seed: 1 });
  });

  it.each([1.5, 4])('needs one interpolation on a cubic, from a trial at %d', (first) => {
    const { sample, origin, tried } = line(
      (t) => t ** 3 - 3 * t,
      (t) => 3 * t * t - 3,
    );
    cubicSearch(sample, origin, vector(first), 1e-6);
    expect(tried).toEqual([first, expect.closeTo(1, 12)]);
  });

  it('comes back from a trial where the function is astronomical', () => {
    const { sample, origin } = line(
      (t) => Math.exp(t) - 2 * t,
      (t) => Math.exp(t) - 2,
    );
    expect(cubicSearch(sample, origin, vector(700), 1e-6).x[0]).toBeCloseTo(Math.LN2, 5);
  });

  it('goes most of the way to a wall', () => {
    const { sample, origin, tried } = line(
      (t) => (t < 10 ? -t : Infinity),
      () => -1,
    );
    expect(cubicSearch(sample, origin, vector(1), 0.1).x[0]).toBeGreaterThan(8);
    expect(tried.length).toBeLessThan(10);
  });

  it('tries nothing uphill', () => {
    const { sample, origin, tried } = line(
      (t) => t,
      () => 1,
    );
    expect(cubicSearch(sample, origin, vector(1), 0.1)).toBeUndefined();
    expect(tried).toEqual([]);
  });
});

describe('backtrack', () => {
  it('passes over a step that gains, but too little', () => {
    const { sample, origin, tried } = line(
      (t) => (t - 1) ** 2,
      (t) => 2 * (t - 1),
    );
    backtrack(sample, origin, vector(1.9), 0.5, 0.1);
    expect(tried).toEqual([1.9, 0.95]);
  });

  it('gives up at rounding level when the gradient is wrong', () => {
    const { sample, origin, tried } = line(
      (t) => 1 + t,
      () => -1,
    );
    expect(backtrack(sample, origin, vector(1), 0.1, 1e-4)).toBeUndefined();
    expect(tried).toHaveLength(16);
  });
});

describe('createMetric', () => {
  const [delta, gamma] = [vector(1, -2, 0.5), vector(3, -1, 2)];
  const matrixOf = (metric) =>
    new Matrix(
      Matrix.eye(3)
        .to2DArray()
        .map((e) => [...metric.times(vector(...e))]),
    );

  it.each(['updateDfp', 'updateBfgs'])('%s makes Hγ = δ', (update) => {
    const metric = createMetric(3, 0.7);
    metric[update](delta, gamma);
    expect([...metric.times(gamma)]).toEqual([...delta].map((entry) => expect.closeTo(entry, 12)));
  });

  it('has updates that are dual: BFGS of H is the inverse of DFP of its inverse, with δ and γ swapped', () => {
    const [bfgs, dfp] = [createMetric(3, 0.5), createMetric(3, 2)];
    bfgs.updateBfgs(delta, gamma);
    dfp.updateDfp(gamma, delta);
    expect(Matrix.sub(matrixOf(bfgs), inverse(matrixOf(dfp))).norm()).toBeLessThan(1e-12);
  });
});

it('isStationary tells a minimum from a kink and from a gentle slope', () => {
  const verdict = ({ sample, origin }) => isStationary(sample, origin);
  expect(
    verdict(
      line(
        (t) => 1e9 * (t + 1e-8) ** 2,
        (t) => 2e9 * (t + 1e-8),
      ),
    ),
  ).toBe(true);
  expect(
    verdict(
      line(
        (t) => Math.abs(t + 1e-8),
        (t) => Math.sign(t + 1e-8),
      ),
    ),
  ).toBe(false);
  expect(
    verdict(
      line(
        (t) => 1e-30 * t,
        () => 1e-30,
      ),
    ),
  ).toBe(false);
});

it('isNegligible judges each variable by its own size', () => {
  expect(isNegligible(vector(1e-3, 1e-15), vector(1e6, 1e-6), 1e-8)).toBe(true);
  expect(isNegligible(vector(0, 1e-9), vector(1e6, 1e-6), 1e-8)).toBe(false);
});

it('descend restarts a method that gives up after each step', () => {
  function* oneStep(sample, start, scale) {
    const next = backtrack(
      sample,
      start,
      start.gradient.map((entry) => -scale * entry),
      0.5,
      0.1,
    );
    if (next) yield next;
  }
  const iterate = (task, start) => descend(task, start, { initialStep: 1, tolerance: 1e-8 }, oneStep);
  const evaluate = ([x], gradient) => {
    gradient[0] = Math.exp(x) - 3;
    return Math.exp(x) - 3 * x;
  };
  const run = minimize({ form: 'smooth', dimension: 1, evaluate }, [5], {
    name: 'steps',
    accepts: ['smooth'],
    iterate,
  });
  expect(run).toMatchObject({ reason: 'converged', x: [expect.closeTo(Math.log(3), 6)] });
});
