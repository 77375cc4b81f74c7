import { roots } from '@loworder/algebra';
import { toUserModel } from '../model/conversion.js';
import { LEAST_SQUARES } from '../model/criterion-errors.js';
import { LinearLeastSquares } from '../model/least-squares.js';
import { ModelErrors } from '../model/model-errors.js';
import type { Model, Structure } from '../model/structure.js';
import type { Plan } from '../plan.js';
import type { FittedModel, ProcessTerms, StandardErrors } from '../result.js';
import { processTerms } from './process-terms.js';
import { robustDeviation } from './residuals.js';

/** The criteria whose estimates have a known covariance. */
export const HAS_STANDARD_ERRORS: readonly string[] = [LEAST_SQUARES, 'least-absolute'];

/** How much wider than a mean a median scatters, under normal noise. */
const MEDIAN_INFLATION = Math.sqrt(Math.PI / 2);

/** The length of the probe along each axis of the covariance, in coordinates of size 1: short enough to be linear. */
const PROBE = 1e-7;

/** Axes of the covariance: the columns of deviation·R⁻¹. Undefined where the data leave a direction open. */
function covarianceAxes(plan: Plan, model: ModelErrors, x: Float64Array): Float64Array[] | undefined {
  const { size, dimension } = model;
  const { rootWeights } = plan.experiment;
  const errors = new Float64Array(size);
  const jacobian = new Float64Array(size * dimension);
  const solver = new LinearLeastSquares(dimension, rootWeights);
  model.evaluate(x, errors, jacobian);
  solver.reduce(jacobian, errors);
  if (x.some((_, j) => solver.isDependent(j))) return undefined;
  const counted = rootWeights ? errors.filter((_, i) => rootWeights[i] > 0) : errors;
  const deviation =
    plan.criterion.criterion.name === LEAST_SQUARES
      ? Math.sqrt(counted.reduce((sum, error) => sum + error * error, 0) / (counted.length - dimension))
      : MEDIAN_INFLATION * robustDeviation(counted);
  const side = dimension + 1;
  return Array.from(x, (_, column) => {
    const axis = new Float64Array(dimension);
    for (let i = column; i >= 0; i--) {
      let rest = i === column ? deviation : 0;
      for (let k = i + 1; k <= column; k++) rest -= solver.factor[i * side + k] * axis[k];
      axis[i] = rest / solver.factor[i * side + i];
    }
    return axis;
  });
}

/** Carries the covariance of the parameters to the coefficients and the process terms, to first order. */
export function standardErrors(plan: Plan, structure: Structure, found: Model): StandardErrors | undefined {
  const model = new ModelErrors(plan.experiment, { ...structure, stable: false });
  const x = new Float64Array(model.dimension);
  model.encode(found, x);
  const describe = (point: Float64Array): FittedModel & { process: ProcessTerms } => {
    const user = toUserModel(model.decode(point), structure, plan.units);
    return { ...user, process: processTerms(user, roots(user.den)) };
  };
  const axes = covarianceAxes(plan, model, x);
  if (!axes?.every((axis) => axis.every(Number.isFinite))) return undefined;
  const centre = describe(x);
  const probes = axes.map((axis) => {
    // The last entry is the dead time, if there is one, and that cannot be probed below 0.
    const step = ((axis[axis.length - 1] < 0 ? -1 : 1) * PROBE) / (Math.max(...axis.map(Math.abs)) || Infinity);
    return { moved: describe(x.map((value, j) => value + step * axis[j])), step: step || 1 };
  });
  const error = (read: (from: typeof centre) => number): number =>
    Math.hypot(...probes.map(({ moved, step }) => (read(moved) - read(centre)) / step));
  const coefficients = {
    num: centre.num.map((_, k) => error(({ num }) => num[k])),
    den: centre.den.map((_, k) => error(({ den }) => den[k])),
    delay: error(({ delay }) => delay),
  };
  const { timeConstants, modes } = centre.process;
  if (probes.some(({ moved }) => moved.process.modes.length !== modes.length)) return coefficients;
  const process = {
    gain: structure.steadyState === undefined ? error((from) => from.process.gain) : 0,
    timeConstants: timeConstants.map((_, k) => error((from) => from.process.timeConstants[k])),
    modes: modes.map((_, k) => ({
      frequency: error((from) => from.process.modes[k].frequency),
      damping: error((from) => from.process.modes[k].damping),
    })),
    deadTime: coefficients.delay,
  };
  return { ...coefficients, process };
}
