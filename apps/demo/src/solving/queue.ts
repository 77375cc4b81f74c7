import type { Progress } from '@loworder/core';
import type { Outcome, Reply, Request } from './jobs.js';
import type { Thread } from './thread.js';

/** A new worker starts slowly, so an outdated job without a time limit gets this long to finish by itself. */
const GRACE_MS = 400;

export interface Listener {
  onProgress(progress: Progress): void;
  /** `isLatest` is false where a newer request is already waiting. */
  onReply(reply: Reply<Outcome>, isLatest: boolean): void;
}

/** Coalesces requests: one is solved, only the newest waits, and the rest are dropped. */
export class Queue {
  private running: Request<'solve'> | undefined;
  private waiting: Request<'solve'> | undefined;
  private grace: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly thread: Thread,
    private readonly listener: Listener,
  ) {}

  submit(request: Request<'solve'>): void {
    if (!this.running) {
      void this.run(request);
      return;
    }
    this.waiting = request;
    if (this.running.timeLimit === undefined) this.grace ??= setTimeout(() => this.thread.stop(), GRACE_MS);
  }

  cancel(): void {
    if (this.running) this.thread.stop();
    clearTimeout(this.grace);
    this.running = this.waiting = this.grace = undefined;
  }

  private async run(request: Request<'solve'>): Promise<void> {
    this.running = request;
    const reply = await this.thread.ask('solve', request, (progress) => this.listener.onProgress(progress));
    if (this.running !== request) return;
    const next = this.waiting;
    this.running = undefined;
    this.cancel();
    if (next) void this.run(next);
    if (reply) this.listener.onReply(reply, !next);
  }
}
