const GOLDEN = (1 + Math.sqrt(5)) / 2;

/** Enough for the bracket to grow a billionfold and then narrow to rounding level. */
const MAX_TRIALS = 120;

/** A step along a line, and what was found there. */
export interface Trial<P> {
  readonly step: number;
  readonly point: P;
}

/**
 * Finds a minimum along a line from a step that is known to improve on 0. The bracket grows, and then narrows, in the
 * golden ratio, until its width is `accuracy` times the best step. It compares costs only, so kinks do no harm.
 */
export function goldenSection<P extends { readonly cost: number }>(
  sample: (step: number) => P,
  first: Trial<P>,
  accuracy: number,
): Trial<P> {
  let best = first;
  let low = 0;
  let high = Infinity;
  for (let count = 0; count < MAX_TRIALS && high - low > accuracy * best.step; count++) {
    const [below, above] = [best.step - low, high - best.step];
    const step = best.step + (high === Infinity ? GOLDEN * below : (above > below ? above : -below) / GOLDEN ** 2);
    const point = sample(step);
    if (point.cost < best.point.cost) {
      if (step > best.step) low = best.step;
      else high = best.step;
      best = { step, point };
    } else if (step > best.step) high = step;
    else low = step;
  }
  return best;
}
