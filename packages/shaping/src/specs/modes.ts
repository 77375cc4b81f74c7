import {
  type Complex,
  complex,
  complexAbs,
  complexAdd,
  complexDivide,
  complexExp,
  complexLog,
  complexMultiply,
  complexSubtract,
  type Polynomial,
  polyDerivative,
} from '@loworder/algebra';
import type { Model } from './model.js';
import type { Trial } from './rows.js';

/** A part Re(residue·exp(rate·t)) of a step response, with what its derivatives need. */
export interface Mode {
  readonly pole: Complex;
  readonly rate: Complex;
  readonly residue: Complex;
  /**
   * A change δ in the controller's numerator, or denominator, changes the mode by
   * Re((a·δ(pole) + b·δ′(pole) + c·t·δ(pole))·exp(rate·t)).
   */
  readonly weights: readonly { readonly a: Complex; readonly b: Complex; readonly c: Complex }[];
}

/** A step response as its final value and its modes. */
export interface Response {
  readonly final: number;
  /** The derivatives of the final value by the last coefficient of the numerator and of the denominator. */
  readonly finalSlopes: readonly [number, number];
  readonly modes: readonly Mode[];
}

function valueAndSlope(p: Polynomial, z: Complex): [Complex, Complex] {
  let re = 0;
  let im = 0;
  let slopeRe = 0;
  let slopeIm = 0;
  for (let i = 0; i < p.length; i++) {
    const slope = slopeRe * z.re - slopeIm * z.im + re;
    slopeIm = slopeRe * z.im + slopeIm * z.re + im;
    slopeRe = slope;
    const next = re * z.re - im * z.im + p[i];
    im = re * z.im + im * z.re;
    re = next;
  }
  return [complex(re, im), complex(slopeRe, slopeIm)];
}

/**
 * The step response of factor·cn/χ by its residues. The step is 1/(v(1 − hv)) in the model's variable. Residues are
 * cheap to differentiate and to evaluate at any time; they lose digits where poles nearly meet, which may misguide a
 * step of the search but never a result, since that is verified in state space.
 */
export function stepModes({ rational, half }: Model, factor: Polynomial, trial: Trial): Response {
  const [times, over, plus, minus] = [complexMultiply, complexDivide, complexAdd, complexSubtract];
  const derivative = polyDerivative(trial.characteristic);
  const modes = trial.poles.map((pole): Mode => {
    const [slope, bend] = valueAndSlope(derivative, pole);
    const [f, fSlope] = valueAndSlope(factor, pole);
    const [c, cSlope] = valueAndSlope(trial.num, pole);
    const [behind, ahead] = [complex(1 - half * pole.re, -half * pole.im), complex(1 + half * pole.re, half * pole.im)];
    const step = times(pole, behind);
    const share = over(complex(pole.im ? 2 : 1), times(step, slope));
    const residue = times(share, times(f, c));
    const drag = plus(over(complex(1 - 2 * half * pole.re, -2 * half * pole.im), step), over(bend, slope));
    const byPole = minus(times(share, plus(times(fSlope, c), times(f, cSlope))), times(residue, drag));
    const byTime = half ? over(times(residue, complex(2 * half)), times(ahead, behind)) : residue;
    const back = over(complex(-1), slope);
    const weights = [rational.num, rational.den].map((p, k) => {
      const [value, valueSlope] = valueAndSlope(p, pole);
      const move = times(value, back);
      const a = plus(times(byPole, move), times(residue, times(valueSlope, back)));
      return { a: k ? a : plus(a, times(share, f)), b: times(residue, move), c: times(byTime, move) };
    });
    return { pole, rate: half ? complexLog(over(ahead, behind)) : pole, residue, weights };
  });
  const [f, c, pn, pd, atRest] = [factor, trial.num, rational.num, rational.den, trial.characteristic].map(
    (p) => p[p.length - 1],
  );
  const final = (f * c) / atRest;
  return { final, finalSlopes: [(f - final * pn) / atRest, (-final * pd) / atRest], modes };
}

