import { createRandom, linearSpace } from '@loworder/numerics';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { perpendicular } from '../src/index.js';
import { curveModel, evaluate, lag, record, solve } from './models.js';

const cost = (errors, time, reference, axisScale = 0, weights = undefined) =>
  perpendicular.cost(errors, { curve: { time, reference }, weights }, { axisScale });

/** The distance from a point to a curve, by trying every segment. */
function exhaustive(px, py, xs, ys) {
  const distances = xs.map((x, i) => {
    const [dx, dy] = [(xs[i + 1] ?? x) - x, (ys[i + 1] ?? ys[i]) - ys[i]];
    const t = Math.min(1, Math.max(0, ((px - x) * dx + (py - ys[i]) * dy) / (dx * dx + dy * dy) || 0));
    return Math.hypot(x + t * dx - px, ys[i] + t * dy - py);
  });
  return Math.min(...distances);
}

test('agrees with an exhaustive search on rough curves with uneven and repeated times', () => {
  const property = fc.property(fc.integer({ min: 1, max: 70 }), fc.nat(), (size, seed) => {
    const random = createRandom(seed);
    const axisScale = 10 ** (3 * random() - 3);
    let now = 1.7e9;
    const time = new Float64Array(size).map(() => (now += Math.floor(3 * random())));
    const [reference, errors, weights] = [0.5, 0.5, 0].map((centre) => time.map(() => random() - centre));
    const [xs, response] = [time.map((t) => (t - time[0]) * axisScale), reference.map((y, i) => y + errors[i])];
    const expected = Math.max(
      ...xs.map(
        (x, i) =>
          weights[i] * Math.max(exhaustive(x, response[i], xs, reference), exhaustive(x, reference[i], xs, response)),
      ),
    );
    expect(cost(errors, time, reference, axisScale, weights)).toBeCloseTo(expected, 12);
    const model = { dimension: 0, size, weights, curve: { time, reference }, evaluate: (_, out) => out.set(errors) };
    const [objective] = perpendicular.stages(model, new Float64Array(0), { axisScale }).next().value;
    expect(Math.max(...evaluate(objective, []).values)).toBeCloseTo(expected, 12);
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test.each([
  [0, 1 / Math.SQRT2],
  [4, 4 / 5],
])('a ramp of slope 3 with axis scale %d is nearer than its offset by %d', (axisScale, cosine) => {
  const time = linearSpace(0, 10, 11);
  const errors = time.map((t) => (t >= 3 && t <= 7 ? 0.1 : 0));
  expect(
    cost(
      errors,
      time,
      time.map((t) => 3 * t),
      axisScale,
    ),
  ).toBeCloseTo(0.1 * cosine, 2);
});

test('sees a peak that the model misses, although the model is near the reference everywhere', () => {
  const time = linearSpace(0, 1, 101);
  const peak = time.map((_, i) => Number(i === 50));
  expect(
    cost(
      peak.map((y) => -y),
      time,
      peak,
    ),
  ).toBeCloseTo(1, 12);
});

test('is the largest error where time is drawn very long', () => {
  const model = record(2, 60);
  const stretched = solve(model, [0, 1, 1], { name: 'perpendicular', axisScale: 1e6 });
  expect(stretched.cost).toBeCloseTo(solve(model, [0, 1, 1], 'minimax').cost, 9);
});

test('has a certified optimum, below the largest error and below every point nearby', () => {
  const time = linearSpace(0, 6, 80);
  const reference = time.map((t) => 1 - (1 + 2 * t) * Math.exp(-2 * t));
  const model = curveModel(3, time, reference, lag);
  const run = solve(model, [0, 1, 1], 'perpendicular');
  expect(run.cost).toBeLessThan(solve(model, [0, 1, 1], 'minimax').cost);
  const { active, residual } = run.certify();
  expect(residual).toBeLessThan(1e-6);
  expect(active.reduce((sum, { multiplier }) => sum + multiplier, 0)).toBeCloseTo(1, 12);
  for (const { error } of active) expect(Math.abs(error)).toBeCloseTo(run.cost, 9);
  const random = createRandom(1);
  for (let k = 0; k < 100; k++) {
    const nearby = run.x.map((entry) => entry + 1e-3 * (random() - 0.5));
    expect(cost(evaluate(model, nearby).values, time, reference)).toBeGreaterThan(run.cost);
  }
});

test('needs a curve', () => {
  expect(() => perpendicular.cost(Float64Array.of(1), {}, { axisScale: 0 })).toThrow(/Use minimax/);
});
