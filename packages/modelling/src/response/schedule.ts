/** A held input: it becomes `level[i]` at time `at[i]`, and is 0 before the first. */
export interface Switches {
  readonly at: Float64Array;
  readonly level: Float64Array;
}

/** Sample times, with their steps sorted into a few lengths. */
export interface Schedule {
  readonly time: Float64Array;
  /** The common step lengths. */
  readonly lengths: readonly number[];
  /** For the step that ends at each sample, its place in `lengths`, or `IRREGULAR`. The first step starts at 0. */
  readonly kind: Uint8Array;
  /** What each step has left over its common length, where any has. */
  readonly rest: Float64Array | undefined;
  /** Times that differ by less than this are one time. */
  readonly tolerance: number;
}

export const IRREGULAR = 255;

/** Loggers that round their clock have a handful of step lengths; true jitter has no end of them. */
const MAX_LENGTHS = 32;

/** A matrix exponential pays for itself against irregular steps after about this many uses. */
const MIN_USES = 3;

/** With the common lengths, these fill the kinds that a byte can name. They pay from about a hundred steps a bin. */
const BINS = IRREGULAR - MAX_LENGTHS;
const MIN_USES_OF_BINS = 100 * BINS;

export function createSchedule(time: Float64Array, tolerance: number): Schedule {
  const kind = new Uint8Array(time.length);
  const seen: number[] = [];
  const excess: number[] = [];
  const uses: number[] = [];
  for (let i = 0; i < time.length; i++) {
    const step = time[i] - (i ? time[i - 1] : 0);
    let k = 0;
    while (k < seen.length && Math.abs(step - seen[k]) > tolerance) k++;
    if (k === MAX_LENGTHS || step === 0) {
      kind[i] = IRREGULAR;
      continue;
    }
    if (k === seen.length) {
      seen.push(step);
      excess.push(0);
      uses.push(0);
    }
    kind[i] = k;
    excess[k] += step - seen[k];
    uses[k]++;
  }
  // The mean of each kind, so that the rounding of the timestamps does not add up over a long record.
  const lengths: number[] = [];
  const renumbered = seen.map((step, k) =>
    uses[k] < MIN_USES ? IRREGULAR : lengths.push(step + excess[k] / uses[k]) - 1,
  );
  for (let i = 0; i < kind.length; i++) if (kind[i] !== IRREGULAR) kind[i] = renumbered[kind[i]];
  return { time, lengths, kind, rest: binJitter(time, kind, lengths), tolerance };
}

/** Rounds many irregular steps down to a fine set of lengths, so that what is left of each needs few terms of a series. */
function binJitter(time: Float64Array, kind: Uint8Array, lengths: number[]): Float64Array | undefined {
  let irregular = 0;
  let shortest = Infinity;
  let longest = 0;
  for (let i = 1; i < time.length; i++) {
    const step = time[i] - time[i - 1];
    if (kind[i] !== IRREGULAR || step === 0) continue;
    irregular++;
    shortest = Math.min(shortest, step);
    longest = Math.max(longest, step);
  }
  if (irregular < MIN_USES_OF_BINS) return undefined;
  // A few long gaps must not widen the bins of all the other steps.
  const width = Math.min(longest - shortest, (4 * (time[time.length - 1] - time[0])) / time.length) / BINS;
  const first = lengths.length;
  for (let bin = 0; bin < BINS; bin++) lengths.push(shortest + bin * width);
  const rest = new Float64Array(time.length);
  for (let i = 1; i < time.length; i++) {
    const step = time[i] - time[i - 1];
    if (kind[i] !== IRREGULAR || step === 0) continue;
    kind[i] = first + (width ? Math.min(BINS - 1, Math.floor((step - shortest) / width)) : 0);
    rest[i] = Math.max(0, step - lengths[kind[i]]);
  }
  return rest;
}

/** The changes in an input that is held between samples, with times and levels mapped by the two functions. */
export function findSwitches(
  time: Float64Array,
  input: Float64Array,
  mapTime: (time: number) => number,
  mapLevel: (level: number) => number,
): Switches {
  const changes = (i: number): boolean => input[i] !== (i ? input[i - 1] : 0);
  let count = 0;
  for (let i = 0; i < input.length; i++) if (changes(i)) count++;
  const at = new Float64Array(count);
  const level = new Float64Array(count);
  for (let i = 0, k = 0; k < count; i++) {
    if (!changes(i)) continue;
    at[k] = mapTime(time[i]);
    level[k++] = mapLevel(input[i]);
  }
  return { at, level };
}
