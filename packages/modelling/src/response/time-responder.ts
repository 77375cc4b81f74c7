import { workspace } from '@loworder/numerics';
import { Cascade } from './cascade.js';
import { Flow } from './flow.js';
import { type Family, type Responder, tableWidth } from './responder.js';
import { IRREGULAR, type Schedule, type Switches } from './schedule.js';

/** Writes z + E·z, for E = exp(M·h) − I of the first filter alone. */
function stepSingle(e: Float64Array, n: number, z: Float64Array, next: Float64Array): void {
  const input = (next[n] = z[n]);
  for (let i = 0, row = 0; i < n; i++, row += n + 1) {
    let x = e[row + n] * input;
    for (let j = 0; j < n; j++) x += e[row + j] * z[j];
    next[i] = z[i] + x;
  }
}

/** The same for both filters. E is block triangular, with one block twice on its diagonal. */
function stepDouble(e: Float64Array, n: number, z: Float64Array, next: Float64Array): void {
  const size = 2 * n + 1;
  const input = (next[2 * n] = z[2 * n]);
  for (let i = 0, upper = 0, lower = n * size; i < n; i++, upper += size, lower += size) {
    let x = e[upper + 2 * n] * input;
    let w = e[lower + 2 * n] * input;
    for (let j = 0; j < n; j++) {
      const diagonal = e[upper + j];
      const state = z[j];
      x += diagonal * state;
      w += diagonal * z[n + j] + e[lower + j] * state;
    }
    next[i] = z[i] + x;
    next[n + i] = z[n + i] + w;
  }
}

/** Responses to a held input, by one recurrence: an exponential for each common step, then O(n²) a sample. */
export class TimeResponder implements Responder {
  readonly table: Float64Array;
  private readonly width: number;
  private readonly cascade: Cascade;
  private readonly single: Flow;
  private readonly double: Flow;
  private readonly transitions: Float64Array[];
  private readonly state: Float64Array;
  private readonly next: Float64Array;
  /** The state some time after a unit step from rest. */
  private readonly kick: Float64Array;

  constructor(
    family: Family,
    power: number,
    private readonly schedule: Schedule,
    private readonly switches: Switches,
    readonly target: Float64Array,
  ) {
    this.width = tableWidth(family);
    this.cascade = new Cascade(family, power);
    const { states, matrix } = this.cascade;
    const size = 2 * states + 1;
    this.single = new Flow(matrix, states + 1);
    this.double = new Flow(matrix, size);
    const squares = schedule.lengths.map(() => size * size);
    [this.table, this.state, this.next, this.kick, ...this.transitions] = workspace(
      target.length * this.width,
      size,
      size,
      size,
      ...squares,
    );
  }

  respond(den: Float64Array, delay: number, num?: Float64Array): void {
    const { cascade, transitions, table, width, kick } = this;
    const { time, kind, lengths, rest, tolerance } = this.schedule;
    const { at, level } = this.switches;
    cascade.configure(den, num);
    const n = cascade.states;
    const held = cascade.size - 1;
    const flow = num ? this.double : this.single;
    flow.reset();
    for (let k = 0; k < lengths.length; k++) flow.transition(lengths[k], transitions[k]);

    let z = this.state.fill(0);
    let next = this.next;
    let kickTime = 0;
    for (let i = 0, s = 0; i < time.length; i++) {
      if (kind[i] !== IRREGULAR) {
        if (num) stepDouble(transitions[kind[i]], n, z, next);
        else stepSingle(transitions[kind[i]], n, z, next);
        const last = z;
        z = next;
        next = last;
        if (rest?.[i]) flow.advance(z, rest[i]);
      } else if (s > 0 && time[i] > time[i - 1]) {
        flow.advance(z, time[i] - time[i - 1]);
      }
      // By linearity, a switch inside the step adds a step response. Even sampling asks for the same one each time.
      for (; s < at.length && at[s] + delay <= time[i] + tolerance; s++) {
        const since = time[i] - at[s] - delay;
        if (since > tolerance) {
          if (Math.abs(since - kickTime) > tolerance) {
            kick.fill(0)[held] = 1;
            flow.advance(kick, (kickTime = since));
          }
          const jump = level[s] - z[held];
          for (let j = 0; j < held; j++) z[j] += jump * kick[j];
        }
        z[held] = level[s];
      }
      cascade.read(z, table, i * width);
    }
  }
}
