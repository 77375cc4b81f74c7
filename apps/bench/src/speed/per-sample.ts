import type { Optimizer } from '@loworder/core';
import { fit, standardRegistry } from '@loworder/toolbox';
import { fitProblem, modelAt } from '../papers/aircraft.js';
import { table } from '../papers/markdown.js';
import { aircraftCase } from './aircraft.js';
import type { Findings } from './benchmark.js';
import { count, duration, figure } from './figures.js';
import { standing } from './judging.js';
import { plainLoop, type Sweep } from './plain-loop.js';
import { median } from './race.js';

const LENGTHS = [1e3, 1e4, 1e5, 1e6];
const MOST_RATIO = 3;

/** Linear time leaves the time for a sample the same but for the caches. */
const MOST_GROWTH = 2;

/** Each round does about so many samples, and the first rounds only warm up. */
const [ROUND_SAMPLES, WARM_ROUNDS, ROUNDS] = [1e6, 2, 9];

/** The seconds for one run. By the wall clock, other load would slow the long runs more than the short ones. */
function processorTime(work: () => unknown, repetitions: number): number {
  const before = process.cpuUsage();
  for (let k = 0; k < repetitions; k++) work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6 / repetitions;
}

/** The seconds that a sample takes in `fit` and in the plain loop, timed in turns from inside an optimizer. */
export function timeSamples(samples: number, sweep: Sweep, rounds = ROUNDS): { ours: number; plain: number } {
  const { problem, starts } = aircraftCase('least-squares');
  const reference = new Float64Array(samples).fill(0.1);
  const seconds: [number[], number[]] = [[], []];
  const stopwatch: Optimizer<'least-squares'> = {
    name: 'stopwatch',
    description: 'Times evaluations at the start, and moves nowhere.',
    accepts: ['least-squares'],
    *iterate(task, start) {
      if (task.size !== samples || task.dimension !== 5) throw new Error('fit posed another problem than the loop.');
      const [errors, jacobian] = [new Float64Array(samples), new Float64Array(samples * task.dimension)];
      const sides = [() => task.evaluate(start, errors, jacobian), () => sweep(reference, errors, jacobian)];
      for (let round = -WARM_ROUNDS; round < rounds; round++) {
        const times = sides.map((side) => processorTime(side, Math.ceil(ROUND_SAMPLES / samples)));
        if (round >= 0) times.forEach((time, k) => seconds[k].push(time));
      }
      yield start;
      return 'converged';
    },
  };
  const registry = standardRegistry().with({ name: 'bench', apiVersion: 1, optimizers: [stopwatch] });
  fit({ ...fitProblem({ ...problem, samples }, starts[0]), optimizer: stopwatch.name }, { registry });
  return { ours: median(seconds[0]) / samples, plain: median(seconds[1]) / samples };
}

export function perSample(): Findings {
  const { problem, starts } = aircraftCase('least-squares');
  const chain = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);
  // One loop for all lengths: V8 builds a closure's constants into its code only while it is the only one of its kind.
  const sweep = plainLoop(modelAt(problem, starts[0]), chain, problem.end / Math.max(...LENGTHS));
  const rows = LENGTHS.map((samples) => ({ samples, ...timeSamples(samples, sweep) }));
  const worst = Math.max(...rows.map(({ ours, plain }) => ours / plain));
  const growth = rows[rows.length - 1].ours / rows[0].ours;
  const work = 'Response and Jacobian';
  return {
    standings: [
      standing(work, `within ${MOST_RATIO} times a plain loop`, {
        measured: `${figure(worst)} times at worst`,
        met: worst <= MOST_RATIO,
      }),
      standing(work, 'linear in samples', {
        measured: `a sample of the longest takes ${figure(growth)} times one of the shortest`,
        met: growth <= MOST_GROWTH,
      }),
    ],
    blocks: [
      table([
        ['Samples', 'loworder, a sample', 'Plain loop, a sample', 'Ratio'],
        ...rows.map(({ samples, ours, plain }) => [
          count(samples),
          duration(ours),
          duration(plain),
          figure(ours / plain),
        ]),
      ]),
    ],
  };
}
