import fc from 'fast-check';
import { complex, complexAbs, complexSubtract, polyFromRoots } from '../src/index.js';

export const seeded = { seed: 2024, numRuns: 150 };

/** A number spread evenly over a range. */
export const between = (low, high) => fc.integer({ min: 0, max: 1e6 }).map((k) => low + ((high - low) * k) / 1e6);

/** Stable roots with distinct moduli, spread over some decades around 1. */
export const stableRoots = (most, decades) =>
  fc
    .uniqueArray(fc.tuple(fc.integer({ min: -8, max: 8 }), fc.boolean(), between(1.6, 2.9)), {
      minLength: 1,
      maxLength: most,
      selector: ([step]) => step,
    })
    .map((list) =>
      list.flatMap(([step, isReal, angle]) => {
        const size = 10 ** ((decades * step) / 16);
        const [re, im] = [size * Math.cos(angle), size * Math.sin(angle)];
        return isReal ? [complex(-size)] : [complex(re, im), complex(re, -im)];
      }),
    );

/** Stable and strictly proper, with distinct poles. */
export const stableSystem = fc
  .tuple(stableRoots(3, 3), fc.array(between(0.1, 3), { minLength: 1, maxLength: 3 }))
  .map(([poles, num]) => ({ num: num.slice(0, poles.length), den: polyFromRoots(poles) }));

export const relativeGap = (found, exact) => complexAbs(complexSubtract(found, exact)) / complexAbs(exact);

/** The largest difference of two lists, as a share of the largest exact value. */
export function relativeError(found, exact) {
  if (found.length !== exact.length) return Infinity;
  const largest = (values) => values.reduce((a, b) => Math.max(a, Math.abs(b)), 0);
  return largest(Array.from(exact, (value, i) => value - found[i])) / largest(Array.from(exact));
}
