import { complex, complexAbs, complexDivide, polyAdd, polyMultiply, polyValueAt, roots } from '@loworder/algebra';
import { standardRegistry } from '@loworder/toolbox';
import { shapeSolver } from '../src/index.js';

export const registry = standardRegistry();
export const shape = (problem, context = {}) => shapeSolver.solve(problem, { registry, ...context });

export const beam = {
  plant: { num: [-6.475, 4.0302, 175.77], den: [5, 3.5682, 139.5021, 0.0929, 0] },
  design: { strictlyProper: true },
  gamma: 1.5,
  target: { sensitivity: 's(s + 1.2)/(s^2 + 1.2s + 1)', from: 0.001, to: 1000, points: 100 },
};

export const slideDrive = {
  plant: { num: [2, 10, 100], den: [1, 7.01, 110.47, 452.6, 521] },
  gamma: 2,
  conditions: [{ at: '0.01i', value: 0.1 }],
  target: [
    { sensitivity: 0.1, from: 0.01, to: 1, points: 50 },
    { sensitivity: 1, from: 5, to: 100, points: 50 },
  ],
};

/** The closed loop of a rational plant by plain polynomial arithmetic, with nothing cancelled. */
export function closedLoop(plant, controller) {
  const num = polyMultiply(plant.den, controller.den);
  const den = polyAdd(num, polyMultiply(plant.num, controller.num));
  return {
    stable: roots(den).every((pole) => (plant.dt ? complexAbs(pole) < 1 : pole.re < 0)),
    at: (point) => complexDivide(polyValueAt(num, point), polyValueAt(den, point)),
  };
}

export function onBoundary(frequency, dt) {
  return dt ? complex(Math.cos(frequency * dt), Math.sin(frequency * dt)) : complex(0, frequency);
}
