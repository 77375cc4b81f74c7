/**
 * Rotates one more row into the upper triangular matrix `r`, so that RᵀR gains row·rowᵀ. `r` is square, of side
 * `row.length`; `row` is left zero.
 */
export function foldRow(r: Float64Array, row: Float64Array): void {
  const side = row.length;
  for (let j = 0; j < side; j++) {
    const below = row[j];
    if (below === 0) continue;
    row[j] = 0;
    const top = j * side;
    const diagonal = r[top + j];
    let length = Math.sqrt(diagonal * diagonal + below * below);
    // Math.hypot is slow, and is needed only where the squares leave the range of doubles.
    if (!(length > 1e-140 && length < 1e140)) length = Math.hypot(diagonal, below);
    const cos = diagonal / length;
    const sin = below / length;
    r[top + j] = length;
    for (let k = j + 1; k < side; k++) {
      const above = r[top + k];
      r[top + k] = cos * above + sin * row[k];
      row[k] = cos * row[k] - sin * above;
    }
  }
}

/** Overwrites the first `n` entries of `b` with R⁻¹b, for the leading block of an upper triangle of side `side`. */
export function solveUpper(r: Float64Array, side: number, b: Float64Array, n = b.length): void {
  for (let i = n - 1; i >= 0; i--) {
    let sum = b[i];
    for (let k = i + 1; k < n; k++) sum -= r[i * side + k] * b[k];
    b[i] = sum / r[i * side + i];
  }
}

/** Overwrites the first `n` entries of `b` with R⁻ᵀb, for the leading block of an upper triangle of side `side`. */
export function solveUpperTransposed(r: Float64Array, side: number, b: Float64Array, n = b.length): void {
  for (let i = 0; i < n; i++) {
    let sum = b[i];
    for (let k = 0; k < i; k++) sum -= r[k * side + i] * b[k];
    b[i] = sum / r[i * side + i];
  }
}
