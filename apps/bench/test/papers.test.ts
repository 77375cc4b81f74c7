import { checkOptimizer } from '@loworder/conformance';
import { fit, standardRegistry } from '@loworder/toolbox';
import { describe, expect, it } from 'vitest';
import { errorsOf, fitProblem } from '../src/papers/aircraft.js';
import { countsSection, defaultRows, medianShare } from '../src/papers/counts.js';
import { fillIn } from '../src/papers/markdown.js';
import { FACTORED_TRAP, OPTIMA, TABLES } from '../src/papers/printed.js';
import { runAsPrinted } from '../src/papers/runs.js';

/** The optima of the stated problems, from SciPy. */
const REFERENCE = new Map([
  [OPTIMA.squares2, 7.557818e-4],
  [OPTIMA.squares2Final, 4.79427e-5],
  [OPTIMA.squares3, 1.5842e-4],
  [OPTIMA.squares3Final, 2.2728e-5],
  [OPTIMA.squares5, 5.261696e-7],
  [OPTIMA.minimax2, 3.765273e-3],
  [OPTIMA.minimax3, 2.495038e-3],
  [OPTIMA.minimax5, 1.020613e-3],
]);

const excess = (problem, cost) => Math.abs(cost / REFERENCE.get(problem) - 1);
const optimizers = standardRegistry().list('optimizers');

it('has the eight optimizers', () => {
  expect(optimizers.map(({ name }) => name).sort()).toEqual([
    'fletcher',
    'fletcher-powell',
    'gauss-newton',
    'grazor',
    'hooke-jeeves',
    'jacobson-oksman',
    'levenberg-marquardt',
    'minimax-sqp',
  ]);
});

describe.each(optimizers)('$name', (optimizer) => {
  const problem = optimizer.accepts.includes('minimax') ? OPTIMA.minimax2 : OPTIMA.squares2;
  const starts = TABLES.find((table) => table.problem === problem).rows.map(([start]) => start);

  it('conforms', () => {
    expect(checkOptimizer(optimizer).failures).toEqual([]);
  });

  it.each(starts)('reaches the two-parameter optimum through fit from (%d, %d)', (...start) => {
    const result = fit({ ...fitProblem(problem, start), optimizer: optimizer.name });
    expect(result).toMatchObject({ status: 'solved', optimizer: optimizer.name });
    expect(excess(problem, result.cost)).toBeLessThan(1e-3);
  });

  it.each(starts)("reaches it in the papers' coordinates from (%d, %d)", (...start) => {
    expect(excess(problem, runAsPrinted(problem, start, optimizer.name).cost)).toBeLessThan(1e-3);
  });
});

describe('the defaults', () => {
  it.each(Object.entries(OPTIMA))('find the optimum %s with no start', (_, problem) => {
    expect(excess(problem, fit(fitProblem(problem)).cost)).toBeLessThan(5e-5);
  });

  it.each(TABLES)('reach the optimum from every start of $title', ({ problem, rows }) => {
    for (const [start] of rows) {
      expect(excess(problem, fit(fitProblem(problem, start)).cost), start.join()).toBeLessThan(5e-5);
    }
  });

  it('take at most a third of the best printed count at the median, even counting each run to its end', () => {
    const rows = TABLES.flatMap(defaultRows);
    expect(rows.filter(({ count }) => count)).toHaveLength(27);
    expect(medianShare(rows)).toBeLessThanOrEqual(1 / 3);
    expect(medianShare(rows.map((row) => ({ ...row, count: row.run.evaluations })))).toBeLessThanOrEqual(1 / 3);
  });
});

describe("the papers' coordinates", () => {
  it.each(TABLES)('have the right Jacobian in $title', ({ problem, rows: [[start]] }) => {
    const { dimension, size, evaluate } = errorsOf(problem);
    const at = (x) => {
      const [errors, jacobian] = [new Float64Array(size), new Float64Array(size * dimension)];
      evaluate(Float64Array.from(x), errors, jacobian);
      return { errors, jacobian };
    };
    const { jacobian } = at(start);
    start.forEach((entry, j) => {
      const [above, below] = [1e-5, -1e-5].map((step) => at(start.with(j, entry + step)).errors);
      above.forEach((error, i) => expect(jacobian[i * dimension + j]).toBeCloseTo((error - below[i]) / 2e-5, 7));
    });
  });

  it('trap the five-parameter fit where the real pole meets a root of the quadratic', () => {
    const { x, cost } = runAsPrinted(OPTIMA.squares5, FACTORED_TRAP, 'fletcher');
    expect(cost / 1.03953e-6).toBeCloseTo(1, 5);
    expect(x[2] ** 2 - x[1] * x[2] + x[0]).toBeCloseTo(0, 4);
  });
});

describe('the page', () => {
  it('sets our counts beside the printed ones', () => {
    expect(countsSection(TABLES[0])).toMatch(
      /^\| 0\.5, 0\.5 \| \d+ \(19\) \| \d+ \(22\) \| \d+ \(49\) \| \*\*\d+\*\* of \d+ \|$/m,
    );
  });

  it('keeps all but its generated part', () => {
    const page = (part) => `Before\n<!-- generated a -->\n\n${part}\n\n<!-- end a -->\nAfter`;
    expect(fillIn(page('old'), 'a', '$& new')).toBe(page('$& new'));
    expect(() => fillIn(page('old'), 'b', 'new')).toThrow('<!-- generated b -->');
  });
});
