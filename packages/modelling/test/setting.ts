import { plugin as algebra, heldResponse } from '@loworder/algebra';
import { createRegistry } from '@loworder/core';
import { plugin as criteria } from '@loworder/criteria';
import { createRandom } from '@loworder/numerics';
import { plugin as fletcher } from '@loworder/optimizer-fletcher';
import { plugin as levenbergMarquardt } from '@loworder/optimizer-levenberg-marquardt';
import { plugin as minimaxSqp } from '@loworder/optimizer-minimax-sqp';
import { expect } from 'vitest';
import { fitSolver } from '../src/index.js';

export const registry = createRegistry([algebra, criteria, levenbergMarquardt, minimaxSqp, fletcher]);

export const fit = (problem, context = {}) => fitSolver.solve(problem, { registry, ...context });

export const aircraft =
  '375000(s + 0.08333)/(s^7 + 83.64s^6 + 4097s^5 + 70342s^4 + 853703s^3 + 2814271s^2 + 3310875s + 281250)';

export const list = (length, entry) => Array.from({ length }, (_, i) => entry(i));

export function normal(seed) {
  const random = createRandom(seed);
  return () => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
}

/** A record of `model` under a random binary input that starts at 0, or under `input`. */
export function record(model, { samples = 400, step = 0.1, noise = 0, offset = 0, seed = 1, time, input } = {}) {
  const random = createRandom(seed);
  const gauss = normal(seed + 1000);
  let level = 0;
  time ??= list(samples, (i) => i * step);
  input ??= time.map((_, i) => (level = i > 2 && random() < 0.15 ? 1 - level : level));
  return { time, input, output: Array.from(heldResponse(model, time, input), (y) => y + offset + noise * gauss()) };
}

export function expectClose(actual, expected, relative) {
  const [got, wanted] = [[actual].flat(), [expected].flat()];
  expect(got).toHaveLength(wanted.length);
  wanted.forEach((value, i) =>
    expect(Math.abs(got[i] - value), `${got} for ${wanted}`).toBeLessThanOrEqual(relative * (Math.abs(value) || 1)),
  );
}

export function expectModel({ model }, { num, den, delay = 0 }, relative = 1e-6) {
  expectClose([...model.num, ...model.den, model.delay], [...num, ...den, delay], relative);
}
