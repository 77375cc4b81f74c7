import { minimize } from '@loworder/core';
import { fletcher } from '@loworder/optimizer-fletcher';
import { fletcherPowell } from '@loworder/optimizer-fletcher-powell';
import { grazor } from '@loworder/optimizer-grazor';
import { hookeJeeves } from '@loworder/optimizer-hooke-jeeves';
import { jacobsonOksman } from '@loworder/optimizer-jacobson-oksman';
import { describe, expect, it } from 'vitest';
import { checkOptimizer } from '../src/index.js';
import { scaled, suiteFor } from '../src/problems.js';

// The classical methods promise more than the suite asks of everyone.
describe.each([fletcher, fletcherPowell, jacobsonOksman, grazor, hookeJeeves])('$name', (optimizer) => {
  const { standard, gentle } = suiteFor(optimizer.accepts[0]);

  it('conforms at a tight tolerance', () => {
    expect(checkOptimizer(optimizer, { tolerance: 1e-7, maxEvaluations: 2000 }).failures).toEqual([]);
  });

  it.each([1e-200, 1e-12, 1, 1e12, 1e200])('converges with the cost multiplied by %d', (factor) => {
    for (const problem of standard) {
      const run = minimize(scaled(problem, factor).objective, problem.start, optimizer);
      expect(run.reason, problem.name).toBe('converged');
      expect(run.cost / factor, problem.name).toBeCloseTo(problem.minimum, 6);
    }
  });

  it.each([1e-6, 1e6])('converges with the variables multiplied by %d', (factor) => {
    const evaluate = (x, values, jacobian) => {
      gentle.objective.evaluate(
        x.map((entry) => entry / factor),
        values,
        jacobian,
      );
      jacobian.set(jacobian.map((entry) => entry / factor));
    };
    const run = minimize(
      { ...gentle.objective, evaluate },
      gentle.start.map((entry) => entry * factor),
      optimizer,
    );
    expect(run.cost).toBeCloseTo(gentle.minimum, 6);
  });

  it('stalls at a wall that hides the minimum', () => {
    const run = minimize({ ...gentle.objective, inDomain: (x) => x[0] > 1.2 }, gentle.start, optimizer);
    expect(run.reason).toBe('stalled');
    expect(run.x[0]).toBeCloseTo(1.2, 4);
  });

  it('stalls where the start is the only point allowed', () => {
    const inDomain = (x) => x.every((entry, j) => entry === gentle.start[j]);
    expect(minimize({ ...gentle.objective, inDomain }, gentle.start, optimizer).reason).toBe('stalled');
  });
});
