import type { TransferFunction } from '@loworder/algebra';
import {
  type Choice,
  chooseOptimizer,
  type ChosenOptimizer,
  type Contest,
  minimize,
  type Registry,
  type SolveContext,
  stopSignal,
  suitableOptimizers,
  UnsolvedError,
} from '@loworder/core';
import type { Report } from '../analysis/analysis.js';
import type { Ratio } from '../analysis/loop.js';
import { decibels } from '../analysis/peaks.js';
import { leastPeak } from '../target/index.js';
import { createChart, objectiveOn } from './chart.js';
import { type Aim, createCost, ratioOf } from './cost.js';
import { proveImpossible } from './impossibility.js';
import { Ladder } from './ladder.js';
import { toModel } from './model.js';
import { createRequirements, type Requirements, type SpecProblem } from './requirements.js';
import { asksForAction } from './restraint.js';
import { Search } from './search.js';
import type { Design } from './verify.js';

/** What the search reached with controllers of one order. */
export interface OrderTried {
  /** The order. */
  readonly order: number;
  /** The least margin of the best controller found; null if none stabilizes the plant, or no spec bounds it. */
  readonly marginDb: number | null;
  /** Whether that controller meets every spec. */
  readonly met: boolean;
}

/** A design from specs, with the user's choices for the search. */
export interface SpecRequest extends SpecProblem {
  readonly maxOrder?: number;
  readonly optimizer?: Choice;
  readonly seed?: number;
  /** Controllers to start from besides the search's own. */
  readonly hints: readonly TransferFunction[];
}

export interface SpecDesign {
  readonly controller: TransferFunction;
  readonly report: Report;
  readonly orders: readonly OrderTried[];
  readonly evaluations: number;
  readonly optimizer: string;
  readonly shortfalls: readonly string[];
  readonly warnings: readonly string[];
}

/** The highest order that is searched. */
export const MAX_DESIGN_ORDER = 20;

/** The highest order that is searched unless `maxOrder` asks for more. */
const MAX_AUTOMATIC_ORDER = 12;

const DEFAULT_OPTIMIZER = 'minimax-sqp';

/** The variables of a chart are alike already, and 1e-5 of the cost is far below what a spec can tell. */
const DEFAULT_OPTIONS = { scaling: 'none', radius: 0.5, tolerance: 1e-5 };

/** The weight of the price of extreme poles: a pole moves a factor e further out only to gain about 0.02 dB. */
const RESTRAINT = 2e-3;

/** With a target, the weight of a miss, and the share by which the specs are tightened so that rounding cannot break them. */
const [PENALTY, SPARE] = [10, 1.0002];

/** The climb ends once this many orders past the plant's own have brought nothing. */
const PATIENCE = 3;

/** Further waves where the specs are missed: at the order that decides the outcome, and below one that meets them. */
const [DECIDING_WAVES, LOWERING_WAVES] = [8, 4];

/** A miss larger than this is seldom made up by further waves, so it gets a quarter of them. */
const HOPELESS_DB = 6;

function chooseMinimax(registry: Registry, choice: Choice | undefined): ChosenOptimizer {
  const names = suitableOptimizers(registry, ['minimax']).map(({ name }) => name);
  const chosen = choice ?? (names.includes(DEFAULT_OPTIMIZER) ? DEFAULT_OPTIMIZER : (names.at(0) ?? DEFAULT_OPTIMIZER));
  const given = typeof chosen === 'string' ? { name: chosen } : chosen;
  return chooseOptimizer(registry, given.name === DEFAULT_OPTIMIZER ? { ...DEFAULT_OPTIONS, ...given } : given, [
    'minimax',
  ]);
}

/** The lowest order that has the wanted structure, and enough coefficients for the conditions. */
function lowestOrder({ model, conditions }: Requirements): number {
  const fixed = Number(model.integrator ?? false) + Number(model.strictlyProper ?? false);
  const equations = conditions.reduce((sum, { at }) => sum + (at === 'infinity' ? 0 : at.im ? 2 : 1), 0);
  return Math.max(Math.min(1, fixed), Math.ceil((equations + fixed - 1) / 2));
}

