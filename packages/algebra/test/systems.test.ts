import { linearSpace } from '@loworder/numerics';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as algebra from '../src/index.js';
import { between, relativeError, relativeGap, seeded, stableSystem } from './generators.js';

const {
  complex,
  dcGain,
  frequencyResponse,
  isStable,
  parseTransferFunction: tf,
  poles,
  stepResponse,
  toStateSpace,
} = algebra;
const matrix = (n, entry) => Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => entry(i, j)));

/** The same system in coordinates where no entry is zero, by a reflection. */
function mixed({ A, B, C, ...rest }) {
  const v = B.map((_, i) => Math.sin(i + 1));
  const inner = (x) => x.reduce((sum, entry, i) => sum + entry * v[i], 0);
  const reflect = (x) => x.map((entry, i) => entry - (2 * inner(x) * v[i]) / inner(v));
  const turned = (M) => M.map(reflect)[0].map((_, j) => M.map((row) => reflect(row)[j]));
  return { A: turned(turned(A)), B: reflect(B), C: reflect(C), ...rest };
}

describe('connections', () => {
  it('follows the formulas, and cancels only on request', () => {
    const [plant, controller] = [tf('1/(s - 1)'), tf('(s - 1)/s')];
    const open = algebra.series(plant, controller);
    expect(algebra.feedback(open)).toEqual({ num: [1, -1], den: [1, 0, -1] });
    expect(algebra.feedback(plant, tf('3'))).toEqual({ num: [1], den: [1, 2] });
    expect(algebra.minimal(open)).toEqual({ num: [1], den: [1, 0] });
    expect(algebra.parallel(plant, plant)).toEqual({ num: [2], den: [1, -1] });
    expect(algebra.zeros(controller)).toEqual([complex(1)]);
  });

  it('cancels repeated and complex factors', () => {
    const { num, den } = algebra.minimal(tf('2(s + 0.3)^2 (s^2 + s + 7)/((s + 0.3)^3 (s^2 + s + 7))'));
    expect(relativeError([...num, ...den], [2, 1, 0.3])).toBeLessThan(1e-14);
  });

  it('closes a loop around a dead time in z only', () => {
    expect(algebra.feedback({ num: [1], den: [1], dt: 1, delay: 2 })).toEqual({ num: [1], den: [1, 0, 1], dt: 1 });
    expect(() => algebra.feedback(tf('exp(-s)'))).toThrow('Padé');
    expect(() => algebra.series(tf('1/s'), tf('1/z', 1))).toThrow('sample time');
  });

  it.each([
    [tf('(s + 6)/(s + 2)'), 3],
    [tf('-1/s'), -Infinity],
    [tf('s/(s (s + 2))'), 0.5],
    [tf('s/(s + 1)'), 0],
    [tf('1/(z - 0.5)', 1), 2],
    [{ num: [1], den: [1, -1.905, 0.905], dt: 1 }, Infinity],
  ])('gives the steady gain of %j', (system, gain) => {
    expect(dcGain(system)).toBeCloseTo(gain, 13);
    expect(dcGain(mixed(toStateSpace(system)))).toBeCloseTo(gain, 13);
  });
});

