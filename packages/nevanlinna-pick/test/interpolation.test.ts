import {
  complex,
  complexAbs,
  complexDivide,
  complexSubtract,
  polyFromRoots,
  polyValueAt,
  roots,
} from '@loworder/algebra';
import { createRandom } from '@loworder/numerics';
import { describe, expect, it } from 'vitest';
import {
  createInterpolation,
  interpolationMatrix,
  leastGamma,
  maximumEntropyZeros,
  spectralFactor,
} from '../src/index.js';

const polar = (radius, angle) => complex(radius * Math.cos(angle), radius * Math.sin(angle));
const real = (at, ...taylor) => ({ at: at === 'infinity' ? at : complex(at), taylor: taylor.map((x) => complex(x)) });
const valueAt = ({ num, den }, z) => complexDivide(polyValueAt(num, z), polyValueAt(den, z));
const power = (p, z) => complexAbs(polyValueAt(p, z)) ** 2;

/** Points and spectral zeros that keep apart: round the circle, or along six decades. */
function randomProblem(random, degree, plane) {
  const pairs = Math.floor(degree / 2);
  const conditions = [real('infinity', random() - 0.5, ...(degree % 2 ? [0] : []))];
  const zeros = degree % 2 ? [complex(plane === 'z' ? random() - 0.5 : -1e3)] : [];
  for (let k = 0; k < pairs; k++) {
    const place = () => (k + 0.2 + 0.6 * random()) / pairs;
    const onBoundary = random() < 0.25;
    const size = 10 ** (6 * place() - 3);
    const inS = onBoundary ? complex(0, size) : polar(size, 0.3 + random());
    const at = plane === 's' ? inS : polar(onBoundary ? 1 : 1.05 + random() / 2, Math.PI * place());
    conditions.push({ at, taylor: [polar(random(), 6 * random())] });
    const zero =
      plane === 's' ? polar(size * (0.5 + random()), 1.7 + random()) : polar(0.9 * random(), Math.PI * place());
    zeros.push(zero, complex(zero.re, -zero.im));
  }
  return { conditions, rho: polyFromRoots(zeros), gamma: (1.2 + random()) * leastGamma(conditions, plane) };
}

describe('the Pick bound', () => {
  it('is |p + z|/|p − z| for one pole and one zero, in any unit', () => {
    for (const unit of [1e-6, 1, 1e6]) expect(leastGamma([real(unit, 0), real(2 * unit, 1)], 's')).toBeCloseTo(3, 10);
  });

  it('is the reciprocal of a Blaschke product with multiple and complex zeros', () => {
    const pole = complex(1, 2);
    const conditions = [real(3, 1), real(1, 0, 0, 0), { at: pole, taylor: [complex(0)] }];
    expect(leastGamma(conditions, 's')).toBeCloseTo(2 ** 3 * (20 / 8), 9);
  });

  it('is the norm of the Toeplitz matrix of Taylor data', () => {
    expect(leastGamma([real('infinity', 1, 1)])).toBeCloseTo((1 + Math.sqrt(5)) / 2, 10);
    expect(leastGamma([real('infinity', 1, 1, 1)])).toBeCloseTo(1 / (2 * Math.sin(Math.PI / 14)), 10);
    expect(leastGamma([real('infinity', 0, 0, 0.25)])).toBeCloseTo(0.25, 10);
  });

  it('counts a boundary point by its value alone', () => {
    expect(leastGamma([real(1, 0.7, 100), real('infinity', 0.2)])).toBe(0.7);
  });

  it('separates the γ that have an interpolant from those that have none', () => {
    const conditions = [real(2, 0.3, -0.4), real(-1, 0.1), real('infinity', -0.5)];
    const least = leastGamma(conditions);
    expect(createInterpolation(conditions, least * 1.0001).interpolant([1, 0, 0, 0])).toBeDefined();
    expect(createInterpolation(conditions, least * 0.9999).interpolant([1, 0, 0, 0])).toBeUndefined();
  });
});

