import { shape, type ShapeProblem, type ShapeResult } from '@loworder/toolbox';
import { BAND, BEAM } from '../papers/beam.js';
import { table } from '../papers/markdown.js';
import type { Findings } from './benchmark.js';
import { count, duration, figure } from './figures.js';
import { standing } from './judging.js';
import { local, race } from './race.js';

/** A frame of a display at 60 Hz, in seconds. */
const FRAME = 0.016;

/** The cost of the paper's design, equation 30. */
const PRINTED_COST = 0.0811;

const PACE = { rounds: 15, turn: 0.1, warmUp: 1.5 };

export async function beam(): Promise<Findings> {
  const problem: ShapeProblem = { ...BEAM, target: BAND };
  // The frame before, when the wanted bandwidth was 2 % lower.
  const start = shape({ ...BEAM, target: { ...BAND, sensitivity: 's(s + 1.176)/(s^2 + 1.176s + 0.9604)' } });
  const ways = { 'with no start': problem, 'from the design for a nearby target': { ...problem, start } };
  const timings = await race<ShapeResult>(
    Object.values(ways).map((given) => local(() => shape(given))),
    PACE,
  );
  const runs = Object.keys(ways).map((way, k) => {
    const { seconds, answers } = timings[k];
    return { way, seconds, evaluations: answers[0].evaluations, cost: answers[0].cost ?? Infinity };
  });
  return {
    standings: runs.map(({ way, seconds, cost }) =>
      standing(`Beam target ${way}`, `under ${duration(FRAME)}`, {
        measured: cost <= PRINTED_COST ? duration(seconds) : 'ends worse than the paper',
        met: cost <= PRINTED_COST && seconds < FRAME,
      }),
    ),
    blocks: [
      table([
        ['Design', 'Time', 'Evaluations', 'Cost'],
        ...runs.map((run) => [`\`shape\` ${run.way}`, duration(run.seconds), count(run.evaluations), figure(run.cost)]),
        ["The paper's", '', '', PRINTED_COST],
      ]),
    ],
  };
}
