import { minimize } from '@loworder/core';
import { describe, expect, test } from 'vitest';
import { levenbergMarquardt } from '../src/index.js';
import { models, readProblem } from './nist.js';

const folder = process.env.LOWORDER_DATA;

describe.skipIf(!folder)('six digits of the NIST certified values (skipped without LOWORDER_DATA)', () => {
  test.each(Object.keys(models).flatMap((name) => [1, 2].map((start) => ({ name, start }))))(
    '$name from start $start',
    ({ name, start }) => {
      const { objective, starts, certified } = readProblem(folder, name);
      const run = minimize(objective, starts[start - 1], levenbergMarquardt);
      expect(run.reason).toBe('converged');
      certified.forEach((value, j) => expect(Math.abs(run.x[j] / value - 1)).toBeLessThan(1e-6));
    },
  );
});
