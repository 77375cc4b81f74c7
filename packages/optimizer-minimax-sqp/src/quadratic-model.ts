import type { Task } from '@loworder/core';
import { createMinimaxProgram, workspace } from '@loworder/numerics';
import type { Curvature } from './curvature.js';

/** A point with all that was evaluated there. */
export interface Point {
  readonly x: Float64Array;
  readonly values: Float64Array;
  readonly jacobian: Float64Array;
  cost: number;
}

/** The least curvature, as the share of the steepest slope that it adds over the radius. It makes each step unique. */
const LEAST_CURVATURE = 1e-13;

/** A scale follows a growing column at once, and a fading one by this factor for each step. */
const FADE = 0.9;

/** The share of the size of the start that is the unit of the radius. */
const FIRST_SHARE = 0.1;

/** The model maxᵢ(fᵢ + gᵢᵀd) + ½·dᵀBd near a point, and its minimum within a box. */
export interface QuadraticModel {
  /** The largest scaled entry of the latest step. */
  length: number;
  /** The best point so far. */
  best: Point;
  /** Fits the scale of the variables to the best point, and returns a modest length in that scale. */
  rescale(): number;
  /**
   * Finds the best step from `point` within `radius`, with `stiffness` added to the curvature. Returns the cost that it
   * promises, or NaN if none was found.
   */
  propose(point: Point, radius: number, stiffness: number): number;
  /** Takes the proposed step, learns from it, and returns the point reached. */
  take(): Point;
  /** How much rounding the best point can change the active functions. */
  noise(): number;
  /** The steepest slope of the Lagrangian in the scaled variables. */
  slope(): number;
}

/** Evaluates the start, and makes the model there. Its steps update `curvature`, the estimate B. */
export function createQuadraticModel(
  task: Task<'minimax'>,
  start: Float64Array,
  curvature: Curvature,
  scaled: boolean,
): QuadraticModel {
  const { dimension: n, size } = task;
  const arrays = workspace(n, n, n, n, size, size * n, size, size * n);
  const [scale, limits, change] = arrays;
  const program = createMinimaxProgram(n);
  const { step, slopes, active, multipliers } = program;
  let spare: Point = { x: arrays[3], values: arrays[4], jacobian: arrays[5], cost: 0 };
  let origin: Point = {
    x: start,
    values: arrays[6],
    jacobian: arrays[7],
    cost: task.evaluate(start, arrays[6], arrays[7]),
  };
  let loaded: Point | undefined;
  scale.fill(scaled ? 0 : 1);

  function load(point: Point): void {
    if (loaded !== point) program.load(point.values, point.jacobian);
    loaded = point;
  }

  /** The largest entry of a gradient in the scaled variables. */
  function steepest(gradient: Float64Array): number {
    let largest = 0;
    for (let j = 0; j < n; j++) largest = Math.max(largest, Math.abs(gradient[j]) / scale[j]);
    return largest;
  }

  function addGradient({ jacobian }: Point, sign: number): void {
    for (let k = 0; k < active.length; k++) {
      if (active[k] < 0) continue;
      for (let j = 0; j < n; j++) change[j] += sign * multipliers[k] * jacobian[active[k] * n + j];
    }
  }

  const model: QuadraticModel = {
    length: 0,
    best: origin,

    rescale() {
      if (!scaled) return 1;
      const { x, cost } = model.best;
      load(model.best);
      let reach = Math.abs(cost);
      let extent = 1;
      for (let j = 0; j < n; j++) {
        scale[j] = Math.max(FADE * scale[j], slopes[j]);
        const modulus = Math.abs(x[j]);
        reach = Math.max(reach, scale[j] * modulus);
        extent = Math.max(extent, modulus);
      }
      reach ||= Math.max(...scale) || 1;
      // A column can vanish at one point by chance. That must not send its variable far beyond all the others.
      for (let j = 0; j < n; j++) scale[j] = Math.max(scale[j], reach / (2 * extent));
      return reach * FIRST_SHARE;
    },

    propose(point, radius, stiffness) {
      origin = point;
      load(point);
      for (let j = 0; j < n; j++) limits[j] = radius / scale[j];
      if (
        !program.solve(
          curvature.hessian(scale, (LEAST_CURVATURE * (steepest(slopes) || 1)) / radius + stiffness),
          limits,
        )
      )
        return NaN;
      model.length = 0;
      for (let j = 0; j < n; j++) model.length = Math.max(model.length, scale[j] * Math.abs(step[j]));
      return program.level + curvature.along(step) / 2;
    },

    take() {
      const reached = spare;
      change.fill(0);
      addGradient(origin, -1);
      for (let j = 0; j < n; j++) reached.x[j] = origin.x[j] + step[j];
      if (loaded === reached) loaded = undefined;
      reached.cost = task.evaluate(reached.x, reached.values, reached.jacobian);
      if (reached.cost === Infinity) return reached;
      addGradient(reached, 1);
      curvature.update(step, change, scale);
      if (reached.cost < model.best.cost) {
        spare = model.best;
        model.best = reached;
      }
      return reached;
    },

    noise() {
      const { x, jacobian, cost } = model.best;
      let sum = Math.abs(cost);
      for (let k = 0; k < active.length; k++) {
        if (active[k] < 0) continue;
        for (let j = 0; j < n; j++) sum += Math.abs(multipliers[k] * jacobian[active[k] * n + j] * x[j]);
      }
      return 4 * Number.EPSILON * sum;
    },

    slope() {
      change.fill(0);
      addGradient(model.best, 1);
      return steepest(change) / Math.max(1, steepest(slopes));
    },
  };
  return model;
}
