import type { Registry, Result } from '@loworder/core';
import { createReport, drawPlot, renderPage } from '@loworder/report';
import { openFolder } from '../files/folder.js';
import type { Inputs } from '../files/inputs.js';
import { openOutput } from '../files/outputs.js';

/** Where `--report` and `--plot` point. */
export interface PictureOptions {
  readonly report?: string;
  readonly plot?: string;
}

const WIDE_PLOT = { width: 960 };

/** Checks the places now, and returns what writes the page and the plots of a result there. */
export function openPictures(
  { report, plot }: PictureOptions,
  inputs: Inputs,
  registry: Registry,
): (result: Result, problem: unknown) => void {
  const writePage = report === undefined ? undefined : openOutput(report, inputs);
  const writePlots = plot === undefined ? undefined : openFolder(plot, inputs);
  return (result, problem) => {
    const content = createReport(problem, result, registry);
    writePage?.(renderPage(content));
    writePlots?.(
      new Map(
        content.plots.map((one) => [
          `${one.name}.svg`,
          `${drawPlot(one, one.shape === 'wide' ? WIDE_PLOT : {}).svg}\n`,
        ]),
      ),
    );
  };
}
