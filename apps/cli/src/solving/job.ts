import type { Progress, Result } from '@loworder/core';
import type { Failure } from '../failure.js';

/** One problem to solve, as plain data that can cross to a worker. */
export interface Job {
  readonly solver: string;
  readonly problem: Readonly<Record<string, unknown>>;
  /** As `--plugin` named them. */
  readonly plugins: readonly string[];
  readonly timeLimit: number | undefined;
}

/** What a worker is started with. `stop` holds one number in shared memory, which is set on Ctrl-C. */
export interface WorkOrder extends Job {
  readonly stop: Int32Array;
}

export type WorkerMessage =
  { readonly progress: Progress } | { readonly result: Result } | { readonly failure: Failure };
