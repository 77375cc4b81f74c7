import { readFileSync } from 'node:fs';

// Dual numbers, [value, derivative], give exact Jacobians from the model formulas.
const lift = (a) => (typeof a === 'number' ? [a, 0] : a);
const binary =
  (rule) =>
  (...terms) =>
    terms.map(lift).reduce(rule);
const add = binary(([a, da], [b, db]) => [a + b, da + db]);
const sub = binary(([a, da], [b, db]) => [a - b, da - db]);
const mul = binary(([a, da], [b, db]) => [a * b, da * b + a * db]);
const div = binary(([a, da], [b, db]) => [a / b, (da - (a / b) * db) / b]);
const pow = binary(([a, da], [b, db]) => [a ** b, a ** b * ((b * da) / a + db * Math.log(a))]);
const exp = ([a, da]) => [Math.exp(a), Math.exp(a) * da];
const sin = ([a, da]) => [Math.sin(a), Math.cos(a) * da];
const cos = ([a, da]) => [Math.cos(a), -Math.sin(a) * da];
const atan = ([a, da]) => [Math.atan(a), da / (1 + a * a)];

const decay = (size, rate, x) => mul(size, exp(mul(rate, -x)));
const bell = (size, centre, width, x) => mul(size, exp(div(mul(sub(x, centre), sub(centre, x)), width, width)));
const wave = (period, c, s, x) =>
  add(mul(c, cos(div(2 * Math.PI * x, period))), mul(s, sin(div(2 * Math.PI * x, period))));
const polynomial = (coefficients, x) => add(...coefficients.map((c, k) => mul(c, x ** k)));
const rational = (split) => (b, x) => div(polynomial(b.slice(0, split), x), polynomial([1, ...b.slice(split)], x));
const rise = (b, x) => sub(b[0], decay(b[0], b[1], x));
const chwirut = (b, x) => div(decay(1, b[0], x), polynomial(b.slice(1), x));
const gauss = (b, x) => add(decay(b[0], b[1], x), bell(b[2], b[3], b[4], x), bell(b[5], b[6], b[7], x));
const lanczos = (b, x) => add(decay(b[0], b[1], x), decay(b[2], b[3], x), decay(b[4], b[5], x));

/** The models of the NIST Statistical Reference Datasets for nonlinear regression. */
export const models = {
  Bennett5: (b, x) => mul(b[0], pow(add(b[1], x), div(-1, b[2]))),
  BoxBOD: rise,
  Chwirut1: chwirut,
  Chwirut2: chwirut,
  DanWood: (b, x) => mul(b[0], pow(x, b[1])),
  ENSO: (b, x) => add(b[0], wave(12, b[1], b[2], x), wave(b[3], b[4], b[5], x), wave(b[6], b[7], b[8], x)),
  Eckerle4: (b, x) => bell(div(b[0], b[1]), b[2], mul(b[1], Math.SQRT2), x),
  Gauss1: gauss,
  Gauss2: gauss,
  Gauss3: gauss,
  Hahn1: rational(4),
  Kirby2: rational(3),
  Lanczos1: lanczos,
  Lanczos2: lanczos,
  Lanczos3: lanczos,
  MGH09: (b, x) => div(mul(b[0], polynomial([0, b[1], 1], x)), polynomial([b[3], b[2], 1], x)),
  MGH10: (b, x) => mul(b[0], exp(div(b[1], add(x, b[2])))),
  MGH17: (b, x) => add(b[0], decay(b[1], b[3], x), decay(b[2], b[4], x)),
  Misra1a: rise,
  Misra1b: (b, x) => mul(b[0], sub(1, pow(add(1, mul(b[1], x / 2)), -2))),
  Misra1c: (b, x) => mul(b[0], sub(1, pow(add(1, mul(b[1], 2 * x)), -0.5))),
  Misra1d: (b, x) => div(mul(b[0], b[1], x), add(1, mul(b[1], x))),
  Nelson: (b, x1, x2) => sub(b[0], decay(mul(b[1], x1), b[2], x2)),
  Rat42: (b, x) => div(b[0], add(1, exp(sub(b[1], mul(b[2], x))))),
  Rat43: (b, x) => div(b[0], pow(add(1, exp(sub(b[1], mul(b[2], x)))), div(1, b[3]))),
  Roszman1: (b, x) => sub(b[0], mul(b[1], x), div(atan(div(b[2], sub(x, b[3]))), Math.PI)),
  Thurber: rational(4),
};

export function readProblem(folder, name) {
  const lines = readFileSync(`${folder}/nist/${name}.dat`, 'utf8').split(/\r?\n/);
  const numbers = (text) => text.trim().split(/\s+/).map(Number);
  const table = lines.filter((line) => /^\s*b\d+ *=/.test(line)).map((line) => numbers(line.split('=')[1]));
  const rows = lines
    .slice(60)
    .filter((line) => line.trim())
    .map(numbers);
  const n = table.length;
  const evaluate = (x, values, jacobian) => {
    for (let j = 0; j < n; j++) {
      const b = Array.from(x, (value, k) => [value, Number(k === j)]);
      rows.forEach(([y, ...inputs], i) => {
        const [value, slope] = models[name](b, ...inputs);
        values[i] = value - (name === 'Nelson' ? Math.log(y) : y);
        jacobian[i * n + j] = slope;
      });
    }
  };
  return {
    objective: { form: 'least-squares' as const, dimension: n, size: rows.length, evaluate },
    starts: [0, 1].map((k) => table.map((row) => row[k])),
    certified: table.map((row) => row[2]),
  };
}
