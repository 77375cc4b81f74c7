import { createRegistry } from '@loworder/core';
import { createValidator } from '@loworder/schema';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as z from 'zod/mini';
import {
  formatTransferFunction,
  parseComplex,
  parseTransferFunction,
  plugin,
  readSystem,
  systemSchema,
} from '../src/index.js';
import { seeded, stableSystem } from './generators.js';

const registry = createRegistry([plugin]);
const refusal = (details) => expect.objectContaining({ name: 'InputError', ...details });

describe('expressions', () => {
  it.each([
    ['2(s + 1)(s + 2)/(s**3 + 1)', [2, 6, 4], [1, 0, 0, 1]],
    ['G(s) = −3·s² × 2 / [s³ – 1]', [-6, 0, 0], [1, 0, 0, -1]],
    ['1/(1e-3s + .5)', [1], [0.001, 0.5]],
    ['2 + s^-1 + 3s⁻²', [2, 1, 3], [1, 0, 0]],
    ['-s^2 + 2^3^2', [-1, 0, 512], [1]],
    ['1/2*s', [0.5, 0], [1]],
    ['1/s/(S + 1)', [1], [1, 1, 0]],
    ['sqrt(4) pi s + 3×10^-2', [2 * Math.PI, 0.03], [1]],
    ['1/s + 2/s', [3], [1, 0]],
    ['1/(s - 1) + 1/(s^2 - 1)', [1, 2], [1, 0, -1]],
    ['(1/(s - 1))/(1 + 2/(s - 1))', [1], [1, 1]],
    ['(s - 1)/(s - 1)', [1, -1], [1, -1]],
    ['1/(0.1s + 0.2s - 0.3s + 1)', [1], [1]],
  ])('reads %s', (text, num, den) => expect(parseTransferFunction(text)).toEqual({ num, den }));

  it.each([
    'exp(-2*s)/(5s + 1)',
    'e^(-2s)/(5s + 1)',
    '1/(5s + 1) e^{-2 s}',
    'e^-s e^-s/(5s + 1)',
    '1/((5s + 1)exp(2s))',
    'exp(-4s/2)/(5s + 1) + 0',
  ])('reads the dead time of %s', (text) =>
    expect(parseTransferFunction(text)).toEqual({ num: [1], den: [5, 1], delay: 2 }),
  );

  it('reads z', () => {
    expect(parseTransferFunction('1/(1 - 0.9z^-1) * z^-1', 0.1)).toEqual({ num: [1], den: [1, -0.9], dt: 0.1 });
    expect(() => parseTransferFunction('1/(s + 1)', 0.1)).toThrow('in z');
  });

  it.each([
    ['1/2s', 'ambiguous', 4],
    ['1/s(s + 1)', 'ambiguous', 4],
    ['1/(s + 1)(s + 2)', 'ambiguous', 10],
    ['e^-2s', 'ambiguous', 5],
    ['e^-2*s', 'ambiguous', 5],
    ['e^-s*2', 'ambiguous', 5],
    ['e^-s/2', 'ambiguous', 5],
    ['', 'syntax', 1],
    ['1/(s + 1', 'syntax', 9],
    ['1/(s + 1))', 'syntax', 10],
    ['s2 + 1', 'syntax', 2],
    ['1,5/s', 'syntax', 2],
    ['1.2.3', 'syntax', 4],
    ['K/(s + 1)', 'syntax', 1],
    ['s^0.5', 'syntax', 2],
    ['exp(-s^2)', 'syntax', 1],
    ['1/(z - 1)', 'missing-key', 4],
    ['1/(s - s)', 'zero-denominator', 2],
    ['1 - exp(-s)', 'mixed-delay', 3],
    ['s^1e9', 'limit', 2],
    ['(s^60)^2', 'limit', 7],
    ['1e999', 'limit', 1],
    ['1/(1e-200s + 1)^2', 'limit', 16],
    ['('.repeat(5000), 'limit', 202],
  ])('refuses mistake %#', (text, code, position) => {
    const reason = expect.stringContaining(`position ${position} `);
    expect(() => parseTransferFunction(text)).toThrow(refusal({ code, reason }));
  });

  it('refuses a prediction and an endless text', () => {
    expect(() => parseTransferFunction('exp(2s)')).toThrow('before the input');
    expect(() => parseTransferFunction('1+'.repeat(1e6))).toThrow(refusal({ code: 'limit' }));
  });

  it('either reads or refuses any string of its own symbols', () => {
    const piece = fc.constantFrom(...'s s 1 0 2.5 1e300 + - * / ^ ( ) ( ) ² exp( e^ sqrt('.split(' '));
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 9 }), (pieces) => {
        let outcome;
        try {
          const { num, den } = parseTransferFunction(pieces.join(''));
          outcome = [...num, ...den].every(Number.isFinite) && den[0] !== 0;
        } catch (error) {
          outcome = error.name === 'InputError';
        }
        expect(outcome).toBe(true);
      }),
      { ...seeded, numRuns: 5000 },
    );
  });

  it('reads back what it prints', () => {
    fc.assert(
      fc.property(stableSystem, (system) => {
        const delayed = { ...system, delay: 1e-7 / 3 };
        expect(parseTransferFunction(formatTransferFunction(delayed, { digits: 17 }))).toEqual(delayed);
      }),
      seeded,
    );
  });

  it('prints for people', () => {
    expect(formatTransferFunction({ num: [-1, 0], den: [2, 0, -1 / 3] }, { digits: 2 })).toBe('-s / (2 s^2 - 0.33)');
    const sampled = { num: [2], den: [1, -1], dt: 0.5, delay: 1 };
    expect(formatTransferFunction(sampled, { layout: 'fraction' })).toBe('  2\n----- * z^-2\nz - 1');
  });
});

