import { type Complex, complex, complexAdd, complexDivide, complexMultiply, complexSubtract } from '@loworder/algebra';

/** The first coefficients of a power series, lowest power first. */
export type Series = readonly Complex[];

/** The series p·u + q·v, as long as `u`. */
export function combine(p: Complex, u: Series, q: Complex, v: Series): Complex[] {
  return u.map((entry, k) => complexAdd(complexMultiply(p, entry), complexMultiply(q, v[k])));
}

/** The series of a constant. */
export function constantSeries(value: Complex, length: number): Complex[] {
  const series = [value];
  while (series.length < length) series.push(complex(0));
  return series;
}

/** The product, as long as `u`. */
export function multiplySeries(u: Series, v: Series): Complex[] {
  return u.map((_, k) => {
    let sum = complex(0);
    for (let j = 0; j <= k; j++) sum = complexAdd(sum, complexMultiply(u[j], v[k - j]));
    return sum;
  });
}

/** The quotient, as long as `u`. */
export function divideSeries(u: Series, v: Series): Complex[] {
  const quotient: Complex[] = [];
  for (let k = 0; k < u.length; k++) {
    let rest = u[k];
    for (let j = 0; j < k; j++) rest = complexSubtract(rest, complexMultiply(quotient[j], v[k - j]));
    quotient.push(complexDivide(rest, v[0]));
  }
  return quotient;
}

/** The series of u(v(t)), where v(0) counts as 0. */
export function composeSeries(u: Series, v: Series): Complex[] {
  const inner = [complex(0), ...v.slice(1)];
  let sum = constantSeries(complex(0), u.length);
  for (let k = u.length - 1; k >= 0; k--) sum = [u[k], ...multiplySeries(sum, inner).slice(1)];
  return sum;
}
