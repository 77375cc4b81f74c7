import { LEAST_SQUARES } from '../model/criterion-errors.js';
import type { Plan } from '../plan.js';
import type { FitResult } from '../result.js';
import type { Remedy } from '../search/remedies.js';
import { isMeasured, samplePoints } from '../source/source.js';
import { hasFeedthrough } from '../source/system.js';
import { EXACT_FIT_PERCENT, lagCorrelation, robustDeviation } from './residuals.js';
import { HAS_STANDARD_ERRORS } from './standard-errors.js';
import { brief, briefRoot } from '../wording.js';

type Check = (result: FitResult, plan: Plan, errors: Float64Array) => string | false | undefined;

/** A zero this near a pole, relative to the pole's distance from the axis, changes the gain by about as little. */
const CANCELS = 0.03;

/** A mode that decays this much faster than the fastest rate in the samples leaves no trace in them. */
const UNSEEN_RATIO = 3;

/** Normal noise passes this many deviations twice in a billion samples. */
const OUTLIER_DEVIATIONS = 6;

/** Outliers steer a fit once they hold this share of its cost. */
const OUTLIER_SHARE = 0.2;

const POOR_FIT_PERCENT = 70;

/** A setting mends a poor fit if it leaves less than this share of the error. */
const MENDED = 0.6;

/** With this correlation between neighbours, the standard errors are too small by a factor of 2. */
const CORRELATED = 0.6;

/** The residual of the necessary conditions that still counts as an optimum. */
const OPTIMAL = 1e-3;

const cancellation: Check = ({ poles, zeros }) => {
  for (const pole of poles) {
    const zero = zeros.find(({ re, im }) => Math.hypot(re - pole.re, im - pole.im) < CANCELS * Math.abs(pole.re));
    if (zero)
      return `The zero at ${briefRoot(zero)} nearly cancels the pole at ${briefRoot(pole)}. Fewer poles and zeros may fit as well.`;
  }
  return false;
};

const slowMode: Check = ({ poles }, { source, units, integral }) => {
  const [slowest] = poles.filter(({ re }) => re < 0).sort((a, b) => b.re - a.re) as (
    FitResult['poles'][0] | undefined
  )[];
  if (!slowest || integral) return false;
  if (source.kind === 'frequency') {
    const reason = `The pole at ${briefRoot(slowest)} is far below the lowest frequency, so the steady-state gain is a guess.`;
    return Math.hypot(slowest.re, slowest.im) * units.time < 0.2 && `${reason} Measure lower, or set model.integrator.`;
  }
  const reason = `The record (${brief(units.time)}) is shorter than the slowest mode (time constant ${brief(-1 / slowest.re)})`;
  const mend = slowest.im
    ? 'Its damping is uncertain; use a longer record.'
    : 'Use a longer record or, if the output keeps drifting, set model.integrator.';
  return -slowest.re * units.time < 1 && `${reason}, so the model is not to be trusted beyond it. ${mend}`;
};

const fastMode: Check = ({ poles }, { experiment, units, source, integral }) => {
  const reach = ((source.kind === 'frequency' ? 10 : 1) * UNSEEN_RATIO * experiment.fastest) / units.time;
  const unseen = !integral && poles.find(({ re, im }) => Math.hypot(re, im) > reach);
  return unseen && `The pole at ${briefRoot(unseen)} is too fast for the samples to show. Fewer poles may fit as well.`;
};

const outliers: Check = ({ rms, criterion, fitPercent }, { source }, errors) => {
  if (!isMeasured(source) || criterion !== LEAST_SQUARES || fitPercent > EXACT_FIT_PERCENT) return false;
  const bound = OUTLIER_DEVIATIONS * robustDeviation(errors);
  let [count, squares, worst] = [0, 0, 0];
  for (let i = 0; i < errors.length; i++) {
    if (Math.abs(errors[i]) <= bound || source.weights?.[i] === 0) continue;
    if (!count++ || Math.abs(errors[i]) > Math.abs(errors[worst])) worst = i;
    squares += errors[i] ** 2;
  }
  const share = squares / (rms * rms * errors.length);
  // Many large errors, or a smooth run of them, are a misfit of the model and not faults in the samples.
  if (share < OUTLIER_SHARE || count > errors.length / 10 || (source.kind === 'time' && lagCorrelation(errors) > 0.9))
    return false;
  const subject = count === 1 ? 'One sample is an outlier' : `${count} samples are outliers`;
  return `${subject}, with ${Math.round(100 * share)} % of the squared error; the largest is at ${source.kind} ${Number(samplePoints(source)[worst].toPrecision(10))}. Try the criterion least-absolute.`;
};

/** A poor fit, with the setting that mends it if `findRemedy` has one, and otherwise with things to try. */
export function poorFitWarning(
  { fitPercent, criterion }: FitResult,
  findRemedy: () => Remedy | undefined,
): string | undefined {
  // Outliers that least-absolute rightly passes over still count against the fit.
  if (fitPercent >= POOR_FIT_PERCENT || criterion === 'least-absolute') return undefined;
  const remedy = findRemedy();
  const advice =
    remedy && 100 - remedy.fitPercent < MENDED * (100 - fitPercent)
      ? `With ${remedy.setting} it is ${brief(remedy.fitPercent)} %, so use that model and not this one.`
      : 'Unless noise is the cause, try more poles or zeros, or a dead time.';
  return `The fit is only ${brief(fitPercent)} %. ${advice}`;
}

const leftOut: Check = (_, { source, structure, problem }) => {
  const system = source.kind === 'time' ? source.system : undefined;
  if (system?.delay && problem.model.delay === undefined)
    return 'The system has a dead time and the model has none. Set model.delay to true.';
  const lacksJump = system && hasFeedthrough(system) && structure.terms <= structure.order + structure.integrators;
  return (
    lacksJump && "The system's response jumps at the start, and the model's cannot. Give it as many zeros as poles."
  );
};

const worseOnValidation: Check = ({ rms, validation }) =>
  validation &&
  validation.rms > 2 * rms &&
  validation.fitPercent < EXACT_FIT_PERCENT &&
  `The rms error is ${brief(validation.rms)} on the validation data, against ${brief(rms)} on the fitted data. The model may follow noise, or the plant may have changed.`;

const uncertainty: Check = ({ standardErrors, criterion, fitPercent }, { source }, errors) => {
  if (!isMeasured(source) || !HAS_STANDARD_ERRORS.includes(criterion)) return false;
  if (!standardErrors)
    return 'The data do not determine every parameter, so there are no standard errors. Try fewer poles or zeros.';
  const correlation = source.kind === 'time' && fitPercent < EXACT_FIT_PERCENT ? lagCorrelation(errors) : 0;
  const factor = Number(Math.sqrt((1 + correlation) / (1 - correlation)).toPrecision(1));
  return (
    correlation > CORRELATED &&
    `Neighbouring errors are correlated, so the true uncertainty is about ${factor} times the standard errors.`
  );
};

const notOptimal: Check = ({ certificate, fitPercent }) =>
  certificate &&
  certificate.residual > OPTIMAL &&
  fitPercent < EXACT_FIT_PERCENT &&
  `The conditions for a minimax optimum hold only to ${brief(certificate.residual)}. Another optimizer or start may lower the cost.`;

const CHECKS = [leftOut, outliers, cancellation, slowMode, fastMode, worseOnValidation, notOptimal, uncertainty];

/** What the user should know about a result, each with something to do about it. */
export function warningsFor(result: FitResult, plan: Plan, errors: Float64Array): string[] {
  return CHECKS.map((check) => check(result, plan, errors)).filter((warning) => typeof warning === 'string');
}
