import { readFileSync } from 'node:fs';
import { complex, complexExp } from '@loworder/algebra';
import { UnsolvedError } from '@loworder/core';
import { createRandom } from '@loworder/numerics';
import { expect, it } from 'vitest';
import { interpolate } from '../src/index.js';

const [DEGREES, TRIALS] = [[4, 8, 12, 20], 20];

/** A problem next to a tolerance may fall on either side of it, as the last digit of a sine or a power does. */
const SLACK = 2;

const polar = (size, angle) => complex(size * Math.cos(angle), size * Math.sin(angle));
const inDisc = (random) => polar(0.95 * Math.sqrt(random()), Math.PI * random());
const mirrored = ({ re, im }) => complex(-re, im);
const overDecades = (decades) => (random) => polar(10 ** (decades * (random() - 0.5)), 1.5 * random());
const slow = (random) => polar(0.01 * 10 ** random(), 1.5 * random());

const family = (plane, point, zero) => (random, degree) => {
  const pairs = (make) => Array.from({ length: degree / 2 }, make);
  const others = pairs(() => ({ at: point(random), value: polar(random(), 2 * Math.PI * random()) }));
  const conditions = [{ at: 'infinity', value: random() - 0.5 }, ...others];
  return { plane, conditions, spectralZeros: pairs(() => zero(random)) };
};

function filteredNoise(random, degree) {
  const x = Array.from({ length: 4 * degree + 20 }, () => random() - 0.5);
  for (let i = 1; i < x.length; i++) x[i] += 0.7 * x[i - 1];
  const lag = (_, k) => x.reduce((sum, value, i) => sum + value * (x[i + k] ?? 0), 0);
  const spectralZeros = Array.from({ length: degree / 2 }, () => inDisc(random));
  return { covariances: Array.from({ length: degree + 1 }, lag), spectralZeros };
}

const ROWS = {
  'Sample covariances': filteredNoise,
  'radius 1.05 to 2.05': family('z', (random) => polar(1.05 + random(), Math.PI * random()), inDisc),
  'on the unit circle': family('z', (random) => polar(1, Math.PI * random()), inDisc),
  'over one decade': family('s', overDecades(1), (random) => mirrored(overDecades(1)(random))),
  'over six decades': family('s', overDecades(6), (random) => mirrored(overDecades(6)(random))),
  '0.01 to 0.1 from': family(
    'z',
    (random) => complexExp(slow(random)),
    (random) => complexExp(mirrored(slow(random))),
  ),
};

function isSolved(problem) {
  try {
    return interpolate(problem).status === 'solved';
  } catch (error) {
    if (error instanceof UnsolvedError) return false;
    throw error;
  }
}

const page = readFileSync(new URL('../../../docs/interpolation.md', import.meta.url), 'utf8').split('\n');

it.each(Object.entries(ROWS))('solves as many problems as the manual says: %s', { timeout: 60_000 }, (label, draw) => {
  const random = createRandom(1);
  const counts = DEGREES.flatMap((degree) => {
    const problems = Array.from({ length: TRIALS }, () => draw(random, degree));
    const central = problems.map((problem) => ({ ...problem, spectralZeros: undefined }));
    return [central, problems].map((each) => each.filter(isSolved).length);
  });
  const row = page.find((line) => line.startsWith('|') && line.includes(label));
  const stated = row.split('|').slice(2).join().match(/\d+/g).map(Number);
  const gaps = counts.map((count, i) => Math.abs(count - stated[i]));
  expect(Math.max(...gaps), `measured ${counts.join(' ')}`).toBeLessThanOrEqual(SLACK);
});
