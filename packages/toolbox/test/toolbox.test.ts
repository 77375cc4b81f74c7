import { describe, expect, it } from 'vitest';
import { analyze, compare, fit, InputError, shape, standardRegistry } from '../src/index.js';

const fitProblem = { system: '1/(s+1)^4', time: { end: 12, samples: 41 }, model: { poles: 2, zeros: 0 } };
const shapeProblem = {
  plant: '1/s^2',
  gamma: 1.77,
  target: { sensitivity: 's^2(s + 5)/(s^3 + 5s^2 + 8s + 6)', from: 0.02, to: 100, points: 40 },
};

/** Coordinate search, written only against the plugin contract. */
const compass = {
  name: 'compass',
  description: 'Tries each axis both ways.',
  accepts: ['value'],
  *iterate(task, x) {
    let cost = task.evaluate(x);
    for (let step = 0.5; step > 1e-7;) {
      const before = cost;
      for (let move = 0; move < 2 * x.length; move++) {
        const trial = x.with(move >> 1, x[move >> 1] + (move % 2 ? step : -step));
        const value = task.evaluate(trial);
        if (value < cost) [x, cost] = [trial, value];
      }
      if (cost === before) step /= 2;
      yield x;
    }
    return 'converged';
  },
};
const registry = standardRegistry().with({ name: 'mine', apiVersion: 1, optimizers: [compass] });

describe('the toolbox', () => {
  it('takes a fitted model to a controller that analyze confirms', () => {
    const plant = fit({ system: '2/(3s+1)^5', model: { poles: 1, delay: true } }).model;
    const specs = [
      { gain: 'S', maxDb: 4 },
      { gain: 'S', to: 0.004, maxDb: -18 },
    ];
    const { status, controller } = shape({ plant, specs, design: { integrator: true, maxOrder: 1 } });
    expect(status).toBe('solved');
    expect(analyze({ plant, controller, specs }).specs.map(({ met }) => met)).toEqual([true, true]);
  });

  it('runs a third-party optimizer in fit, shape and compare, and leaves the standard registry alone', () => {
    const fitted = fit({ ...fitProblem, optimizer: 'compass', start: '1/(s+1)^2' }, { registry });
    expect(fitted.cost / fit(fitProblem).cost).toBeCloseTo(1, 6);
    expect(shape({ ...shapeProblem, optimizer: 'compass' }, { registry }).cost).toBeLessThan(1e-6);
    expect(compare(fitProblem, { registry }).runs.filter(({ optimizer }) => optimizer === 'compass')).toHaveLength(3);
    expect(() => fit({ ...fitProblem, optimizer: 'compass' })).toThrow(InputError);
  });
});

describe('a fit by an optimizer that stops on a kink', () => {
  it('is unsolved, and says what the default reaches', () => {
    const problem = {
      ...fitProblem,
      model: { poles: 3 },
      criterion: 'minimax',
      optimizer: 'hooke-jeeves',
      start: '1/(s+1)^3',
    };
    expect(fit(problem)).toMatchObject({
      status: 'unsolved',
      shortfalls: expect.arrayContaining([expect.stringContaining('minimax-sqp goes on')]),
    });
  });
});

describe('compare', () => {
  it('runs the suitable optimizers from the same starts to the cost that fit reports', () => {
    const { runs, bestCost, unsuitable } = compare(fitProblem);
    expect(unsuitable).toEqual(['minimax-sqp', 'grazor']);
    expect(bestCost / fit(fitProblem).cost).toBeCloseTo(1, 9);
    expect(new Set(runs.map(({ start, trace }) => `${start} ${trace[0].x} ${trace[0].cost}`)).size).toBe(3);
    for (const { evaluationsToBest, evaluations } of runs) {
      expect(evaluationsToBest).toBeGreaterThan(1);
      expect(evaluationsToBest).toBeLessThanOrEqual(evaluations);
    }
  });

  it('starts where the problem says, and traces the coefficients', () => {
    const { runs } = compare({ ...fitProblem, criterion: 'minimax', start: '2/(s^2 + 3s + 2)' });
    expect(runs.map(({ optimizer }) => optimizer)).toEqual(['minimax-sqp', 'grazor', 'hooke-jeeves']);
    [3, 2, 2].forEach((value, k) => expect(runs[0].trace[0].x[k]).toBeCloseTo(value, 12));
  });

  it('takes a shape problem and a list of optimizers with settings', () => {
    const { compared, runs } = compare({
      ...shapeProblem,
      optimizers: ['levenberg-marquardt', { name: 'fletcher', maxEvaluations: 2 }],
    });
    expect(compared).toBe('shape');
    expect(runs[0].cost).toBeLessThan(1e-8);
    expect(runs.at(-1).evaluations).toBeLessThanOrEqual(2);
  });

  it('refuses an optimizer that does not suit, and a solver that has none', () => {
    expect(() => compare({ ...fitProblem, optimizers: ['grazor'] })).toThrow(/would work: levenberg-marquardt/);
    expect(() => compare({ ...fitProblem, solver: 'analyze' })).toThrow(/fit, shape/);
  });

  it('says when it was cut short', () => {
    expect(compare(fitProblem, { signal: { aborted: true } })).toMatchObject({ status: 'unsolved', bestCost: null });
  });
});
