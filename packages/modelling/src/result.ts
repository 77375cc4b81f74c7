import type { Complex, Polynomial } from '@loworder/algebra';
import type { Result, StopReason } from '@loworder/core';

/** A model in s: num/den · exp(−delay·s), highest power first. */
export interface FittedModel {
  /** The numerator. */
  readonly num: Polynomial;
  /** The denominator, with a leading 1. */
  readonly den: Polynomial;
  /** The dead time. */
  readonly delay: number;
}

/** A complex pair of poles: the factor s² + 2·damping·frequency·s + frequency². */
export interface Mode {
  /** The natural frequency, in radians per unit of time. */
  readonly frequency: number;
  /** The damping ratio. */
  readonly damping: number;
}

/** A model in the terms of process control. */
export interface ProcessTerms {
  /** The steady-state gain; with an integrator, the final slope of the step response. */
  readonly gain: number;
  /** −1/pole for each real pole but the integrator, slowest first. */
  readonly timeConstants: readonly number[];
  /** The complex pairs of poles, slowest first. */
  readonly modes: readonly Mode[];
  /** The dead time. */
  readonly deadTime: number;
}

/** One standard error for each entry of the model, under independent noise. What was fixed has 0. */
export interface StandardErrors extends FittedModel {
  /** The same for the process terms. Absent where poles coincide, since they then have none. */
  readonly process?: ProcessTerms;
}

/** How close a model comes to some samples. These figures are not weighted. */
export interface Accuracy {
  /** The number of samples. */
  readonly samples: number;
  /** The root-mean-square error. */
  readonly rms: number;
  /** The largest error. */
  readonly maxError: number;
  /** 100·(1 − ‖error‖/‖response − its mean‖): 100 is exact, and 0 is no better than a constant. */
  readonly fitPercent: number;
}

/** A sample at which the error of a minimax fit is largest. */
export interface ActiveSample {
  /** Its time, where the source is a response in time. */
  readonly time?: number;
  /** Its frequency in rad per unit of time, where the source is a frequency response. */
  readonly frequency?: number;
  /** The signed error there, as the criterion measures it. */
  readonly error: number;
  /** Its multiplier in the necessary conditions. The multipliers sum to 1. */
  readonly multiplier: number;
}

/** The evidence that a fit is a minimax optimum. */
export interface FitCertificate {
  /** The samples at which the error is largest. */
  readonly active: readonly ActiveSample[];
  /** The size of Σ multiplier·gradient, relative to the gradients. It is 0 at an optimum. */
  readonly residual: number;
}

/** A row of the table that `poles: auto` chose from. Each is the least-squares fit of its order. */
export interface OrderRow {
  /** The number of poles. */
  readonly poles: number;
  /** The number of zeros. */
  readonly zeros: number;
  /** The root-mean-square error. */
  readonly rms: number;
  /** The fit in percent. */
  readonly fitPercent: number;
  /** For measurements, the Bayesian information criterion above its least value in the table. */
  readonly score?: number;
  /** Whether this order was chosen. */
  readonly chosen: boolean;
}

/** The result of `fit`. Every figure is computed again from the coefficients in `model`. */
export interface FitResult extends Result, Accuracy {
  /** Always `fit`. */
  readonly solver: 'fit';
  /** The title of the problem. */
  readonly title?: string;
  /** The model. */
  readonly model: FittedModel;
  /** Its poles. */
  readonly poles: readonly Complex[];
  /** Its zeros. */
  readonly zeros: readonly Complex[];
  /** The model in process terms. */
  readonly process: ProcessTerms;
  /** The value of the criterion. */
  readonly cost: number;
  /** The name of the criterion. */
  readonly criterion: string;
  /** The optimizer that made the last run. */
  readonly optimizer: string;
  /** Why that run ended. */
  readonly stopReason: StopReason;
  /** The evaluations of the whole search. */
  readonly evaluations: number;
  /** For a system: the end and the number of the samples of its response. */
  readonly time?: Readonly<Record<'end' | 'samples', number>>;
  /** For a record: y = output + model · (u − input). */
  readonly operatingPoint?: Readonly<Record<'input' | 'output', number>>;
  /** With `initialState: free`: the step response of this, from the first sample fitted, adds to the model's. */
  readonly freeResponse?: FittedModel;
  /** For measurements under `least-squares` or `least-absolute`, where the data determine every parameter. */
  readonly standardErrors?: StandardErrors;
  /** For criteria of the minimax kind. */
  readonly certificate?: FitCertificate;
  /** The accuracy on the validation data. */
  readonly validation?: Accuracy;
  /** With `poles: auto`, the orders that were tried. */
  readonly orders?: readonly OrderRow[];
}
