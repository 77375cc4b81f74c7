/** How a cell's format shows its number of days. */
export type TimeStyle = 'date' | 'duration';

/** The style of a number format, by its built-in number or by its code. */
export function timeStyle(id: number, code: string | undefined): TimeStyle | undefined {
  if (code === undefined) {
    if (id === 46) return 'duration';
    const isBuiltIn =
      (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58);
    return isBuiltIn ? 'date' : undefined;
  }
  const bare = code.slice(0, 255).replace(/"[^"]*"|[\\_*].|General/gi, '');
  if (/\[(?:h+|m+|s+)\]/i.test(bare)) return 'duration';
  return /[ymdhs]/i.test(bare.replace(/\[[^\]]*\]/g, '')) ? 'date' : undefined;
}

/** A time of day that has run past midnight counts on from 1. No record is dated within this many days of the epoch. */
const FIRST_DATE = 366;
const LAST_DATE = 2_900_000;

/** Writes a number of days as the text reader would meet it. Spreadsheets keep times to the millisecond. */
export function timeText(days: number, style: TimeStyle, isFrom1904: boolean): string | number {
  if (!(days >= 0 && days < LAST_DATE)) return days;
  const milliseconds = Math.round(days * 864e5);
  if (style === 'date' && days >= FIRST_DATE) {
    const epoch = isFrom1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
    return new Date(epoch + milliseconds).toISOString().replace('T00:00:00.000Z', '').replace('Z', '');
  }
  return `${Math.floor(milliseconds / 36e5)}${new Date(milliseconds).toISOString().slice(13, 23)}`;
}
