import { type Complex, complex, complexAdd, complexDivide, complexSubtract } from '@loworder/algebra';
import { type Condition, localRatio, locate, type Point } from './condition.js';
import { combine, composeSeries, constantSeries, divideSeries } from './series.js';

const ONE = complex(1);
const MINUS_ONE = complex(-1);

/** The same conditions on (c − f)/(c + f), which is below 1 in modulus exactly where Re f > 0. */
export function toBounded(conditions: readonly Condition[], c: number): Condition[] {
  return conditions.map(({ at, taylor }) => {
    const level = constantSeries(complex(c), taylor.length);
    return { at, taylor: divideSeries(combine(ONE, level, MINUS_ONE, taylor), combine(ONE, level, ONE, taylor)) };
  });
}

/** The point s = (z − 1)/(z + 1), for any z but −1. */
export function toHalfPlane(z: Complex): Complex {
  return complexDivide(complexSubtract(z, ONE), complexAdd(z, ONE));
}

function movePoint(at: Point): Point {
  if (at === 'infinity') return ONE;
  if (at.re === -1 && at.im === 0) return 'infinity';
  const moved = toHalfPlane(at);
  return locate(at, 'z') === 'boundary' ? complex(0, moved.im) : moved;
}

/** The same conditions in s = (z − 1)/(z + 1), where points that crowd at z = 1 or z = −1 lie decades apart. */
export function conditionsInHalfPlane(conditions: readonly Condition[]): Condition[] {
  return conditions.map(({ at, taylor }) => {
    const moved = movePoint(at);
    const { x, y } = localRatio(moved, taylor.length);
    const [above, below] = [combine(ONE, y, ONE, x), combine(ONE, y, MINUS_ONE, x)];
    const local = at === 'infinity' ? divideSeries(below, above) : divideSeries(above, below);
    return { at: moved, taylor: composeSeries(taylor, local) };
  });
}
