import { createTriangularizer, solveUpper, workspace } from '@loworder/numerics';
import { type Complex, complex, complexAbs } from './complex.js';
import { padded, polyMultiply, type Polynomial, polyPower, polyScale, realFactor } from './polynomial.js';

/** A root, and how many times it occurs. */
export interface RootGroup {
  /** The root. */
  readonly root: Complex;
  /** How many times it occurs. */
  readonly multiplicity: number;
}

/** The iteration converges quadratically from a start that is close. */
const MOST_STEPS = 8;

/** The rounding that each factor may have left in a coefficient. */
const MATCHED = 2 * Number.EPSILON;

/** lead · Π factor^multiplicity, with one factor fewer for the group `without`. */
function product(lead: number, groups: readonly RootGroup[], without?: RootGroup): number[] {
  return groups.reduce(
    (p, group) => polyMultiply(p, polyPower(realFactor(group.root), group.multiplicity - Number(group === without))),
    [lead],
  );
}

/** The derivatives of the product by the real part of each root, and by its imaginary part if it has one. */
function derivatives(lead: number, groups: readonly RootGroup[]): Polynomial[] {
  return groups.flatMap((group) => {
    const rest = product(lead * group.multiplicity, groups, group);
    const { re, im } = group.root;
    return im ? [polyMultiply(rest, [-2, 2 * re]), polyScale(rest, 2 * im)] : [polyScale(rest, -1)];
  });
}

/**
 * With the multiplicities held fixed, moves all the roots until their product matches p best (Gauss–Newton, after
 * Zeng). Multiple roots are well conditioned in that sense, and their simple neighbours regain the digits that they
 * lost to the cluster. Takes and returns the upper half plane. Undefined if no roots of these multiplicities give p.
 */
export function refineTogether(p: Polynomial, start: RootGroup[]): RootGroup[] | undefined {
  // Each coefficient is weighed against the sum of the moduli of its terms.
  const sizes = product(
    Math.abs(p[0]),
    start.map(({ root, multiplicity }) => ({
      root: complex(-complexAbs(root)),
      multiplicity: root.im ? 2 * multiplicity : multiplicity,
    })),
  );
  const count = start.reduce((sum, { root }) => sum + (root.im ? 2 : 1), 0);
  const [jacobian, triangle, step] = workspace(p.length * count, (count + 1) ** 2, count);
  const triangularize = createTriangularizer(count);
  let best = start;
  let least = Infinity;
  // A mismatch at the level of rounding is not worth a step, which would only blur roots that are exact.
  for (let k = 0, groups = start; k < MOST_STEPS && least > Number.EPSILON; k++) {
    const residual = Float64Array.from(product(p[0], groups), (c, i) => (p[i] - c) / sizes[i]);
    const mismatch = Math.max(...residual.map(Math.abs));
    if (mismatch < least) [best, least] = [groups, mismatch];
    else if (k > 1) break;
    derivatives(p[0], groups).forEach((column, j) => {
      padded(column, p.length).forEach((c, i) => (jacobian[i * count + j] = c / sizes[i]));
    });
    triangularize(jacobian, residual, p.length, triangle);
    for (let j = 0; j < count; j++) step[j] = triangle[j * (count + 1) + count];
    solveUpper(triangle, count + 1, step);
    let j = 0;
    groups = groups.map(({ root: { re, im }, multiplicity }) => ({
      root: complex(re + step[j++], im && Math.abs(im + step[j++])),
      multiplicity,
    }));
  }
  return least <= MATCHED * p.length ? best : undefined;
}
