/** An optimizer that evaluates the listed points in turn, an iteration each, and notes what it is told. */
export function scripted(points, { accepts = ['value'], verdict = 'converged' } = {}) {
  const seen = [];
  return {
    seen,
    name: 'scripted',
    description: 'Tries the listed points.',
    accepts,
    *iterate(task, start, options) {
      for (const point of [start, ...points]) {
        const x = Float64Array.from(point);
        const first = new Float64Array(task.size ?? task.dimension);
        const second = new Float64Array((task.size ?? 0) * task.dimension);
        const cost = task.evaluate(x, first, second);
        seen.push({ task, options, cost, first: [...first], second: [...second] });
        if (point !== start) yield x;
      }
      return verdict;
    },
  };
}

/** Halves its way to 0 for ever. */
export const halving = {
  name: 'halving',
  description: 'Halves every variable.',
  accepts: ['value'],
  *iterate(task, x) {
    for (task.evaluate(x); ; yield x) task.evaluate((x = x.map((entry) => entry / 2)));
  },
};

export const parabola = { form: 'value', dimension: 1, evaluate: ([x]) => x * x };

/** What `action` throws. */
export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown.');
}
