import { workspace } from '@loworder/numerics';
import { type Complex, complex, complexAbs, complexDivide, complexExp, complexMultiply } from './complex.js';
import { reduceToHessenberg } from './hessenberg.js';
import { polyValueAt } from './polynomial.js';
import { dcGain } from './properties.js';
import { realize } from './realization.js';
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

/**
 * With A in Hessenberg form and B = β·e₁, column operations from the last column back clear the subdiagonal of sI − A,
 * and only the first column of what is left is needed. That takes O(n²) and one working column.
 */
function stateSpaceEvaluator(system: StateSpace): Evaluate {
  const realization = realize(system);
  reduceToHessenberg(realization);
  const { n, a, b, c, d } = realization;
  if (n === 0) return () => complex(d);
  // Entry 0 of a column is its entry of C, which the same operations act on.
  const [columns, re, im] = workspace(n * (n + 1), n + 1, n + 1);
  for (let j = 0; j < n; j++) {
    columns[j * (n + 1)] = c[j];
    for (let i = 0; i < n; i++) columns[j * (n + 1) + i + 1] = -a[i * n + j];
  }
  return (point) => {
    re.set(columns.subarray((n - 1) * (n + 1)));
    im.fill(0);
    re[n] += point.re;
    im[n] = point.im;
    for (let j = n - 2; j >= 0; j--) {
      const at = j * (n + 1);
      const below = complex(columns[at + j + 2]);
      const pivot = complex(re[j + 2], im[j + 2]);
      // The new working column is p·(column j) + q·(working column), with neither factor above 1.
      const keepsPivot = complexAbs(pivot) >= Math.abs(below.re);
      const p = keepsPivot ? complex(1) : complex(-pivot.re / below.re, -pivot.im / below.re);
      const q = keepsPivot ? (below.re ? complexDivide(complex(-below.re), pivot) : complex(0)) : complex(1);
      for (let i = 0; i <= j + 1; i++) {
        const next = p.re * columns[at + i] + q.re * re[i] - q.im * im[i];
        im[i] = p.im * columns[at + i] + q.re * im[i] + q.im * re[i];
        re[i] = next;
      }
      re[j + 1] += p.re * point.re - p.im * point.im;
      im[j + 1] += p.re * point.im + p.im * point.re;
    }
    const ratio = complexDivide(complex(re[0], im[0]), complex(re[1], im[1]));
    return complex(b[0] * ratio.re + d, b[0] * ratio.im);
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
