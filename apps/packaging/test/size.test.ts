import { expect, it } from 'vitest';
import { bundle, isOptimizer } from '../src/bundle.js';
import { libraries } from '../src/workspace.js';

it.each(libraries().filter(isOptimizer))('$name with minimize is under 15 kB, minified', async (optimizer) => {
  const code = await bundle(optimizer);
  expect(new TextDecoder().decode(code)).toContain(optimizer.name);
  expect(code.length).toBeLessThan(15_000);
});
