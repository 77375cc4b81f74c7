import { InputError } from '@loworder/core';
import { dot, multiplyVector, workspace } from '@loworder/numerics';
import { respond } from './large-response.js';
import { Propagator } from './propagator.js';
import { type Realization, realize } from './realization.js';
import { delayInSamples, INSTANT_TOLERANCE, type System } from './system.js';

/** Times that differ by this fraction are the same time, computed in two ways. */
const TIME_ROUNDING = 4 * Number.EPSILON;

/** The multiplications that a system in z may take: several seconds' worth. */
const MOST_WORK = 1e10;

/** The input, as the number of times that an impulse is integrated to give it. */
const IMPULSE = 0;
const STEP = 1;
const RAMP = 2;

function checkTimes(times: ArrayLike<number>): void {
  for (let i = 0; i < times.length; i++) {
    if (!Number.isFinite(times[i]) || (i > 0 && times[i] < times[i - 1])) {
      throw new InputError('bad-value', `The time ${times[i]} at position ${i + 1} is out of order or not finite.`, {
        mend: 'Give finite times that never decrease.',
      });
    }
  }
}

/**
 * The system with the input's own integrators as further states, so that it runs free: x′ = m·x, y = c·x. State n is
 * the input, times `inputScale`, which keeps a large B from costing the exponential more squarings.
 */
export function withInputStates(
  { n, a, b, c: output, d }: Realization,
  extra: number,
): { m: Float64Array; x: Float64Array; c: Float64Array; inputScale: number } {
  const size = n + extra;
  const [m, x, c] = workspace(size * size, size, size);
  let largestA = 0;
  let largestB = 0;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) largestA = Math.max(largestA, Math.abs((m[i * size + j] = a[i * n + j])));
    largestB = Math.max(largestB, Math.abs(b[i]));
    c[i] = output[i];
  }
  const inputScale = largestA && largestB > largestA ? 2 ** Math.ceil(Math.log2(largestB / largestA)) : 1;
  if (extra) {
    for (let i = 0; i < n; i++) m[i * size + n] = b[i] / inputScale;
    c[n] = d / inputScale;
  }
  if (extra === RAMP) m[n * size + n + 1] = largestA || 1;
  return { m, x, c, inputScale };
}

/** Runs a system in z from rest at `origin`. `inputAt` is asked for instants 0, 1, 2, … in turn. */
function sampledResponse(
  system: System,
  dt: number,
  times: ArrayLike<number>,
  origin: number,
  inputAt: (instant: number) => number,
): Float64Array {
  const { n, a, b, c, d } = realize(system);
  const late = delayInSamples(system.delay ?? 0, dt);
  const instantOf = (time: number): number =>
    Math.floor((time - origin + TIME_ROUNDING * Math.abs(time)) / dt + INSTANT_TOLERANCE) - late;
  const last = times.length ? instantOf(times[times.length - 1]) : 0;
  if (!(last * (n + 4) ** 2 <= MOST_WORK)) {
    throw new InputError('limit', `The response would take ${last} samples of ${dt}, which is past the limit.`, {
      mend: 'Ask for a shorter time.',
    });
  }
  const y = new Float64Array(times.length);
  const [x, next] = workspace(n, n);
  for (let i = 0, instant = -1, u = 0; i < times.length; i++) {
    for (const wanted = instantOf(times[i]); instant < wanted; u = inputAt(++instant)) {
      multiplyVector(a, x, next);
      for (let j = 0; j < n; j++) x[j] = next[j] + b[j] * u;
    }
    y[i] = dot(c, x) + d * u;
  }
  return y;
}

function signalResponse(system: System, times: ArrayLike<number>, signal: number): Float64Array {
  checkTimes(times);
  const { dt, delay = 0 } = system;
  if (dt !== undefined) {
    return sampledResponse(system, dt, times, 0, (k) =>
      signal === RAMP ? k * dt : signal === STEP ? 1 : k ? 0 : 1 / dt,
    );
  }
  return respond(realize(system), times.length, times[times.length - 1] - delay, (part) =>
    simulateSignal(part, delay, times, signal),
  );
}

