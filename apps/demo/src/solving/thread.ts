import type { Progress } from '@loworder/core';
import type { Answer, Jobs, Message, Reply, Request } from './jobs.js';

/** A worker that does one job at a time. It starts when it is first needed. */
export class Thread {
  private worker: Worker | undefined;
  private settle: ((reply: undefined) => void) | undefined;

  /** Stops any job in hand first. Resolves to nothing if this job is stopped in turn. */
  ask<K extends keyof Jobs>(
    kind: K,
    request: Request<K>,
    onProgress?: (progress: Progress) => void,
  ): Promise<Reply<Answer<K>> | undefined> {
    this.stop();
    const worker = (this.worker ??= new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' }));
    return new Promise((resolve) => {
      this.settle = resolve;
      worker.onmessage = ({ data }: MessageEvent<Message>) => {
        if ('progress' in data) {
          onProgress?.(data.progress);
          return;
        }
        this.settle = undefined;
        resolve(data as Reply<Answer<K>>);
      };
      worker.onerror = () => {
        resolve({ failure: { message: 'The solvers could not be started. Reload the page.', path: [] } });
        this.stop();
      };
      worker.postMessage({ kind, request });
    });
  }

  /** A solver never yields, and a static site cannot share memory with it, so the only way to stop one is to end it. */
  stop(): void {
    if (!this.settle) return;
    this.worker?.terminate();
    this.settle(undefined);
    this.worker = this.settle = undefined;
  }
}
