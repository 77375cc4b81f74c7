/** A Markdown table, its first row the heading. */
export function table(rows: readonly (readonly (string | number)[])[]): string {
  return rows
    .toSpliced(
      1,
      0,
      rows[0].map(() => '---'),
    )
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n');
}

/** A section of the generated part. */
export function section(title: string, ...blocks: readonly string[]): string {
  return [`### ${title}`, ...blocks].join('\n\n');
}

/** Puts `content` between the comments `<!-- generated NAME -->` and `<!-- end NAME -->` of a page. */
export function fillIn(page: string, name: string, content: string): string {
  const [opening, closing] = [`<!-- generated ${name} -->`, `<!-- end ${name} -->`];
  const [from, to] = [page.indexOf(opening), page.indexOf(closing)];
  if (from < 0 || to < from) throw new Error(`The page needs ${opening} and, after it, ${closing}.`);
  return `${page.slice(0, from)}${opening}\n\n${content}\n\n${page.slice(to)}`;
}
