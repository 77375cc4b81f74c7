import { linearSpace } from '@loworder/numerics';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as algebra from '../src/index.js';
import { between, relativeError, relativeGap, seeded, stableSystem } from './generators.js';

const {
  complex,
  heldResponse,
  impulseResponse,
  inverseLaplace,
  parseTransferFunction: tf,
  rampResponse,
  stepResponse,
} = algebra;
const { exp, expm1, sin, cos } = Math;

describe('time responses', () => {
  const times = linearSpace(0, 12, 49);

  it.each([
    ['1/(s + 1)^3', (t) => 1 - exp(-t) * (1 + t + (t * t) / 2)],
    ['1/((s + 1)(s + 1 + 1e-14))', (t) => 1 - exp(-t) * (1 + t)],
    ['1/s^3', (t) => t ** 3 / 6],
    ['(2s + 1)/(s + 1)', (t) => 1 + exp(-t)],
    ['2s/(s^2 + 1)^2 * s', (t) => t * sin(t)],
    ['1/(s - 1)', (t) => expm1(t)],
    ['1/((1e6s + 1)(1e-9s + 1))', (t) => -expm1(-t / 1e6) + 1e-15 * expm1(-t * 1e9)],
    ['exp(-1.1s) s^2/(s^2 + 4)', (t) => (t < 1.1 ? 0 : cos(2 * (t - 1.1)))],
    ['-3', () => -3],
  ])('gives the step response of %s', (text, exact) => {
    expect(relativeError(stepResponse(tf(text), times), times.map(exact))).toBeLessThan(1e-13);
    expect(relativeError(stepResponse(algebra.toStateSpace(tf(text)), times), times.map(exact))).toBeLessThan(1e-13);
  });

  it('agrees with the inverse Laplace transform at uneven times', () => {
    const steps = fc.array(between(0, 0.5), { minLength: 60, maxLength: 60 });
    fc.assert(
      fc.property(stableSystem, steps, (system, gaps) => {
        let now = 1;
        const uneven = gaps.map((gap) => (now += gap));
        [impulseResponse, stepResponse, rampResponse].forEach((respond, k) => {
          const closed = inverseLaplace({ ...system, den: [...system.den, ...Array(k).fill(0)] });
          const scale = closed.terms.reduce((sum, term) => sum + Math.hypot(term.cosine, term.sine), 0);
          const errors = respond(system, uneven).map((y, i) =>
            Math.abs(y - algebra.timeFunctionValue(closed, uneven[i])),
          );
          expect(Math.max(...errors)).toBeLessThan(1e-11 * scale);
        });
      }),
      seeded,
    );
  });

  it.each([1e-9, 1e9])('does not depend on a unit of time of %d', (unit) => {
    const slow = tf(`1/((${unit}s + 1)^4 (${unit}s/50 + 1))`);
    const exact = stepResponse(tf('1/((s + 1)^4 (s/50 + 1))'), times);
    expect(
      relativeError(
        stepResponse(
          slow,
          times.map((t) => t * unit),
        ),
        exact,
      ),
    ).toBeLessThan(1e-13);
  });

  it('gives a held input the sum of its steps, with repeated times and any dead time', () => {
    const rows = fc.array(fc.tuple(fc.constantFrom(0, 0.25, 0.25, 0.375), between(-1, 1)), {
      minLength: 2,
      maxLength: 40,
    });
    fc.assert(
      fc.property(rows, fc.constantFrom(0, 0.5, 0.31), (list, delay) => {
        let now = -3;
        const [at, input] = [list.map(([gap]) => (now += gap)), list.map(([, u]) => u)];
        const step = (t) => (t < delay ? 0 : 1 + exp(delay - t));
        const exact = at.map((t, i) =>
          input.slice(0, i + 1).reduce((y, u, k) => y + (u - (input[k - 1] ?? 0)) * step(t - at[k]), 0),
        );
        const found = heldResponse({ num: [2, 1], den: [1, 1], delay }, at, input);
        expect(Array.from(found)).toEqual(exact.map((y) => expect.closeTo(y, 12)));
      }),
      seeded,
    );
  });

  it('lets a dead time of whole samples arrive on its sample, whatever the rounding', () => {
    const at = Array.from({ length: 500 }, (_, k) => 0.1 * k);
    const input = at.map(sin);
    expect(Array.from(heldResponse(tf('exp(-0.3s)'), at, input))).toEqual([0, 0, 0, ...input.slice(0, -3)]);
  });

  it('does not drift over many steps', () => {
    const long = linearSpace(0, 2000, 200_001);
    expect(relativeError(impulseResponse(tf('1/(s^2 + 1)'), long), long.map(sin))).toBeLessThan(1e-11);
  });

  it('runs a system in z at its own instants', () => {
    const system = { num: [1], den: [1, -0.5], dt: 0.1, delay: 0.1 };
    const at = [-1, 0, 0.1, 0.2, 0.25, 0.3, 0.5];
    expect(Array.from(stepResponse(system, at))).toEqual([0, 0, 0, 1, 1, 1.5, 1.875]);
    expect(Array.from(impulseResponse(system, at))).toEqual([0, 0, 0, 10, 10, 5, 1.25]);
    expect(Array.from(rampResponse(system, [0.3, 0.4]))).toEqual([0.1, 0.25]);
    expect(Array.from(heldResponse(system, [7, 7.1, 7.2, 7.3], [2, 4, 0, 0]))).toEqual([0, 0, 2, 5]);
  });

  it('refuses what it cannot compute', () => {
    expect(() => stepResponse(tf('s'), [0])).toThrow('more zeros');
    expect(() => stepResponse(tf('1/s'), [1, 0])).toThrow('out of order');
    expect(() => heldResponse(tf('1/s'), [0, 1], [1])).toThrow('input values');
    expect(() => stepResponse(tf('1/z', 1e-9), [1e6])).toThrow('limit');
  });
});