/** One design from specs, from the first order to the last. */
class Campaign {
  readonly search: Search;
  readonly margins: Ladder;
  readonly proof: string | undefined;
  private readonly hints;
  private readonly lowest: number;
  private readonly highest: number;
  private stage = '';

  constructor(
    private readonly request: SpecRequest,
    context: SolveContext,
  ) {
    const requirements = createRequirements(request);
    const onRun = (): void => {
      const margin = this.margins.best()?.margin ?? NaN;
      const cost = Number.isFinite(margin) ? { cost: -margin } : {};
      context.onProgress?.({ stage: this.stage, evaluations: this.search.evaluations, ...cost });
    };
    const optimizer = chooseMinimax(context.registry, request.optimizer);
    this.search = new Search(requirements, { optimizer, seed: request.seed ?? 1, signal: stopSignal(context), onRun });
    this.margins = new Ladder(this.search, {
      restraint: RESTRAINT,
      leastPeak: Math.max(1, leastPeak(request.plant, 'S').peak),
    });
    this.proof = proveImpossible(requirements);
    this.hints = request.hints.map((hint) => toModel(requirements.model, hint));
    this.lowest = lowestOrder(requirements);
    this.highest = request.maxOrder ?? Math.max(MAX_AUTOMATIC_ORDER, this.lowest);
  }

  get stopped(): boolean {
    return this.search.settings.signal.aborted;
  }

  /** The design with the best margin up to `maxOrder`; without that, the one of the lowest order that meets the specs. */
  meetSpecs(): Design | undefined {
    const { margins, request } = this;
    const enough = this.search.requirements.model.den.length - 1 + this.lowest;
    let order = this.lowest;
    for (; order <= this.highest; order++) {
      this.explore(margins, order);
      const best = margins.best();
      if (!best) continue;
      const idle = order - Math.max(enough - 1, orderOf(best));
      if (this.stopped || (best.met && request.maxOrder === undefined)) break;
      if (idle >= PATIENCE || (this.proof && request.maxOrder === undefined && order > enough)) break;
    }
    order = Math.min(order, this.highest);
    if (order < this.lowest) return undefined;
    if (!margins.best()?.met) this.insist(order, DECIDING_WAVES);
    if (request.maxOrder !== undefined) return margins.best(request.maxOrder);
    const reached = (): Design | undefined => margins.best(order);
    while (reached()?.met && order > this.lowest) {
      this.insist(order - 1, LOWERING_WAVES);
      if (!margins.best(order - 1)?.met) break;
      order--;
    }
    return reached();
  }

  /** The design that is nearest the target among those that meet the specs, of which `feasible` is one. */
  approachTarget(feasible: Design): Design {
    const bias = this.request.specs.map(() => SPARE);
    const aim: Aim = { restraint: RESTRAINT / 4, penalty: PENALTY, bias };
    const ladder = new Ladder(this.search, aim);
    const last = this.request.maxOrder ?? orderOf(feasible);
    const first = Math.min(
      ...this.orders()
        .filter(({ met }) => met)
        .map(({ order }) => order),
    );
    for (let order = first; order <= last && !this.stopped; order++) {
      const seeds = [
        ...this.margins.known(order, 2),
        ...(order >= orderOf(feasible) ? [feasible.candidate.controller] : []),
      ];
      this.explore(ladder, order, seeds);
      if (order === last) this.explore(ladder, order, seeds);
      if (order - orderOf(ladder.best() ?? feasible) >= PATIENCE) break;
    }
    const best = ladder.best();
    return best?.met ? best : feasible;
  }

  orders(): OrderTried[] {
    return [...this.margins.designs]
      .filter(([order]) => order <= this.highest)
      .sort(([a], [b]) => a - b)
      .map(([order, design]) => ({
        order,
        marginDb: design?.report.analysis.marginDb ?? null,
        met: design?.met ?? false,
      }));
  }

  private explore(ladder: Ladder, order: number, seeds: readonly Ratio[] = []): void {
    this.stage = `order ${order}${ladder === this.margins ? '' : ', target'}`;
    ladder.explore(order, [...seeds, ...this.hints]);
  }

