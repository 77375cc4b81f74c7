import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as algebra from '../src/index.js';
import { between, relativeError, relativeGap, seeded, stableRoots } from './generators.js';

const { complex, groupedRoots, isHurwitz, isSchur, polyFromRoots, polyMultiply, roots } = algebra;
const polynomial = (text) => algebra.parseTransferFunction(text).num;
const repeated = (root, times) => Array(times).fill(complex(root));

describe('arithmetic', () => {
  it('inverts its complex functions, at any size', () => {
    fc.assert(
      fc.property(between(-200, 200), between(-3, 3), (decade, angle) => {
        const z = complex(10 ** decade * Math.cos(angle), 10 ** decade * Math.sin(angle));
        const root = algebra.complexSqrt(z);
        expect(root.re).toBeGreaterThan(0);
        expect(relativeGap(algebra.complexMultiply(root, root), z)).toBeLessThan(1e-15);
        expect(relativeGap(algebra.complexDivide(algebra.complexAdd(z, z), z), complex(2))).toBeLessThan(1e-15);
        expect(relativeGap(algebra.complexExp(algebra.complexLog(z)), z)).toBeLessThan(1e-13);
      }),
      seeded,
    );
  });

  it('divides, subtracts, differentiates and evaluates', () => {
    expect(algebra.polyDivide([2, 3, 0, 5], [0, 1, 1])).toEqual({ quotient: [2, 1, -1], remainder: [6] });
    expect(algebra.polyDivide([1, 2], [1, 0, 0])).toEqual({ quotient: [0], remainder: [1, 2] });
    expect(() => algebra.polyDivide([1], [0])).toThrow('zero');
    expect(algebra.polySubtract([1], [2, 1])).toEqual([-2, 0]);
    expect(algebra.polyDerivative([2, 3, 0, 5])).toEqual([6, 6, 0]);
    expect(algebra.polyValue([2, 3, 0, 5], 2)).toBe(33);
    expect(algebra.polyValueAt([2, 3, 0, 5], complex(0, 1))).toEqual(complex(2, -2));
  });
});

