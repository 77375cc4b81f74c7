/** `count` evenly spaced numbers, both ends included. */
export function linearSpace(from: number, to: number, count: number): Float64Array {
  const points = new Float64Array(count);
  for (let i = 0; i < count; i++) points[i] = i && i === count - 1 ? to : from + (i && (i * (to - from)) / (count - 1));
  return points;
}

/** `count` numbers in geometric progression, both ends included. The ends must be positive. */
export function logSpace(from: number, to: number, count: number): Float64Array {
  const points = linearSpace(Math.log(from), Math.log(to), count).map(Math.exp);
  points[count - 1] = to;
  points[0] = from;
  return points;
}