describe('the matrix K', () => {
  it('is the Toeplitz matrix of data at infinity', () => {
    const expected = [
      [1, 0, 0],
      [2, 1, 0],
      [3, 2, 1],
    ];
    expect(interpolationMatrix([real('infinity', 1, 2, 3)])).toEqual(expected);
  });

  it('stays exact with thirty derivatives at one point', () => {
    // b = a − a(0)·(1 − s)³⁰, so the last column holds binomial coefficients.
    const matrix = interpolationMatrix([real(0, 0), real(1, 1, ...new Array(29).fill(0))], 's');
    expect(matrix[15][30]).toBe(155117520);
    expect(matrix[15][15]).toBe(1);
  });
});

describe.each(['z', 's'])('the map h in the %s plane', (plane) => {
  const boundary = (t) => (plane === 'z' ? polar(1, Math.PI * t) : complex(0, 10 ** (8 * t - 4)));

  it('meets the conditions and equation 9, and is undone by spectral factorization, to degree 16', () => {
    const random = createRandom(1);
    for (let trial = 0; trial < 160; trial++) {
      const { conditions, rho, gamma } = randomProblem(random, 1 + (trial % 16), plane);
      const found = createInterpolation(conditions, gamma, plane).interpolant(rho);
      expect(roots(found.den).every((pole) => (plane === 'z' ? complexAbs(pole) < 1 : pole.re < 0))).toBe(true);
      expect(found.num[0] / found.den[0]).toBeCloseTo(conditions[0].taylor[0].re, 9);
      for (const { at, taylor } of conditions.slice(1)) {
        expect(complexAbs(complexSubtract(valueAt(found, at), taylor[0]))).toBeLessThan(1e-9);
      }
      for (let k = 0; k <= 20; k++) {
        const z = boundary(k / 20);
        expect((power(found.num, z) + power(rho, z)) / (gamma ** 2 * power(found.den, z))).toBeCloseTo(1, 8);
      }
      const back = spectralFactor(found.num, found.den, gamma, plane);
      expect(Math.max(...rho.map((entry, i) => Math.abs(back[i] - entry) / (plane === 's' ? entry : 1)))).toBeLessThan(
        1e-8,
      );
    }
  });

  it('has the Jacobian that central differences give, continuing from a neighbour', () => {
    const { conditions, rho, gamma } = randomProblem(createRandom(2), 5, plane);
    const { interpolant, jacobian } = createInterpolation(conditions, gamma, plane);
    const centre = interpolant(rho);
    const exact = jacobian(centre);
    const size = (p, i) => (plane === 's' ? p[i] : 1);
    rho.forEach((_, j) => {
      const step = 1e-6 * size(rho, j);
      const [up, down] = [step, -step].map((move) => interpolant(rho.with(j, rho[j] + move), centre).den);
      up.forEach((entry, i) => {
        expect((((entry - down[i]) / (2 * step) - exact[i][j]) * size(rho, j)) / size(centre.den, i)).toBeCloseTo(0, 6);
      });
    });
  });
});

it('has no spectral factor for a function that is unstable or passes γ', () => {
  expect(spectralFactor([0.1], [1, -2], 1)).toBeUndefined();
  // The resonance peaks at 50.
  expect(spectralFactor([1], [1, 0.02, 1], 49.9, 's')).toBeUndefined();
  expect(spectralFactor([1], [1, 0.02, 1], 50.1, 's')).toBeDefined();
});

it('has more entropy at the maximum-entropy zeros than at any others', () => {
  const conditions = [
    real(2, 0.3),
    real('infinity', 0.1, 0.2),
    { at: complex(0.5, 1.2), taylor: [complex(0.2, -0.1)] },
  ];
  const { interpolant } = createInterpolation(conditions, 1.5 * leastGamma(conditions));
  const gamma = 1.5 * leastGamma(conditions);
  const entropy = (rho) => {
    const f = interpolant(rho);
    let sum = 0;
    for (let k = 0; k < 500; k++)
      sum += Math.log(gamma ** 2 - complexAbs(valueAt(f, polar(1, (Math.PI * (k + 0.5)) / 500))) ** 2);
    return sum / 500;
  };
  const { zeros, entropyAt } = maximumEntropyZeros(conditions);
  const best = polyFromRoots(zeros);
  expect(entropyAt).toBe('infinity');
  for (let j = 1; j < best.length; j++) {
    for (const move of [-0.01, 0.01]) expect(entropy(best.with(j, best[j] + move))).toBeLessThan(entropy(best));
  }
});
