import { minimize } from '@loworder/core';
import { expect, it } from 'vitest';
import { hookeJeeves } from '../src/index.js';

const search = (evaluate, start, settings?) =>
  minimize({ form: 'value', dimension: start.length, evaluate }, start, hookeJeeves, settings);

it('lengthens its pattern move by a step each time that it succeeds', () => {
  const bases = [];
  search(([x, y]) => (x - 50) ** 2 + (y + 50) ** 2, [0, 0], {
    options: { initialStep: 1 },
    maxIterations: 5,
    onIteration: ({ x }) => bases.push(x),
  });
  expect(bases).toEqual([1, 3, 6, 10, 15].map((triangular) => [triangular, -triangular]));
});

it('explores one axis at a time, and cuts its steps when none helps', () => {
  const tried = [];
  const evaluate = ([x, y]) => {
    tried.push([x, y]);
    return x * x + y * y;
  };
  search(evaluate, [0, 0], { options: { initialStep: 1, shrink: 0.25 }, maxEvaluations: 6 });
  expect(tried).toEqual([
    [0, 0],
    [1, 0],
    [-1, 0],
    [0, 1],
    [0, -1],
    [0.25, 0],
  ]);
});

it('does not call a point on a slanting kink a minimum', () => {
  const run = search(([x, y]) => 10 * Math.abs(x - y) + (x + y) ** 2, [1, 1]);
  expect(run).toMatchObject({ reason: 'stalled', cost: 4 });
});

it.each([0, 1, -1e3])('calls a smooth minimum of %d one', (least) => {
  const run = search(([x, y]) => least + (x - Math.PI) ** 2 + 5 * (x - y) ** 2, [0, 0]);
  expect(run).toMatchObject({ reason: 'converged', x: [expect.closeTo(Math.PI, 5), expect.closeTo(Math.PI, 5)] });
});

it('does not take the floor of a very narrow valley for a minimum', () => {
  const run = search(([x, y]) => 1e10 * (x - y) ** 2 + (x + y - 2) ** 2, [5, 7], { maxEvaluations: 2000 });
  expect(run.reason).toBe('evaluation-limit');
});