describe('complex numbers', () => {
  it.each([
    ['1+2i', 1, 2],
    ['−1 − j', -1, -1],
    ['0.01i', 0, 0.01],
    ['3*i - 1e-2', -0.01, 3],
    ['(2-j3)', 2, -3],
    ['4', 4, 0],
  ])('reads %s', (text, re, im) => expect(parseComplex(text)).toEqual({ re, im }));
  it.each(['', '1+2', 'i i', '1 2i', '2i3', '1e999', 'inf', '1+'])('refuses "%s"', (text) => {
    expect(() => parseComplex(text)).toThrow(refusal({ code: 'syntax' }));
  });
});

describe('system forms', () => {
  const twoByTwo = {
    A: [
      [-1, 0],
      [0, -2],
    ],
    B: [
      [1, 2],
      [3, 4],
    ],
    C: [
      [5, 6],
      [7, 8],
    ],
  };

  it.each([
    [2, { num: [2], den: [1] }],
    [
      { num: [0, 1], den: [2, 1], delay: 0 },
      { num: [1], den: [2, 1] },
    ],
    [
      { num: 1, den: [1, -1], dt: 0.1, delay: 0.3 },
      { num: [1], den: [1, -1], dt: 0.1, delay: 0.3 },
    ],
    [
      { expression: 'exp(-s)/s', delay: 2 },
      { num: [1], den: [1, 0], delay: 3 },
    ],
    [
      { zeros: [-3], poles: ['-1+2i', 0, { re: -1, im: -2 }], gain: 2 },
      { num: [2, 6], den: [1, 2, 5, 0] },
    ],
    [
      { A: -1, B: 2, C: 3 },
      { A: [[-1]], B: [2], C: [3], D: 0 },
    ],
    [
      {
        ...twoByTwo,
        D: [
          [0, 9],
          [0, 0],
        ],
        input: 2,
        output: 1,
      },
      { A: twoByTwo.A, B: [2, 4], C: [5, 6], D: 9 },
    ],
  ])('reads %j, and its own result', (value, system) => {
    expect(readSystem(value, registry)).toEqual(system);
    expect(readSystem(system, registry)).toEqual(system);
  });

  it.each([
    [null, 'bad-value', []],
    [NaN, 'bad-value', []],
    [{ file: 'plant.mat' }, 'unresolved-file', ['file']],
    [{ num: [1], dem: [1] }, 'unknown-key', ['dem']],
    [{ num: [1], den: [0, 0] }, 'zero-denominator', ['den']],
    [{ num: [1, NaN], den: [1] }, 'bad-value', ['num', 1]],
    [{ num: [1], den: Array(102).fill(1) }, 'limit', ['den']],
    [{ num: [1], den: [1], delay: -1 }, 'bad-value', ['delay']],
    [{ num: [1], den: [1], delay: 0.25, dt: 0.1 }, 'bad-value', ['delay']],
    [{ poles: [-1, '1+i'], gain: 1 }, 'bad-value', ['poles', 1]],
    [{ poles: [-1] }, 'missing-key', ['gain']],
    [{ ...twoByTwo, output: 1 }, 'missing-key', ['input']],
    [{ ...twoByTwo, input: 1, output: 3 }, 'bad-value', ['output']],
    [{ ...twoByTwo, input: 1, output: 1, D: 1 }, 'bad-value', ['D']],
    [{ ...twoByTwo, A: [[1, 2], [3]] }, 'bad-value', ['A', 1]],
    [
      {
        ...twoByTwo,
        A: [
          [1, 2],
          [3, '4'],
        ],
      },
      'bad-value',
      ['A', 1, 1],
    ],
    [{ ...twoByTwo, B: [1, 2, 3] }, 'bad-value', ['B']],
    [{ A: -1, B: 1 }, 'missing-key', ['C']],
    [{ ...twoByTwo, A: Array(1001).fill([]) }, 'limit', ['A']],
  ])('refuses mistake %#', (value, code, path) =>
    expect(() => readSystem(value, registry)).toThrow(refusal({ code, path })),
  );

  it("checks what a plugin's form returns", () => {
    const lag = {
      name: 'lag',
      description: '{lag}',
      matches: (v) => 'lag' in v,
      read: (v) => ({ num: [1], den: [v.lag, 1] }),
    };
    const extended = registry.with({ name: 'lags', apiVersion: 1, systemForms: [lag] });
    expect(readSystem({ lag: 3 }, extended)).toEqual({ num: [1], den: [3, 1] });
    expect(() => readSystem({ lag: 'slow' }, extended)).toThrow(refusal({ path: ['den', 0] }));
  });

  it('documents the forms in a schema that lets any value through', () => {
    const problem = createValidator((describe) => z.strictObject({ plant: systemSchema(describe) }));
    expect(problem.parse({ plant: { lag: 3 } })).toEqual({ plant: { lag: 3 } });
    expect(() => problem.parse({})).toThrow(refusal({ code: 'missing-key' }));
    const required = problem.jsonSchema().properties.plant.anyOf.flatMap((form) => form.required ?? []);
    expect(required).toEqual(['expression', 'num', 'den', 'poles', 'gain', 'A', 'B', 'C', 'file']);
  });
});

