import { defined } from '../keyed.js';
import type { Source } from '../source.js';
import { columnLabel, findColumns, fold, headerOf, listColumns, only, stem } from './columns.js';
import type { Column } from './layout.js';
import type { ResponseOptions } from './options.js';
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

const isInDecibels = (column: Column): boolean => /d ?b(?:[vmua]|fs)?(?![a-z])|decibel/i.test(headerOf(column));

/** A unit of cycles in time, and the hertz in each by its prefix. */
const CYCLES = /(?:[kKMmGµμ]|(?<![A-Za-z])[Tgu])?[Hh][Zz]|rpm|RPM/;
const HERTZ: Readonly<Partial<Record<string, number>>> = {
  T: 1e12,
  G: 1e9,
  g: 1e9,
  M: 1e6,
  k: 1e3,
  K: 1e3,
  m: 1e-3,
  u: 1e-6,
  µ: 1e-6,
  μ: 1e-6,
  rpm: 1 / 60,
  RPM: 1 / 60,
};

/** No plant's gain changes by this many dB, over this many rows, while its phase stays within 2π degrees of 0. */
const TELLING_DECIBELS = 10;
const TELLING_ROWS = 5;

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

/** A unit that the options state, or else the header. The two must not disagree. */
function settleUnit<U extends string>(
  source: Source,
  key: string,
  stated: U | undefined,
  shown: U | undefined,
): U | undefined {
  if (stated && shown && stated !== shown) {
    throw source.error('bad-value', `The header gives the unit as ${shown}, not ${stated}.`, {
      path: [key],
      mend: 'Leave it out.',
    });
  }
  return stated ?? shown;
}

function checkRatios(source: Source, column: Column, gains: Float64Array, lines: Float64Array): void {
  const row = gains.findIndex((gain) => gain < 0);
  if (row < 0) return;
  throw source.error('bad-cell', `The gain ${gains[row]} in ${columnLabel(column)} is negative.`, {
    line: lines[row],
    mend: 'If the column is in dB, name it as `gainDb`.',
  });
}

/** Phases with no unit are in degrees, unless that would make them too small for the gains beside them. */
function noteDegrees(source: Source, phases: Float64Array, decibels: Float64Array = new Float64Array(1)): void {
  const sorted = decibels.toSorted();
  const isTelling = sorted.length >= TELLING_ROWS && sorted[sorted.length - 1] - sorted[0] > TELLING_DECIBELS;
  if (isTelling && phases.some(Boolean) && phases.every((phase) => Math.abs(phase) <= 2 * Math.PI)) {
    throw source.error('ambiguous', 'The phases have no unit, and are small enough to be radians.', {
      mend: 'Give `phaseUnit` as rad or deg.',
    });
  }
  source.note('Phases are taken to be in degrees. If not, give the `phaseUnit`.');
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

  const hertz = CYCLES.exec(headerOf(roles.frequency));
  const radians = (column?: Column): boolean => /(?<!g)rad(?:ians?|\/?s(?:ec)?)?(?![a-z])/i.test(headerOf(column));
  const degrees = /deg|grad|°/i.test(headerOf(roles.phase));
  const unit = settleUnit(source, 'unit', options.unit, hertz ? 'Hz' : radians(roles.frequency) ? 'rad/s' : undefined);
  const phaseUnit = settleUnit(
    source,
    'phaseUnit',
    options.phaseUnit,
    degrees ? 'deg' : radians(roles.phase) ? 'rad' : undefined,
  );
  if (!unit) source.note('Frequencies are taken to be in rad/s. If they are in Hz, give the `unit`.');
  else if (!options.unit) source.note(`Frequencies are in ${hertz?.[0] ?? unit}, as the header says.`);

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
  const prefix = hertz ? (HERTZ[hertz[0].replace(/hz$/i, '')] ?? 1) : 1;
  const lists = chosen.map(
    ([role], k) => [role, Array.from(values[k], (x) => (role === 'frequency' ? prefix * x : x))] as const,
  );
  return defined({
    ...Object.fromEntries(lists),
    unit: unit ?? 'rad/s',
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
