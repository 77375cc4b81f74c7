import type { Cell } from './grid.js';

/** A date, a clock time, or both. */
export interface Stamp {
  /** Days since 1970 if the day is written before the month, and if after; NaN where that reading is no date. */
  readonly days?: readonly [number, number];
  readonly clock?: Clock;
}

export interface Clock {
  /** Whole seconds since midnight, in UTC if a zone is given. */
  readonly seconds: number;
  readonly fraction: number;
  /** As in `12:30`. It is read as hours and minutes, but may be minutes and seconds. */
  readonly isAmbiguous: boolean;
  /** Whether it could be a time of day, which starts again at midnight. */
  readonly wraps: boolean;
}

/** No date and time is written longer. */
const LONGEST_STAMP = 64;

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const CLOCK =
  /^(\d{1,6}):(\d\d)(?::(\d\d))?(?:[.,](\d+)|:(\d{3}))?\s*([ap]m)?\s*(?:z|utc|gmt)?(?:([+-])(\d\d):?(\d\d)?)?$/i;
/** As pandas and Python write a duration. */
const ELAPSED_DAYS = /^(\d+) days?$/;
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)$/;
const DAY_AND_NAME = /^(\d\d?)\.?[- /]([a-z]{3})[a-z]*\.?[- /](\d{4}|\d\d)$/i;
const NAME_AND_DAY = /^([a-z]{3})[a-z]*\.? (\d\d?),? (\d{4})$/i;

function dayNumber(year: string, month: number, day: string): number {
  const date = new Date(Date.UTC(Number(year) + (year.length === 2 ? 2000 : 0), month - 1, Number(day)));
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === Number(day) ? date.getTime() / 864e5 : NaN;
}

function parseDate(text: string): Stamp['days'] {
  const month = (name: string): number => MONTHS.indexOf(name.toLowerCase()) + 1;
  const either = (a: number, b = a): Stamp['days'] => (Number.isNaN(a) && Number.isNaN(b) ? undefined : [a, b]);
  let parts = YEAR_FIRST.exec(text);
  if (parts) return either(dayNumber(parts[1], Number(parts[3]), parts[4]));
  if ((parts = ELAPSED_DAYS.exec(text))) return either(Number(parts[1]));
  if ((parts = DAY_AND_NAME.exec(text))) return either(dayNumber(parts[3], month(parts[2]), parts[1]));
  if ((parts = NAME_AND_DAY.exec(text))) return either(dayNumber(parts[3], month(parts[1]), parts[2]));
  if (!(parts = YEAR_LAST.exec(text))) return undefined;
  const [, first, divider, second, year] = parts;
  const dayFirst = dayNumber(year, Number(second), first);
  // Nobody writes the month first with dots.
  return either(dayFirst, divider === '.' ? dayFirst : dayNumber(year, Number(first), second));
}

function parseClock(text: string, hasDate: boolean): Clock | undefined {
  const parts: (string | undefined)[] | null = CLOCK.exec(text);
  if (!parts) return undefined;
  const [, first, second, third, decimals, milliseconds, half, sign, zoneHours = 0, zoneMinutes = 0] = parts;
  const digits = decimals ?? milliseconds;
  const fraction = digits ? Number(`.${digits}`) : 0;
  if (Number(second) > 59 || Number(third) > 60 || (half && Number(first) > 12)) return undefined;
  if (!third && digits) {
    if (hasDate || half) return undefined;
    return { seconds: 60 * Number(first) + Number(second), fraction, isAmbiguous: false, wraps: false };
  }
  const hours = half ? (Number(first) % 12) + (half.toLowerCase() === 'pm' ? 12 : 0) : Number(first);
  const zone = (sign === '-' ? -1 : 1) * (60 * Number(zoneHours) + Number(zoneMinutes));
  const seconds = 3600 * hours + 60 * (Number(second) - zone) + Number(third ?? 0);
  return { seconds, fraction, isAmbiguous: !third && !hasDate && !half, wraps: hours < 24 };
}

/** Makes a parser of dates and clock times. It remembers the last date, which most rows repeat. */
export function stampParser(): (cell: Cell | undefined) => Stamp | undefined {
  let lastDate = '';
  let days: Stamp['days'];
  return (cell) => {
    if (typeof cell !== 'string' || cell.length > LONGEST_STAMP) return undefined;
    const text = cell.trim();
    let start = text.indexOf(':');
    if (start < 0) start = text.length;
    else while (start && text[start - 1] >= '0' && text[start - 1] <= '9') start--;
    const date = text.slice(0, start);
    if (date !== lastDate) days = parseDate((lastDate = date).replace(/[\s,T_]+$/, ''));
    if (date && !days) return undefined;
    if (start === text.length) return days && { days };
    const clock = parseClock(text.slice(start), !!date);
    return clock && { days, clock };
  };
}