  /** Searches an order further, also by way of its neighbours, until the specs are met there. */
  private insist(order: number, waves: number): void {
    const { margins } = this;
    for (let wave = 0; wave < waves && !this.stopped && !this.proof; wave++) {
      const best = margins.best(order);
      if (best?.met || (best && best.margin < -HOPELESS_DB && 4 * wave >= waves)) return;
      if (wave % 4 === 1) this.explore(margins, order + 1);
      if (wave % 4 === 3 && order > this.lowest) this.explore(margins, order - 1);
      this.explore(margins, order);
    }
  }
}

function orderOf({ controller }: Design): number {
  return controller.den.length - 1;
}

function noDesign({ maxOrder, conditions }: SpecRequest, proof: string | undefined): UnsolvedError {
  const order = maxOrder ?? MAX_AUTOMATIC_ORDER;
  const reason = `No controller of order ${order} or less was found that stabilizes the plant${conditions.length ? ' and meets the conditions' : ''}.`;
  const mend = `Raise design.maxOrder${conditions.length ? ', or drop a condition' : ''}.`;
  return new UnsolvedError('no-stabilizing-controller', reason, { mend: proof ?? mend });
}

function remarks(
  campaign: Campaign,
  request: SpecRequest,
  design: Design,
): Pick<SpecDesign, 'shortfalls' | 'warnings'> {
  const { proof, stopped, search } = campaign;
  const warnings = stopped ? ['The search was stopped early, so this is the best design so far.'] : [];
  if (!request.target.length && !asksForAction(search.requirements)) {
    warnings.push(
      'No spec asks the loop to act, so the margin was weighed against slow tracking. Add a limit below 0 dB on S ' +
        'at low frequencies, or a settling time with an integrator.',
    );
  }
  if (design.met) return { shortfalls: [], warnings };
  const highest = Math.max(...campaign.orders().map(({ order }) => order));
  const advice = `This is the best controller found up to order ${highest}. ${highest === request.maxOrder ? 'Raise design.maxOrder, or relax' : 'Relax'} a spec.`;
  return { shortfalls: proof ? [proof] : stopped ? [] : [advice], warnings };
}

/** Searches all stabilizing controllers for one that meets the specs, and verifies it on its coefficients. */
export function designFromSpecs(request: SpecRequest, context: SolveContext): SpecDesign {
  const campaign = new Campaign(request, context);
  let design = campaign.meetSpecs();
  if (!design) throw noDesign(request, campaign.proof);
  if (design.met && request.target.length) design = campaign.approachTarget(design);
  const { evaluations, settings } = campaign.search;
  return {
    controller: design.controller,
    report: design.report,
    orders: campaign.orders(),
    evaluations,
    optimizer: settings.optimizer.optimizer.name,
    ...remarks(campaign, request, design),
  };
}

/** The most starts in a contest. */
const CONTEST_STARTS = 4;

/** The worst excess over the specs in dB, from a few starts of the order that a design would have. */
export function specsContest(request: SpecRequest, context: SolveContext): Contest {
  const plain = { ...request, optimizer: undefined };
  const campaign = new Campaign(plain, context);
  const { search } = campaign;
  const design = request.maxOrder === undefined ? campaign.meetSpecs() : undefined;
  const order = request.maxOrder ?? (design ? orderOf(design) : 0);
  const cost = createCost(search.requirements, search.sweep, { restraint: 0 });
  const starts = search.drawStarts(cost, order, [], true).sort((a, b) => a.cost - b.cost);
  const charts = starts
    .slice(0, CONTEST_STARTS)
    .map(({ controller }) => createChart(search.requirements, search.sweep, controller));
  if (!charts[0]?.axes.length) throw noDesign(request, campaign.proof);
  return {
    forms: ['minimax'],
    starts: charts.length,
    run(choice, start) {
      const { optimizer, ...settings } = chooseMinimax(context.registry, choice);
      const chart = charts[start];
      const run = minimize(objectiveOn(chart, cost), new Float64Array(chart.axes.length), optimizer, {
        ...settings,
        signal: search.settings.signal,
        trace: true,
      });
      const inDecibels = <T extends { readonly cost: number }>(point: T): T => ({
        ...point,
        cost: decibels(ratioOf(point.cost)),
      });
      return { ...inDecibels(run), trace: run.trace.map(inDecibels) };
    },
  };
}
