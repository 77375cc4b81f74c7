import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readProblem } from '../src/index.js';
import { encode } from './reading.js';

const parse = (content) => readProblem({ name: 'p.yaml', bytes: encode(content) });

const YAML = 'title: Café\nsystem: 1/(s+1)\nmodel:\n  poles: 2\n  steadyState: -0.5\n';
const PROBLEM = { title: 'Café', system: '1/(s+1)', model: { poles: 2, steadyState: -0.5 } };

describe('a problem file as people save it', () => {
  it.each([
    ['plain', YAML],
    ['a byte-order mark', `\ufeff${YAML}`],
    ['UTF-16', Buffer.from(`\ufeff${YAML}`, 'utf16le')],
    ['big-endian UTF-16 with no mark', Buffer.from(YAML, 'utf16le').swap16()],
    ['Windows-1252 with an en dash', Buffer.from(YAML.replace('-0.5', '\x960.5'), 'latin1')],
    ['old Mac line ends', YAML.replaceAll('\n', '\r')],
    ['tabs', YAML.replaceAll('  ', '\t')],
    ['one tab among spaces', YAML.replace('  poles', '\tpoles')],
    ['no-break spaces', YAML.replaceAll(' ', '\u00a0')],
    ['a Unicode minus', YAML.replace('-', '−')],
    ['smart quotes', YAML.replace('1/(s+1)', '“1/(s+1)”')],
    ['a code fence', `\`\`\`yaml\n${YAML}\`\`\`\n`],
    ['JSON', JSON.stringify(PROBLEM)],
    ['JSON with a comment and a last comma', `// mine\n${JSON.stringify(PROBLEM).replace(/}$/, ',}')}`],
    ['JSON in smart quotes', JSON.stringify(PROBLEM, null, 1).replace(/"(.*?)"/g, '“$1”')],
  ])('%s', async (_, content) => {
    expect((await parse(content)).problem).toEqual(PROBLEM);
  });

  it('keeps the UTF-8 in a file with one stray byte, and says where that is', async () => {
    const { problem, notes } = await parse(Buffer.concat([Buffer.from('a: Lîrä\nb: Fu'), Buffer.of(0xeb)]));
    expect(problem).toEqual({ a: 'Lîrä', b: 'Fuë' });
    expect(notes[0]).toMatch(/line 2: .*Windows-1252/);
  });

  it("reads MATLAB's vectors and matrices, and leaves other lists alone", async () => {
    const { problem } = await parse('a: [1 -2 3e2]\nb: [0 1; -2 -3]\nc: [-1 + 2i]\nd: [0; 1]');
    expect(problem).toEqual({
      a: [1, -2, 300],
      b: [
        [0, 1],
        [-2, -3],
      ],
      c: ['-1 + 2i'],
      d: [[0], [1]],
    });
  });

  it('follows aliases', async () => {
    expect((await parse('a: &p {num: [1]}\nb: *p')).problem.b).toEqual({ num: [1] });
  });

  it('keeps __proto__ as a plain key', async () => {
    const { problem } = await parse('__proto__: {polluted: 1}');
    expect([Object.keys(problem), problem.polluted]).toEqual([['__proto__'], undefined]);
  });

  it('reads any JSON object as JSON.parse does', async () => {
    const property = fc.asyncProperty(fc.jsonValue({ maxDepth: 4 }), async (value) => {
      const text = JSON.stringify({ value }, null, 1);
      expect((await parse(text)).problem).toEqual(JSON.parse(text));
    });
    await fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

describe('the line of a key', () => {
  it.each([
    ['YAML', '# top\nplant: 1/s\nspecs:\n  - gain: S\n  - gain: T\n    maxDb: 1\n'],
    ['JSON', '{\n"plant": "1/s\\"{",\n"specs": [\n{"gain": "S"},\n{"gain": "T",\n"maxDb": 1}]}'],
  ])('in %s', async (_, text) => {
    const { lineOf } = await parse(text);
    const paths = [['plant'], ['specs', 1], ['specs', 1, 'maxDb'], ['specs', 0, 'absent'], ['absent'], []];
    expect(paths.map(lineOf)).toEqual([2, 5, 6, 4, undefined, undefined]);
  });
});

describe('a bad problem file', () => {
  const bomb = Array.from({ length: 12 }, (_, k) => `a${k}: &a${k} [${Array(9).fill(k ? `*a${k - 1}` : 1)}]`);
  it.each(
    [
      ['a: 1\nb: 2\na: 3', /line 3: The key "a" is given twice, here and on line 1/],
      ['{"m": {"a": 1,\n"a": 2}}', /line 2: The key "a" is given twice/],
      ['a: 1\nb: [1, 2\nc: 3', /line 3: Syntax error/],
      ['a: 1\n---\nb: 2', /one problem in a file/],
      ['a: !!js/function x', /Remove the tag/],
      ['a: *b', /no anchor/],
      ['a: &a [*a]', /nesting/],
      [bomb.join('\n'), /aliases expand/],
      [`{"a": ${'['.repeat(5000)}${']'.repeat(5000)}}`, /nesting/],
      [`a: ${'['.repeat(5000)}${']'.repeat(5000)}`, /nesting/],
      ['a: 1\n'.repeat(1e6), /limited to 1 MB/],
      ['# nothing', /empty/],
      ['', /empty/],
      ['poles:2', /space after the colon/],
      [Uint8Array.of(1, 2, 0, 3, 4), /not text/],
    ].map(([content, message]) => ({ content, message })),
  )('$message', async ({ content, message }) => {
    await expect(parse(content)).rejects.toMatchObject({ name: 'InputError', message: expect.stringMatching(message) });
  });
});
