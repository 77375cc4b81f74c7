/**
 * Writes the sizes c₀ … cₙ that the coefficients of a monic polynomial (lowest power first) have when no terms cancel:
 * the least log-concave sequence above them. cₖ/cₖ₊₁ estimates the size of a root, and is kept at 1 or more, since
 * slower roots all look alike over a record of length 1. Scaled by cₖ, the signals sᵏ/A(s) are all of one size.
 */
export function envelope(den: Float64Array, order: number, out: Float64Array): void {
  out[order] = 1;
  for (let k = order - 1; k >= 0; k--) {
    let rate = 1;
    for (let j = k, power = 1; j >= 0; j--) {
      const ratio = Math.abs(den[j]) / out[k + 1];
      power *= rate;
      if (ratio <= power) continue;
      rate = j === k ? ratio : ratio ** (1 / (k + 1 - j));
      power = ratio;
    }
    out[k] = rate * out[k + 1];
  }
}
