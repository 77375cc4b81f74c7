/** Zeroed arrays of these lengths. They share one buffer, since a buffer costs far more to make than a view of one. */
export function workspace(...lengths: readonly number[]): Float64Array[] {
  let total = 0;
  for (const length of lengths) total += length;
  const buffer = new ArrayBuffer(8 * total);
  const arrays: Float64Array[] = [];
  let offset = 0;
  for (const length of lengths) {
    arrays.push(new Float64Array(buffer, offset, length));
    offset += 8 * length;
  }
  return arrays;
}
