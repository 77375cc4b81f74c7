import { InputError } from '@loworder/core';
import * as z from 'zod/mini';
import { numberIn, optional, positive, stated } from '../form/numbers.js';
import { flag, fromBase64, text } from '../link.js';
import type { Task } from '../solving/jobs.js';

export const modelSchema = z.object({
  title: text(),
  source: z._default(z.enum(['system', 'file']), 'system'),
  system: text(),
  signal: z._default(z.enum(['step', 'impulse', 'ramp']), 'step'),
  end: text(),
  samples: text(),
  fileName: text(),
  isOwnFile: flag(),
  bytes: z.optional(z.union([z.instanceof(Uint8Array), z.pipe(z.string(), z.transform(fromBase64))])),
  holds: z._default(z.enum(['record', 'response', 'system']), 'record'),
  /** What is chosen about the file. Columns and channels are positions from 1, and nothing means a guess. */
  pick: z.prefault(
    z.object({
      time: text(),
      sampleTime: text(),
      input: text(),
      output: text(),
      frequency: text(),
      unit: text(),
      gain: text(),
      isDb: flag(),
      phase: text(),
      phaseUnit: text(),
      skipBadRows: flag(),
    }),
    {},
  ),
  holdOut: text(),
  poles: z._default(z.string(), '2'),
  zeros: text(),
  steadyState: text(),
  delay: flag(),
  integrator: flag(),
  isMoving: flag(),
  criterion: z._default(z.string(), 'least-squares'),
  p: text(),
  optimizer: text(),
});

export type ModelState = z.output<typeof modelSchema>;

/** In place of a column: there is none. */
export const NONE = 'none';

export const FILE_KEYS = { record: 'data', response: 'frequencyResponse', system: 'system' } as const;

/** Whether the source is a system, typed or from a file, and not a measurement. */
export const hasSystem = ({ source, holds }: ModelState): boolean => source === 'system' || holds === 'system';

/** The `time` key of a problem, if either field says anything. */
export function timeKey({ end, samples }: Pick<ModelState, 'end' | 'samples'>): object | undefined {
  const time = stated({ end: optional(end, ['time', 'end']), samples: optional(samples, ['time', 'samples']) });
  return Object.keys(time).length ? time : undefined;
}

export function expression(typed: string, key: string): string {
  if (typed.trim()) return typed.trim();
  throw new InputError('missing-key', 'Type a transfer function, such as 1/(s + 1)^3.', { path: [key] });
}

/** A number where the text is one, and otherwise the word, which the solver knows or refuses. */
const numberOrWord = (typed: string): number | string =>
  Number.isNaN(numberIn(typed)) ? typed.trim() : numberIn(typed);

function reference({ holds, pick, fileName: file }: ModelState): object {
  const at = (name: string): string[] => [FILE_KEYS[holds], name];
  const position = (name: 'time' | 'input' | 'output' | 'frequency' | 'gain' | 'phase'): number | undefined =>
    optional(pick[name], at(name));
  if (holds === 'system') return stated({ file, input: position('input'), output: position('output') });
  const table = { file, skipBadRows: pick.skipBadRows || undefined };
  if (holds === 'response') {
    const { unit, phaseUnit } = pick;
    return stated({
      ...table,
      frequency: position('frequency'),
      unit,
      [pick.isDb ? 'gainDb' : 'gain']: position('gain'),
      phase: position('phase'),
      phaseUnit,
    });
  }
  return stated({
    ...table,
    ...(pick.time === NONE ? { sampleTime: positive(pick.sampleTime, at('sampleTime')) } : { time: position('time') }),
    input: pick.input === NONE ? false : position('input'),
    output: position('output'),
  });
}

export function modelTask(state: ModelState): Task {
  const { title, source, holds, fileName, bytes, criterion, optimizer } = state;
  if (source === 'file' && !bytes) {
    throw new InputError('missing-key', `Choose ${fileName}, which was too large for the link.`, { path: ['file'] });
  }
  const isRecord = source === 'file' && holds === 'record';
  const model = stated({
    poles: numberOrWord(state.poles),
    zeros: state.poles === 'auto' ? undefined : optional(state.zeros, ['model', 'zeros']),
    steadyState: numberOrWord(state.steadyState),
    delay: state.delay || undefined,
    integrator: state.integrator || undefined,
    initialState: isRecord && state.isMoving ? 'free' : undefined,
  });
  const fraction = isRecord ? optional(state.holdOut, ['validation']) : undefined;
  const p = criterion === 'least-pth' ? optional(state.p, ['criterion', 'p']) : undefined;
  const problem = stated({
    title,
    ...(source === 'file' ? { [FILE_KEYS[holds]]: reference(state) } : { system: expression(state.system, 'system') }),
    ...(hasSystem(state) && { signal: state.signal, time: timeKey(state) }),
    validation: fraction && { fraction },
    model,
    criterion: p === undefined ? criterion : { name: criterion, p },
    optimizer,
  });
  return { solver: 'fit', problem, file: source === 'file' && bytes ? { name: fileName, bytes } : undefined };
}
