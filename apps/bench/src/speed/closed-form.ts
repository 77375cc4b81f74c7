import {
  type Complex,
  complex,
  complexAbs,
  complexAdd as add,
  complexDivide as divide,
  complexExp,
  complexMultiply as multiply,
  complexSqrt,
  complexSubtract as subtract,
  type TransferFunction,
} from '@loworder/algebra';

/** The five-parameter problem as peers get it: evenly spaced times from 0, and the aircraft's step response there. */
export interface Samples {
  readonly time: readonly number[];
  readonly reference: readonly number[];
  readonly steadyState: number;
}

/** The peers' variables, [a0, a1, a2, b1, b2]. */
export function variablesOf({ num, den }: TransferFunction): number[] {
  return [den[3], den[2], den[1], num[1], num[0]];
}

export function modelOf([a0, a1, a2, b1, b2]: readonly number[], steadyState: number): TransferFunction {
  return { num: [b2, b1, steadyState * a0], den: [1, a2, a1, a0] };
}

/** a·z + b */
function affine(a: number, z: Complex, b = 0): Complex {
  return complex(a * z.re + b, a * z.im);
}

/** Cardano's formula. */
function cubicRoots(a0: number, a1: number, a2: number): Complex[] {
  const p = (a1 - (a2 * a2) / 3) / 3;
  const q = ((a2 * a1) / 3 - (2 * a2 * a2 * a2) / 27 - a0) / 2;
  const cube = affine(q >= 0 ? 1 : -1, complexSqrt(complex(q * q + p * p * p)), q);
  const [size, angle] = [Math.cbrt(complexAbs(cube)), Math.atan2(cube.im, cube.re)];
  return [0, 1, 2].map((k) => {
    const turn = (angle + 2 * Math.PI * k) / 3;
    return complex((size - p / size) * Math.cos(turn) - a2 / 3, (size + p / size) * Math.sin(turn));
  });
}

/** The step errors and their Jacobian by partial fractions, for the JavaScript peers. The same as `peers/aircraft.py`. */
export class ClosedForm {
  evaluations = 0;
  private point: readonly number[] = [];
  private poles: readonly Complex[] = [];
  private readonly values: Float64Array;
  private readonly rows: number[][];
  /** The real and imaginary parts of exp(pole·time), pole by pole. */
  private readonly modes: Float64Array;

  constructor(private readonly samples: Samples) {
    this.values = new Float64Array(samples.time.length);
    this.rows = samples.time.map(() => [NaN, NaN, NaN, NaN, NaN]);
    this.modes = new Float64Array(6 * samples.time.length);
  }

  reset(): void {
    this.point = [];
    this.evaluations = 0;
  }

  errors(x: readonly number[]): Float64Array {
    const { values, modes } = this;
    if (x.every((entry, j) => entry === this.point[j])) return values;
    this.evaluations++;
    const { time, reference, steadyState } = this.samples;
    const [a0, a1, a2, b1, b2] = (this.point = x.slice());
    for (let i = 0; i < values.length; i++) values[i] = steadyState - reference[i];
    this.poles = cubicRoots(a0, a1, a2);
    let at = 0;
    for (const p of this.poles) {
      const top = add(affine(b2, p, b1), divide(complex(steadyState * a0), p));
      const residue = divide(top, affine(1, multiply(affine(3, p, 2 * a2), p), a1));
      const step = complexExp(affine(time[1], p));
      for (let i = 0, re = 1, im = 0; i < values.length; i++) {
        values[i] += residue.re * (modes[at++] = re) - residue.im * (modes[at++] = im);
        const next = re * step.re - im * step.im;
        im = re * step.im + im * step.re;
        re = next;
      }
    }
    return values;
  }

  /** A row of derivatives for each sample. */
  jacobian(x: readonly number[]): number[][] {
    this.errors(x);
    const { rows, modes } = this;
    const { time } = this.samples;
    for (const row of rows) for (let j = 0; j < 5; j++) row[j] = 0;
    this.poles.forEach((pole, k) => {
      this.terms(pole).forEach(([constant, slope], j) => {
        for (let i = 0, at = 2 * k * rows.length; i < rows.length; i++, at += 2) {
          rows[i][j] +=
            (constant.re + slope.re * time[i]) * modes[at] - (constant.im + slope.im * time[i]) * modes[at + 1];
        }
      });
    });
    return rows;
  }

  /** Each derivative's (constant + slope·t)·exp(p·t). At a double pole, N/A² gives (N′ − N·A″/A′ + N·t)/A′². */
  private terms(p: Complex): (readonly [constant: Complex, slope: Complex])[] {
    const [a0, a1, a2, b1, b2] = this.point;
    const gain = this.samples.steadyState;
    const first = divide(complex(1), affine(1, multiply(affine(3, p, 2 * a2), p), a1));
    const [square, bend] = [multiply(first, first), multiply(affine(6, p, 2 * a2), first)];
    const double = (n: Complex, d: Complex): [Complex, Complex] => [subtract(d, multiply(n, bend)), n];
    const n1 = multiply(affine(-1, multiply(affine(b2, p, b1), p), -gain * a0), square);
    const d1 = multiply(affine(-2 * b2, p, -b1), square);
    return [
      double(divide(n1, p), multiply(affine(2 * gain, p, gain * a2 - b2), square)),
      double(n1, d1),
      double(multiply(n1, p), add(multiply(d1, p), n1)),
      [first, complex(0)],
      [multiply(first, p), complex(0)],
    ];
  }
}
