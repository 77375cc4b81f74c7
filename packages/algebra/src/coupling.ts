import { workspace } from '@loworder/numerics';
import type { Realization } from './realization.js';

/** The sets of states that each act on one another: the strong components of the matrix's graph (Tarjan). */
export function coupledStates({ n, a }: Pick<Realization, 'n' | 'a'>): number[][] {
  const found: number[][] = [];
  const stack: number[] = [];
  const position = new Array<number>(n).fill(-1);
  const visit = (i: number): number => {
    let lowest = (position[i] = stack.push(i) - 1);
    for (let j = 0; j < n; j++) {
      if (a[i * n + j] !== 0) lowest = Math.min(lowest, position[j] < 0 ? visit(j) : position[j]);
    }
    if (lowest === position[i]) {
      const states = stack.splice(lowest).sort((x, y) => x - y);
      for (const state of states) position[state] = n;
      found.push(states);
    }
    return lowest;
  };
  for (let i = 0; i < n; i++) if (position[i] < 0) visit(i);
  return found;
}

/** The realization with only these states. */
export function restrict(whole: Realization, states: readonly number[]): Realization {
  const n = states.length;
  const [a, b, c] = workspace(n * n, n, n);
  states.forEach((state, i) => {
    for (let j = 0; j < n; j++) a[i * n + j] = whole.a[state * whole.n + states[j]];
    b[i] = whole.b[state];
    c[i] = whole.c[state];
  });
  return { n, a, b, c, d: whole.d };
}

/** Systems side by side whose outputs add up to the whole's, as the modes of a modal form do. The first has the feedthrough. */
export function independentParts(whole: Realization): Realization[] {
  const { n, a } = whole;
  const linked = a.map((entry, at) => entry || a[(at % n) * n + Math.floor(at / n)]);
  const sets = coupledStates({ n, a: linked });
  return sets.length < 2 ? [whole] : sets.map((states, k) => ({ ...restrict(whole, states), d: k ? 0 : whole.d }));
}
