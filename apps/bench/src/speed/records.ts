import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { heldResponse } from '@loworder/algebra';
import { createRandom } from '@loworder/numerics';
import type { FitResult } from '@loworder/toolbox';
import { table } from '../papers/markdown.js';
import type { Findings } from './benchmark.js';
import { commandPath, runNode } from './command-line.js';
import { count, duration, figure } from './figures.js';
import { standing } from './judging.js';
import { local, race } from './race.js';

const LENGTHS = [1e4, 1e5, 1e6];
const [MOST_SECONDS, MOST_MEGABYTES] = [10, 500];
const PACE = { rounds: 3, turn: 0, warmUp: 0 };

/** Lags of 20 and 5 s, logged ten times a second. */
export const PLANT = { num: [2], den: [100, 25, 1] };
const SAMPLE_TIME = 0.1;
const [SWITCH_CHANCE, NOISE] = [0.005, 0.1];

/** Loaded ahead of the command, so that it reports its own peak of resident memory, in KiB. */
const REPORT_MEMORY = `data:text/javascript,${encodeURIComponent(`
  import { writeSync } from 'node:fs';
  import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => writeSync(2, '\\n' + process.resourceUsage().maxRSS));
`)}`;

/** A noisy record of the plant under a random binary input, and the cost that the plant itself has on it. */
export function makeRecord(rows: number): { text: string; trueCost: number } {
  const random = createRandom(1);
  const time = Float64Array.from({ length: rows }, (_, i) => i * SAMPLE_TIME);
  const input = new Float64Array(rows);
  for (let i = 1; i < rows; i++) input[i] = random() < SWITCH_CHANCE ? 1 - input[i - 1] : input[i - 1];
  let trueCost = 0;
  const lines = Array.from(heldResponse(PLANT, time, input), (output, i) => {
    const logged = (output + NOISE * (random() - random())).toFixed(4);
    trueCost += (Number(logged) - output) ** 2;
    return `${time[i].toFixed(1)},${input[i]},${logged}\n`;
  });
  return { text: `time,input,output\n${lines.join('')}`, trueCost };
}

interface Measured {
  readonly rows: number;
  readonly bytes: number;
  readonly seconds: number;
  readonly megabytes: number;
  readonly evaluations: number;
  /** The cost as a share of the true plant's. The optimum is a little below 1. */
  readonly share: number;
}

async function measure(folder: string): Promise<Measured[]> {
  const files = LENGTHS.map((rows) => {
    const { text, trueCost } = makeRecord(rows);
    const path = join(folder, `${rows}.csv`);
    writeFileSync(path, text);
    return { rows, path, bytes: text.length, trueCost };
  });
  const command = ['--import', REPORT_MEMORY, commandPath(), 'fit'];
  const entrants = files.map(({ path }) => local(() => runNode([...command, path, '--poles', '2', '--json'])));
  return (await race(entrants, PACE)).map(({ seconds, answers }, k) => {
    const { cost, evaluations } = JSON.parse(answers[0].stdout) as FitResult;
    const peak = Math.max(...answers.map(({ stderr }) => Number(stderr.split('\n').at(-1))));
    return { ...files[k], seconds, evaluations, megabytes: (peak * 1024) / 1e6, share: cost / files[k].trueCost };
  });
}

export async function records(): Promise<Findings> {
  const folder = mkdtempSync(join(tmpdir(), 'loworder-bench-'));
  const runs = await measure(folder).finally(() => rmSync(folder, { recursive: true }));
  const { rows, seconds, megabytes, share } = runs[runs.length - 1];
  return {
    standings: [
      standing(`${count(rows)} rows at order 2`, `under ${MOST_SECONDS} s and ${MOST_MEGABYTES} MB`, {
        measured: share <= 1 ? `${duration(seconds)}, ${count(megabytes)} MB` : 'ends worse than the true plant',
        met: share <= 1 && seconds < MOST_SECONDS && megabytes < MOST_MEGABYTES,
      }),
    ],
    blocks: [
      table([
        ['Rows', 'File', 'Time', 'Peak memory', 'Evaluations', "Cost over the true plant's"],
        ...runs.map((run) => [
          count(run.rows),
          `${figure(run.bytes / 1e6)} MB`,
          duration(run.seconds),
          `${count(run.megabytes)} MB`,
          count(run.evaluations),
          run.share.toFixed(6),
        ]),
      ]),
    ],
  };
}
