import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { CLI, LAG_CSV, workspace } from './running.js';

const FIT = 'fit run.csv --time Time --input Q --output T --poles 1 --zeros 0';

describe('--report and --plot', () => {
  it('write the page and the plots of a fit, and leave stdout to the result', async () => {
    const { json, read, path } = workspace({ 'run.csv': LAG_CSV });
    const { process } = await json(`${FIT} --report fit.html --plot new/plots`);
    expect(process.gain).toBeCloseTo(3, 6);
    expect(read('fit.html')).toMatch(/^<!doctype html>.*Time constant<\/th><td>2\b/s);
    const names = ['bode-gain', 'bode-phase', 'error', 'input', 'poles-zeros', 'response'];
    expect(readdirSync(path('new/plots')).sort()).toEqual(names.map((name) => `${name}.svg`));
    expect(read('new/plots/input.svg')).toMatch(/^<svg xmlns=.*>Q<\/text>/);
  });

  it.each([
    ['shape 1/(s(s+1)) --max-sensitivity-db 4 --settling-time 5 --max-input 5', 0, 'meets every spec', 'nyquist.svg'],
    ['analyze --plant 1/(s+1)^3 --controller 12', 1, 'not stable', 'step.svg'],
    ['compare 1/(s+1)^4 --poles 2', 0, 'hooke-jeeves', 'cost-start-1.svg'],
  ])('work for %s', async (command, code, words, plot) => {
    const { run, read, path } = workspace();
    expect((await run(`${command} --report page.html --plot .`)).code).toBe(code);
    expect(read('page.html')).toContain(words);
    expect(existsSync(path(plot))).toBe(true);
  });

  it.each([
    ['--report run.csv', 'This is an input'],
    ['--report missing/page.html', 'no such file or folder'],
    ['--plot run.csv', 'not a folder'],
    ['--plot run.csv/plots', 'not a folder'],
    ['--report same --save ./same', 'would replace the other'],
  ])('refuse %s before the work', async (flags, words) => {
    const { run, read } = workspace({ 'run.csv': LAG_CSV });
    const { code, stdout, stderr } = await run(`${FIT} ${flags}`);
    expect([code, stdout]).toEqual([2, '']);
    expect(stderr).toContain(words);
    expect(read('run.csv')).toBe(LAG_CSV);
  });

  it('write no plot if one would replace an input', async () => {
    const { run, read, path } = workspace({ 'run.csv': LAG_CSV });
    symlinkSync('run.csv', path('error.svg'));
    expect((await run(`${FIT} --plot .`)).code).toBe(2);
    expect(read('run.csv')).toBe(LAG_CSV);
    expect(readdirSync(path('.')).sort()).toEqual(['error.svg', 'run.csv']);
  });

  it('make no folder for a problem that is refused', async () => {
    const { run, path } = workspace();
    expect((await run('fit 1/(s+ --poles 1 --plot plots')).code).toBe(2);
    expect(existsSync(path('plots'))).toBe(false);
  });

  it('cost nothing at start-up, since the drawing code is only imported dynamically', () => {
    const sources = join(dirname(CLI), '..', 'src');
    const files = readdirSync(sources, { recursive: true }).filter((name) => name.endsWith('.ts'));
    const holding = (pattern) => files.filter((name) => pattern.test(readFileSync(join(sources, name), 'utf8')));
    expect(holding(/'@loworder\/report'/)).toEqual([join('commands', 'pictures.ts')]);
    expect(holding(/import\('.*pictures.js'\)/)).toHaveLength(1);
    expect(holding(/^import (?!type).*pictures.js'/m)).toEqual([]);
  });
});
