import { complex } from '@loworder/algebra';
import type { MinimaxObjective } from '@loworder/core';
import { dot } from '@loworder/numerics';
import { characteristicPower } from '../analysis/axis.js';
import type { Ratio } from '../analysis/loop.js';
import type { Cost } from './cost.js';
import { type Model, modelFrequency } from './model.js';
import type { Equation, Requirements } from './requirements.js';
import { addPowers } from './rows.js';
import type { Sweep } from './sweep.js';

/** Coordinates for the controllers of one order near a centre, which is at 0. */
export interface Chart {
  readonly centre: Float64Array;
  /** What a unit of each coordinate adds to the coefficients. */
  readonly axes: readonly Float64Array[];
}

/** This share is added to the diagonal of the metric, which keeps it definite in spite of rounding. */
const RIDGE = 1e-12;

/** Directions that span the coefficients of all controllers with the wanted structure. */
export function freeDirections({ half, strictlyProper, integrator }: Model, order: number): Float64Array[] {
  const count = order + 1;
  const directions: Float64Array[] = [];
  for (let j = strictlyProper ? 1 : 0; j < 2 * count - (integrator ? 1 : 0); j++) {
    const direction = new Float64Array(2 * count);
    direction[j] = 1;
    // A strictly proper controller vanishes at v = 1/h.
    if (strictlyProper && j < count) direction[0] = -(half ** j);
    directions.push(direction);
  }
  return directions;
}

/** The controller with these coefficients, of which the first half are the numerator's. */
export function controllerOf(coefficients: Float64Array): Ratio {
  const count = coefficients.length / 2;
  const num: number[] = [];
  const den: number[] = [];
  for (let j = 0; j < count; j++) {
    num.push(coefficients[j]);
    den.push(coefficients[count + j]);
  }
  return { num, den };
}

/** Adds a multiple of one vector to another. */
export function addMultiple(sum: Float64Array, factor: number, vector: Float64Array): void {
  for (let j = 0; j < sum.length; j++) sum[j] += factor * vector[j];
}

/** The product with the matrix of Σ |change in the closed loop|² over the axis, weighted by the specs. */
function createMetric(requirements: Requirements, sweep: Sweep, centre: Ratio): (x: Float64Array) => Float64Array {
  const order = centre.num.length - 1;
  const masks = requirements.specs.flatMap((spec) => {
    if (!('gain' in spec)) return [];
    const [from, to] = [spec.from ?? 0, spec.to ?? Infinity].map((edge) => modelFrequency(requirements.model, edge));
    return [{ name: spec.gain, from, to, weight: 10 ** (-spec.maxDb / 10) }];
  });
  const moments = [new Float64Array(order + 1), new Float64Array(order + 1)];
  for (const { frequency } of sweep.fixed) {
    const v = sweep.probe(centre, frequency);
    const closed = characteristicPower(v);
    const [pn, pd, cn, cd] = [0, 2, 4, 6].map((k) => v[k] * v[k] + v[k + 1] * v[k + 1]);
    const weights = [pn / closed, pd / closed];
    for (const { name, from, to, weight } of masks) {
      if (frequency < from || frequency > to) continue;
      const side = name === 'T' || name === 'CS' ? 0 : 1;
      const share = (name === 'T' || name === 'PS' ? pn : pd) / closed;
      // A missed spec is measured by its logarithm.
      weights[side] += share * Math.min(weight, 1 / (share * (side ? cd : cn)));
    }
    weights.forEach((weight, side) => {
      const square = frequency <= 1 ? frequency ** 2 : frequency ** -2;
      for (let k = 0; k <= order && weight < Infinity; k++, weight *= square) {
        moments[side][frequency <= 1 ? order - k : k] += weight;
      }
    });
  }
  return (x) =>
    x.map((entry, index) => {
      const side = index > order ? 1 : 0;
      const i = index - side * (order + 1);
      let sum = RIDGE * moments[side][i] * entry;
      for (let j = i % 2; j <= order; j += 2)
        sum += ((i - j) % 4 ? -1 : 1) * moments[side][(i + j) / 2] * x[index - i + j];
      return sum;
    });
}

