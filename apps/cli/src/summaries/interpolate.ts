import type { InterpolationResult } from '@loworder/nevanlinna-pick';
import { figure, indent, paragraphs, table } from '../terminal/layout.js';
import { fraction, rootList } from './system.js';

export function summarizeInterpolation(result: InterpolationResult): string {
  const { kind, degree, interpolant, gamma, leastGamma, spectralZeros, errors } = result;
  return paragraphs(
    `${kind === 'bounded' ? 'Bounded' : 'Positive-real'} interpolant of degree at most ${degree}`,
    fraction(interpolant),
    indent(
      table([
        gamma !== null && [
          'Bound',
          figure(gamma) + (leastGamma === null ? '' : `; any above ${figure(leastGamma)} is possible`),
        ],
        spectralZeros.length > 0 && ['Spectral zeros', rootList(spectralZeros)],
        errors.conditions !== null && ['Conditions', `met to a relative error of ${figure(errors.conditions, 2)}`],
      ]),
    ),
  );
}
