import { createRandom, logSpace } from '@loworder/numerics';
import { shape, type ShapeProblem } from '@loworder/toolbox';
import { table } from './markdown.js';

export const BAND = { sensitivity: 's(s + 1.2)/(s^2 + 1.2s + 1)', from: 1e-3, to: 1e3, points: 100 };
const WEIGHTINGS = 10;

/** The flexible beam of Nagamune and Blomqvist, section 5.1. */
export const BEAM = {
  plant: '(-6.475s^2 + 4.0302s + 175.77) / (s(5s^3 + 3.5682s^2 + 139.5021s + 0.0929))',
  design: { strictlyProper: true },
  gamma: 1.5,
};

/** The paper's start: spectral zeros at ±0.95i, under its map of 1 rad/s to i. */
const START = { spectralZeros: ['0.95i'], bilinearCentre: 1 };

/** Its Table 2: the mean and standard deviation of the final cost, and the mean time in seconds. */
const PRINTED = [
  { parametrization: 'rho', optimizer: 'gauss-newton', figures: [2.723, 2.257, 0.1302] },
  { parametrization: 'rho', optimizer: 'levenberg-marquardt', figures: [0.043286, 0.020431, 1.7265] },
  { parametrization: 'alpha', optimizer: 'gauss-newton', figures: [2.1255, 1.8231, 16.9865] },
  { parametrization: 'alpha', optimizer: 'levenberg-marquardt', figures: [2.8793, 2.3877, 4.7548] },
] as const;

/**
 * The paper does not list its weights, only that it raised them around 20 rad/s. Each of these is a bell over
 * log-frequency, 1 to 100 high and centred at 10 to 40 rad/s, on a floor of 1, and scaled to a mean of 1.
 */
function weighting(seed: number): number[] {
  const random = createRandom(seed);
  const [height, centre, decades] = [100 ** random(), 10 * 4 ** random(), 0.2 + 0.3 * random()];
  const bell = (frequency: number): number => 1 + height * Math.exp(-((Math.log10(frequency / centre) / decades) ** 2));
  const weights = Array.from(logSpace(BAND.from, BAND.to, BAND.points), bell);
  return weights.map((weight) => weight / mean(weights));
}

function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** The mean and standard deviation of the cost, the mean CPU time and the mean evaluations, over the weightings. */
function beamFigures(settings: Partial<ShapeProblem>): number[] {
  const before = process.cpuUsage();
  const results = Array.from({ length: WEIGHTINGS }, (_, k) =>
    shape({ ...BEAM, target: { ...BAND, weight: weighting(k + 1) }, ...settings }),
  );
  const { user, system } = process.cpuUsage(before);
  const costs = results.map(({ cost }) => cost ?? NaN);
  const variance = (mean(costs.map((cost) => (cost - mean(costs)) ** 2)) * WEIGHTINGS) / (WEIGHTINGS - 1);
  const seconds = (user + system) / 1e6 / WEIGHTINGS;
  return [mean(costs), Math.sqrt(variance), seconds, mean(results.map(({ evaluations }) => evaluations))];
}

export function beamTable(): string {
  const cells = (settings: Partial<ShapeProblem>, printed: readonly number[] = []): string[] =>
    beamFigures(settings).map((figure, k) => {
      const ours = [figure.toPrecision(3), figure.toPrecision(3), figure.toPrecision(1), figure.toFixed(0)][k];
      return k < printed.length ? `${ours} (${printed[k]})` : ours;
    });
  return table([
    ['Variables', 'Optimizer', 'Mean cost', 'Standard deviation', 'Mean seconds', 'Mean evaluations'],
    ...PRINTED.map(({ parametrization, optimizer, figures }) => [
      parametrization,
      optimizer,
      ...cells({ parametrization, optimizer, start: START }, figures),
    ]),
    ['Defaults', 'no start', ...cells({})],
  ]);
}
