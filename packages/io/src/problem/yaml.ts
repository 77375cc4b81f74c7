import type { Path } from '@loworder/core';
import { isAlias, isMap, isScalar, isSeq, LineCounter, type ParsedNode, parseDocument, type YAMLError } from 'yaml';
import { quote, type Source } from '../source.js';
import { type Document, duplicateKey, MAX_DEPTH, pathKey, tooDeep } from './document.js';

/** The YAML parser takes about two seconds and 300 MB for each megabyte of numbers. */
const MAX_YAML_LENGTH = 2 ** 20;

/** The values that aliases may add. Repeating a system or a band takes far fewer; aliases of aliases take far more. */
const MAX_COPIES = 200_000;

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

const MENDS: Readonly<Partial<Record<YAMLError['code'], string>>> = {
  BLOCK_AS_IMPLICIT_KEY: 'Line up the keys of one level, and put quotes around text that holds a colon.',
  MULTILINE_IMPLICIT_KEY: 'Write each entry as "key: value", with a space after the colon.',
  MULTIPLE_DOCS: 'Keep one problem in a file.',
  TAG_RESOLVE_FAILED: 'Remove the tag, or put quotes around text that starts with "!".',
};

/** Undoes what editors, web pages and chat programs do to text. Every line keeps its number. */
function tidy(source: Source, text: string): string {
  const spaced = text.replace(/[\u00a0\u2007\u202f\u3000]/g, ' ').replace(/[\u200b\ufeff]|^[ \t]*(```|\/\/).*/gm, '');
  if (!/^ *\t/m.test(spaced)) return spaced;
  const width = /^ +(?=[^\s#])/m.exec(spaced)?.[0].length;
  if (width) source.note(`Tabs and spaces are mixed in the indentation. A tab is read as ${width} spaces.`);
  return spaced.replace(/^[ \t]+/gm, (indent) => indent.replaceAll('\t', ' '.repeat(width ?? 2)));
}

function typedNumber(text: string): number | undefined {
  const plain = text.replace(/[−–]/g, '-');
  return NUMBER.test(plain) ? Number(plain) : undefined;
}

/** Unquoted text may be a number with a typographic minus, or text in typographic quotes. */
function plainValue(text: string): string | number {
  return /^[“„‘]([^“”]*)[”“’]$/.exec(text)?.[1] ?? typedNumber(text) ?? text;
}

/** YAML reads MATLAB's `[1 2 3]` and `[0 1; -2 -3]` as a list of one piece of text. */
function matlabLiteral(items: readonly unknown[]): unknown[] | undefined {
  const [text] = items;
  if (items.length !== 1 || typeof text !== 'string' || !/[\s;]/.test(text)) return undefined;
  const rows = text.split(';').map((row) => row.trim().split(/\s+/).map(typedNumber));
  if (rows.some((row) => row.includes(undefined))) return undefined;
  return rows.length > 1 ? rows : rows[0];
}

function toDocument(source: Source, root: ParsedNode | null, counter: LineCounter): Document {
  const lines = new Map<string, number>();
  const anchors = new Map<string, ParsedNode>();
  const targets = new Map<ParsedNode, ParsedNode>();
  const lineOf = (node: ParsedNode): number => counter.linePos(node.range[0]).line;
  let copies = 0;

  function follow(alias: ParsedNode, name: string): ParsedNode {
    const target = targets.get(alias) ?? anchors.get(name);
    if (!target) {
      throw source.error('syntax', `There is no anchor for the alias ${quote(`*${name}`)}.`, {
        line: lineOf(alias),
        mend: 'Put quotes around text that starts with "*".',
      });
    }
    targets.set(alias, target);
    return target;
  }

  function convert(node: ParsedNode | null, path: Path, isCopy: boolean): unknown {
    if (!node) return null;
    if (path.length > MAX_DEPTH) throw tooDeep(source, lineOf(node));
    if (isCopy && ++copies > MAX_COPIES) {
      throw source.error('limit', `The aliases expand to more than ${MAX_COPIES} values.`, { mend: 'Use fewer.' });
    }
    if (isAlias(node)) return convert(follow(node, node.source), path, true);
    if (node.anchor && !isCopy) anchors.set(node.anchor, node);
    if (isScalar(node)) {
      return node.type === 'PLAIN' && typeof node.value === 'string' ? plainValue(node.value) : node.value;
    }
    if (isSeq(node)) {
      const items = node.items.map((item, i) => {
        if (!isCopy && isMap(item)) lines.set(pathKey([...path, i]), lineOf(item));
        return convert(item, [...path, i], isCopy);
      });
      return (node.flow && matlabLiteral(items)) || items;
    }
    const seen = new Map<string, number>();
    const entries = node.items.map(({ key, value }) => {
      const name = String(convert(key, [...path, ''], isCopy));
      const first = seen.get(name);
      if (first) throw duplicateKey(source, quote(name), first, lineOf(key));
      seen.set(name, lineOf(key));
      if (!isCopy) lines.set(pathKey([...path, name]), lineOf(key));
      return [name, convert(value, [...path, name], isCopy)];
    });
    return Object.fromEntries(entries);
  }

  return { value: convert(root, [], false), lines };
}

/** Reads YAML, which takes in JSON with comments or trailing commas. */
export function parseYaml(source: Source, text: string): Document {
  if (text.length > MAX_YAML_LENGTH) {
    throw source.error('limit', `This is not valid JSON, and YAML is limited to ${MAX_YAML_LENGTH / 2 ** 20} MB.`, {
      mend: 'Write it as JSON, or move its numbers to a CSV or .mat file.',
    });
  }
  const lineCounter = new LineCounter();
  const options = { lineCounter, prettyErrors: false, uniqueKeys: false, schema: 'core', resolveKnownTags: false };
  let document;
  try {
    document = parseDocument(tidy(source, text), options);
  } catch (error) {
    if (error instanceof RangeError) throw tooDeep(source, undefined);
    throw error;
  }
  const fault = document.errors.at(0) ?? document.warnings.find(({ code }) => code === 'TAG_RESOLVE_FAILED');
  if (fault) {
    const { line, col } = lineCounter.linePos(fault.pos[0]);
    if (fault.code === 'RESOURCE_EXHAUSTION') throw tooDeep(source, line);
    const cause = fault.code === 'MULTIPLE_DOCS' ? 'A second document starts' : fault.message.slice(0, 120);
    const mend = MENDS[fault.code] ?? 'Check the brackets, commas, quotes and indentation up to there.';
    throw source.error('syntax', `Syntax error at column ${col}: ${cause}.`, { line, mend });
  }
  return toDocument(source, document.contents, lineCounter);
}
