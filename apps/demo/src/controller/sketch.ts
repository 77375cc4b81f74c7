import { type Complex, complex, complexDivide, parseTransferFunction, poles } from '@loworder/algebra';
import { InputError, within } from '@loworder/core';
import { positive, required } from '../form/numbers.js';

/** The target has this many points a decade along the lines between the sketched ones, and no more in one line. */
const [POINTS_A_DECADE, MOST_POINTS] = [10, 60];

/** Enough for a tenth of a degree at the corner itself, where the series is slowest. */
const TERMS = 200;

interface Knot {
  readonly frequency: number;
  readonly gainDb: number;
}

/** Bode's phase, in radians, of a gain that is flat up to a corner and then rises by 20 dB a decade. */
export function cornerPhase(ratio: number): number {
  if (ratio > 1) return Math.PI / 2 - cornerPhase(1 / ratio);
  let sum = 0;
  for (let n = 1; n < 2 * TERMS; n += 2) sum += ratio ** n / n ** 2;
  return (2 / Math.PI) * sum;
}

/** The plant's unstable poles on the axis of `warp`. S has a zero at each, which costs phase and no gain. */
function unstablePoles(plant: string, dt: number | undefined): Complex[] {
  const found = within(['plant'], () => poles(parseTransferFunction(plant, dt)));
  const inS = dt ? found.map(({ re, im }) => complexDivide(complex(re - 1, im), complex(re + 1, im))) : found;
  return inS.filter(({ re, im }) => re > 1e-6 * Math.abs(im) + (dt ? 1e-6 : 0));
}

function readKnots(points: readonly Record<keyof Knot, string>[], dt: number | undefined): Knot[] {
  if (points.length < 2)
    throw new InputError('missing-key', 'A sketch needs at least two points.', { path: ['points'] });
  const knots = points.map((point, k) => ({
    frequency: positive(point.frequency, ['points', k, 'frequency']),
    gainDb: required(point.gainDb, ['points', k, 'gainDb']),
  }));
  knots.forEach(({ frequency }, k) => {
    const path = ['points', k, 'frequency'];
    if (knots.findIndex((other) => other.frequency === frequency) < k)
      throw new InputError('bad-value', 'Another point has this frequency.', { path });
    if (dt && frequency * dt >= Math.PI) {
      throw new InputError('bad-value', `Stay below the Nyquist frequency, ${(Math.PI / dt).toPrecision(4)}.`, {
        path,
      });
    }
  });
  return knots.sort((a, b) => a.frequency - b.frequency);
}

/**
 * A target table from a sketch of |S|: straight lines through the points, which go on with their slope below the first
 * and flat above the last. The phase is the one that a stable S with this gain must have, by Bode's relation.
 */
export function sketchedTarget(
  points: readonly Record<keyof Knot, string>[],
  plant: string,
  dt: number | undefined,
): Record<'frequency' | 'gainDb' | 'phase', number[]> {
  const knots = readKnots(points, dt);
  const warp = (frequency: number): number => (dt ? Math.tan((frequency * dt) / 2) : frequency);
  const lines = knots.slice(1).map((end, k) => ({ start: knots[k], end }));
  const slopes = lines.map(
    ({ start, end }) => (end.gainDb - start.gainDb) / (20 * Math.log10(warp(end.frequency) / warp(start.frequency))),
  );
  const zeros = unstablePoles(plant, dt);
  const phaseAt = (w: number): number => {
    const corners = lines.map(
      ({ end }, k) => ((slopes.at(k + 1) ?? 0) - slopes[k]) * cornerPhase(w / warp(end.frequency)),
    );
    const allPass = zeros.map(({ re, im }) => Math.PI - 2 * Math.atan2(w - im, re));
    return [...corners, ...allPass].reduce((sum, angle) => sum + angle, (slopes[0] * Math.PI) / 2);
  };
  const samples = lines.flatMap(({ start, end }): Knot[] => {
    const ratio = end.frequency / start.frequency;
    const length = Math.min(MOST_POINTS, Math.ceil(POINTS_A_DECADE * Math.log10(ratio)));
    return Array.from({ length }, (_, i) => ({
      frequency: start.frequency * ratio ** (i / length),
      gainDb: start.gainDb + ((end.gainDb - start.gainDb) * i) / length,
    }));
  });
  samples.push(...knots.slice(-1));
  const short = (value: number): number => Number(value.toPrecision(5));
  return {
    frequency: samples.map(({ frequency }) => short(frequency)),
    gainDb: samples.map(({ gainDb }) => short(gainDb)),
    phase: samples.map(({ frequency }) => short((phaseAt(warp(frequency)) * 180) / Math.PI)),
  };
}
