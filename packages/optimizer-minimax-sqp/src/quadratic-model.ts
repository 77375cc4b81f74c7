import type { Task } from '@loworder/core';
import { MinimaxProgram, workspace } from '@loworder/numerics';
import { Curvature } from './curvature.js';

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
export class QuadraticModel {
  /** The estimate B. */
  readonly curvature: Curvature;
  /** The largest scaled entry of the latest step. */
  length = 0;
  /** The best point so far. */
  best: Point;
  private spare: Point;
  private readonly program: MinimaxProgram;
  private readonly scale: Float64Array;
  private readonly limits: Float64Array;
  private readonly change: Float64Array;
  private origin: Point;
  private loaded: Point | undefined;

  constructor(
    private readonly task: Task<'minimax'>,
    start: Float64Array,
    private readonly scaled: boolean,
  ) {
    const { dimension: n, size } = task;
    const arrays = workspace(n, n, n, n, size, size * n, size, size * n);
    [this.scale, this.limits, this.change] = arrays;
    this.spare = { x: arrays[3], values: arrays[4], jacobian: arrays[5], cost: Infinity };
    this.origin = this.best = { x: start, values: arrays[6], jacobian: arrays[7], cost: Infinity };
    this.best.cost = task.evaluate(start, this.best.values, this.best.jacobian);
    this.scale.fill(scaled ? 0 : 1);
    this.program = new MinimaxProgram(n);
    this.curvature = new Curvature(n);
  }

  /** Fits the scale of the variables to the best point, and returns a modest length in that scale. */
  rescale(): number {
    if (!this.scaled) return 1;
    const point = this.best;
    this.load(point);
    const { scale } = this;
    const { slopes } = this.program;
    let size = Math.abs(point.cost);
    let extent = 1;
    for (let j = 0; j < scale.length; j++) {
      scale[j] = Math.max(FADE * scale[j], slopes[j]);
      size = Math.max(size, scale[j] * Math.abs(point.x[j]));
      extent = Math.max(extent, Math.abs(point.x[j]));
    }
    size ||= Math.max(...scale) || 1;
    // A column can vanish at one point by chance. That must not send its variable far beyond all the others.
    for (let j = 0; j < scale.length; j++) scale[j] = Math.max(scale[j], size / (2 * extent));
    return size * FIRST_SHARE;
  }

  /**
   * Finds the best step from `point` within `radius`, with `stiffness` added to the curvature. Returns the cost that it
   * promises, or NaN if none was found.
   */
  propose(point: Point, radius: number, stiffness: number): number {
    this.origin = point;
    this.load(point);
    const { program, scale, limits, curvature } = this;
    const { step, slopes } = program;
    let steepest = 0;
    for (let j = 0; j < scale.length; j++) {
      limits[j] = radius / scale[j];
      steepest = Math.max(steepest, slopes[j] / scale[j]);
    }
    if (!program.solve(curvature.hessian(scale, (LEAST_CURVATURE * (steepest || 1)) / radius + stiffness), limits))
      return NaN;
    this.length = 0;
    for (let j = 0; j < scale.length; j++) this.length = Math.max(this.length, scale[j] * Math.abs(step[j]));
    return program.level + curvature.along(step) / 2;
  }

  /** Takes the proposed step, learns from it, and returns the point reached. */
  take(): Point {
    const { change, origin, spare: reached } = this;
    const { step } = this.program;
    change.fill(0);
    this.addGradient(origin, -1);
    for (let j = 0; j < step.length; j++) reached.x[j] = origin.x[j] + step[j];
    if (this.loaded === reached) this.loaded = undefined;
    reached.cost = this.task.evaluate(reached.x, reached.values, reached.jacobian);
    if (reached.cost === Infinity) return reached;
    this.addGradient(reached, 1);
    this.curvature.update(step, change, this.scale);
    if (reached.cost < this.best.cost) {
      this.spare = this.best;
      this.best = reached;
    }
    return reached;
  }

  /** How much rounding the best point can change the active functions. */
  noise(): number {
    const { x, jacobian, cost } = this.best;
    const { active, multipliers } = this.program;
    let sum = Math.abs(cost);
    for (let k = 0; k < active.length; k++) {
      if (active[k] < 0) continue;
      for (let j = 0; j < x.length; j++) sum += Math.abs(multipliers[k] * jacobian[active[k] * x.length + j] * x[j]);
    }
    return 4 * Number.EPSILON * sum;
  }

  /** The steepest slope of the Lagrangian in the scaled variables. */
  slope(): number {
    const { change, scale } = this;
    change.fill(0);
    this.addGradient(this.best, 1);
    let slope = 0;
    let steepest = 0;
    for (let j = 0; j < scale.length; j++) {
      slope = Math.max(slope, Math.abs(change[j]) / scale[j]);
      steepest = Math.max(steepest, this.program.slopes[j] / scale[j]);
    }
    return slope / Math.max(1, steepest);
  }

  private load(point: Point): void {
    if (this.loaded !== point) this.program.load(point.values, point.jacobian);
    this.loaded = point;
  }

  private addGradient({ jacobian }: Point, sign: number): void {
    const { change } = this;
    const { active, multipliers } = this.program;
    const n = change.length;
    for (let k = 0; k < active.length; k++) {
      if (active[k] < 0) continue;
      for (let j = 0; j < n; j++) change[j] += sign * multipliers[k] * jacobian[active[k] * n + j];
    }
  }
}
