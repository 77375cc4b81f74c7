import { solveInPlace } from '@loworder/numerics';

/** Past this condition number, solving with E would leave fewer than four digits. */
const WORST_CONDITION = 1e12;

/**
 * Turns E·x' = A·x + b·u into x' = A·x + b·u. Matrices are lists of rows. Returns undefined where E is singular to
 * working precision.
 */
export function withoutDescriptor(
  E: readonly (readonly number[])[],
  A: readonly (readonly number[])[],
  b: readonly number[],
): { A: number[][]; b: number[] } | undefined {
  const n = b.length;
  const width = n + 2;
  const left = new Float64Array(n * n);
  const right = new Float64Array(n * width);
  // Rows and columns are scaled first, so that units (farads beside henries) do not count as ill-conditioning.
  const rowSizes = E.map((row) => Math.max(...row.map(Math.abs)));
  const columnSizes = b.map((_, j) => Math.max(...E.map((row, i) => Math.abs(row[j]) / rowSizes[i])));
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      left[i * n + j] = E[i][j] / rowSizes[i] / columnSizes[j];
      right[i * width + j] = A[i][j] / rowSizes[i];
    }
    right[i * width + n] = b[i] / rowSizes[i];
    // The growth of a right-hand side with no pattern estimates the condition number.
    right[i * width + n + 1] = Math.cos((i + 1) ** 2);
  }
  if (!solveInPlace(left, right, n, width)) return undefined;
  if (b.some((_, i) => Math.abs(right[i * width + n + 1]) > WORST_CONDITION)) return undefined;
  const rows = columnSizes.map((size, i) => Array.from(right.subarray(i * width, i * width + n + 1), (x) => x / size));
  return { A: rows.map((row) => row.slice(0, n)), b: rows.map((row) => row[n]) };
}
