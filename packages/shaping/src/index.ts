/**
 * Low-order controllers from specs or from a wanted sensitivity, and the analysis of any feedback loop.
 *
 * @packageDocumentation
 */
import type { Plugin } from '@loworder/core';
import { analyzeSolver } from './analyze.js';
import { shapeSolver } from './shape.js';

export type { Analysis } from './analysis/analysis.js';
export type { LoopFunction } from './analysis/axis.js';
export type { Margins } from './analysis/margins.js';
export type { Peak } from './analysis/peaks.js';
export { loopFrequencyResponses, loopStepResponse } from './analysis/responses.js';
export type { LoopResponses, LoopStep } from './analysis/responses.js';
export type { StepMetrics } from './analysis/step.js';
export type { SpecResult, Verdict } from './analysis/verdicts.js';
export { analyzeSolver } from './analyze.js';
export type { AnalyzeProblem, AnalyzeResult } from './analyze.js';
export type {
  GainMarginSpec,
  GainSpec,
  InputSpec,
  OvershootSpec,
  PhaseMarginSpec,
  SettlingSpec,
  Spec,
} from './spec.js';
export type { DesignOptions, ShapeProblem } from './shape-problem.js';
export { shapeSolver } from './shape.js';
export type { ShapeResult } from './shape.js';
export type { OrderTried } from './specs/campaign.js';
export type {
  ConditionInput,
  TargetBand,
  TargetInput,
  TargetKeys,
  TargetPoint,
  TargetStart,
  TargetTable,
} from './target/index.js';

/** Adds the `shape` and `analyze` solvers to a registry. */
export const plugin: Plugin = { name: '@loworder/shaping', apiVersion: 1, solvers: [shapeSolver, analyzeSolver] };
