import { LEAST_SQUARES } from '../model/criterion-errors.js';
import type { FitResult } from '../result.js';
import type { Remedy } from '../search/remedies.js';
import { isMeasured, samplePoints, type Source } from '../source/source.js';
import { brief } from '../wording.js';
import { EXACT_FIT_PERCENT, lagCorrelation, robustDeviation } from './residuals.js';

/** Normal noise passes this many deviations twice in a billion samples. */
const OUTLIER_DEVIATIONS = 6;

/** An outlier also stands out from the errors of a model that it has pulled astray, by this multiple of their rms. */
const OUTLIER_RMS = 3;

/** Outliers steer a fit once they hold this share of its cost. */
const OUTLIER_SHARE = 0.2;

/** Errors that are more correlated with their neighbours are a misfit of the model, and not faults in the samples. */
const SMOOTH = 0.9;

const POOR_FIT_PERCENT = 70;

/** A setting mends a poor fit if it makes it a fair one, and leaves less than this share of the error. */
const MENDED = 0.6;

function outliers({ rms, fitPercent }: FitResult, source: Source, errors: Float64Array): string | undefined {
  if (!isMeasured(source) || fitPercent > EXACT_FIT_PERCENT) return undefined;
  const bound = Math.max(OUTLIER_DEVIATIONS * robustDeviation(errors), OUTLIER_RMS * rms);
  let [count, squares, worst] = [0, 0, 0];
  for (let i = 0; i < errors.length; i++) {
    if (Math.abs(errors[i]) <= bound || source.weights?.[i] === 0) continue;
    if (!count++ || Math.abs(errors[i]) > Math.abs(errors[worst])) worst = i;
    squares += errors[i] ** 2;
  }
  const share = squares / (rms * rms * errors.length);
  if (share < OUTLIER_SHARE || (source.kind === 'time' && lagCorrelation(errors) > SMOOTH)) return undefined;
  const subject = count === 1 ? 'One sample is an outlier' : `${count} samples are outliers`;
  const place = Number(samplePoints(source)[worst].toPrecision(10));
  return `${subject}, with ${Math.round(100 * share)} % of the squared error; the largest is at ${source.kind} ${place}.`;
}

/** Why the errors are large, if they are: outliers, a setting that `findRemedy` shows to be missing, or too small a model. */
export function explainMisfit(
  result: FitResult,
  source: Source,
  errors: Float64Array,
  findRemedy: () => Remedy | undefined,
): string | undefined {
  const { fitPercent, criterion } = result;
  const isPoor = fitPercent < POOR_FIT_PERCENT;
  const spikes = outliers(result, source, errors);
  if (spikes && criterion === 'least-absolute') {
    return isPoor ? `${spikes} The model passes over outliers, but the fit in percent counts them.` : undefined;
  }
  if (spikes && (isPoor || criterion === LEAST_SQUARES)) return `${spikes} Try the criterion least-absolute.`;
  if (!isPoor) return undefined;
  const remedy = findRemedy();
  const advice =
    remedy && remedy.fitPercent >= POOR_FIT_PERCENT && 100 - remedy.fitPercent < MENDED * (100 - fitPercent)
      ? `With ${remedy.setting} it is ${brief(remedy.fitPercent)} %, so use that model and not this one.`
      : 'Unless noise is the cause, try more poles or zeros, or a dead time.';
  return `The fit is only ${brief(fitPercent)} %. ${advice}`;
}
