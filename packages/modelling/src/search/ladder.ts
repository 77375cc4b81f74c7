import type { ChosenOptimizer } from '@loworder/core';
import type { Experiment } from '../experiment/experiment.js';
import { ModelErrors } from '../model/model-errors.js';
import { Projection } from '../model/projection.js';
import { type Candidate, lowerOrder, type Structure } from '../model/structure.js';
import { type Descent, descend } from './descent.js';
import { OrderSearch, type SearchTools } from './order-search.js';
import { Pool } from './pool.js';
import { delayGrid } from './proposals.js';

/** Idle random starts for each minimum found, at the order asked for and at the orders on the way to it. */
const PATIENCE = { final: 4, passing: 0.5 };

/** The work allowed for those starts. The first takes a second or two. */
const WORK = { final: 8e8, passing: 6e7 };

/** Minima this much above the best are polished too, since a run that was cut short may yet overtake it. */
const RIVAL_RATIO = 1.5;
const RIVALS = 3;

/** The work allowed for polishing rivals, and for the best alone: enough to converge on a million samples. */
const POLISH_WORK = { rivals: 3e8, best: 1e9 };

/** A run that needs more is creeping along a valley, for gains in the sixth digit. */
const POLISH_EVALUATIONS = { least: 25, most: 800 };

/** The searches of one experiment, by order, each grown from the two below it. */
class Rungs {
  private readonly searches: OrderSearch[] = [];
  private readonly delays: readonly number[];

  constructor(
    private readonly experiment: Experiment,
    private readonly top: Structure,
    private readonly tools: SearchTools,
  ) {
    this.delays = top.delay === 'free' ? delayGrid(experiment) : [top.delay];
  }

  climb(order: number, share: number): readonly Candidate[] {
    const { searches, top, tools } = this;
    for (let k = Math.max(searches.length, 1 - top.integrators); k <= order; k++) {
      tools.effort.report(`order ${k + top.integrators}`);
      searches[k] = new OrderSearch(this.experiment, lowerOrder(top, k), this.delays, tools);
      searches[k].grow(searches[k - 1], searches[k - 2]);
      if (k < order) searches[k].explore(PATIENCE.passing, share * WORK.passing);
    }
    // Low orders have few minima, unless a dead time adds its own.
    const patience = top.delay === 'free' ? PATIENCE.final : Math.min(PATIENCE.final, Math.max(1, order - 1));
    searches[order].explore(patience, share * WORK.final);
    return searches[order].pool.members;
  }
}

/** Finds the best least-squares models of a structure, or of its lower orders, with no start. */
export class Ladder {
  private readonly views: readonly Rungs[];
  private readonly isThinned: boolean;

  /** `polisher` is the search's optimizer at its full accuracy. */
  constructor(
    private readonly experiment: Experiment,
    private readonly top: Structure,
    private readonly tools: SearchTools,
    private readonly polisher: ChosenOptimizer | undefined,
  ) {
    const views = experiment.views();
    this.isThinned = views.length > 0;
    this.views = (this.isThinned ? views : [experiment]).map((view) => new Rungs(view, top, tools));
  }

  /** The minima of one order, best first. `share` scales the work allowed. */
  minima(order: number, share = 1): readonly Descent[] {
    const { effort } = this.tools;
    const found = this.views.flatMap((view) => {
      const minima = view.climb(order, share / this.views.length).slice(0, RIVALS + 1);
      return this.isThinned ? minima.filter(({ cost }) => cost <= RIVAL_RATIO * minima[0].cost) : minima;
    });
    const projection = new Projection(new ModelErrors(this.experiment, lowerOrder(this.top, order)));
    const ranked = this.isThinned
      ? found.flatMap((guess) => descend(projection, guess, undefined, effort) ?? [])
      : found;
    ranked.sort((a, b) => a.cost - b.cost);

    const budget = Math.round(
      Math.max(
        POLISH_EVALUATIONS.least,
        Math.min(POLISH_EVALUATIONS.most, POLISH_WORK.best / effort.price(projection.model)),
      ),
    );
    const limit = effort.work + POLISH_WORK.rivals;
    const pool = new Pool<Descent>(0);
    ranked.forEach((guess, rank) => {
      const isRival = rank <= RIVALS && guess.cost <= RIVAL_RATIO * ranked[0].cost && effort.work < limit;
      pool.add(isRival ? descend(projection, guess, this.polisher, effort, budget) : { ...guess, reason: 'stalled' });
    });
    return pool.members;
  }
}