describe('closed forms', () => {
  it('expands repeated poles and a polynomial part', () => {
    // s + 2/(s + 1) − 3/(s + 1)²
    expect(algebra.partialFractions({ num: [1, 2, 3, -1], den: [1, 2, 1] })).toEqual({
      direct: [1, 0],
      fractions: [
        { pole: complex(-1), power: 1, residue: complex(2) },
        { pole: complex(-1), power: 2, residue: complex(-3) },
      ],
    });
  });

  it.each([
    ['5/(s (s^2 + 2s + 5))', '1 - exp(-t) cos(2 t) - 0.5 exp(-t) sin(2 t)'],
    ['1/(s^2 + 1)^2', '0.5 sin(t) - 0.5 t cos(t)'],
    ['6/(s + 2)^4', 't^3 exp(-2 t)'],
    ['s exp(-2s)/(s + 1)', 'δ(t - 2) - exp(-(t - 2)), for t ≥ 2'],
    ['0', '0'],
  ])('inverts %s', (text, closed) => expect(algebra.formatTimeFunction(inverseLaplace(tf(text)))).toBe(closed));
});

describe('frequency responses', () => {
  it('includes the dead time, in s and in z', () => {
    const [inS] = algebra.frequencyResponse(tf('exp(-2s)/s'), [3]);
    expect(relativeGap(inS, complex(-sin(6) / 3, -cos(6) / 3))).toBeLessThan(1e-15);
    const [inZ] = algebra.frequencyResponse({ num: [1], den: [1, 0], dt: 0.5, delay: 1 }, [3]);
    expect(relativeGap(inZ, complex(cos(4.5), -sin(4.5)))).toBeLessThan(1e-15);
  });

  it('neither overflows nor gives NaN', () => {
    expect(algebra.frequencyResponse(tf('(s + 2)^60/(s + 1)^60'), [1e30])[0].re).toBeCloseTo(1, 14);
    expect(algebra.frequencyResponse(tf('1/(s (s^2 + 1))'), [0, 1])).toEqual([complex(Infinity), complex(Infinity)]);
  });

  it('is the same from matrices as from coefficients', () => {
    fc.assert(
      fc.property(stableSystem, between(0, 30), (system, w) => {
        const [[found], [exact]] = [algebra.toStateSpace(system), system].map((s) => algebra.frequencyResponse(s, [w]));
        expect(relativeGap(found, exact)).toBeLessThan(1e-10);
      }),
      seeded,
    );
  });
});

describe('norms', () => {
  it.each([
    [0.3, 1],
    [1e-6, 1e5],
    [0.05, 1e-7],
  ])('of a mode with damping %d at %d', (damping, w) => {
    const mode = { num: [w * w], den: [1, 2 * damping * w, w * w] };
    expect(algebra.h2Norm(mode) / Math.sqrt(w / (4 * damping))).toBeCloseTo(1, 9);
    expect(algebra.hInfinityNorm(mode) * 2 * damping * Math.sqrt(1 - damping ** 2)).toBeCloseTo(1, 9);
  });

  it.each([
    [tf('1/(s + 1)^3'), Math.sqrt(3 / 16), 1],
    [tf('(3s + 1)/(s + 1)'), Infinity, 3],
    [tf('1/s'), Infinity, Infinity],
    [tf('2'), Infinity, 2],
    [tf('z/(z + 0.5)', 0.1), Math.sqrt(4 / 3), 2],
    [tf('1 - z^-7', 2), Math.SQRT2, 2],
    [tf('1/(z^2 + 0.81)', 1), 1 / Math.sqrt(1 - 0.81 ** 2), 1 / 0.19],
  ])('of %j', (system, h2, peak) => {
    expect(algebra.h2Norm(system)).toBeCloseTo(h2, 12);
    expect(algebra.hInfinityNorm(system)).toBeCloseTo(peak, 12);
  });

  it('finds a narrow resonance on a broad background', () => {
    const peak = algebra.hInfinityNorm(tf('1/(s + 1) + 1e-5 s/(s^2 + 2e-7 s + 1e4)'));
    expect(peak).toBeCloseTo(50, 3);
  });
});
