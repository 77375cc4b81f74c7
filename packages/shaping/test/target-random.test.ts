import {
  complex,
  complexAbs,
  complexDivide,
  complexExp,
  complexSubtract,
  frequencyResponse,
  polyFromRoots,
  polyMultiply,
  polyScale,
  polyValueAt,
} from '@loworder/algebra';
import { createRandom, logSpace, solveInPlace } from '@loworder/numerics';
import { expect, it } from 'vitest';
import { closedLoop, onBoundary, shape } from './target-fixtures.js';

function randomRoots(random, count, unstableShare, decades) {
  const found = [];
  while (found.length < count) {
    const size = 10 ** (decades * (random() - 0.5));
    const draw = random();
    const side = draw < unstableShare / 3 ? 0 : draw < unstableShare ? 1 : -1;
    const angle = 0.2 + 1.1 * random();
    const [re, im] = [side * size * Math.cos(angle), size * Math.sin(angle)];
    if (found.length + 1 < count && random() < 0.4) found.push(complex(re, im), complex(re, -im));
    else found.push(complex(side * size));
    if (found.length < count && !found.at(-1).im && random() < 0.15) found.push(found.at(-1));
  }
  return found;
}

/** A plant of order 1 to 8 in a time unit between 1e-5 and 1e5, or a discrete one of order 1 to 3. */
function randomCase(random, trial) {
  const discrete = trial % 5 === 4;
  const order = 1 + (trial % (discrete ? 3 : 8));
  const decades = discrete ? 0.7 : 2;
  const rate = 10 ** (10 * random() - 5);
  const dt = discrete ? 0.4 / rate : undefined;
  const poles = randomRoots(random, order, 0.3, decades);
  const zeros = randomRoots(random, Math.max(0, order - Math.floor(4 * random())), 0.2, decades).map((zero) =>
    zero.re ? zero : complex(-0.5, zero.im),
  );
  const place = (list) =>
    polyFromRoots(list.map(({ re, im }) => (dt ? complexExp(complex(0.4 * re, 0.4 * im)) : complex(re, im))));
  const inTime = ({ num, den }) => {
    const stretch = (p) => p.map((entry, i) => entry * rate ** (i + den.length - p.length));
    return dt ? { num, den, dt } : { num: stretch(num), den: stretch(den) };
  };
  const unstable = (list) => list.filter(({ re }) => re >= 0);
  const integrator = !unstable(poles).length || random() < 0.2;
  const strictlyProper = zeros.length === order || random() < 0.3;
  const vanishing = place([...unstable(poles), ...(integrator ? [complex(0)] : [])]);
  const unit = place(unstable(zeros));
  const lag = order - zeros.length + Number(strictlyProper);
  const degree = vanishing.length + unit.length + lag - 3;
  return {
    plant: inTime({
      num: polyScale(place(zeros), (random() < 0.5 ? -1 : 1) * 10 ** (4 * random() - 2)),
      den: place(poles),
    }),
    design: { integrator, strictlyProper },
    bound: order - 1 + Number(integrator) + Number(strictlyProper),
    band: dt ? { from: 0.05 * rate, to: 3 / dt } : { from: 0.01 * rate, to: 100 * rate },
    rate,
    /** An allowed sensitivity by pole placement: vanishing·x + unit·y = a. */
    allowed() {
      const a = place(randomRoots(random, degree, 0, decades));
      const size = degree + 1;
      const free = size + 1 - vanishing.length;
      const matrix = new Float64Array(size * size);
      for (let j = 0; j < size; j++) {
        const [factor, shift] = j < free ? [vanishing, j] : [unit, lag + j - free];
        factor.forEach((entry, i) => (matrix[(shift + i) * size + j] = entry));
      }
      const solution = Float64Array.from(a);
      solveInPlace(matrix, solution, size);
      return inTime({ num: polyMultiply(vanishing, Array.from(solution.slice(0, free))), den: a });
    },
  };
}

it('recovers an allowed sensitivity exactly, within the degree bound', () => {
  const random = createRandom(11);
  let tried = 0;
  for (let trial = 0; trial < 200; trial++) {
    const { plant, design, bound, band, allowed } = randomCase(random, trial);
    const sensitivity = allowed();
    const frequencies = Array.from(logSpace(band.from, band.to, 41));
    const wanted = frequencyResponse(sensitivity, frequencies);
    if (Math.max(...wanted.map(complexAbs)) > 100) continue;
    tried++;
    const result = shape({ plant, design, target: { sensitivity, ...band } });
    const loop = closedLoop(plant, result.controller);
    const misses = frequencies.map((frequency, k) =>
      complexAbs(complexSubtract(complexDivide(loop.at(onBoundary(frequency, plant.dt)), wanted[k]), complex(1))),
    );
    expect({ trial, status: result.status, stable: loop.stable }).toEqual({ trial, status: 'solved', stable: true });
    expect(Math.max(...misses), `trial ${trial}`).toBeLessThan(1e-6);
    expect(result.order).toBeLessThanOrEqual(bound);
  }
  expect(tried).toBeGreaterThan(120);
});

it('gives equation 9, the conditions, the degree bound and internal stability for any target', () => {
  const random = createRandom(12);
  let tried = 0;
  for (let trial = 0; trial < 120; trial++) {
    const { plant, design, bound, band, rate } = randomCase(random, trial);
    const at = onBoundary(0.03 * rate, plant.dt);
    const conditions = trial % 3 ? [] : [{ at, value: 0.2 }];
    const target = { sensitivity: `s(s + ${rate})/(s^2 + ${rate}s + ${rate ** 2})`, ...band, points: 30 };
    const result = shape({ plant, design, conditions, target });
    // Such a plant is past controlling, and what happens then has its own test.
    if (result.leastGamma > 100) continue;
    tried++;
    const loop = closedLoop(plant, result.controller);
    expect({ trial, status: result.status, stable: loop.stable }).toEqual({ trial, status: 'solved', stable: true });
    expect(result.order).toBeLessThanOrEqual(bound + 2 * conditions.length);
    if (conditions.length) expect(complexAbs(complexSubtract(loop.at(at), complex(0.2)))).toBeLessThan(1e-6);
    if (design.integrator) expect(complexAbs(loop.at(onBoundary(0, plant.dt)))).toBeLessThan(1e-9);
    if (design.strictlyProper) expect(result.controller.num.length).toBeLessThan(result.controller.den.length);

    // Equation 9: γ² − |S|² is a constant times |ρ/a|², where ρ has the reported zeros.
    const c = result.bilinearCentre;
    const rho = polyFromRoots(
      result.spectralZeros.map(({ re, im }) =>
        c ? complexDivide(complex(c * (re - 1), c * im), complex(re + 1, im)) : complex(re, im),
      ),
    );
    if (rho.length > result.sensitivity.den.length) continue;
    const sides = Array.from(logSpace(band.from, band.to, 15), (frequency) => {
      const point = onBoundary(frequency, plant.dt);
      const shapeOfGap =
        complexAbs(complexDivide(polyValueAt(rho, point), polyValueAt(result.sensitivity.den, point))) ** 2;
      return { gap: 1 - (complexAbs(loop.at(point)) / result.gamma) ** 2, shapeOfGap };
    });
    const widest = sides.reduce((best, next) => (next.gap > best.gap ? next : best));
    for (const { gap, shapeOfGap } of sides) {
      expect(gap, `trial ${trial}`).toBeCloseTo((widest.gap * shapeOfGap) / widest.shapeOfGap, 5);
    }
  }
  expect(tried).toBeGreaterThan(90);
});
