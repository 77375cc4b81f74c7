import { API_VERSION, chooseOptimizer, createRegistry, InputError, type Optimizer } from '@loworder/core';
import { type Probe, probesFor } from './checks.js';

/** What is asked of the optimizer. The defaults let a plain first-order or direct search pass. */
export interface ConformanceSettings {
  /** Settings of the optimizer; it has defaults for the rest. */
  readonly options?: Readonly<Record<string, unknown>>;
  /** The budget of each run; 20,000 by default. */
  readonly maxEvaluations?: number;
  /** The part of the start's excess over the minimum cost that may remain; 0.001 by default. */
  readonly tolerance?: number;
}

/** The outcome of one check. */
export interface Check {
  /** The problem form and what was checked, such as `smooth: domain`. */
  readonly name: string;
  /** Whether the optimizer passed. */
  readonly passed: boolean;
  /** What went wrong. Absent if it passed. */
  readonly fault?: string;
}

/** The outcome of the suite. */
export interface ConformanceReport {
  /** Whether every check passed. */
  readonly passed: boolean;
  /** Every check, in the order they ran. */
  readonly checks: readonly Check[];
  /** The name and fault of each failed check, a line each. In a test, assert that this is empty. */
  readonly failures: readonly string[];
}

function attempt(name: string, probe: Probe): Check {
  try {
    const fault = probe();
    return fault ? { name, passed: false, fault } : { name, passed: true };
  } catch (thrown) {
    return { name, passed: false, fault: thrown instanceof InputError ? thrown.message : `It threw ${String(thrown)}` };
  }
}

function checkDeclaration(optimizer: Optimizer, options: ConformanceSettings['options']): string | undefined {
  const registry = createRegistry([{ name: 'conformance', apiVersion: API_VERSION, optimizers: [optimizer] }]);
  const specs = Object.entries(optimizer.options ?? {});
  // Naming each default makes the registry hold it to the option's own limits.
  const defaults = Object.fromEntries(specs.map(([key, spec]) => [key, spec.default]));
  for (const given of [defaults, options]) {
    chooseOptimizer(registry, { ...given, name: optimizer.name }, optimizer.accepts);
  }
  const incomplete = specs.find(([key, spec]) => !spec.description || (defaults[key] as unknown) === undefined);
  if (incomplete) return `The option "${incomplete[0]}" needs a default and a description.`;
  return optimizer.description ? undefined : 'It has no description.';
}

/**
 * Runs an optimizer through the conformance suite, in each problem form that it accepts: standard test functions,
 * budgets, aborts, domains, non-finite values, determinism, and whether its claims of convergence are true.
 *
 * Whatever the optimizer throws becomes a failed check. A loop that neither evaluates nor yields cannot be stopped.
 *
 * @param optimizer - The optimizer itself, not its plugin.
 * @param settings - Its options, and how much is asked of it.
 */
export function checkOptimizer(optimizer: Optimizer, settings: ConformanceSettings = {}): ConformanceReport {
  const { options, maxEvaluations = 20_000, tolerance = 1e-3 } = settings;
  if (!(tolerance > 0 && tolerance < 1)) {
    const mend = 'Give a number between 0 and 1.';
    throw new InputError('bad-value', `${tolerance} is no tolerance.`, { path: ['tolerance'], mend });
  }
  const checks = [attempt('declaration', () => checkDeclaration(optimizer, options))];
  for (const form of checks[0].passed ? optimizer.accepts : []) {
    for (const [name, probe] of probesFor({ optimizer, form, options, maxEvaluations, tolerance })) {
      checks.push(attempt(`${form}: ${name}`, probe));
    }
  }
  const failures = checks.flatMap(({ name, fault }) => (fault ? [`${name}: ${fault}`] : []));
  return { passed: !failures.length, checks, failures };
}
