import { chooseCriterion, createRegistry, minimizeErrors } from '@loworder/core';
import { createExponential, createRandom, linearSpace } from '@loworder/numerics';
import { levenbergMarquardt } from '@loworder/optimizer-levenberg-marquardt';
import { minimaxSqp } from '@loworder/optimizer-minimax-sqp';
import { plugin } from '../src/index.js';

const registry = createRegistry([
  plugin,
  { name: 'defaults', apiVersion: 1, optimizers: [levenbergMarquardt, minimaxSqp] },
]);

export const choose = (choice) => chooseCriterion(registry, choice);

/** Minimizes a criterion with its default optimizer. */
export function solve(model, start, choice) {
  const { criterion, options } = choose(choice);
  const optimizer = registry.get('optimizers', criterion.defaultOptimizer(options));
  const run = minimizeErrors(model, start, criterion, optimizer, { criterionOptions: options });
  return { ...run, certify: () => criterion.certify(model, Float64Array.from(run.x), options) };
}

export function evaluate(functions, x) {
  const values = new Float64Array(functions.size).fill(NaN);
  const jacobian = new Float64Array(functions.size * x.length).fill(NaN);
  functions.evaluate(Float64Array.from(x), values, jacobian);
  return { values, jacobian };
}

/** The errors of `row(x, t)`, which returns a value and its derivatives, against a curve. */
export function curveModel(dimension, time, reference, row) {
  const fill = (x, errors, jacobian) =>
    time.forEach((t, i) => {
      const [value, ...slopes] = row(x, t);
      errors[i] = value - reference[i];
      jacobian.set(slopes, i * dimension);
    });
  return { dimension, size: time.length, curve: { time, reference }, evaluate: fill };
}

export const constant = (values) =>
  curveModel(1, Float64Array.from(values.keys()), Float64Array.from(values), ([c]) => [c, 1]);

export const lag = ([offset, gain, rate], t) => [
  offset - gain * Math.expm1(-rate * t),
  1,
  -Math.expm1(-rate * t),
  gain * t * Math.exp(-rate * t),
];

/** A lag fitted to a second-order response, read by a coarse sensor with some spikes. */
export function record(seed, size, { spikes = 0, step = 0.01 } = {}) {
  const random = createRandom(seed);
  const time = linearSpace(0, 6, size);
  const reference = time.map((t) => {
    const value = 0.3 + 1 - 1.25 * Math.exp(-t) + 0.25 * Math.exp(-5 * t) + 0.01 * (random() - 0.5);
    return step * Math.round(value / step) + (random() < spikes ? 3 * random() - 1 : 0);
  });
  return curveModel(3, time, reference, lag);
}

/** The step response of b/a at 101 times from 0 to 8, lowest power first, and the states of 1/a and b/a². */
function respond(b, a) {
  const [n, side] = [a.length, 2 * a.length + 1];
  const [matrix, advance] = [new Float64Array(side * side), new Float64Array(side * side)];
  for (let j = 0; j < n; j++) {
    if (j) matrix[(j - 1) * side + j] = matrix[(n + j - 1) * side + n + j] = 1;
    matrix[(n - 1) * side + j] = matrix[(2 * n - 1) * side + n + j] = -a[j];
    matrix[(2 * n - 1) * side + j] = b[j] ?? 0;
  }
  matrix[(n - 1) * side + 2 * n] = 1;
  createExponential(side)(matrix, 0.08, advance);
  let next = [...new Array(2 * n).fill(0), 1];
  return Array.from({ length: 101 }, () => {
    const state = next;
    next = state.map((entry, i) => state.reduce((sum, other, j) => sum + advance[i * side + j] * other, entry));
    return {
      y: b.reduce((sum, c, j) => sum + c * state[j], 0),
      byB: state,
      byA: state.slice(n).map((entry) => -entry),
    };
  });
}

/** The pitch-rate models of Bandler, Markettos and Srinivasan (1973), equations 16, 18 and 21. */
export function aircraft(dimension) {
  const gain = 0.11706;
  const reference = respond([375000 * 0.08333, 375000], [281250, 3310875, 2814271, 853703, 70342, 4097, 83.64]);
  const fill = (x, errors, jacobian) => {
    const [p, q, r = 0] = x;
    const samples =
      dimension < 5 ? respond([gain * p, r], [p, q]) : respond([gain * p * r, x[3], x[4]], [p * r, p + q * r, q + r]);
    samples.forEach(({ y, byA: [a0, a1, a2], byB }, i) => {
      const d0 = a0 + gain * byB[0];
      const row = dimension < 5 ? [d0, a1, byB[1]] : [d0 * r + a1, a1 * r + a2, d0 * p + a1 * q + a2, byB[1], byB[2]];
      errors[i] = y - reference[i].y;
      jacobian.set(row.slice(0, dimension), i * dimension);
    });
  };
  return { dimension, size: 101, evaluate: fill };
}
