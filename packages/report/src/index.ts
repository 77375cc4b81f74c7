/**
 * Results as SVG plots and one self-contained HTML page.
 *
 * @packageDocumentation
 */
export { createReport } from './create-report.js';
export { drawPlot } from './drawing/draw-plot.js';
export type { Drawing, Scale, Size } from './drawing/draw-plot.js';
export { renderFormula } from './page/formula.js';
export { renderPage } from './page/render-page.js';
export type { Axis, Layer, Mark, Pen, Plot } from './plot.js';
export type { Figure, Formula, Report, Row, Table } from './report.js';