/** Makes vectors orthonormal in turn. One that keeps less than the share `least` of its length is left out. */
function orthonormal(
  vectors: readonly Float64Array[],
  metric: (x: Float64Array) => Float64Array,
  least: number,
): Float64Array[] {
  const basis: Float64Array[] = [];
  const duals: Float64Array[] = [];
  for (const given of vectors) {
    const vector = given.slice();
    for (let pass = 0; pass < 2; pass++)
      basis.forEach((other, k) => addMultiple(vector, -dot(duals[k], vector), other));
    const dual = metric(vector);
    const length = Math.sqrt(dot(dual, vector));
    if (!(length > least * Math.sqrt(dot(metric(given), given)))) continue;
    basis.push(vector.map((entry) => entry / length));
    duals.push(dual.map((entry) => entry / length));
  }
  return basis;
}

/** The real and the imaginary part of an equation, as rows. */
function equationRows({ at, onNum, onDen }: Equation, count: number): Float64Array[] {
  return [false, true].map((isImaginary) => {
    const row = new Float64Array(2 * count);
    [onNum, onDen].forEach((factor, side) => {
      const weight = isImaginary ? complex(factor.im, -factor.re) : factor;
      if (at === 'infinity') row[side * count] = weight.re;
      else addPowers(row, side * count, count, weight, at);
    });
    return row;
  });
}

/**
 * Coordinates in which a unit step in any direction changes the closed loop about as much, whatever the sizes of the
 * coefficients. They leave out the common factor of numerator and denominator, so a pole may pass through infinity,
 * and they keep the conditions: the centre is the controller nearest to `near` that meets them.
 */
export function createChart(requirements: Requirements, sweep: Sweep, near: Ratio): Chart {
  const count = near.num.length;
  const metric = createMetric(requirements, sweep, near);
  const basis = orthonormal(freeDirections(requirements.model, count - 1), metric, 0);
  const coordinates = (row: Float64Array): Float64Array => Float64Array.from(basis, (axis) => dot(axis, row));
  const plain = (x: Float64Array): Float64Array => x;
  const combine = (x: Float64Array): Float64Array => {
    const sum = new Float64Array(2 * count);
    basis.forEach((axis, k) => addMultiple(sum, x[k], axis));
    return sum;
  };
  const rows = requirements.equations.flatMap((equation) => equationRows(equation, count));
  const normals = orthonormal(rows.map(coordinates), plain, 1e-10);
  const given = Float64Array.from([...near.num, ...near.den]);
  const position = coordinates(metric(given));
  for (const normal of normals) addMultiple(position, -dot(normal, position), normal);
  const taken = orthonormal([...normals, position], plain, 0);
  const units = basis.map((_, k) => Float64Array.from(basis, (_other, j) => Number(j === k)));
  const free = orthonormal([...taken, ...units], plain, 0.5 / Math.sqrt(basis.length)).slice(taken.length);
  if (normals.length >= basis.length) return { centre: given.fill(NaN), axes: [] };
  return { centre: normals.length ? combine(position) : given, axes: free.map(combine) };
}

/** The controller at a point of a chart. */
export function controllerAt({ centre, axes }: Chart, x: ArrayLike<number>): Ratio {
  const num: number[] = [];
  const den: number[] = [];
  for (let j = 0; j < centre.length; j++) {
    let sum = centre[j];
    for (let k = 0; k < axes.length; k++) sum += x[k] * axes[k][j];
    (2 * j < centre.length ? num : den).push(sum);
  }
  return { num, den };
}

/** A cost in the coordinates of a chart, as an optimizer takes it. */
export function objectiveOn(chart: Chart, cost: Cost): MinimaxObjective {
  const dimension = chart.axes.length;
  const width = chart.centre.length;
  const axes = Float64Array.from(chart.axes.flatMap((axis) => [...axis]));
  return {
    form: 'minimax',
    dimension,
    size: cost.size,
    inDomain: (x) => cost.allows(controllerAt(chart, x)),
    evaluate(x, values, jacobian) {
      const { gradients, shared } = cost.evaluate(controllerAt(chart, x), values);
      for (let k = 0; k < dimension; k++) {
        const common = dot(shared, chart.axes[k]);
        for (let row = 0; row < values.length; row++) {
          let sum = common;
          for (let j = 0; j < width; j++) sum += gradients[row * width + j] * axes[k * width + j];
          jacobian[row * dimension + k] = sum;
        }
      }
    },
  };
}
