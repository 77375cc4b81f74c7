import { expect, it } from 'vitest';
import { minimizeErrors } from '../src/index.js';
import { halving } from './fixtures.js';

const model = { dimension: 1, size: 1, evaluate: ([x], errors) => errors.set([x]) };

/** Costs |e|, but hands the optimizer 100·e², in `count` stages. */
function staged(starts = []) {
  return {
    name: 'staged',
    options: { count: { default: 3 } },
    cost: ([error]) => Math.abs(error),
    *stages(errors, start, { count }) {
      const evaluate = (x) => {
        const values = new Float64Array(1);
        errors.evaluate(x, values, new Float64Array(1));
        return 100 * values[0] ** 2;
      };
      for (let stage = 0; stage < count; stage++) {
        starts.push(start[0]);
        start = yield [{ form: 'value', dimension: 1, evaluate }];
      }
    },
  };
}

const halveOnce = {
  ...halving,
  *iterate(task, x) {
    yield halving.iterate(task, x).next().value;
    return 'converged';
  },
};

it("starts each stage where the last ended, and reports the criterion's own cost", () => {
  const [starts, observed] = [[], []];
  const settings = { trace: true, onIteration: ({ cost }) => observed.push(cost) };
  const run = minimizeErrors(model, [-16], staged(starts), halveOnce, settings);
  expect(starts).toEqual([-16, -8, -4]);
  expect(observed).toEqual([8, 4, 2]);
  expect(run).toMatchObject({ x: [-2], cost: 2, evaluations: 6, iterations: 3, reason: 'converged' });
  expect(run.trace.map(({ cost, evaluations }) => [cost, evaluations])).toEqual([
    [16, 1],
    [8, 2],
    [4, 4],
    [2, 6],
  ]);
});

it.each([1, 2, 3, 4, 5])('shares a budget of %d among the stages', (maxEvaluations) => {
  const run = minimizeErrors(model, [16], staged(), halveOnce, { maxEvaluations });
  expect(run).toMatchObject({ evaluations: maxEvaluations, reason: 'evaluation-limit' });
});

it('does not call it a spent budget when the last stage ends just within it', () => {
  expect(minimizeErrors(model, [16], staged(), halveOnce, { maxEvaluations: 6 }).reason).toBe('converged');
});

it("checks the criterion's options, and bounds its stages", () => {
  const run = (criterionOptions) => minimizeErrors(model, [16], staged(), halveOnce, { criterionOptions });
  expect(run({ count: 1 }).cost).toBe(8);
  expect(run({ count: 1e9 }).reason).toBe('iteration-limit');
  expect(() => run({ cont: 1 })).toThrow('Did you mean "count"?');
});

it.each([
  [{ signal: { aborted: true } }, 'aborted'],
  [{ timeLimit: 0 }, 'time-limit'],
])('tells %o from the other way to stop', (settings, reason) => {
  expect(minimizeErrors(model, [16], staged(), halveOnce, settings)).toMatchObject({
    reason,
    cost: 16,
    evaluations: 1,
  });
});

it('reports a start where the errors are not finite', () => {
  const broken = { ...model, evaluate: (x, errors) => errors.fill(NaN) };
  expect(minimizeErrors(broken, [1], staged(), halveOnce).reason).toBe('bad-start');
});
