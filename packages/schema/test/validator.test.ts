import { InputError } from '@loworder/core';
import { describe, expect, it, vi } from 'vitest';
import * as z from 'zod/mini';
import { choiceSchema, commonKeys, createValidator } from '../src/index.js';

const band = z.strictObject({ gain: z.enum(['S', 'T']), maxDb: z.number() });
const settling = z.strictObject({ settlingTime: z.number().check(z.gt(0)) });

const validator = createValidator((describe) =>
  z.strictObject({
    ...commonKeys(describe),
    poles: describe(z.union([z.int().check(z.gte(1), z.lte(20)), z.literal('auto')]), 'The order.', { examples: [2] }),
    specs: z.optional(z.array(z.union([band, settling])).check(z.minLength(1), z.maxLength(2))),
    optimizer: z.optional(choiceSchema()),
    odd: z.optional(z.number().check(z.refine((value) => value % 2 === 1, 'an odd number'))),
  }),
);

function faultOf(value) {
  try {
    return validator.parse(value);
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return [error.code, error.message];
  }
}

it('returns a valid problem, with the settings of a choice', () => {
  const problem = { format: 1, title: 'A', poles: 'auto', optimizer: { name: 'fletcher', shrink: 0.5 } };
  expect(validator.parse(problem)).toEqual(problem);
});

describe('messages', () => {
  it.each([
    [{ poles: undefined }, 'missing-key', 'poles: This is missing. Give a finite number, or auto.'],
    [{ poles: 0 }, 'bad-value', 'poles: 0 is not allowed here. Give a number of at least 1.'],
    [{ poles: 21 }, 'limit', 'poles: 21 is past the limit. Give a number of at most 20.'],
    [{ poles: 1.5 }, 'bad-value', 'poles: 1.5 is not allowed here. Give a whole number.'],
    [{ poles: NaN }, 'bad-value', 'poles: NaN is not allowed here. Give a finite number, or auto.'],
    [{ poles: null }, 'bad-value', 'poles: An empty value is not allowed here. Give a finite number, or auto.'],
    [{ format: 2 }, 'bad-value', 'format: 2 is not allowed here. Give 1.'],
    [{ odd: 2 }, 'bad-value', 'odd: 2 is not allowed here. Give an odd number.'],
    [{ specs: {} }, 'bad-value', 'specs: This value is not allowed here. Give a list.'],
    [{ specs: [] }, 'bad-value', 'specs: A list of 0 is not allowed here. Give a length of at least 1.'],
    [{ optimizer: {} }, 'missing-key', 'optimizer.name: This is missing. Give text.'],
    [{ optimizer: 3 }, 'bad-value', 'optimizer: 3 is not allowed here. Give text, or a set of keys and values.'],
  ])('for %j', (change, ...expected) => {
    expect(faultOf({ poles: 2, ...change })).toEqual(expected);
  });

  it.each([
    [{ settlingTime: 0 }, 'specs[1].settlingTime: 0 is not allowed here. Give a number above 0.'],
    [{ gain: 'L', maxDb: 3 }, 'specs[1].gain: "L" is not allowed here. Give S or T.'],
    [{ gain: 'S' }, 'specs[1].maxDb: This is missing. Give a finite number.'],
    [
      { gain: 'S', maxdb: 3 },
      'specs[1].maxdb: The key "maxdb" is unknown. Did you mean "maxDb"? Choose from: gain, maxDb.',
    ],
  ])('speak of the alternative that was meant by %j', (spec, message) => {
    expect(faultOf({ poles: 2, specs: [{ settlingTime: 1 }, spec] })[1]).toBe(message);
  });

  it('blame a misspelt key, not the key that it leaves missing', () => {
    expect(faultOf({ ploes: 2 })).toEqual(['unknown-key', expect.stringMatching(/^ploes: .*Did you mean "poles"\?/)]);
  });

  it.each([null, [], 'poles: 2', undefined])('refuse %j as a problem', (value) => {
    expect(faultOf(value)[1]).toMatch(/Give a set of keys and values\.$/);
  });

  it('cut long text', () => {
    expect(faultOf({ poles: 'x'.repeat(5000) })[1].length).toBeLessThan(150);
  });
});

it('gives the same definition as a JSON Schema', () => {
  const schema = validator.jsonSchema();
  expect(schema).toMatchObject({
    type: 'object',
    required: ['poles'],
    additionalProperties: false,
    properties: {
      poles: { description: 'The order.', examples: [2], anyOf: [{ type: 'integer', maximum: 20 }, { const: 'auto' }] },
    },
  });
  expect(JSON.parse(JSON.stringify(schema))).toEqual(schema);
});

it('describes each use of a shared schema apart', () => {
  const shared = z.number();
  const pair = createValidator((describe) => z.strictObject({ a: describe(shared, 'A.'), b: describe(shared, 'B.') }));
  expect(pair.jsonSchema().properties).toMatchObject({ a: { description: 'A.' }, b: { description: 'B.' } });
});

it('builds its schema on first use, and once', () => {
  const build = vi.fn(() => z.number());
  const lazy = createValidator(build);
  expect(build).not.toHaveBeenCalled();
  expect([lazy.parse(1), lazy.parse(2)]).toEqual([1, 2]);
  expect(build).toHaveBeenCalledOnce();
});
