import type { FitResult } from '@loworder/modelling';
import { count, figure, indent, paragraphs, type Rows, table } from '../terminal/layout.js';
import { fraction, rootList } from './system.js';

type Accuracy = NonNullable<FitResult['validation']>;

function withError(value: number, error: number | undefined): string {
  return figure(value) + (error ? ` ± ${figure(error, 2)}` : '');
}

function processRows({ model, process: terms, zeros, standardErrors, operatingPoint }: FitResult): Rows {
  const errors = standardErrors?.process;
  const lags = terms.timeConstants.map((lag, k) => withError(lag, errors?.timeConstants[k]));
  return [
    [model.den.at(-1) === 0 ? 'Integrator gain' : 'Gain', withError(terms.gain, errors?.gain)],
    lags.length > 0 && [lags.length > 1 ? 'Time constants' : 'Time constant', lags.join(', ')],
    ...terms.modes.map(({ frequency, damping }, k) => {
      const error = errors?.modes.at(k);
      return [
        'Mode',
        `frequency ${withError(frequency, error?.frequency)}, damping ${withError(damping, error?.damping)}`,
      ];
    }),
    zeros.length > 0 && [zeros.length > 1 ? 'Zeros' : 'Zero', rootList(zeros)],
    terms.deadTime > 0 && ['Dead time', withError(terms.deadTime, standardErrors?.delay)],
    operatingPoint && [
      'Operating point',
      `input ${figure(operatingPoint.input)}, output ${figure(operatingPoint.output)}`,
    ],
  ];
}

/** Rounded down, so that only an exact fit reads as 100. */
const percent = (value: number): string => `${(Math.floor(100 * value + 1e-6) / 100).toFixed(2)} %`;

function accuracy({ fitPercent, samples, rms, maxError }: Accuracy): string {
  return `${percent(fitPercent)} on ${count(samples, 'sample')}; rms error ${figure(rms)}, largest ${figure(maxError)}`;
}

function qualityRows(result: FitResult): Rows {
  const { validation, certificate, time } = result;
  const active = certificate?.active.map((sample) => figure(sample.time ?? sample.frequency ?? 0));
  return [
    ['Fit', accuracy(result)],
    validation && ['Validation', accuracy(validation)],
    time && ['Sampled', `from 0 to ${figure(time.end)}`],
    ['Cost', `${figure(result.cost, 5)} (${result.criterion})`],
    certificate && [
      'Largest error at',
      `${active?.join(', ') ?? ''}; optimality residual ${figure(certificate.residual, 2)}`,
    ],
    ['Search', `${count(result.evaluations, 'evaluation')}, ${result.optimizer}`],
  ];
}

function orderTable(orders: NonNullable<FitResult['orders']>): string {
  const hasScore = orders.some(({ score }) => score !== undefined);
  const rows = orders.map(({ poles, zeros, rms, fitPercent, score, chosen }) => [
    ...[String(poles), String(zeros), figure(rms), percent(fitPercent)],
    ...(hasScore ? [score?.toFixed(1) ?? ''] : []),
    chosen ? 'chosen' : '',
  ]);
  return indent(
    table([['Poles', 'Zeros', 'Rms error', 'Fit', ...(hasScore ? ['BIC above least'] : [])], ...rows], [0, 1, 2, 3, 4]),
  );
}

export function summarizeFit(result: FitResult): string {
  const { title, model, orders } = result;
  return paragraphs(
    `${title ? `${title}\n` : ''}Model with ${count(model.den.length - 1, 'pole')} and ${count(result.zeros.length, 'zero')}`,
    fraction(model),
    indent(table([...processRows(result), [], ...qualityRows(result)])),
    orders && orderTable(orders),
  );
}
