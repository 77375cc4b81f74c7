/** No known name is longer, and the distance costs the product of the lengths. */
const LONGEST_NAME = 80;

/** Edits between two words, where swapping two neighbouring letters is one edit. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
      }
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** The mend for an unknown name: the nearest known one, if any is near, and then all of them. */
export function suggest(name: string, known: readonly string[]): string {
  if (!known.length) return 'There are none to choose from.';
  const fold = (word: string): string => word.slice(0, LONGEST_NAME).toLowerCase();
  const distances = known.map((other) => editDistance(fold(name), fold(other)));
  const least = Math.min(...distances);
  const nearest = known[distances.indexOf(least)];
  const isNear = least <= Math.max(fold(name).length, nearest.length) / 2;
  return `${isNear ? `Did you mean "${nearest}"? ` : ''}Choose from: ${known.join(', ')}.`;
}
