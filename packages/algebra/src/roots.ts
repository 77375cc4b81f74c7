import { aberth, scalePolynomial } from './aberth.js';
import { mergeClusters, type RootGroup } from './clusters.js';
import { type Complex, complex, complexAbs, conjugate } from './complex.js';
import type { Polynomial } from './polynomial.js';
import { refineTogether } from './refine-roots.js';

/** A part of a root this far below its modulus is rounding. */
const NEGLIGIBLE_PART = 2 * Number.EPSILON;

/**
 * The distinct roots of p with their multiplicities, in the order of {@link roots}. Nearby roots count as one multiple
 * root only if a change of the coefficients in their last digits makes them one.
 */
export function groupedRoots(p: Polynomial): RootGroup[] {
  const { scaled, unit, atOrigin } = scalePolynomial(p);
  const merged = mergeClusters(scaled, aberth(scaled));
  const half = refineTogether(scaled, merged).sort((a, b) => complexAbs(a.root) - complexAbs(b.root));
  const groups = atOrigin ? [{ root: complex(0), multiplicity: atOrigin }] : [];
  for (const { root: found, multiplicity } of half) {
    const isImaginary = Math.abs(found.re) <= NEGLIGIBLE_PART * found.im;
    const root = complex(isImaginary ? 0 : found.re * unit, found.im * unit);
    groups.push({ root, multiplicity });
    if (root.im) groups.push({ root: conjugate(root), multiplicity });
  }
  return groups;
}

/** Each root as often as its multiplicity. Conjugates stay next to each other. */
export function ungroup(groups: readonly RootGroup[]): Complex[] {
  const all: Complex[] = [];
  for (const { root, multiplicity } of groups) {
    if (root.im < 0) continue;
    for (let k = 0; k < multiplicity; k++) all.push(...(root.im ? [root, conjugate(root)] : [root]));
  }
  return all;
}

/**
 * All the roots of p, by rising modulus. Real roots have `im` exactly 0; each complex root is followed by its exact
 * conjugate; a multiple root is repeated. Small roots are as accurate, for their size, as large ones.
 */
export function roots(p: Polynomial): Complex[] {
  return ungroup(groupedRoots(p));
}
