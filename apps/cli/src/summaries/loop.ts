import type { AnalyzeResult, ShapeResult } from '@loworder/shaping';
import { count, figure, indent, paragraphs, type Rows, table } from '../terminal/layout.js';
import { fraction, rootList } from './system.js';

const UNITS = { dB: ' dB', '%': ' %', degrees: '°', time: '', input: '' } as const;

const at = (frequency: number | null): string => (frequency === null ? 'at high frequency' : `at ${figure(frequency)}`);
const decibels = (value: number): string => `${value.toFixed(2).replace(/^-(?=0\.00)/, '')} dB`;

function peakRows({ peaks }: AnalyzeResult): Rows {
  return Object.entries(peaks).map(([name, peak]) => [
    `Peak ${name}`,
    peak ? `${figure(peak.gain)} (${decibels(peak.db)}) ${at(peak.frequency)}` : 'unbounded',
  ]);
}

function marginRows({ margins }: AnalyzeResult): Rows {
  if (!margins) return [];
  const { gainMarginDb, lowerGainMarginDb, phaseMarginDegrees, delayMargin } = margins;
  const upwards = gainMarginDb === null ? 'unlimited' : `${decibels(gainMarginDb)} ${at(margins.phaseCrossover)}`;
  return [
    ['Gain margin', upwards + (lowerGainMarginDb === null ? '' : `; downwards ${decibels(lowerGainMarginDb)}`)],
    [
      'Phase margin',
      phaseMarginDegrees === null ? 'unlimited' : `${figure(phaseMarginDegrees)}° ${at(margins.gainCrossover)}`,
    ],
    delayMargin !== null && ['Delay margin', figure(delayMargin)],
  ];
}

function stepRows({ step }: AnalyzeResult): Rows {
  if (!step) return [];
  const { finalValue, overshootPercent, undershootPercent, riseTime, settlingTime, peakInput } = step;
  return [
    ['Final value', figure(finalValue)],
    overshootPercent !== null && ['Overshoot', `${figure(overshootPercent, 3)} %`],
    !!undershootPercent && ['Undershoot', `${figure(undershootPercent, 3)} %`],
    riseTime !== null && ['Rise time', figure(riseTime)],
    settlingTime !== null && ['Settling time', `${figure(settlingTime)} (to 2 %)`],
    peakInput !== null && ['Peak input', figure(peakInput)],
  ];
}

function specTable({ specs }: AnalyzeResult): string | false {
  const rows = specs.map(({ description, value, unit, met }) => [
    description,
    value === null ? '-' : figure(value) + UNITS[unit],
    met ? 'met' : 'MISSED',
  ]);
  return rows.length > 0 && indent(table([['Spec', 'Reached'], ...rows]));
}

/** `design` holds the rows that only a designed loop has. */
export function summarizeLoop(result: AnalyzeResult, design: Rows = []): string {
  const { title, order, controller, stable, closedLoopPoles } = result;
  const unstable = closedLoopPoles?.filter(({ re, im }) => (controller.dt ? Math.hypot(re, im) >= 1 : re >= 0)) ?? [];
  const stability = stable
    ? 'internally stable'
    : `NOT STABLE${unstable.length ? `, with poles at ${rootList(unstable)}` : ''}`;
  const rows = [['Loop', stability], ...(stable ? peakRows(result) : []), ...marginRows(result), ...stepRows(result)];
  return paragraphs(
    `${title ? `${title}\n` : ''}Controller of order ${order}${controller.dt ? `, sampled every ${figure(controller.dt)}` : ''}`,
    fraction(controller),
    indent(table([...rows, ...design])),
    specTable(result),
  );
}

export function summarizeDesign(result: ShapeResult): string {
  const { cost, gamma, leastGamma, spectralZeros, evaluations, optimizer, orders } = result;
  const pickBound = leastGamma === undefined ? '' : `; any above ${figure(leastGamma)} is possible`;
  const design: Rows = [
    [],
    cost !== null && ['Target cost', figure(cost, 5)],
    gamma !== undefined && ['Bound on S', figure(gamma) + pickBound],
    !!spectralZeros?.length && ['Spectral zeros', rootList(spectralZeros)],
    optimizer !== null && ['Search', `${count(evaluations, 'evaluation')}, ${optimizer}`],
  ];
  const tried = orders.map(({ order, marginDb, met }) => [
    String(order),
    marginDb === null ? '-' : decibels(marginDb),
    met ? 'met' : '',
  ]);
  return paragraphs(
    summarizeLoop(result, design),
    tried.length > 1 && indent(table([['Order', 'Worst margin'], ...tried], [0, 1])),
  );
}
