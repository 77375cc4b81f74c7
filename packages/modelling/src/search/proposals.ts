import type { Complex } from '@loworder/algebra';
import { logSpace } from '@loworder/numerics';
import type { Experiment } from '../experiment/experiment.js';
import type { Guess, Structure } from '../model/structure.js';
import { degree, denominator, pair, type Parent, type Poles, realPole, revived } from './poles.js';

/** A mode this slow, on a record of length 1, is already close to a ramp. */
const SLOWEST = 0.3;

/** Rates from the slowest to the fastest that the samples show, about `ratio` apart. */
function rates({ fastest }: Experiment, ratio: number): number[] {
  return Array.from(logSpace(SLOWEST, fastest, 2 + Math.floor(Math.log(fastest / SLOWEST) / Math.log(ratio))));
}

function extended(poles: Poles, added: readonly Complex[], delay: number): Guess[] {
  return added.map((pole) => ({ den: denominator([...poles, pole]), delay }));
}

/** A model with one more real pole, in rising order of its rate. */
export function withRealPole(parent: Parent, experiment: Experiment, { stable }: Structure): Guess[] {
  const added = rates(experiment, 3).map(realPole);
  const unstable = stable ? [] : [10, 3, 1].map((rate) => realPole(-rate));
  return extended(revived(parent.poles, experiment.fastest), [...unstable, ...added], parent.delay);
}

/** A model with one more pair: well damped ones at all rates, and lightly damped ones where the errors ring. */
export function withPair(parent: Parent, experiment: Experiment, ringing: readonly number[]): Guess[] {
  const damped = rates(experiment, 2.5).map((rate) => pair(rate, 0.5));
  const light = ringing.flatMap((frequency) => [pair(frequency, 0.02), pair(frequency, 0.15)]);
  return extended(revived(parent.poles, experiment.fastest), [...damped, ...light], parent.delay);
}

/** Real poles spread evenly over the rates, or pairs spread evenly over the frequencies. */
export function spreadPoles(experiment: Experiment, order: number, ringing: boolean): Float64Array {
  const { fastest } = experiment;
  if (!ringing) return denominator(Array.from(logSpace(1, fastest, order + 2).subarray(1, -1), realPole));
  const pairs = Array.from(logSpace(Math.min(10, fastest / 4), fastest, (order >> 1) + 2).subarray(1, -1), (w) =>
    pair(w, 0.1),
  );
  return denominator(order % 2 ? [...pairs, realPole(Math.sqrt(fastest))] : pairs);
}

/** Dead times to try, rising: every sample at first, then every tenth more, and those that the data suggest. */
export function delayGrid(experiment: Experiment): number[] {
  const step = Math.PI / experiment.fastest / (experiment.nyquist < Infinity ? 1 : 4);
  const grid = experiment.delayHints();
  for (let delay = 0; delay < experiment.longestDelay; delay += Math.max(step, delay / 10)) grid.push(delay);
  return grid.sort((a, b) => a - b);
}

/** Random guesses, wholly new or made from a good one. */
export class Proposer {
  constructor(
    private readonly experiment: Experiment,
    private readonly structure: Structure,
    private readonly random: () => number,
  ) {}

  fresh(delay: number): Guess {
    return { den: denominator(this.fill([], [])), delay };
  }

  /** The parent with a pole, a pair or two of them moved elsewhere. A pair is likely to go where the errors ring. */
  exchange(poles: Poles, delay: number, ringing: readonly number[]): Guess {
    const kept = revived(poles, this.experiment.fastest);
    for (let moved = this.random() < 0.6 ? 1 : 2; moved > 0; moved--) kept.splice(this.pick(kept.length), 1);
    return { den: denominator(this.fill(kept, ringing)), delay };
  }

  /** Another dead time. It trades against fast poles and against zeros, and the cost has a kink at every sample. */
  shiftDelay(delay: number): number {
    const { structure, experiment } = this;
    if (structure.delay !== 'free') return delay;
    const step = Math.PI / experiment.fastest;
    const reach = this.between(step / 2, Math.max(4 * step, delay));
    return Math.min(0.99 * experiment.longestDelay, Math.max(0, delay + (this.random() < 0.5 ? reach : -reach)));
  }

  pick(count: number): number {
    return Math.floor(this.random() * count);
  }

  private between(low: number, high: number): number {
    return low * (high / low) ** this.random();
  }

  private fill(poles: Complex[], ringing: readonly number[]): Complex[] {
    const { order, stable } = this.structure;
    for (let missing = order - degree(poles); missing > 0; missing = order - degree(poles)) {
      const rate = this.between(SLOWEST, this.experiment.fastest);
      let pole = realPole(rate);
      if (missing > 1 && this.random() < 0.65) {
        const rings = ringing.length > 0 && this.random() < 0.5;
        pole = rings
          ? pair(ringing[this.pick(ringing.length)], this.between(0.01, 0.3))
          : pair(rate, this.between(0.05, 0.95));
      }
      poles.push(!stable && this.random() < 0.25 ? { re: this.between(SLOWEST, 10), im: pole.im } : pole);
    }
    return poles;
  }
}