function simulateSignal(
  realization: Realization,
  delay: number,
  times: ArrayLike<number>,
  signal: number,
): Float64Array {
  const { n } = realization;
  const { m, x, c, inputScale } = withInputStates(realization, signal);
  if (signal === IMPULSE) x.set(realization.b);
  else if (signal === STEP) x[n] = inputScale;
  else x[n + 1] = inputScale / m[n * x.length + n + 1];
  const propagator = new Propagator(m, x);
  const y = new Float64Array(times.length);
  for (let i = 0, now = delay; i < times.length; i++) {
    const slack = TIME_ROUNDING * Math.abs(times[i]);
    if (times[i] < delay - slack) continue;
    propagator.advance(times[i] - now, slack);
    now = times[i];
    y[i] = dot(c, x);
  }
  return y;
}

/**
 * The response to a unit step at time 0, at times that never decrease. It comes from the matrix exponential, so it is
 * exact but for rounding at any spacing. A system in z keeps its value from one sample instant to the next.
 */
export function stepResponse(system: System, times: ArrayLike<number>): Float64Array {
  return signalResponse(system, times, STEP);
}

/**
 * The response to a unit impulse at time 0, without the impulse that direct feedthrough passes on. For a system in z
 * the input is one sample of height 1/dt, which has the same area. See {@link stepResponse}.
 */
export function impulseResponse(system: System, times: ArrayLike<number>): Float64Array {
  return signalResponse(system, times, IMPULSE);
}

/** The response to the input u = t from time 0 on. See {@link stepResponse}. */
export function rampResponse(system: System, times: ArrayLike<number>): Float64Array {
  return signalResponse(system, times, RAMP);
}

/**
 * The response to an input that is held at `input[k]` from `times[k]` to the next time, starting at rest at the first.
 * Times may be uneven or repeated. A system in z reads the input every `dt` from the first time on.
 */
export function heldResponse(system: System, times: ArrayLike<number>, input: ArrayLike<number>): Float64Array {
  checkTimes(times);
  if (input.length !== times.length) {
    throw new InputError('bad-value', `There are ${times.length} times and ${input.length} input values.`, {
      mend: 'Give one value for each time.',
    });
  }
  const { dt, delay = 0 } = system;
  if (dt !== undefined) {
    let k = 0;
    return sampledResponse(system, dt, times, times[0], (instant) => {
      const reach = (instant + INSTANT_TOLERANCE) * dt;
      while (k + 1 < times.length && times[k + 1] - times[0] <= reach + TIME_ROUNDING * Math.abs(times[k + 1])) k++;
      return input[k];
    });
  }
  return respond(realize(system), times.length, times[times.length - 1] - times[0], (part) =>
    simulateHeld(part, delay, times, input),
  );
}

function simulateHeld(
  realization: Realization,
  delay: number,
  times: ArrayLike<number>,
  input: ArrayLike<number>,
): Float64Array {
  const { m, x, c, inputScale } = withInputStates(realization, STEP);
  const propagator = new Propagator(m, x);
  const y = new Float64Array(times.length);
  for (let i = 0, k = 0, now = times[0]; i < times.length; i++) {
    const slack = TIME_ROUNDING * Math.max(Math.abs(times[0]), Math.abs(times[i]));
    for (; k <= i && times[k] + delay <= times[i] + slack; k++) {
      if (x[realization.n] === input[k] * inputScale) continue;
      const arrival = Math.min(times[k] + delay, times[i]);
      propagator.advance(arrival - now, slack);
      now = arrival;
      x[realization.n] = input[k] * inputScale;
    }
    propagator.advance(times[i] - now, slack);
    now = times[i];
    y[i] = dot(c, x);
  }
  return y;
}