/** Adds `scale` times the gradient of the sum of the modes at a time. */
export function addModeGradient(
  out: Float64Array,
  at: number,
  count: number,
  modes: readonly Mode[],
  time: number,
  scale: number,
): void {
  for (const { pole, rate, weights } of modes) {
    if (rate.re * time < -30) continue;
    const size = scale * Math.exp(rate.re * time);
    const x = rate.im ? size * Math.cos(rate.im * time) : size;
    const y = rate.im && size * Math.sin(rate.im * time);
    for (let k = 0; k < 2; k++) {
      const { a, b, c } = weights[k];
      let re = x * (a.re + time * c.re) - y * (a.im + time * c.im);
      let im = x * (a.im + time * c.im) + y * (a.re + time * c.re);
      let lowerRe = x * b.re - y * b.im;
      let lowerIm = x * b.im + y * b.re;
      // The term of power j + 1 is that of power j times the pole, plus b·poleʲ.
      for (let j = at + (k + 1) * count - 1; j >= at + k * count; j--) {
        out[j] += re;
        const next = re * pole.re - im * pole.im + lowerRe;
        im = re * pole.im + im * pole.re + lowerIm;
        re = next;
        const lower = lowerRe * pole.re - lowerIm * pole.im;
        lowerIm = lowerRe * pole.im + lowerIm * pole.re;
        lowerRe = lower;
      }
    }
  }
}

/** The sum of the modes at a time, and the step of Newton's method from there towards its turning point. */
export function modeSum(modes: readonly Mode[], time: number): { value: number; toTurn: number } {
  let value = 0;
  let slope = 0;
  let bend = 0;
  for (const { rate, residue } of modes) {
    if (rate.re * time < -40) continue;
    const size = Math.exp(rate.re * time);
    const cos = rate.im ? Math.cos(rate.im * time) : 1;
    const sin = rate.im && Math.sin(rate.im * time);
    const re = size * (residue.re * cos - residue.im * sin);
    const im = size * (residue.re * sin + residue.im * cos);
    value += re;
    slope += re * rate.re - im * rate.im;
    bend += re * (rate.re * rate.re - rate.im * rate.im) - 2 * im * rate.re * rate.im;
  }
  return { value, toTurn: -slope / bend };
}

/** The radians of the fastest mode between two samples. */
const STRIDE = 0.7;

/** Past the first count, ever larger modes are passed over, so that a slow one is still reached by the second. */
const [PLAIN_SAMPLES, MAX_SAMPLES] = [250, 500];

/** Samples the sum of the modes from `start` until all are below `negligible`, at steps that are powers of two. */
export function sampleModes(
  modes: readonly Mode[],
  start: number,
  negligible: number,
  leastStep: number,
): { times: number[]; values: number[] } {
  const states = modes.map(({ rate, residue }) => {
    const { re, im } = complexMultiply(residue, complexExp(complex(rate.re * start, rate.im * start)));
    return { re, im, speed: complexAbs(rate), x: 0, y: 0 };
  });
  const fastest = (): number => {
    let most = 0;
    for (const { re, im, speed } of states)
      if (speed > most && re * re + im * im > negligible * negligible) most = speed;
    return most;
  };
  let step = Math.max(leastStep, 2 ** Math.floor(Math.log2(STRIDE / 2 / (fastest() || 1))));
  modes.forEach(({ rate }, k) => {
    ({ re: states[k].x, im: states[k].y } = complexExp(complex(rate.re * step, rate.im * step)));
  });
  const times: number[] = [];
  const values: number[] = [];
  for (let elapsed = 0; times.length < MAX_SAMPLES; elapsed += step) {
    if (times.length > PLAIN_SAMPLES) negligible *= 1.04;
    const speed = fastest();
    const doubles = 2 * step * speed <= STRIDE && elapsed >= 4 * step && elapsed % (2 * step) === 0;
    let sum = 0;
    for (const state of states) {
      const { re, im, x, y } = state;
      if (doubles) {
        state.x = x * x - y * y;
        state.y = 2 * x * y;
      }
      sum += re;
      state.re = re * state.x - im * state.y;
      state.im = re * state.y + im * state.x;
    }
    times.push(start + elapsed);
    values.push(sum);
    if (!speed) break;
    if (doubles) step *= 2;
  }
  return { times, values };
}
