import type { Criterion } from './criterion.js';
import { InputError } from './errors.js';
import { isForm } from './objective.js';
import type { Optimizer } from './optimizer.js';
import type { Solver, SystemForm } from './solver.js';

/** The version of the plugin contract. */
export const API_VERSION = 1;

/** The kinds of thing that a plugin contributes, by the key that lists them. */
export interface Contributions {
  /** Ways to write a system. */
  systemForms: SystemForm;
  /** Error criteria. */
  criteria: Criterion;
  /** Methods of minimization. */
  optimizers: Optimizer;
  /** Kinds of problem. */
  solvers: Solver;
}

/** A named set of contributions. The built-in packages are plugins like any other. */
export type Plugin = {
  /** Its name, usually that of its package. */
  readonly name: string;
  /** The version of the contract that it was written for. Write the number itself, so that a mismatch is noticed. */
  readonly apiVersion: number;
} & { readonly [K in keyof Contributions]?: readonly Contributions[K][] };

/** For each kind, what one is called and the functions that it must have. */
export const KINDS: Readonly<Record<keyof Contributions, { noun: string; methods: readonly string[] }>> = {
  systemForms: { noun: 'system form', methods: ['matches', 'read'] },
  criteria: { noun: 'criterion', methods: ['forms', 'defaultOptimizer', 'cost', 'stages'] },
  optimizers: { noun: 'optimizer', methods: ['iterate'] },
  solvers: { noun: 'solver', methods: ['schema', 'solve'] },
};

function isNamed(value: unknown): value is { name: string } & Record<string, unknown> {
  return (
    typeof value === 'object' && value !== null && 'name' in value && typeof value.name === 'string' && !!value.name
  );
}

function refuse(reason: string, mend: string): never {
  throw new InputError('bad-plugin', reason, { mend });
}

/** Plugins also come from plain JavaScript, so their shape is checked when they are registered. */
export function checkPlugin(plugin: unknown): void {
  if (!isNamed(plugin))
    refuse('This is not a plugin.', 'Give an object with a name, an apiVersion and its contributions.');
  const label = `The plugin "${plugin.name}"`;
  if (plugin.apiVersion !== API_VERSION) {
    refuse(`${label} has apiVersion ${String(plugin.apiVersion)}.`, `This loworder takes apiVersion ${API_VERSION}.`);
  }
  if (!Object.keys(KINDS).some((kind) => kind in plugin)) {
    refuse(`${label} contributes nothing.`, `List its contributions under any of: ${Object.keys(KINDS).join(', ')}.`);
  }
  for (const [kind, { noun, methods }] of Object.entries(KINDS)) {
    const items = plugin[kind] ?? [];
    if (!Array.isArray(items)) refuse(`${label} has ${kind} that are not a list.`, 'Put them in an array.');
    for (const item of items as unknown[]) {
      if (!isNamed(item)) refuse(`${label} has an entry in ${kind} with no name.`, 'Give each a name.');
      const missing = methods.find((method) => typeof item[method] !== 'function');
      if (missing)
        refuse(`The ${noun} "${item.name}" has no function "${missing}".`, `It needs: ${methods.join(', ')}.`);
      if (
        kind === 'optimizers' &&
        !(Array.isArray(item.accepts) && item.accepts.length && item.accepts.every(isForm))
      ) {
        refuse(
          `The optimizer "${item.name}" does not say which problem forms it accepts.`,
          'Set "accepts" to a list of any of: value, smooth, least-squares, minimax.',
        );
      }
    }
  }
}
