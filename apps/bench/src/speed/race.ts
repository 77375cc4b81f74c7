/** The time of each of several runs, and what the last of them gave. */
export interface Batch<T> {
  readonly seconds: readonly number[];
  readonly answer: T;
}

/** Runs its work a number of times. Each entrant reads its own clock, so that no pipe or parsing is timed. */
export type Entrant<T> = (repetitions: number) => Batch<T> | Promise<Batch<T>>;

/** The median time of an entrant, and the answer of each of its turns. */
export interface Timing<T> {
  readonly seconds: number;
  readonly answers: readonly T[];
}

export interface Pace {
  /** The turns that each entrant gets. */
  readonly rounds: number;
  /** About how long a turn lasts, in seconds. It has at least one run. */
  readonly turn: number;
  /** How long each entrant runs before its first turn, in seconds. */
  readonly warmUp: number;
}

/** Keeps a clock that reads 0 from asking for endless work. */
const [MAX_REPETITIONS, MAX_WARM_UP_BATCHES] = [1000, 20];

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

/** An entrant that works in this process. */
export function local<T>(work: () => T): (repetitions: number) => Batch<T> {
  return (repetitions) => {
    const seconds: number[] = [];
    let answer: T;
    do {
      const began = performance.now();
      answer = work();
      seconds.push((performance.now() - began) / 1000);
    } while (seconds.length < repetitions);
    return { seconds, answer };
  };
}

/** The same entrant with its answers converted, off the clock. */
export function converted<A, B>(entrant: Entrant<A>, convert: (answer: A) => B): Entrant<B> {
  return async (repetitions) => {
    const { seconds, answer } = await entrant(repetitions);
    return { seconds, answer: convert(answer) };
  };
}

/** Warms an entrant up, and returns the number of its runs that fill a turn. */
async function warm(entrant: Entrant<unknown>, { warmUp, turn }: Pace): Promise<number> {
  const fitting = (span: number, each: number): number =>
    Math.min(MAX_REPETITIONS, Math.max(1, Math.round(span / each)));
  let each = Infinity;
  for (let batch = 0, spent = 0; batch < MAX_WARM_UP_BATCHES && spent < warmUp; batch++) {
    const { seconds } = await entrant(fitting(warmUp / 4, each));
    spent += seconds.reduce((sum, time) => sum + time);
    each = median(seconds);
  }
  return fitting(turn, each);
}

/** Times the entrants in turns, one at a time, so that whatever else the machine does slows them all alike. */
export async function race<T>(entrants: readonly Entrant<T>[], pace: Pace): Promise<Timing<T>[]> {
  const repetitions: number[] = [];
  for (const entrant of entrants) repetitions.push(await warm(entrant, pace));
  const batches = entrants.map((): Batch<T>[] => []);
  for (let round = 0; round < pace.rounds; round++) {
    for (const [k, entrant] of entrants.entries()) batches[k].push(await entrant(repetitions[k]));
  }
  return batches.map((turns) => ({
    seconds: median(turns.flatMap(({ seconds }) => seconds)),
    answers: turns.map(({ answer }) => answer),
  }));
}
