import type { StopReason } from '@loworder/core';
import type { Plan } from '../plan.js';
import type { Found } from '../search/find-model.js';
import { isMeasured } from '../source/source.js';
import { brief } from '../wording.js';
import { EXACT_FIT_PERCENT } from './residuals.js';

/** A cost within this factor of the optimum's has reached it. */
const NEAR_ENOUGH = 1.001;

const CUT_SHORT: Partial<Record<StopReason, string>> = {
  aborted: 'The search was interrupted',
  'time-limit': 'The time limit was reached',
  'evaluation-limit': 'The optimizer used up its evaluations before it converged',
  'iteration-limit': 'The optimizer used up its iterations before it converged',
};

/** What falls short, and what the search has to warn of. */
export function judgeSearch(
  plan: Plan,
  { model, orders, measure, secondOpinion }: Found,
  stopReason: StopReason,
  fitPercent: number,
): { shortfalls: string[]; warnings: string[] } {
  const shortfalls: string[] = [];
  const warnings: string[] = [];
  const cause = CUT_SHORT[stopReason];
  if (stopReason === model.reason && stopReason === 'evaluation-limit' && !measure && !plan.optimizer.maxEvaluations) {
    warnings.push(
      'The cost was still creeping down a flat valley. The model may have more parameters than the samples determine.',
    );
  } else if (cause) {
    shortfalls.push(`${cause}; this is the best model so far, and a better one may exist.`);
  }
  if (secondOpinion && model.cost > NEAR_ENOUGH * secondOpinion.cost && fitPercent < EXACT_FIT_PERCENT) {
    const { optimizer, cost } = secondOpinion;
    const stop = `${plan.optimizer.optimizer.name} stopped at a cost of ${brief(model.cost)}`;
    shortfalls.push(
      `${stop}; ${optimizer} goes on from there to ${brief(cost)}, ${brief(100 * (1 - cost / model.cost))} % less.`,
    );
  }
  const reached = orders?.chosen?.accuracy.fitPercent ?? Infinity;
  if (orders && reached < orders.enough) {
    const sentence = `The chosen order fits to ${brief(reached)} %, short of ${orders.enough} %. Raise model.maxPoles, or allow a dead time.`;
    if (plan.problem.model.fitPercent !== undefined) shortfalls.push(sentence);
    else if (!isMeasured(plan.source)) warnings.push(sentence);
  }
  return { shortfalls, warnings };
}
