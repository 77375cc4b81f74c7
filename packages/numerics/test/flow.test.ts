import { expect, it } from 'vitest';
import { Flow } from '../src/index.js';

it.each([0, 1e-9, 0.07, 1, 123.456])('follows a rotation and a very fast decay for the time %f', (time) => {
  for (const rate of [1, 1e30]) {
    const flow = new Flow(Float64Array.of(0, 3, 0, -3, 0, 0, 0, 0, -rate), 3);
    flow.reset();
    const z = Float64Array.of(0, 1, 1);
    flow.advance(z, time);
    const exact = [Math.sin(3 * time), Math.cos(3 * time), Math.exp(-rate * time)];
    expect([...z]).toEqual(exact.map((value) => expect.closeTo(value, 11)));
  }
});
