import { InputError } from '@loworder/core';
import { workspace } from '@loworder/numerics';
import { logRootModuli } from './newton-polygon.js';
import { isStateSpace, type StateSpace, type System, timingOf, type TransferFunction, trimmed } from './system.js';

/** A state-space model in working storage, which its owner may overwrite. `a` is n × n, row by row. */
export interface Realization {
  readonly n: number;
  readonly a: Float64Array;
  readonly b: Float64Array;
  readonly c: Float64Array;
  readonly d: number;
}

/** Balancing only improves rounding, so it may stop early. It usually settles in under ten sweeps. */
const BALANCING_SWEEPS = 100;

/** Scales the states by powers of two until each row of `a` is about as large as its column (Parlett and Reinsch). */
export function balance({ n, a, b, c }: Realization): void {
  for (let sweep = 0, changed = true; changed && sweep < BALANCING_SWEEPS; sweep++) {
    changed = false;
    for (let i = 0; i < n; i++) {
      // With the diagonal counted in, a weak coupling is not blown up to match a strong one.
      let row = 0;
      let column = 0;
      for (let j = 0; j < n; j++) {
        row += Math.abs(a[i * n + j]);
        column += Math.abs(a[j * n + i]);
      }
      const factor = 2 ** Math.round(Math.log2(row / column) / 2);
      if (!(column * factor + row / factor < 0.95 * (column + row))) continue;
      changed = true;
      for (let j = 0; j < n; j++) {
        a[i * n + j] /= factor;
        a[j * n + i] *= factor;
      }
      b[i] /= factor;
      c[i] *= factor;
    }
  }
}

/** The controller form, with each link of its chain of integrators scaled to the modulus of one pole. */
function companion(tf: TransferFunction): Realization {
  const { num, den } = trimmed(tf);
  const n = den.length - 1;
  const offset = den.length - num.length;
  if (offset < 0) {
    throw new InputError('improper', `The system has more zeros (${num.length - 1}) than poles (${n}).`, {
      mend: 'Add poles, such as a fast lag, until it has at least as many.',
    });
  }
  const [a, b, c] = workspace(n * n, n, n);
  const d = offset ? 0 : num[0] / den[0];
  const logs = tf.dt === undefined ? logRootModuli(den) : [];
  let scale = den[0];
  let owed = 0;
  for (let k = 0; k < n; k++) {
    a[k] = 0 - den[k + 1] / scale;
    c[k] = ((k + 1 < offset ? 0 : num[k + 1 - offset]) - d * den[k + 1]) / scale;
    if (k + 1 === n) break;
    owed += logs.length ? logs[Math.min(k, logs.length - 1)] : 0;
    const link = 2 ** Math.round(owed);
    owed -= Math.round(owed);
    a[(k + 1) * n + k] = link;
    scale *= link;
  }
  if (n) b[0] = 1;
  return { n, a, b, c, d };
}

/** A well-scaled realization of any proper system. */
export function realize(system: System): Realization {
  if (!isStateSpace(system)) return companion(system);
  const n = system.A.length;
  const [a, b, c] = workspace(n * n, n, n);
  system.A.forEach((row, i) => a.set(row, i * n));
  b.set(system.B);
  c.set(system.C);
  const realization = { n, a, b, c, d: system.D };
  balance(realization);
  return realization;
}

/** The plain form of a realization. */
export function plainStateSpace({ n, a, b, c, d }: Realization): StateSpace {
  const A = Array.from(b, (_, i) => Array.from(a.subarray(i * n, (i + 1) * n)));
  return { A, B: Array.from(b), C: Array.from(c), D: d };
}

/**
 * A state-space form of a proper system. Its states are scaled by powers of two so that A is no larger than the poles
 * demand, whatever the unit of time. This is balancing in the sense of eigenvalue solvers, not of Gramians.
 */
export function toStateSpace(system: System): StateSpace {
  return { ...plainStateSpace(realize(system)), ...timingOf(system) };
}
