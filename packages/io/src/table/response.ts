import { defined } from '../keyed.js';
import type { Source } from '../source.js';
import { columnLabel, findColumns, fold, listColumns, only, stem } from './columns.js';
import type { Column } from './layout.js';
import type { ResponseOptions } from './options.js';
import { checkRatios, findUnits, isInDecibels, noteDegrees } from './response-units.js';
import { openTable, readBody } from './table.js';

const ROLES = ['frequency', 'gain', 'gainDb', 'phase', 'real', 'imaginary', 'weight'] as const;
type Role = (typeof ROLES)[number];
type Roles = Partial<Record<Role, Column>>;

/** A frequency response in the form that solvers take. */
export type ResponseData = Partial<Record<Role, number[]>> & Pick<ResponseOptions, 'unit' | 'phaseUnit'>;

const GAIN = /^(?:gain|mag|magnitude|amplitude|abs|betrag)(?:\/?db)?$|^db$/;
const NAMES: Readonly<Record<Role, RegExp>> = {
  frequency: /^(?:f|freq|frequency|frequenz|w|ω|omega)\.?(?:\/?[kmg]?hz|rad\/?s)?$|^hz$/,
  gain: GAIN,
  gainDb: GAIN,
  phase: /^(?:phase|angle|phi|φ|arg)(?:\/?(?:deg|rad|°))?$/,
  real: /^re(?:al)?(?:part)?$/,
  imaginary: /^im(?:ag(?:inary)?)?(?:part)?$/,
  weight: /^weights?$/,
};

function guessRoles(columns: readonly Column[], given: Roles): Roles {
  const free = columns.filter((column) => !Object.values(given).includes(column));
  const find = (role: Role, test: (column: Column) => boolean = () => true): Column | undefined =>
    given[role] ?? only(free, (column) => NAMES[role].test(fold(stem(column.name))) && test(column));
  const isPolar = given.gain ?? given.gainDb ?? given.phase;
  const isCartesian = given.real ?? given.imaginary;
  const common = { frequency: find('frequency'), weight: find('weight') };
  const parts = { real: find('real'), imaginary: find('imaginary') };
  if (isCartesian ?? (!isPolar && parts.real && parts.imaginary)) return defined({ ...common, ...given, ...parts });
  const gain = given.gainDb ? given.gain : find('gain', (column) => !isInDecibels(column));
  const gainDb = gain ? given.gainDb : find('gainDb', isInDecibels);
  return defined({ ...common, gain, gainDb, phase: find('phase') });
}

export async function responseFrom(source: Source, options: ResponseOptions): Promise<ResponseData> {
  const table = await openTable(source, options);
  const given = findColumns(source, table.columns, options, ROLES);
  const roles = guessRoles(table.columns, given);
  if (!roles.frequency || !(roles.gain ?? roles.gainDb ?? (roles.real && roles.imaginary))) {
    throw source.error('ambiguous', `It is not clear which column is which. They are: ${listColumns(table.columns)}.`, {
      mend: 'Name the `frequency`, and either `gain` (or `gainDb`) and `phase`, or `real` and `imaginary`.',
    });
  }
  if (roles.gain && isInDecibels(roles.gain)) {
    const mend = 'Name it as `gainDb`.';
    throw source.error('bad-value', `${columnLabel(roles.gain)} is in decibels.`, { path: ['gain'], mend });
  }
  const chosen = Object.entries(roles);
  const guesses = chosen
    .filter(([role]) => !(role in given))
    .map(([role, column]) => `${columnLabel(column)} as the ${role}`);
  if (guesses.length) source.note(`Taking ${guesses.join(', ')}.`);
  if (roles.gain && !given.gain)
    source.note('Gains are taken to be ratios. If they are in dB, name the column as `gainDb`.');

  const { unit, phaseUnit, factor } = findUnits(source, roles, options);
  const { values, lines } = readBody(
    table,
    chosen.map(([, column]) => ({ column })),
  );
  const valuesOf = (role: Role): Float64Array | undefined => values[chosen.findIndex(([name]) => name === role)];
  const gains = valuesOf('gain');
  if (roles.gain && gains) checkRatios(source, roles.gain, gains, lines);
  const phases = valuesOf('phase');
  if (phases && !phaseUnit)
    noteDegrees(source, phases, gains?.map((gain) => 20 * Math.log10(gain)) ?? valuesOf('gainDb'));
  const lists = chosen.map(
    ([role], k) => [role, Array.from(values[k], (x) => (role === 'frequency' ? factor * x : x))] as const,
  );
  return defined({
    ...Object.fromEntries(lists),
    unit,
    phaseUnit: roles.phase && (phaseUnit ?? 'deg'),
  });
}

/** A wanted sensitivity is a table of gain and phase, in rad per unit of time and in degrees. */
export function asTarget({ frequency, unit, phaseUnit, real, imaginary, ...rest }: ResponseData): ResponseData {
  const degrees = (angle: number): number => (angle * 180) / Math.PI;
  const polar = real &&
    imaginary && {
      gain: real.map((re, i) => Math.hypot(re, imaginary[i])),
      phase: real.map((re, i) => degrees(Math.atan2(imaginary[i], re))),
    };
  return defined({
    frequency: unit === 'Hz' ? frequency?.map((f) => 2 * Math.PI * f) : frequency,
    ...rest,
    phase: phaseUnit === 'rad' ? rest.phase?.map(degrees) : rest.phase,
    ...polar,
  });
}
