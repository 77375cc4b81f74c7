import { expect, it } from 'vitest';
import { InputError, minimize } from '../src/index.js';
import { scripted, thrownBy } from './fixtures.js';

const vector = {
  dimension: 2,
  size: 3,
  evaluate([x, y], values, jacobian) {
    values.set([x * y, x - 10, y]);
    jacobian.set([y, x, 1, 0, 0, 1]);
  },
};

const objectives = {
  value: { form: 'value', dimension: 2, evaluate: ([x, y]) => x + y },
  smooth: { form: 'smooth', dimension: 2, evaluate: ([x, y], gradient) => (gradient.set([y, x]), x * y) },
  'least-squares': { ...vector, form: 'least-squares' },
  minimax: { ...vector, form: 'minimax' },
};

function seenBy(accepts, objective) {
  const optimizer = scripted([], { accepts });
  minimize(objective, [2, 3], optimizer);
  return optimizer.seen[0];
}

it.each([
  ['value', 'value', { cost: 5 }],
  ['smooth', 'value', { cost: 6 }],
  ['smooth', 'smooth', { cost: 6, first: [3, 2] }],
  ['least-squares', 'value', { cost: 109 }],
  ['least-squares', 'smooth', { cost: 109, first: [20, 30] }],
  ['least-squares', 'least-squares', { cost: 109, first: [6, -8, 3], second: [3, 2, 1, 0, 0, 1] }],
  ['minimax', 'value', { cost: 6 }],
  ['minimax', 'minimax', { cost: 6, first: [6, -8, 3], second: [3, 2, 1, 0, 0, 1] }],
])('%s serves as %s', (offered, form, expected) => {
  expect(seenBy([form], objectives[offered])).toMatchObject({ ...expected, task: { form, dimension: 2 } });
});

it.each([
  ['value', 'smooth'],
  ['value', 'least-squares'],
  ['value', 'minimax'],
  ['smooth', 'least-squares'],
  ['smooth', 'minimax'],
  ['least-squares', 'minimax'],
  ['minimax', 'smooth'],
  ['minimax', 'least-squares'],
])('%s does not serve as %s', (offered, form) => {
  const error = thrownBy(() => seenBy([form], objectives[offered]));
  expect(error).toBeInstanceOf(InputError);
  expect(error).toMatchObject({ code: 'form-mismatch', mend: expect.stringContaining(form) });
});

it('gives an optimizer the form it prefers, from the offer that is already in that form', () => {
  const offers = [objectives['least-squares'], objectives.smooth];
  expect(seenBy(['minimax', 'smooth', 'least-squares'], offers)).toMatchObject({ cost: 6, task: { form: 'smooth' } });
  expect(seenBy(['least-squares', 'smooth'], offers).cost).toBe(109);
});

it('passes on whether the functions sample a curve', () => {
  expect(seenBy(['minimax'], objectives.minimax).task.ordered).toBe(false);
  expect(seenBy(['minimax'], { ...objectives.minimax, ordered: true }).task.ordered).toBe(true);
});

it.each([
  [{ ...objectives.value, form: 'smoth' }, 'form', /Did you mean "smooth"/],
  [{ dimension: 2, evaluate: () => 0 }, 'form', /value, smooth, least-squares, minimax/],
  [{ ...objectives.minimax, size: undefined }, 'size', /number of functions/],
])('names the fault of a malformed function: %#', (objective, key, mend) => {
  const error = thrownBy(() => seenBy(['value'], objective));
  expect(error).toMatchObject({ code: 'bad-value', path: [key], mend: expect.stringMatching(mend) });
});
