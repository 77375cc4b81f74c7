import { afterEach, describe, expect, it, vi } from 'vitest';
import { minimize, stopSignal } from '../src/index.js';
import { halving, parabola, scripted, thrownBy } from './fixtures.js';

afterEach(() => vi.useRealTimers());

describe('the books of a run', () => {
  it('hold the best point, not the last, and each improvement', () => {
    const observed = [];
    const settings = { trace: true, onIteration: ({ cost }) => observed.push(cost) };
    expect(minimize(parabola, [3], scripted([[4], [1], [2]]), settings)).toEqual({
      x: [1],
      cost: 1,
      evaluations: 4,
      iterations: 3,
      reason: 'converged',
      trace: [
        { x: [3], cost: 9, evaluations: 1 },
        { x: [1], cost: 1, evaluations: 3 },
      ],
    });
    expect(observed).toEqual([9, 1, 1]);
  });

  it("are safe from an optimizer that overwrites its arrays, as is the caller's start", () => {
    const start = Float64Array.of(3);
    function* iterate(task, x) {
      task.evaluate(x.fill(1));
      yield x.fill(7);
    }
    expect(minimize(parabola, start, { ...halving, iterate })).toMatchObject({ x: [1], trace: [] });
    expect(start[0]).toBe(3);
  });

  it.each(['stalled', null, 'done'])('take the verdict %s as stalled', (verdict) => {
    expect(minimize(parabola, [1], scripted([], { verdict })).reason).toBe('stalled');
  });

  it("do not hide the function's own errors", () => {
    const evaluate = () => JSON.parse('{');
    expect(() => minimize({ ...parabola, evaluate }, [1], halving)).toThrow(SyntaxError);
  });
});

describe('budgets', () => {
  it.each([1, 2, 7])('allow exactly %d evaluations', (maxEvaluations) => {
    const evaluate = vi.fn(parabola.evaluate);
    const run = minimize({ ...parabola, evaluate }, [1], halving, { maxEvaluations });
    expect(run).toMatchObject({ reason: 'evaluation-limit', x: [2 ** (1 - maxEvaluations)] });
    expect(evaluate).toHaveBeenCalledTimes(maxEvaluations);
  });

  it('bound an endless optimizer by default', () => {
    expect(minimize(parabola, [1], halving)).toMatchObject({ reason: 'evaluation-limit', evaluations: 20_000 });
  });

  it('bound iterations, even those that evaluate nothing', () => {
    function* iterate(task, x) {
      for (task.evaluate(x); ;) yield x;
    }
    expect(minimize(parabola, [1], halving, { maxIterations: 3 })).toMatchObject({
      reason: 'iteration-limit',
      x: [1 / 8],
    });
    expect(minimize(parabola, [1], { ...halving, iterate }).reason).toBe('iteration-limit');
  });

  it('stop at the target', () => {
    expect(minimize(parabola, [8], halving, { targetCost: 4 })).toMatchObject({ reason: 'target-reached', x: [2] });
  });

  it('hold against an optimizer that catches the end of the run', () => {
    function* iterate(task, x) {
      for (let count = 0; count < 10; count++) {
        try {
          task.evaluate(x);
        } catch {
          yield x;
        }
      }
      return 'converged';
    }
    const run = minimize(parabola, [1], { ...halving, iterate }, { maxEvaluations: 9 });
    expect(run).toMatchObject({ reason: 'evaluation-limit', evaluations: 9 });
  });

  it.each([0, -1, 1.5, NaN, Infinity])('refuse %d', (budget) => {
    for (const key of ['maxEvaluations', 'maxIterations']) {
      const error = thrownBy(() => minimize(parabola, [1], halving, { [key]: budget }));
      expect(error).toMatchObject({ code: 'bad-value', path: [key] });
    }
  });
});