describe('state space', () => {
  it('goes back to the same coefficients from any coordinates', () => {
    fc.assert(
      fc.property(stableSystem, (system) => {
        const model = mixed(toStateSpace(system));
        const { num, den } = algebra.toTransferFunction(model);
        expect(relativeError(num, system.num)).toBeLessThan(1e-7);
        expect(relativeError(den, system.den)).toBeLessThan(1e-10);
        expect(isStable(model)).toBe(true);
      }),
      seeded,
    );
  });

  it.each(['1/(s (s + 1)(s + 3))', '1/((s^2 + 2)(s + 1))', '1/(s^2 (s + 1))'])('does not call %s stable', (text) => {
    expect(isStable(mixed(toStateSpace(tf(text))))).toBe(false);
  });

  it('sees an integrator in any coordinates, in s and in z, and keeps a slow pole beside it', () => {
    fc.assert(
      fc.property(stableSystem, (system) => {
        const model = toStateSpace(algebra.series(system, tf('1/s')));
        for (const form of [mixed(model), mixed(algebra.zeroOrderHold(model, 0.3))]) {
          expect([isStable(form), dcGain(form)]).toEqual([false, Infinity]);
        }
      }),
      seeded,
    );
    const [integrator, slow] = poles(
      mixed({
        A: [
          [0, 0, 0],
          [0, -1e-9, 0],
          [0, 0, -1],
        ],
        B: [1, 1, 1],
        C: [1, 1, 1],
        D: 0,
      }),
    );
    expect([integrator.re, slow.re * 1e9]).toEqual([0, expect.closeTo(-1, 5)]);
  });

  it('finds the poles of a cycle, a stiff chain and a badly scaled matrix', () => {
    const of = (A) => poles({ A, B: A.map(() => 1), C: A.map(() => 1), D: 0 });
    const cycle = of(matrix(12, (i, j) => Number((i + 1) % 12 === j)));
    expect(relativeError(algebra.polyFromRoots(cycle), [1, ...Array(11).fill(0), -1])).toBeLessThan(1e-13);
    expect(
      of([
        [-1e-12, 1],
        [0, -1e12],
      ]),
    ).toEqual([complex(-1e-12), complex(-1e12)]);
    const scaled = of([
      [-2, 1e150],
      [1e-150, -2],
    ]);
    expect(
      relativeError(
        scaled.map(({ re }) => re),
        [-1, -3],
      ),
    ).toBeLessThan(1e-15);
    expect(() => of([[NaN]])).toThrow('finite');
  });

  describe('a rod of 430 cells, against its known modes', () => {
    const n = 430;
    const A = matrix(n, (i, j) => (i === j ? -2e4 : Math.abs(i - j) === 1 ? 1e4 : 0));
    const rod = { A, B: A.map((_, i) => Number(i === 99)), C: A.map((_, i) => Number(i === 249)), D: 1e-3 };
    const modes = A.map((_, k) => {
      const angle = ((k + 1) * Math.PI) / (n + 1);
      return {
        rate: 4e4 * Math.sin(angle / 2) ** 2,
        weight: (2 / (n + 1)) * Math.sin(100 * angle) * Math.sin(250 * angle),
      };
    });
    const total = (term) => modes.reduce((sum, { rate, weight }) => sum + weight * term(rate), 0);
    const modal = {
      A: matrix(n, (i, j) => (i === j ? -modes[i].rate : 0)),
      B: A.map(() => 1),
      C: modes.map((m) => m.weight),
      D: 1e-3,
    };

    it.each([
      ['cells', rod],
      ['modes', modal],
    ])('in %s', (_, model) => {
      const times = linearSpace(0, 10, 201);
      const step = times.map((t) => 1e-3 + total((rate) => -Math.expm1(-rate * t) / rate));
      const response = complex(
        1e-3 + total((rate) => rate / (rate ** 2 + 4)),
        total((rate) => -2 / (rate ** 2 + 4)),
      );
      expect(relativeError(stepResponse(model, times), step)).toBeLessThan(1e-9);
      expect(relativeGap(frequencyResponse(model, [2])[0], response)).toBeLessThan(1e-10);
      expect(
        relativeError(
          poles(model).map(({ re }) => -re),
          modes.map(({ rate }) => rate),
        ),
      ).toBeLessThan(1e-13);
      expect(dcGain(model)).toBeCloseTo(1e-3 + total((rate) => 1 / rate), 13);
      expect(() => algebra.toTransferFunction(model)).toThrow('too large');
    });
  });

  it('does not accept a projection of a long line whose every mode shows', () => {
    // x′ₖ = xₖ₋₁ − xₖ₊₁ has the modes 2i·cos(angle), and none decays.
    const n = 430;
    const A = matrix(n, (i, j) => (Math.abs(i - j) === 1 ? i - j : 0));
    const end = A.map((_, i) => Number(i === 0));
    const times = linearSpace(0, 1000, 101);
    const angles = A.map((_, k) => ((k + 1) * Math.PI) / (n + 1));
    const exact = times.map((t) =>
      angles.reduce((y, a) => y + (2 / (n + 1)) * Math.sin(a) ** 2 * Math.cos(2 * t * Math.cos(a)), 0),
    );
    expect(relativeError(algebra.impulseResponse({ A, B: end, C: end, D: 0 }, times), exact)).toBeLessThan(1e-11);
  });
});

describe('sampling', () => {
  it('holds the step response at the sample instants, with any dead time', () => {
    fc.assert(
      fc.property(stableSystem, fc.constantFrom(0, 1.5, 0.7), fc.constantFrom(0, 2), (strict, delay, direct) => {
        const system = { ...algebra.parallel(strict, { num: [direct], den: [1] }), delay };
        const times = linearSpace(0, 10, 21);
        for (const form of [system, toStateSpace(system)]) {
          const sampled = stepResponse(algebra.zeroOrderHold(form, 0.5), times);
          expect(relativeError(sampled, stepResponse(system, times))).toBeLessThan(1e-8);
        }
      }),
      seeded,
    );
  });

  it('keeps the tiny numerator of fast sampling', () => {
    const { num, den } = algebra.zeroOrderHold(tf('120/s^5'), 1e-4);
    expect(
      relativeError(
        num,
        [1, 26, 66, 26, 1].map((eulerian) => eulerian * 1e-20),
      ),
    ).toBeLessThan(1e-13);
    expect(den).toEqual([1, -5, 10, -10, 5, -1]);
  });

  it('agrees at the prewarping frequency, and maps back', () => {
    fc.assert(
      fc.property(stableSystem, between(0.5, 2.5), (system, w) => {
        const sampled = algebra.bilinear(system, 1, w);
        expect(relativeGap(frequencyResponse(sampled, [w])[0], frequencyResponse(system, [w])[0])).toBeLessThan(1e-9);
        const { num, den } = algebra.inverseBilinear(sampled, w);
        expect(relativeError(den, system.den)).toBeLessThan(1e-7);
        expect(relativeError(num, system.num)).toBeLessThan(1e-7);
      }),
      seeded,
    );
  });

  it('refuses what has no meaning', () => {
    expect(() => algebra.bilinear(tf('1/s'), 1, 4)).toThrow('Nyquist');
    expect(() => algebra.bilinear(tf('exp(-s)'), 0.3)).toThrow('whole number');
    expect(() => algebra.zeroOrderHold(tf('1/z', 1), 1)).toThrow('already');
    expect(() => algebra.zeroOrderHold(tf('1/s'), 0)).toThrow('above 0');
    expect(() => algebra.inverseBilinear(tf('1/s'))).toThrow('already');
  });

  it('approximates a dead time', () => {
    expect(algebra.pade(6, 2)).toEqual({ num: [3, -3, 1], den: [3, 3, 1] });
    expect(algebra.pade(0, 3)).toEqual({ num: [1], den: [1] });
    expect(
      relativeGap(frequencyResponse(algebra.pade(2, 12), [2])[0], complex(Math.cos(4), -Math.sin(4))),
    ).toBeLessThan(1e-13);
  });
});
