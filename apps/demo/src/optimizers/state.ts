import { InputError } from '@loworder/core';
import * as z from 'zod/mini';
import { optional, positive, stated } from '../form/numbers.js';
import { text } from '../link.js';
import { AIRCRAFT } from '../model/examples.js';
import { expression, timeKey } from '../model/state.js';
import type { Example } from '../page.js';
import type { CriterionEntry, Task } from '../solving/jobs.js';

export const raceSchema = z.object({
  title: text(),
  system: text(),
  end: text(),
  samples: text(),
  steadyState: text(),
  criterion: z._default(z.string(), 'least-squares'),
  /** The optimizers that sit this race out. */
  resting: z._default(z.array(z.string()).check(z.maxLength(100)), () => []),
  a1: text(),
  a0: text(),
});

export type RaceState = z.output<typeof raceSchema>;

export const raceExamples: readonly Example<RaceState>[] = [
  {
    about: 'A smooth, curved valley. Methods that use the residuals need only a handful of steps.',
    state: { title: 'Aircraft, least squares', system: AIRCRAFT, end: '8', samples: '21', steadyState: '0.11706' },
  },
  {
    about: 'The floor of this valley is a crease, on which a method that cannot see it comes to a halt.',
    state: {
      title: 'Aircraft, minimax',
      system: AIRCRAFT,
      end: '8',
      samples: '101',
      steadyState: '0.11706',
      criterion: 'minimax',
    },
  },
  {
    about: 'A ringing response makes ridges, and the start decides which valley a method ends in.',
    state: {
      title: 'A resonance',
      system: '4/((s^2 + 0.3s + 4)(0.1s + 1))',
      end: '20',
      samples: '101',
      a1: '0.093',
      a0: '12',
    },
  },
];

export function entrants({ criterion }: RaceState, criteria: readonly CriterionEntry[]): readonly string[] {
  return criteria.find(({ name }) => name === criterion)?.optimizers ?? [];
}

export function raceTask(state: RaceState, criteria: readonly CriterionEntry[]): Task {
  if (!criteria.some(({ name, isSampled }) => isSampled && name === state.criterion)) {
    throw new InputError('bad-value', 'Choose one of the criteria in the list.', { path: ['criterion'] });
  }
  const optimizers = entrants(state, criteria).filter((name) => !state.resting.includes(name));
  if (!optimizers.length)
    throw new InputError('missing-key', 'Choose at least one optimizer.', { path: ['optimizers'] });
  const problem = stated({
    title: state.title,
    system: expression(state.system, 'system'),
    time: timeKey(state),
    // With the gain fixed, two parameters are left, and the cost is a surface.
    model: { poles: 2, zeros: 0, steadyState: optional(state.steadyState, ['model', 'steadyState']) ?? 'match' },
    criterion: state.criterion,
    start: { den: [1, optional(state.a1, ['start', 'a1'], positive), optional(state.a0, ['start', 'a0'], positive)] },
    optimizers,
  });
  return { solver: 'compare', problem };
}