describe('roots', () => {
  it('finds each root to its own relative accuracy over 24 decades', () => {
    fc.assert(
      fc.property(stableRoots(8, 24), (exact) => {
        const found = roots(polyFromRoots(exact));
        expect(found).toHaveLength(exact.length);
        for (const root of exact) expect(Math.min(...found.map((z) => relativeGap(z, root)))).toBeLessThan(1e-14);
        found.forEach(({ re, im }, i) => im > 0 && expect(found[i + 1]).toEqual({ re, im: -im }));
      }),
      seeded,
    );
  });

  it('does not depend on the unit of time', () => {
    const den = [1, 83.64, 4097, 70342, 853703, 2814271, 3310875, 281250];
    const fast = roots(den.map((c, k) => c * 1e6 ** k));
    roots(den).forEach(({ re, im }, i) =>
      expect(relativeGap(fast[i], complex(1e6 * re, 1e6 * im))).toBeLessThan(1e-14),
    );
  });

  it('solves a quadratic exactly where its roots can be held', () => {
    expect(roots([1, 2, 5])).toEqual([complex(-1, 2), complex(-1, -2)]);
    expect(roots([-2, -10, -12])).toEqual([complex(-2), complex(-3)]);
    expect(roots([1, 6, 9])).toEqual([complex(-3), complex(-3)]);
    expect(roots([1, 2 ** 600, 1])).toEqual([complex(-(2 ** -600)), complex(-(2 ** 600))]);
  });

  it('handles constants, leading zeros, the origin and a high degree', () => {
    expect([roots([]), roots([0]), roots([3])]).toEqual([[], [], []]);
    expect(roots([0, 1, 2, 0, 0])).toEqual([complex(0), complex(0), complex(-2)]);
    const unity = roots([1, ...Array(199).fill(0), -1]);
    expect(new Set(unity.map(({ re, im }) => Math.round((Math.atan2(im, re) * 100) / Math.PI))).size).toBe(200);
    expect(() => roots([1, NaN])).toThrow('finite');
  });

  it.each([
    ['(s + 1)^8', [[-1, 0, 8]]],
    ['(s + 0.37)^20', [[-0.37, 0, 20]]],
    [
      '(s^2 + 1)^2',
      [
        [0, 1, 2],
        [0, -1, 2],
      ],
    ],
    [
      '(s + 1e-9/3)^3 (s + 1e9/7)^2',
      [
        [-1e-9 / 3, 0, 3],
        [-1e9 / 7, 0, 2],
      ],
    ],
    [
      '(s + 0.7)^4 (s + 0.71)',
      [
        [-0.7, 0, 4],
        [-0.71, 0, 1],
      ],
    ],
    [
      '(s - 1)^3 (s - 0.3)(s - 0.905)',
      [
        [0.3, 0, 1],
        [0.905, 0, 1],
        [1, 0, 3],
      ],
    ],
    ['(s - 0.9999)^4', [[0.9999, 0, 4]]],
  ])('recovers the multiplicities of %s', (text, exact) => {
    const found = groupedRoots(polynomial(text));
    expect(found.map(({ multiplicity }) => multiplicity)).toEqual(exact.map((group) => group[2]));
    exact.forEach(([re, im], i) => expect(relativeGap(found[i].root, complex(re, im))).toBeLessThan(1e-11));
  });

  it('puts integrators at exactly z = 1, among slow poles', () => {
    const p = polynomial('(s - 1)^2 (s - 0.998)(s - 0.99)(s - 0.97)(s - 0.9)');
    expect(groupedRoots(p).at(-1)).toEqual({ root: complex(1), multiplicity: 2 });
  });

  it('keeps distinct roots apart', () => {
    expect(groupedRoots(polynomial('(s + 3)(s + 3.000003)'))).toHaveLength(2);
    expect(groupedRoots(polyFromRoots(Array.from({ length: 20 }, (_, k) => complex(-k - 1))))).toHaveLength(20);
  });

  it('gives the polynomial back even where clusters overlap', () => {
    fc.assert(
      fc.property(stableRoots(3, 0.5), stableRoots(2, 0.5), (tripled, single) => {
        const p = polyFromRoots([...tripled, ...tripled, ...tripled, ...single]);
        polyFromRoots(roots(p)).forEach((c, i) => expect(Math.abs(c / p[i] - 1)).toBeLessThan(1e-11));
      }),
      seeded,
    );
    expect(relativeError(polyFromRoots(roots([2, 0, -8])), [1, 0, -4])).toBeLessThan(1e-15);
  });
});

describe('stability tests', () => {
  it('tells stable, marginal and unstable apart at any scale', () => {
    fc.assert(
      fc.property(stableRoots(4, 4), between(-12, 12), between(0.1, 3), (stable, decade, w) => {
        const unit = 10 ** decade;
        const p = polyFromRoots(stable.map(({ re, im }) => complex(re * unit, im * unit)));
        const withMode = (damping) => polyMultiply(p, [-1, -2 * damping * w * unit, -((w * unit) ** 2)]);
        expect([1e-6, 0, -1e-6].map((damping) => isHurwitz(withMode(damping)))).toEqual([true, false, false]);
      }),
      seeded,
    );
  });

  it('does the same in z', () => {
    fc.assert(
      fc.property(stableRoots(2, 1), between(0.1, 3), (stable, angle) => {
        const p = polyFromRoots(stable.map(algebra.complexExp));
        const withMode = (r) => polyMultiply(p, [1, -2 * r * Math.cos(angle), r * r]);
        expect([1 - 1e-6, 1, 1 + 1e-6].map((r) => isSchur(withMode(r)))).toEqual([true, false, false]);
        expect(isSchur(polyMultiply(p, [1, -1]))).toBe(false);
      }),
      seeded,
    );
  });

  it.each([
    [0.9, 10],
    [0.99, 6],
    [0.999, 4],
    [0.9999, 3],
  ])('is right for a cluster at z = %d, %d times', (pole, times) => {
    expect(isSchur(polyFromRoots(repeated(pole, times)))).toBe(true);
    expect(isSchur(polyFromRoots([...repeated(pole, times - 1), complex(2 - pole)]))).toBe(false);
  });

  it('passes a constant, and fails zero and NaN', () => {
    for (const test of [isHurwitz, isSchur]) expect([[2], [0], [1, NaN]].map(test)).toEqual([true, false, false]);
  });
});