describe('interruption', () => {
  it('ends a run at the next evaluation after an abort', () => {
    const controller = new AbortController();
    const onIteration = ({ cost }) => cost < 2 && controller.abort();
    const run = minimize(parabola, [8], halving, { signal: controller.signal, onIteration });
    expect(run).toMatchObject({ reason: 'aborted', x: [1], evaluations: 4 });
  });

  it('still gives the cost of the start when aborted beforehand', () => {
    const run = minimize(parabola, [8], halving, { signal: AbortSignal.abort() });
    expect(run).toMatchObject({ reason: 'aborted', cost: 64, evaluations: 1 });
  });

  it('counts the time limit in seconds', () => {
    vi.useFakeTimers();
    const run = minimize(parabola, [8], halving, { timeLimit: 2.5, onIteration: () => vi.advanceTimersByTime(1000) });
    expect(run).toMatchObject({ reason: 'time-limit', iterations: 3 });
  });

  it('joins a signal and a time limit', () => {
    const signal = { aborted: false };
    const joined = stopSignal({ signal, timeLimit: 1e6 });
    expect(joined.aborted).toBe(false);
    signal.aborted = true;
    expect(joined.aborted).toBe(true);
  });

  it.each([NaN, 'soon'])('refuses the time limit %s, which would never come', (timeLimit) => {
    expect(thrownBy(() => stopSignal({ timeLimit }))).toMatchObject({ code: 'bad-value', path: ['timeLimit'] });
  });
});

describe('refused points', () => {
  it('are neither evaluated nor counted outside the domain, or when not finite', () => {
    const evaluate = vi.fn(parabola.evaluate);
    const optimizer = scripted([[0], [NaN], [Infinity], [2]]);
    const run = minimize({ ...parabola, evaluate, inDomain: ([x]) => !(x < 1) }, [3], optimizer);
    expect(optimizer.seen.map(({ cost }) => cost)).toEqual([9, Infinity, Infinity, Infinity, 4]);
    expect(run).toMatchObject({ x: [2], evaluations: 2 });
    expect(evaluate).toHaveBeenCalledTimes(2);
  });

  it('end a run that tries nothing else', () => {
    function* iterate(task, x) {
      task.evaluate(x);
      while (task.evaluate(Float64Array.of(NaN)) === Infinity);
      yield x;
    }
    expect(minimize(parabola, [1], { ...halving, iterate })).toMatchObject({ reason: 'stalled', evaluations: 1 });
  });

  it.each([NaN, Infinity, -Infinity])('include a value of %d, which never becomes the best', (bad) => {
    const optimizer = scripted([[0]]);
    const run = minimize({ ...parabola, evaluate: ([x]) => x || bad }, [3], optimizer);
    expect(optimizer.seen[1].cost).toBe(Infinity);
    expect(run).toMatchObject({ x: [3], cost: 3, evaluations: 2 });
  });

  it.each(['smooth', 'least-squares', 'minimax'])('include a bad derivative in %s form, unless unused', (form) => {
    const evaluate = ([x], first, second) => {
      first[0] = x;
      (form === 'smooth' ? first : second)[0] = 1 / x;
      return x;
    };
    const costs = [form, 'value'].map((accepted) => {
      return minimize({ form, dimension: 1, size: 1, evaluate }, [1], scripted([[0]], { accepts: [accepted] })).cost;
    });
    expect(costs).toEqual([1, 0]);
  });

  it('include a NaN among the functions of a maximum', () => {
    const evaluate = ([x], values) => values.set([x, Math.sqrt(x)]);
    expect(minimize({ form: 'minimax', dimension: 1, size: 2, evaluate }, [4], scripted([[-1]])).x).toEqual([4]);
  });

  it.each([
    [{ inDomain: () => false }, [1], 0],
    [{}, [NaN], 0],
    [{ evaluate: () => NaN }, [1], 1],
  ])('make a bad start: %#', (change, start, evaluations) => {
    expect(minimize({ ...parabola, ...change }, start, halving)).toMatchObject({ reason: 'bad-start', evaluations });
  });
});

it('refuses a start of the wrong length', () => {
  expect(() => minimize(parabola, [1, 2], halving)).toThrow('The start has 2 entries, but the function has 1');
});
