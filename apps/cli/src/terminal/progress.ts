import type { Progress } from '@loworder/core';
import { count, figure } from './layout.js';
import { harmless } from './streams.js';

const REDRAW_MILLISECONDS = 250;
const CLEAR_LINE = '\r\x1b[K';

export interface ProgressLine {
  update(progress: Progress): void;
  close(): void;
}

/** Keeps one line of a terminal up to date. Where stderr is no terminal, it shows nothing. */
export function showProgress(): ProgressLine {
  const { stderr } = process;
  const isShown = stderr.isTTY && process.env.TERM !== 'dumb';
  const start = Date.now();
  let state = 'working';
  const draw = (): void => {
    const line = harmless(
      `${Math.round((Date.now() - start) / 1000)} s: ${state} (Ctrl-C stops and shows the best so far)`,
    );
    stderr.write(CLEAR_LINE + line.replaceAll('\n', ' ').slice(0, (stderr.columns || 80) - 1));
  };
  const timer = isShown ? setInterval(draw, REDRAW_MILLISECONDS) : undefined;
  return {
    update({ stage, evaluations, cost }) {
      state = `${stage}, ${count(evaluations, 'evaluation')}${typeof cost === 'number' ? `, best ${figure(cost)}` : ''}`;
    },
    close() {
      clearInterval(timer);
      if (isShown) stderr.write(CLEAR_LINE);
    },
  };
}
