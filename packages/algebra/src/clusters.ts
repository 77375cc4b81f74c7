import type { Estimate } from './aberth.js';
import { type Complex, complex, complexAbs, complexDivide, conjugate, distance } from './complex.js';
import type { Polynomial } from './polynomial.js';
import { refineTogether, type RootGroup } from './refine-roots.js';
import { multiplicityAt, taylorCoefficients } from './taylor.js';

/** The relative error of a coefficient that came from multiplying factors out, or was written with 16 digits. */
const COEFFICIENT_ERROR = 8 * Number.EPSILON;

/** Other roots must be this many radii from a cluster's centre. Two neighbours in an evenly spaced row reach 3. */
const ISOLATION = 3.5;

/** Newton's method starts from the cluster's mean, which is already close. */
const NEWTON_STEPS = 8;

/** The m-fold root of p near `start`, if p has one to within rounding. It is a simple root of p's (m − 1)th derivative. */
function multipleRoot(p: Polynomial, start: Complex, m: number): Complex | undefined {
  const outside = complexAbs(start) > 1;
  const turn = (z: Complex): Complex => (outside ? complexDivide(complex(1), z) : z);
  const q = outside ? p.toReversed() : p;
  let x = turn(start);
  for (let k = 0; k < NEWTON_STEPS; k++) {
    const terms = taylorCoefficients(q, x, m + 1);
    const step = complexDivide(terms[m - 1], terms[m]);
    x = complex(x.re - step.re / m, x.im - step.im / m);
    if (!(complexAbs(step) > Number.EPSILON * complexAbs(x))) break;
  }
  return multiplicityAt(q, x, COEFFICIENT_ERROR, m - 1) === m - 1 ? turn(x) : undefined;
}

interface Cluster {
  readonly root: Complex;
  readonly members: readonly Complex[];
  /** Its radius as a share of the distance to the nearest other root. */
  readonly spread: number;
}

/** The largest cluster around `seed` that is one multiple root. */
function clusterAround(p: Polynomial, seed: Estimate, all: readonly Complex[]): Cluster | undefined {
  const reach = 4 * all.length * COEFFICIENT_ERROR * seed.condition * complexAbs(seed.root);
  if (all.every((other) => other === seed.root || distance(other, seed.root) > reach)) return undefined;
  const near = all.toSorted((a, b) => distance(a, seed.root) - distance(b, seed.root));
  for (let m = near.length; m > 1; m--) {
    const members = near.slice(0, m);
    const mean = complex(
      members.reduce((sum, z) => sum + z.re, 0) / m,
      members.every((z) => z.im > 0) ? members.reduce((sum, z) => sum + z.im, 0) / m : 0,
    );
    const radius = Math.max(...members.map((z) => distance(z, mean)));
    const spread = radius / Math.min(...near.slice(m).map((z) => distance(z, mean)));
    if (!(spread < 1 / ISOLATION)) continue;
    const root = multipleRoot(p, mean, m);
    if (root && distance(root, mean) <= radius + COEFFICIENT_ERROR * complexAbs(mean)) {
      return { root: complex(root.re, mean.im && root.im), members, spread };
    }
  }
  return undefined;
}

/**
 * Replaces each cluster that rounding made of a multiple root by that root. Each may be possible alone and yet not
 * with the others, so the least convincing are given up until the roots together give p back. Takes and returns the
 * upper half plane.
 */
export function mergeClusters(p: Polynomial, half: readonly Estimate[]): RootGroup[] {
  const all = half.flatMap(({ root }) => (root.im ? [root, conjugate(root)] : [root]));
  const clusters: Cluster[] = [];
  const isFree = (root: Complex): boolean => clusters.every(({ members }) => !members.includes(root));
  const simple = (): RootGroup[] => half.flatMap(({ root }) => (isFree(root) ? [{ root, multiplicity: 1 }] : []));
  for (const seed of half) {
    const cluster = isFree(seed.root) ? clusterAround(p, seed, all) : undefined;
    if (cluster?.members.every(isFree)) clusters.push(cluster);
  }
  for (clusters.sort((a, b) => a.spread - b.spread); clusters.length; clusters.pop()) {
    const multiple = clusters.map(({ root, members }) => ({ root, multiplicity: members.length }));
    const refined = refineTogether(p, [...multiple, ...simple()]);
    if (refined) return refined;
  }
  return simple();
}
