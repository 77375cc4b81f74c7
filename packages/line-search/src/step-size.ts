import type { OptionSpecs } from '@loworder/core';

/** The settings that every classical optimizer has. Neither depends on the scale of the cost. */
export type StepOptions = {
  /** The length of the first trial step, as a share of the largest variable, or of 1 if that is larger. */
  readonly initialStep: number;
  /** The run ends when steps change each variable by less than this share of itself. */
  readonly tolerance: number;
};

/** The descriptions of {@link StepOptions}, with an optimizer's own default for the first step. */
export function stepOptions(initialStep: number): OptionSpecs<StepOptions> {
  return {
    initialStep: { default: initialStep, above: 0, description: 'The first trial step, relative to the variables.' },
    tolerance: { default: 1e-8, above: 0, max: 0.1, description: 'Stop when relative steps are smaller than this.' },
  };
}

/** The length that steps from `x` are measured against: its largest entry, and at least 1. */
export function magnitude(x: Float64Array): number {
  return x.reduce((largest, entry) => Math.max(largest, Math.abs(entry)), 1);
}

/** Whether a step is within `tolerance` of each variable's own size. A variable at 0 counts as of size `tolerance`. */
export function isNegligible(step: Float64Array, x: Float64Array, tolerance: number): boolean {
  return step.every((entry, j) => Math.abs(entry) <= tolerance * (Math.abs(x[j]) + tolerance));
}
