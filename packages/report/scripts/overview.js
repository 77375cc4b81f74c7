// Draws docs/images/overview.svg: a fit, and the loop that is designed for its model.
import { mkdirSync, writeFileSync } from 'node:fs';
import { fit, shape, standardRegistry } from '@loworder/toolbox';
import { createReport, drawPlot } from '../dist/index.js';

const [WIDTH, HEIGHT, MARGIN] = [440, 320, 14];

function panel(solve, problem, titleOf) {
  const result = solve(problem);
  if (result.status !== 'solved') throw new Error(result.shortfalls.join(' '));
  const [plot] = createReport(problem, result, standardRegistry()).plots;
  return { result, svg: drawPlot({ ...plot, title: titleOf(result) }, { width: WIDTH, height: HEIGHT }).svg };
}

const model = panel(
  fit,
  {
    system: '(1 - 2s)/((3s + 1)(0.5s + 1)^3 (0.1s + 1)^2 (s^2 + 0.3s + 1))',
    time: { end: 30, samples: 301 },
    model: { poles: 3, delay: true },
  },
  ({ poles }) => `fit: 8 poles down to ${poles.length} and a dead time`,
);
const loop = panel(
  shape,
  {
    plant: model.result.model,
    design: { integrator: true, maxOrder: 2 },
    specs: [
      { gain: 'S', to: 0.025, maxDb: -12 },
      { gain: 'S', maxDb: 4.5 },
      { gain: 'T', from: 2, maxDb: -28 },
      { overshootPercent: 5 },
      { settlingTime: 40 },
      { gain: 'CS', maxDb: 12 },
    ],
  },
  ({ order }) => `shape: order ${order} meets every spec`,
);

// The plots stand on a white card of their own, so that a dark page changes nothing.
const [width, height] = [2 * WIDTH + 3 * MARGIN, HEIGHT + 2 * MARGIN];
const panels = [model, loop].map(
  ({ svg }, k) => `<g transform="translate(${MARGIN + k * (WIDTH + MARGIN)} ${MARGIN})">${svg}</g>`,
);
const folder = new URL('../../../docs/images/', import.meta.url);
mkdirSync(folder, { recursive: true });
writeFileSync(
  new URL('overview.svg', folder),
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}">
<title>A step response and its low-order model, beside a loop's sensitivity within its limits</title>
<rect x="0.5" y="0.5" width="${width - 1}" height="${height - 1}" rx="12" fill="#fff" stroke="#d0d7de"/>
${panels.join('\n')}
</svg>
`,
);
