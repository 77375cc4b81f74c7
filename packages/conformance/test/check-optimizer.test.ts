import { describe, expect, it } from 'vitest';
import { checkOptimizer } from '../src/index.js';

/** Steepest descent with a step that doubles and halves. Each flag breaks it in one way. */
function descent(flaw = {}) {
  let runs = 0;
  return {
    name: 'descent',
    description: 'Steepest descent.',
    accepts: ['smooth'],
    *iterate(task, x) {
      let gradient = new Float64Array(task.dimension);
      let cost = task.evaluate(x, gradient);
      let step = flaw.remembers ? 1 + 1 / ++runs : 1;
      for (let count = 0; flaw.endless || step > 1e-12; count++) {
        const length = Math.hypot(...gradient);
        if (length === 0 && !flaw.dividesByZero) return 'converged';
        if (length < flaw.gradientTolerance || count === flaw.givesUpAfter) return 'converged';
        const trial = x.map((entry, j) => entry - ((flaw.climbs ? -step : step) * gradient[j]) / length);
        const next = flaw.reusesGradient ? gradient : new Float64Array(task.dimension);
        let reached = Infinity;
        try {
          reached = task.evaluate(trial, next);
        } catch (thrown) {
          if (!flaw.swallows) throw thrown;
        }
        if (reached === Infinity && flaw.fearsWalls) return 'stalled';
        if (reached < cost) [x, cost, gradient, step] = [trial, reached, next, 2 * step];
        else step /= 2;
        if (flaw.endless && step < 1e-12) step = 1;
        if (!flaw.silent) yield flaw.yieldsCost ? cost : x;
      }
      return flaw.forgetsVerdict ? undefined : 'converged';
    },
  };
}

const compass = {
  name: 'compass',
  description: 'Tries a step along each axis.',
  accepts: ['value'],
  *iterate(task, x) {
    let cost = task.evaluate(x);
    for (let step = 1; step > 1e-9; yield x) {
      const before = cost;
      for (let k = 0; k < 2 * x.length; k++) {
        const trial = x.with(k >> 1, x[k >> 1] + (k % 2 ? step : -step));
        const reached = task.evaluate(trial);
        if (reached < cost) [x, cost] = [trial, reached];
      }
      if (cost === before) step /= 2;
    }
    return 'converged';
  },
};

const subgradient = {
  name: 'subgradient',
  description: 'Steps down the highest function, by lengths that shrink geometrically.',
  accepts: ['minimax'],
  *iterate({ size, dimension, evaluate }, x) {
    const [values, jacobian] = [new Float64Array(size), new Float64Array(size * dimension)];
    let trial = x;
    for (let step = 0.5; step > 1e-9; step *= 0.98) {
      const cost = evaluate(trial, values, jacobian);
      if (cost === Infinity) {
        trial = trial.map((entry, j) => (entry + x[j]) / 2);
        continue;
      }
      const gradient = jacobian.subarray(values.indexOf(cost) * dimension).slice(0, dimension);
      const length = Math.hypot(...gradient);
      if (length === 0) return 'converged';
      x = trial;
      trial = x.map((entry, j) => entry - (step * gradient[j]) / length);
      yield x;
    }
    return 'stalled';
  },
};

const failed = (optimizer, settings?) =>
  checkOptimizer(optimizer, settings)
    .checks.filter((check) => !check.passed)
    .map((check) => check.name);

describe('a plain optimizer', () => {
  it.each([descent(), compass, subgradient])('passes: $name', (optimizer) => {
    const report = checkOptimizer(optimizer);
    expect(report.failures).toEqual([]);
    expect(report.passed).toBe(true);
    expect(JSON.parse(JSON.stringify(report))).toStrictEqual(report);
  });

  it('is checked in every form that it accepts', () => {
    const forms = new Set();
    const both = {
      ...compass,
      accepts: ['smooth', 'value'],
      iterate(task, x) {
        forms.add(task.form);
        return (task.form === 'value' ? compass : descent()).iterate(task, x);
      },
    };
    const names = checkOptimizer(both).checks.map((check) => check.name);
    expect(names).toEqual(expect.arrayContaining(['smooth: domain', 'value: domain']));
    expect([...forms]).toEqual(['smooth', 'value']);
  });

  it('fails when more is asked of it', () => {
    expect(failed(compass, { maxEvaluations: 50 })).toContain("value: minimizes Rosenbrock's valley");
    expect(failed(descent(), { tolerance: 1e-20 })).toContain("smooth: minimizes Rosenbrock's valley");
  });
});

describe('a broken optimizer', () => {
  it.each([
    [{ climbs: true }, 'minimizes a bowl'],
    [{ givesUpAfter: 5 }, 'honest claim of convergence'],
    [{ gradientTolerance: 1e-3 }, 'honest claim of convergence'],
    [{ swallows: true }, 'budget'],
    [{ swallows: true }, 'abort'],
    [{ fearsWalls: true }, 'domain'],
    [{ reusesGradient: true }, 'non-finite values'],
    [{ remembers: true }, 'determinism'],
    [{ dividesByZero: true }, 'starts at a minimum'],
    [{ silent: true }, 'yields its iterates and stops'],
    [{ yieldsCost: true }, 'yields its iterates and stops'],
    [{ forgetsVerdict: true }, 'yields its iterates and stops'],
    [{ endless: true }, 'yields its iterates and stops'],
  ])('with %o fails "%s"', (flaw, name) => {
    expect(failed(descent(flaw))).toContain(`smooth: ${name}`);
  });

  it('is reported, not thrown, when it throws', () => {
    const report = checkOptimizer({ ...compass, iterate: () => [].missing() });
    expect(report.passed).toBe(false);
    expect(report.failures[0]).toMatch(/^value: minimizes a bowl: It threw TypeError/);
  });

  it.each([
    [undefined, /no name/],
    [{ ...compass, accepts: ['convex'] }, /which problem forms/],
    [{ ...compass, description: '' }, /no description/],
    [{ ...compass, options: { step: { default: 0, above: 0, description: 'A step.' } } }, /does not take 0/],
    [{ ...compass, options: { step: { description: 'A step.' } } }, /needs a default/],
  ])('is not run when its declaration is wrong: %#', (optimizer, fault) => {
    expect(checkOptimizer(optimizer).checks).toEqual([
      { name: 'declaration', passed: false, fault: expect.stringMatching(fault) },
    ]);
  });
});

it('refuses a tolerance that would pass anything, and reports an unknown option', () => {
  expect(() => checkOptimizer(compass, { tolerance: 1 })).toThrow(/between 0 and 1/);
  expect(checkOptimizer(compass, { options: { pace: 1 } }).failures[0]).toMatch(/no option "pace"/);
});
