import type { Complex } from '@loworder/algebra';
import type { FittedModel, ProcessTerms } from '../result.js';

export function processTerms({ num, den, delay }: FittedModel, poles: readonly Complex[]): ProcessTerms {
  const slowestFirst = poles.filter(({ re, im }) => im > 0 || (im === 0 && re !== 0));
  slowestFirst.sort((a, b) => Math.hypot(a.re, a.im) - Math.hypot(b.re, b.im));
  return {
    gain: num[num.length - 1] / (den.findLast((coefficient) => coefficient !== 0) ?? 1),
    timeConstants: slowestFirst.filter(({ im }) => !im).map(({ re }) => -1 / re),
    modes: slowestFirst
      .filter(({ im }) => im)
      .map(({ re, im }) => ({ frequency: Math.hypot(re, im), damping: -re / Math.hypot(re, im) })),
    deadTime: delay,
  };
}
