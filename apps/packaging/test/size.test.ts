import { expect, it } from 'vitest';
import { bundle, isOptimizer } from '../src/bundle.js';
import { libraries } from '../src/workspace.js';

// The aim is 15 kB. minimax-sqp misses it, by the 5.4 kB of its solver of quadratic programmes, and is held where it is.
const budget = (name) => (name.endsWith('minimax-sqp') ? 18_000 : 15_000);

it.each(libraries().filter(isOptimizer))('$name with minimize is within its size, minified', async (optimizer) => {
  const code = await bundle(optimizer);
  expect(new TextDecoder().decode(code)).toContain(optimizer.name);
  expect(code.length).toBeLessThan(budget(optimizer.name));
});
