import { createRandom } from '@loworder/numerics';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { choose, constant, curveModel, evaluate, lag, record, solve } from './models.js';

const pth = (p, more = {}) => ({ name: 'least-pth', p, ...more });
const choices = [
  'least-squares',
  'integral-squares',
  'least-absolute',
  'minimax',
  'perpendicular',
  ...[1, 1.3, 2, 3, 50].flatMap((p) => [pth(p), pth(p, { continuation: false })]),
  pth(6, { extremaOnly: true }),
].map((choice) => [choice]);

/** An objective of any form as values and their Jacobian. */
function asVector(objective) {
  if (objective.form !== 'smooth') return objective;
  return { size: 1, evaluate: (x, values, gradient) => (values[0] = objective.evaluate(x, gradient)) };
}

test.each([
  ['least-squares', 2 * 9 + 16 + 0.25],
  ['least-absolute', 6 + 4 + 0.5],
  ['minimax', 6],
  [pth(3), Math.cbrt(216 + 64 + 0.125)],
  [pth(3, { extremaOnly: true }), Math.cbrt(216 + 64)],
  [pth(1e12), 6],
])('the cost of %j is its formula', (choice, expected) => {
  const { criterion, options } = choose(choice);
  const samples = { weights: Float64Array.of(2, 1, 1, 0), scale: 7 };
  expect(criterion.cost(Float64Array.of(3, -4, -0.5, 100), samples, options)).toBeCloseTo(expected, 12);
});

describe.each(choices)('%j', (choice) => {
  const { criterion, options } = choose(choice);

  test('has the derivatives that finite differences give', () => {
    const property = fc.property(fc.nat(), (seed) => {
      const random = createRandom(seed);
      const model = {
        ...record(seed, 15),
        scale: 3,
        weights: Float64Array.from({ length: 15 }, (_, i) => (i === 4 ? 0 : 0.5 + random())),
      };
      const x = Float64Array.of(0.2 + 0.2 * random(), 0.8 + 0.4 * random(), 0.5 + random());
      const offers = criterion.stages(model, x, options).next().value;
      for (const functions of offers.map(asVector)) {
        const { jacobian } = evaluate(functions, x);
        for (let j = 0; j < 3; j++) {
          const [above, below] = [1e-8, -1e-8].map((h) => evaluate(functions, x.with(j, x[j] + h)).values);
          const misses = above.map((value, i) => Math.abs((value - below[i]) / 2e-8 - jacobian[3 * i + j]));
          expect(Math.max(...misses)).toBeLessThan(1e-6 * Math.max(1, ...jacobian.map(Math.abs)));
        }
      }
    });
    fc.assert(property, { seed: 1, numRuns: 25 });
  });

  test('offers the forms that it declares, with the domain test', () => {
    const model = { ...record(1, 15), inDomain: () => true };
    const offers = criterion.stages(model, Float64Array.of(0, 1, 1), options).next().value;
    expect(offers.map(({ form }) => form)).toEqual(criterion.forms(options));
    expect(offers.map(({ inDomain }) => inDomain)).toEqual(offers.map(() => model.inDomain));
  });

  test('gives no finite cost to errors that are not finite', () => {
    for (const bad of [NaN, Infinity]) {
      expect(Number.isFinite(criterion.cost(Float64Array.of(1, bad, 2), constant([0, 1, 2]), options))).toBe(false);
    }
  });
});

describe.each(
  ['least-squares', 'least-absolute', 'minimax', 'perpendicular', pth(1.3), pth(1000), pth(1e12)].map((choice) => [
    choice,
  ]),
)('the optimum of %j', (choice) => {
  const { time, reference } = record(3, 60).curve;

  test.each([
    [0, 1.2, 0.7],
    [0.5, 2, 1.5],
  ])('is exact where the model is, from (%d, %d, %d)', (...start) => {
    const run = solve(
      curveModel(
        3,
        time,
        time.map((t) => lag([0.5, 2, 1.5], t)[0] * (1 + (start[0] ? 0 : 1e-16 * t))),
        lag,
      ),
      start,
      choice,
    );
    expect(run).toMatchObject({ reason: 'converged', x: [0.5, 2, 1.5].map((value) => expect.closeTo(value, 11)) });
  });

  test.each([
    [1e-6, 1e9],
    [3600, 1e-9],
  ])('is the same with time in units of %d and output in %d', (second, unit) => {
    const model = {
      ...curveModel(
        3,
        time.map((t) => t * second),
        reference.map((y) => y * unit),
        lag,
      ),
      scale: unit,
    };
    const { x } = solve(model, [0.2 * unit, unit, 1 / second], choice);
    const plain = solve(record(3, 60), [0.2, 1, 1], choice);
    expect([x[0] / unit, x[1] / unit, x[2] * second]).toEqual(plain.x.map((value) => expect.closeTo(value, 5)));
  });
});

test.each([
  ['least-squares', (1 + 2 + 3 * 4 + 11) / 6],
  ['least-absolute', 4],
  ['minimax', (3 * 4 + 11) / 4],
  [pth(1e12), (3 * 4 + 11) / 4],
])('the best constant under %j is the weighted mean, median or midrange', (choice, expected) => {
  const model = { ...constant([1, 2, 4, 11, 1000]), weights: Float64Array.of(1, 1, 3, 1, 0) };
  expect(solve(model, [0], choice).x[0]).toBeCloseTo(expected, 5);
});
