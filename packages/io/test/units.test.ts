import { describe, expect, it } from 'vitest';
import { read } from './reading.js';

const table = (header, rows) => [header, ...rows.map((row) => row.join())].join('\n');
const range = (count, step) => Array.from({ length: count }, (_, i) => i * step);
const record = (times, name = 'time') =>
  read(
    'data',
    table(
      `${name},y`,
      times.map((time, i) => [time, i]),
    ),
  );
const stamps = (start, seconds) =>
  seconds.map((s) => new Date(Date.parse(start) + 1000 * s).toISOString().slice(0, 19));

describe('the time axis', () => {
  const seconds = range(100, 2);
  const overNewYear = stamps('2024-12-31T23:58:30Z', seconds);

  it.each([0, 8])('reads clock times with no colons, from digit %i on', async (first) => {
    const { value, notes } = await record(overNewYear.map((stamp) => stamp.replace(/\D/g, '').slice(first)));
    expect(value.time).toEqual(seconds);
    expect(notes.join()).toContain('hhmmss');
  });

  it.each([[range(30, 50)], [range(20, 100)], [range(50, 1)], [[0, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000]]])(
    'leaves alone plain times that only look like those (%#)',
    async (times) => expect((await record(times)).value.time).toEqual(times),
  );

  it('reads stamps that are newest first from the bottom up', async () => {
    const { value } = await record(overNewYear.toReversed());
    expect(value).toMatchObject({ time: seconds, output: range(100, 1).toReversed() });
  });

  it('reads the durations of pandas', async () => {
    expect((await record(['0 days 23:59:59', '1 days 00:00:01.5'])).value.time).toEqual([0, 2.5]);
  });

  it('notes a clock that is coarser than the sampling', async () => {
    const { notes } = await record(overNewYear.map((stamp) => stamp.slice(0, 16)));
    expect(notes.join()).toContain('only 4 different times');
  });

  it.each([
    ['Time (ms)', 0, 'in ms'],
    ['time_min', 0, 'in min'],
    ['timestamp', 1.7e12, 'millisecond'],
  ])('notes the unit of %s', async (name, origin, note) => {
    expect((await record([origin, origin + 5, origin + 10], name)).notes.join()).toContain(note);
  });
});

describe('the units of a frequency response', () => {
  const lag = [0.1, 0.3, 1, 3, 10].map((w) => [w, 1 / Math.hypot(1, w), -Math.atan(w)]);

  it.each([
    ['GHz', 1e9],
    ['MHz', 1e6],
    ['mHz', 1e-3],
    ['µHz', 1e-6],
    ['rpm', 1 / 60],
  ])('converts %s', async (unit, hertz) => {
    const { value } = await read('frequencyResponse', `f (${unit}),gain (dBV),phase\n1,2,3\n2,1,4`);
    expect(value).toMatchObject({ unit: 'Hz', frequency: [hertz, 2 * hertz], gainDb: [2, 1] });
  });

  it('asks for the unit of phases that look like radians', async () => {
    const file = table('w,mag,phase', lag);
    await expect(read('frequencyResponse', file)).rejects.toThrow(/radians/);
    expect((await read('frequencyResponse', file, { phaseUnit: 'rad' })).value.phaseUnit).toBe('rad');
  });

  it('names the line of a negative gain, and the mend', async () => {
    await expect(read('frequencyResponse', 'w,mag,phase\n1,2,-30\n2,-1,-40')).rejects.toThrow(/line 3.*gainDb/);
  });
});
