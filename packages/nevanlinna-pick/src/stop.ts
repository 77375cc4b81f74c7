import { type Signal, UnsolvedError } from '@loworder/core';

/** Ends the work once the signal is aborted. An interpolant half found meets no condition, so there is none to show. */
export function throwIfStopped(signal: Signal | undefined): void {
  if (!signal?.aborted) return;
  throw new UnsolvedError('stopped', 'The interpolation was stopped before it had an answer.', {
    mend: 'Allow more time, or give fewer conditions.',
  });
}
