import { createRandom } from '@loworder/numerics';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { routhCoordinates } from '../src/model/coordinates.js';
import { ModelErrors } from '../src/model/model-errors.js';
import { Projection } from '../src/model/projection.js';
import { createMeasure, createPlan } from '../src/plan.js';
import { denominator, realPole } from '../src/search/poles.js';
import { list, record, registry } from './setting.js';

const settings = { seed: 11, numRuns: 120 };
const STEP = 1e-6;

function differences(evaluate, x) {
  return Array.from(x, (_, j) => {
    const [up, down] = [STEP, -STEP].map((h) => evaluate(x.map((value, k) => value + (k === j ? h : 0))));
    return up.map((value, i) => (value - down[i]) / (2 * STEP));
  });
}

function evaluator({ size, dimension, evaluate }) {
  return (x) => {
    const [values, jacobian] = [new Float64Array(size), new Float64Array(size * dimension)];
    evaluate(x, values, jacobian);
    return { values, jacobian };
  };
}

function expectGradient(objective, x) {
  const at = evaluator(objective);
  const { values, jacobian } = at(x);
  const cost = (point) => [at(point).values.reduce((sum, value) => sum + value * value, 0)];
  differences(cost, x).forEach(([slope], j) => {
    const exact = values.reduce((sum, value, i) => sum + 2 * value * jacobian[i * x.length + j], 0);
    expect(Math.abs(exact - slope)).toBeLessThan(1e-6 * (1 + cost(x)[0]));
  });
}

const sources = {
  step: () => ({ system: '1/(s+1)^3', time: { end: 8, samples: 30 } }),
  impulse: () => ({ system: '1/(s+1)^3', time: { end: 8, samples: 30 }, signal: 'impulse' }),
  ramp: () => ({ system: '1/(s+1)^3', time: { end: 8, samples: 30 }, signal: 'ramp' }),
  even: (seed) => ({ data: record({ num: [1], den: [1, 1] }, { samples: 60, seed }) }),
  uneven: (seed) => {
    const random = createRandom(seed);
    let now = 0;
    return {
      data: record(
        { num: [1], den: [1, 1] },
        { seed, time: list(60, () => (now += random() < 0.1 ? 0 : random() / 5)) },
      ),
    };
  },
  frequency: () => ({
    frequencyResponse: {
      frequency: list(20, (i) => 0.2 * 1.25 ** i),
      gain: list(20, (i) => 1 / (1 + i)),
      phase: list(20, (i) => -5 * i),
    },
    criterion: 'minimax',
  }),
};

const problems = fc
  .record({
    source: fc.constantFrom(...Object.keys(sources)),
    poles: fc.integer({ min: 1, max: 5 }),
    missing: fc.integer({ min: 0, max: 3 }),
    seed: fc.nat(1000),
    flags: fc.array(fc.boolean(), { minLength: 6, maxLength: 6 }),
  })
  .map(({ source, poles, missing, seed, flags: [delay, integrator, stable, fixed, slope, free] }) => {
    const zeros = Math.max(0, poles - Math.max(missing, Number(source === 'impulse')));
    const problem = sources[source](seed);
    const model = { poles, zeros, delay, integrator, stable, steadyState: fixed ? 0.7 : 'free' };
    if (slope && zeros >= poles - 1 && poles > 1) model.initialSlope = 0.3;
    if (free && problem.data) model.initialState = 'free';
    const random = createRandom(seed);
    const plan = createPlan({ ...problem, model }, registry);
    const guess = {
      den: denominator(list(plan.structure.order, () => realPole(1 + 6 * random()))),
      delay: 0.05 + 0.1 * random(),
    };
    return { plan, guess, random };
  });

describe('exact derivatives', () => {
  it('agree with finite differences for every source and structure', () => {
    fc.assert(
      fc.property(problems, ({ plan, guess, random }) => {
        const { model, errors } = createMeasure(plan, plan.structure);
        const start = new Float64Array(model.dimension);
        expect(model.encode(guess, start)).toBe(true);
        const x = start.map((value, j) => (j < model.linear ? random() - 0.5 : value));
        const at = evaluator(errors);
        const { values, jacobian } = at(x);
        const size = 1 + Math.max(...values.map(Math.abs), ...jacobian.map(Math.abs));
        differences((point) => at(point).values, x).forEach((column, j) => {
          const worst = Math.max(...column.map((slope, i) => Math.abs(slope - jacobian[i * x.length + j])));
          expect(worst).toBeLessThan(1e-6 * size);
        });
      }),
      settings,
    );
  });

  it('give the gradient of the cost with the linear parameters solved for', () => {
    fc.assert(
      fc.property(problems, ({ plan, guess }) => {
        const projection = new Projection(new ModelErrors(plan.experiment, plan.structure));
        expectGradient(projection.objective, projection.begin(guess));
      }),
      settings,
    );
  });

  it.each(['step', 'impulse'])('give the gradient of the weighted integral of the %s error', (signal) => {
    const weights = [{ from: 1, to: 3, weight: 4 }];
    const plan = createPlan(
      { system: '(2 - s)/(s+1)^4', signal, weights, model: { poles: 3 }, criterion: 'integral-squares' },
      registry,
    );
    const { model, errors } = createMeasure(plan, plan.structure);
    const x = new Float64Array(model.dimension);
    model.encode({ den: denominator([3, 8, 20].map(realPole)), delay: 0 }, x);
    expectGradient(errors, x.fill(0.3, 0, model.linear));
  });
});

describe('Routh coordinates', () => {
  it('round-trip', () => {
    fc.assert(
      fc.property(fc.array(fc.double({ min: 0, max: 2, noNaN: true }), { minLength: 1, maxLength: 8 }), (logs) => {
        const coordinates = routhCoordinates(logs.length, 100);
        const [den, back] = [new Float64Array(logs.length + 1), new Float64Array(logs.length)];
        coordinates.decode(Float64Array.from(logs), 0, den);
        expect(coordinates.encode(den, back, 0)).toBe(true);
        logs.forEach((value, j) => expect(back[j]).toBeCloseTo(value, 5));
      }),
      settings,
    );
  });

  it('do not exist for an unstable polynomial', () => {
    expect(routhCoordinates(3, 100).encode(Float64Array.of(5, 1, 1, 1), new Float64Array(3), 0)).toBe(false);
  });
});
