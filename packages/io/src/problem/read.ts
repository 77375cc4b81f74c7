import type { Path } from '@loworder/core';
import { detectFormat } from '../format.js';
import { isKeyed } from '../keyed.js';
import { openSource, type Source, type SourceFile } from '../source.js';
import { decodeText } from '../text/decode.js';
import { type Document, pathKey } from './document.js';
import { parseJson } from './json.js';

/** A problem as its file states it, not yet validated. */
export interface ProblemFile {
  /** Its keys and values. References to other files are still in it. */
  readonly problem: Readonly<Record<string, unknown>>;
  /** What was guessed, a sentence each. */
  readonly notes: readonly string[];
  /** The line of the key at an error's `path`, or else of the nearest key above it. */
  readonly lineOf: (path: Path) => number | undefined;
}

export async function readDocument(source: Source): Promise<Document> {
  if (detectFormat(source.bytes) !== 'text') {
    throw source.error('bad-file', 'This is not a YAML or JSON file.', { mend: 'Check the file name.' });
  }
  const text = decodeText(source);
  return parseJson(source, text) ?? (await import('./yaml.js')).parseYaml(source, text);
}

/** Reads a problem or a saved result, in YAML or JSON. The YAML parser is loaded only if it is needed. */
export async function readProblem(file: SourceFile): Promise<ProblemFile> {
  const notes: string[] = [];
  const source = openSource(file, notes);
  const { value, lines } = await readDocument(source);
  if (!isKeyed(value)) {
    throw source.error(
      'bad-file',
      value === null ? 'The file is empty.' : 'The file is not a set of keys and values.',
      {
        mend: 'Write one "key: value" to a line, with a space after the colon.',
      },
    );
  }
  const lineOf = (path: Path): number | undefined =>
    path.length ? (lines.get(pathKey(path)) ?? lineOf(path.slice(0, -1))) : undefined;
  return { problem: value, notes, lineOf };
}
