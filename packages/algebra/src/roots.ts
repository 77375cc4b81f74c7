import { aberth, scalePolynomial } from './aberth.js';
import { mergeClusters } from './clusters.js';
import { type Complex, complex, complexAbs, conjugate } from './complex.js';
import { type Polynomial, polyTrim, polyValue } from './polynomial.js';
import type { RootGroup } from './refine-roots.js';
import { LAST_DIGIT } from './stability.js';
import { multiplicityAt } from './taylor.js';

/** A part of a root this far below its modulus is rounding. */
const NEGLIGIBLE_PART = 2 * Number.EPSILON;

/** The real roots, and those above the axis. */
function upperGroups(p: Polynomial): RootGroup[] {
  const { scaled, unit, atOrigin } = scalePolynomial(p);
  const groups = mergeClusters(scaled, aberth(scaled)).map(({ root: { re, im }, multiplicity }) => ({
    root: complex(Math.abs(re) <= NEGLIGIBLE_PART * im ? 0 : re * unit, im * unit),
    multiplicity,
  }));
  return atOrigin ? [{ root: complex(0), multiplicity: atOrigin }, ...groups] : groups;
}

/** p/(z − 1). Each coefficient is summed from the end with the smaller terms, which spares both large and small roots. */
function deflateAtOne(p: Polynomial): number[] {
  const sum = (terms: Polynomial): number => polyValue(terms, 1);
  return p.slice(1).map((_, k) => {
    const [head, tail] = [p.slice(0, k + 1), p.slice(k + 1)];
    return sum(head.map(Math.abs)) <= sum(tail.map(Math.abs)) ? sum(head) : 0 - sum(tail);
  });
}

/**
 * The integrators of a sampled system lie at exactly 1, among slow poles that rounding would mix them with. So a root
 * that fits there is taken out first, unless a multiple root elsewhere explains the coefficients better.
 */
function anchoredAtOne(p: Polynomial, free: RootGroup[]): RootGroup[] {
  if (p.length < 2 || Math.abs(polyValue(p, 1)) > p.length * LAST_DIGIT * polyValue(p.map(Math.abs), 1)) return free;
  const multiplicity = multiplicityAt(p, complex(1), LAST_DIGIT, p.length - 1);
  let rest = p;
  for (let k = 0; k < multiplicity; k++) rest = deflateAtOne(rest);
  const others = upperGroups(rest);
  const unknowns = (groups: RootGroup[]): number => groups.reduce((count, { root }) => count + (root.im ? 2 : 1), 0);
  const isBetter = multiplicity > 0 && unknowns(others) <= unknowns(free);
  return isBetter ? [...others, { root: complex(1), multiplicity }] : free;
}

/**
 * The distinct roots of p with their multiplicities, in the order of {@link roots}. Nearby roots count as one multiple
 * root only if a change of the coefficients in their last digits makes them one.
 */
export function groupedRoots(p: Polynomial): RootGroup[] {
  return anchoredAtOne(polyTrim(p), upperGroups(p))
    .sort((a, b) => complexAbs(a.root) - complexAbs(b.root))
    .flatMap((group) => (group.root.im ? [group, { ...group, root: conjugate(group.root) }] : [group]));
}

/**
 * All the roots of p, by rising modulus. Real roots have `im` exactly 0; each complex root is followed by its exact
 * conjugate; a multiple root is repeated. Small roots are as accurate, for their size, as large ones.
 */
export function roots(p: Polynomial): Complex[] {
  const all: Complex[] = [];
  for (const { root, multiplicity } of groupedRoots(p)) {
    if (root.im < 0) continue;
    for (let k = 0; k < multiplicity; k++) all.push(...(root.im ? [root, conjugate(root)] : [root]));
  }
  return all;
}
