import { quote, type Source } from '../source.js';
import { type Document, duplicateKey, MAX_DEPTH, pathKey, tooDeep } from './document.js';

function endOfString(text: string, start: number): number {
  let at = start + 1;
  while (text[at] !== '"') at += text[at] === '\\' ? 2 : 1;
  return at;
}

/** Walks valid JSON for what `JSON.parse` does not tell: the lines of keys, a key given twice, and the depth. */
function locateKeys(source: Source, text: string): Map<string, number> {
  const lines = new Map<string, number>();
  const path: (string | number)[] = [];
  let line = 1;
  let isKeyNext = false;
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    const last = path.length - 1;
    if (char === '\n') {
      line++;
    } else if (char === '{' || char === '[') {
      if (typeof path[last] === 'number') lines.set(pathKey(path), line);
      isKeyNext = char === '{';
      if (path.push(isKeyNext ? '' : 0) > MAX_DEPTH) throw tooDeep(source, line);
    } else if (char === '}' || char === ']') {
      path.pop();
    } else if (char === ',') {
      const position = path[last];
      isKeyNext = typeof position === 'string';
      if (typeof position === 'number') path[last] = position + 1;
    } else if (char === '"') {
      const end = endOfString(text, at);
      if (isKeyNext) {
        path[last] = JSON.parse(text.slice(at, end + 1)) as string;
        const first = lines.get(pathKey(path));
        if (first) throw duplicateKey(source, quote(path[last]), first, line);
        lines.set(pathKey(path), line);
      }
      isKeyNext = false;
      at = end;
    }
  }
  return lines;
}

/** Reads strict JSON. Returns undefined for anything else, which the YAML reader then takes or explains. */
export function parseJson(source: Source, text: string): Document | undefined {
  if (!/^\s*[{[]/.test(text)) return undefined;
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    return undefined;
  }
  return { value, lines: locateKeys(source, text) };
}
