import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import Slugger from 'github-slugger';
import { expect, it } from 'vitest';
import { DOCS, ROOT, SITE } from '../src/locations.js';
import { MANUAL } from '../src/pages.js';
import { documents } from './documents.js';

const isLocal = (href) => !/^\w+:/.test(href);

function anchorsOf({ tokens }) {
  const slugger = new Slugger();
  const headings = tokens.filter((_, k) => tokens[k - 1]?.type === 'heading_open');
  return headings.map(({ children }) => slugger.slug(children.map(({ content }) => content).join('')));
}

it.each(documents)('every link of $path leads somewhere in the repository', ({ path, tokens }) => {
  const links = tokens
    .flatMap(({ children }) => children ?? [])
    .flatMap((token) => token.attrGet('href') ?? token.attrGet('src') ?? []);
  const broken = links.filter(isLocal).filter((href) => {
    const [file, anchor] = decodeURI(href).split('#');
    const target = file ? join(ROOT, dirname(path), file) : join(ROOT, path);
    if (!anchor) return !existsSync(target);
    const document = documents.find((other) => join(ROOT, other.path) === target);
    return !document || !anchorsOf(document).includes(anchor);
  });
  expect(broken).toEqual([]);
});

it('has every page of the manual in the sidebar and on the home page', () => {
  const pages = readdirSync(DOCS).filter((file) => file.endsWith('.md') && file !== 'README.md');
  const listed = Object.values(MANUAL).flatMap((group) => Object.keys(group).map((name) => `${name}.md`));
  expect(listed.sort()).toEqual(pages.sort());
  const home = readFileSync(join(DOCS, 'README.md'), 'utf8');
  expect(pages.filter((page) => !home.includes(`(${page})`))).toEqual([]);
});

it('has no broken link or anchor in the built site', () => {
  const pages = new Map(
    readdirSync(SITE, { recursive: true })
      .filter((file) => file.endsWith('.html'))
      .map((file) => [join(SITE, file), readFileSync(join(SITE, file), 'utf8')]),
  );
  const broken = [...pages].flatMap(([page, html]) => {
    if (relative(SITE, page).startsWith('demo')) return [];
    const links = new Set([...html.matchAll(/<[^<>]* (?:href|src)="([^"]*)"/g)].map(([, href]) => href));
    const faults = [...links].filter(isLocal).filter((href) => {
      const [path, anchor] = decodeURI(href).split('#');
      const target = path
        ? join(path.startsWith('/') ? SITE : dirname(page), path.replace(/\/$/, '/index.html'))
        : page;
      return anchor ? !pages.get(target)?.includes(` id="${anchor}"`) : !existsSync(target);
    });
    return faults.map((href) => `${relative(SITE, page)}: ${href}`);
  });
  expect(pages.size).toBeGreaterThan(30);
  expect(broken).toEqual([]);
});