describe('factors after a division', () => {
  it.each([
    ['1/2s', '1/(2s)', '1/2 * s'],
    ['1/s(s+1)', '1/(s(s+1))', '1/s * (s+1)'],
    ['3/(s+1)(s+2)(s+3) exp(-s)', '3/((s+1)(s+2)(s+3)) exp(-s)', '3/(s+1) * (s+2)(s+3) exp(-s)'],
    ['1 + 1/5s + 2s', '1 + 1/(5s) + 2s', '1 + 1/5 * s + 2s'],
  ])('offers both readings of %s', (text, below, above) => {
    expect(() => parseTransferFunction(text)).toThrow(`"${below}" if it is in the denominator, or "${above}"`);
    expect(parseTransferFunction(below)).not.toEqual(parseTransferFunction(above));
  });

  it.each([
    ['375000(s + 0.08333)/(s^7 + 1)', { num: [375000, 375000 * 0.08333], den: [1, 0, 0, 0, 0, 0, 0, 1] }],
    ['s(s + 1.2)/(s^2 + 1.2s + 1)', { num: [1, 1.2, 0], den: [1, 1.2, 1] }],
    ['2/(5s+1) exp(-2s)', { num: [2], den: [5, 1], delay: 2 }],
    ['G = 1/(s+1)^2 * 3;', { num: [3], den: [1, 2, 1] }],
  ])('reads %s', (text, system) => expect(parseTransferFunction(text)).toEqual(system));
});
