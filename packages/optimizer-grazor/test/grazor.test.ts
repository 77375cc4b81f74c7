import { minimize } from '@loworder/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { directions, rank } from '../src/directions.js';
import { goldenSection } from '../src/golden-section.js';
import { grazor } from '../src/index.js';
import { solveWeights } from '../src/linear-programme.js';

const vector = (...entries) => Float64Array.from(entries);

describe('the linear programme', () => {
  it('does at least as well as every set of weights on a grid', () => {
    const entry = fc.integer({ min: -7, max: 7 }).map((tenths) => tenths / 10);
    const three = fc.array(fc.tuple(entry, entry), { minLength: 3, maxLength: 3 });
    const property = fc.property(three, (gradients) => {
      const rate = (weights) => {
        const sum = [0, 1].map((j) => gradients.reduce((total, g, l) => total + weights[l] * g[j], 0));
        return Math.min(...gradients.map((g) => g[0] * sum[0] + g[1] * sum[1]));
      };
      const weights = solveWeights(gradients.map((g) => vector(...g)));
      expect(Math.min(...weights)).toBeGreaterThanOrEqual(0);
      expect(weights[0] + weights[1] + weights[2]).toBeCloseTo(1, 12);
      let best = -Infinity;
      for (let a = 0; a <= 40; a++) {
        for (let b = 0; a + b <= 40; b++) best = Math.max(best, rate([a / 40, b / 40, 1 - (a + b) / 40]));
      }
      expect(rate(weights)).toBeGreaterThanOrEqual(best - 1e-12);
    });
    fc.assert(property, { seed: 4, numRuns: 300 });
  });

  it('is not the shortest vector in the hull, which later methods use', () => {
    expect([...solveWeights([vector(0.1, 0), vector(1, 0)])]).toEqual([0, expect.closeTo(1, 12)]);
  });

  it('gives steepest descent for one ripple, equal falls for two, and nothing once they balance', () => {
    const here = { x: vector(0, 0), cost: 3, values: vector(3, 2, 1), jacobian: vector(2, 0, 0, 1, -1, -1) };
    const found = [...directions(here, [0, 1, 2])].map(({ downhill }) => downhill && [...downhill]);
    const near = (...entries) => entries.map((entry) => expect.closeTo(entry, 12));
    expect(found).toEqual([near(-1, 0), near(-1 / Math.sqrt(5), -2 / Math.sqrt(5)), undefined]);
  });
});

it('ranks the ripples of a curve, ends included and a flat crest once, or else every function', () => {
  const values = vector(2, 1, 5, 6, 4, 3, 3.5, 3.5, 0, 1);
  expect(rank(values, true)).toEqual([3, 6, 0, 9]);
  expect(rank(values, false).slice(0, 3)).toEqual([3, 2, 4]);
});

it('narrows its bracket in the golden ratio, on a kink too', () => {
  const trials = (accuracy) => {
    let count = 0;
    const sample = (step) => ({ cost: Math.abs(step - 7.3), count: ++count });
    const best = goldenSection(sample, { step: 1, point: { cost: 6.3 } }, accuracy);
    expect(Math.abs(best.step / 7.3 - 1)).toBeLessThan(accuracy);
    return count;
  };
  expect(trials(1e-3 / ((1 + Math.sqrt(5)) / 2) ** 20) - trials(1e-3)).toBe(20);
});

it.each([true, false])('finds the Chebyshev polynomial of degree 3, with ordered = %s', (ordered) => {
  const times = Array.from({ length: 41 }, (_, i) => i / 20 - 1);
  const evaluate = ([a, b, c], values, jacobian) => {
    values.set([1, -1].flatMap((sign) => times.map((t) => sign * (t ** 3 + a * t * t + b * t + c))));
    jacobian.set([1, -1].flatMap((sign) => times.flatMap((t) => [sign * t * t, sign * t, sign])));
  };
  const run = minimize({ form: 'minimax', ordered, dimension: 3, size: 82, evaluate }, [1, 1, 1], grazor);
  expect(run).toMatchObject({ reason: 'converged', x: [0, -0.75, 0].map((entry) => expect.closeTo(entry, 6)) });
});

it('finishes where two neighbouring samples are both active, though they make one ripple', () => {
  const evaluate = ([x, y], values, jacobian) => {
    values.set([3 * x + y, -3 * x + y, -100, -y]);
    jacobian.set([3, 1, -3, 1, 0, 0, 0, -1]);
  };
  const run = minimize({ form: 'minimax', ordered: true, dimension: 2, size: 4, evaluate }, [1, 5], grazor);
  expect(run).toMatchObject({ reason: 'converged', cost: expect.closeTo(0, 8) });
});
