import { InputError } from '@loworder/core';
import { LIMITS, type TransferFunction } from './system.js';

/**
 * The Padé approximation of exp(−delay·s) with `order` poles and as many zeros. Its gain is 1 at every frequency, and
 * its phase is good up to about ω = order/delay.
 */
export function pade(delay: number, order: number): TransferFunction {
  if (!(delay >= 0 && delay < Infinity)) {
    throw new InputError('bad-value', `The delay ${delay} is not allowed.`, { mend: 'Give a number of at least 0.' });
  }
  if (!(Number.isInteger(order) && order >= 0 && order <= LIMITS.degree)) {
    throw new InputError('bad-value', `The order ${order} is not allowed.`, {
      mend: `Give a whole number from 0 to ${LIMITS.degree}.`,
    });
  }
  const den = [1];
  for (let k = 1; delay && k <= order; k++) den.unshift((den[0] * delay * (order - k + 1)) / (k * (2 * order - k + 1)));
  if (!(den[0] > 0 && den.every(Number.isFinite))) {
    throw new InputError('limit', `At order ${order} the coefficients for a delay of ${delay} are out of range.`, {
      mend: 'Lower the order, or change the unit of time.',
    });
  }
  return { num: den.map((c, i) => ((den.length - 1 - i) % 2 ? -c : c)), den };
}
