import { describe, expect, it } from 'vitest';
import { chooseCriterion, chooseOptimizer, createRegistry, InputError, suggest, within } from '../src/index.js';
import { halving, thrownBy } from './fixtures.js';

const options = {
  step: { default: 1, above: 0, max: 10, description: 'A step.' },
  count: { default: 2, min: 1, integer: true, description: 'A count.' },
  mode: { default: 'fast', choices: ['fast', 'safe'], description: 'A mode.' },
  loud: { default: false, description: 'A switch.' },
};
const ripple = { ...halving, name: 'ripple', accepts: ['minimax'], options };
const method = () => undefined;
const norm = { name: 'norm', options, forms: method, defaultOptimizer: method, cost: method, stages: method };
const base = { name: 'base', apiVersion: 1, optimizers: [halving, ripple], criteria: [norm] };
const registry = createRegistry([base]);

describe('a registry', () => {
  it('finds contributions by kind and name', () => {
    expect(registry.get('optimizers', 'ripple')).toBe(ripple);
    expect(registry.list('criteria')).toEqual([norm]);
    expect(registry.list('solvers')).toEqual([]);
  });

  it('is extended by making another, where kinds have names of their own', () => {
    const larger = registry.with({ name: 'more', apiVersion: 1, optimizers: [{ ...halving, name: 'norm' }] });
    expect(larger.list('optimizers').map(({ name }) => name)).toEqual(['halving', 'ripple', 'norm']);
    expect(registry.plugins).toEqual([base]);
    expect(registry.list('optimizers')).toHaveLength(2);
  });

  it('answers an unknown name with the nearest and the rest', () => {
    expect(thrownBy(() => registry.get('optimizers', 'riple'))).toMatchObject({
      code: 'unknown-name',
      message: 'There is no optimizer "riple". Did you mean "ripple"? Choose from: halving, ripple.',
    });
    expect(() => registry.get('solvers', 'fit')).toThrow('There are none to choose from.');
  });

  it('names both owners of a duplicate', () => {
    expect(thrownBy(() => registry.with({ name: 'copy', apiVersion: 1, optimizers: [ripple] }))).toMatchObject({
      code: 'duplicate-name',
      reason: 'The plugins "base" and "copy" both have the optimizer "ripple".',
    });
  });

  it.each([
    [null, /not a plugin/],
    [{ ...base, name: '' }, /not a plugin/],
    [{ ...base, apiVersion: 2 }, /has apiVersion 2\. This loworder takes apiVersion 1/],
    [{ name: 'typo', apiVersion: 1, optimisers: [halving] }, /contributes nothing/],
    [{ ...base, optimizers: halving }, /not a list/],
    [{ ...base, optimizers: [{}] }, /with no name/],
    [{ ...base, optimizers: [{ ...halving, iterate: 1 }] }, /no function "iterate"/],
    [{ ...base, optimizers: [{ ...halving, accepts: [] }] }, /which problem forms/],
    [{ ...base, optimizers: [{ ...halving, accepts: ['constructor'] }] }, /which problem forms/],
    [{ ...base, criteria: [{ ...norm, stages: undefined }] }, /no function "stages"/],
    [{ ...base, solvers: [{ name: 'fit', solve: method }] }, /no function "schema"/],
    [{ ...base, systemForms: [{ name: 'pid', matches: method }] }, /no function "read"/],
  ])('refuses a malformed plugin: %#', (plugin, message) => {
    const error = thrownBy(() => createRegistry([plugin]));
    expect(error).toMatchObject({ code: 'bad-plugin', message: expect.stringMatching(message) });
  });
});

describe('a choice', () => {
  const choose = (given) => chooseOptimizer(registry, { name: 'ripple', ...given }, ['minimax']);

  it('fills in defaults, and sets the budget apart', () => {
    const defaults = { step: 1, count: 2, mode: 'fast', loud: false };
    expect(chooseOptimizer(registry, 'ripple', ['minimax'])).toEqual({ optimizer: ripple, options: defaults });
    expect(choose({ step: 10, count: undefined, maxEvaluations: 50 })).toEqual({
      optimizer: ripple,
      options: { ...defaults, step: 10 },
      maxEvaluations: 50,
    });
    expect(chooseCriterion(registry, { name: 'norm', loud: true }).options).toEqual({ ...defaults, loud: true });
  });

  it('lists what would work on a mismatch', () => {
    expect(thrownBy(() => chooseOptimizer(registry, 'ripple', ['least-squares']))).toMatchObject({
      code: 'form-mismatch',
      path: ['optimizer'],
      mend: 'These would work: halving.',
    });
  });

  it.each([
    ['step', [0, 11, NaN, '1', null], 'Give a number, above 0, at most 10.'],
    ['count', [0, 1.5, Infinity], 'Give a whole number, at least 1.'],
    ['mode', ['slow', 1], 'Give one of fast, safe.'],
    ['loud', ['yes', 1], 'Give true or false.'],
    ['maxEvaluations', [0], 'Give a whole number, at least 1, at most 1000000000.'],
  ])('holds %s to its limits', (key, values, mend) => {
    for (const value of values) {
      expect(thrownBy(() => choose({ [key]: value }))).toMatchObject({
        code: 'bad-value',
        path: ['optimizer', key],
        mend,
      });
    }
  });

  it.each(['stpe', 'toString'])('refuses the unknown option %s', (key) => {
    const error = thrownBy(() => chooseCriterion(registry, { name: 'norm', [key]: 1 }));
    expect(error).toMatchObject({ code: 'unknown-key', path: ['criterion', key] });
  });
});

it('suggests a name only when one is near', () => {
  expect(suggest('OPLES', ['zeros', 'poles'])).toBe('Did you mean "poles"? Choose from: zeros, poles.');
  expect(suggest('x'.repeat(1e5), ['zeros', 'poles'])).toBe('Choose from: zeros, poles.');
});

it('places input errors under a path, and leaves other errors alone', () => {
  const fail = () => {
    throw new InputError('bad-value', 'Too low.', { path: ['to'], mend: 'Raise it.' });
  };
  expect(() => within(['specs'], () => within([1], fail))).toThrow('specs[1].to: Too low. Raise it.');
  expect(() => within(['specs'], () => JSON.parse('{'))).toThrow(SyntaxError);
});
