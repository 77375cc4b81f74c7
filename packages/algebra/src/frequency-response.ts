import { dot, workspace } from '@loworder/numerics';
import { type Complex, complex, complexAbs, complexDivide, complexExp, complexMultiply } from './complex.js';
import { independentParts } from './coupling.js';
import { reduceToHessenberg } from './hessenberg.js';
import { polyValueAt } from './polynomial.js';
import { dcGain } from './properties.js';
import { realize } from './realization.js';
import { createResolvent } from './resolvent.js';
import { isStateSpace, type StateSpace, type System, type TransferFunction, trimmed } from './system.js';

type Evaluate = (point: Complex) => Complex;

function rationalEvaluator(tf: TransferFunction): Evaluate {
  const { num, den } = trimmed(tf);
  const [reversedNum, reversedDen] = [num.toReversed(), den.toReversed()];
  return (point) => {
    if (complexAbs(point) <= 1) return complexDivide(polyValueAt(num, point), polyValueAt(den, point));
    // In powers of 1/s nothing overflows before the result does.
    const inverse = complexDivide(complex(1), point);
    let value = complexDivide(polyValueAt(reversedNum, inverse), polyValueAt(reversedDen, inverse));
    for (let k = Math.abs(den.length - num.length); k > 0; k--) {
      value = complexMultiply(value, den.length > num.length ? inverse : point);
    }
    return value;
  };
}

function stateSpaceEvaluator(system: StateSpace): Evaluate {
  const parts = independentParts(realize(system)).map((part) => {
    reduceToHessenberg(part);
    return { ...part, solve: createResolvent(part), x: workspace(part.n, part.n) };
  });
  return (point) => {
    let re = system.D;
    let im = 0;
    for (const { b, c, solve, x } of parts) {
      x[0].set(b);
      x[1].fill(0);
      solve(point, x);
      re += dot(c, x[0]);
      im += dot(c, x[1]);
    }
    return complex(re, im);
  };
}

/** The frequency response as a function, for those who choose each frequency from the last. */
export function frequencyEvaluator(system: System): (frequency: number) => Complex {
  const evaluate = isStateSpace(system) ? stateSpaceEvaluator(system) : rationalEvaluator(system);
  const { dt, delay } = system;
  return (frequency) => {
    const value = evaluate(dt === undefined ? complex(0, frequency) : complexExp(complex(0, frequency * dt)));
    if (!Number.isFinite(value.re + value.im) && Number.isFinite(frequency)) {
      return complex(frequency === 0 ? dcGain(system) : Infinity);
    }
    return delay ? complexMultiply(value, complexExp(complex(0, -frequency * delay))) : value;
  };
}

/**
 * G(iω), or G(exp(iω·dt)) for a system in z, with the dead time, at frequencies in rad per time unit. Exactly at a pole
 * the real part is infinite. A state-space model is reduced once, and then takes O(n²) a frequency.
 */
export function frequencyResponse(system: System, frequencies: ArrayLike<number>): Complex[] {
  return Array.from(frequencies, frequencyEvaluator(system));
}
