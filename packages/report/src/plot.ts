/** An axis of a plot. */
export interface Axis {
  /** Its name and unit. */
  readonly label: string;
  /** The values at its two ends. */
  readonly domain: readonly [number, number];
  /** `linear` if absent. `degrees` is linear, with ticks at simple angles. */
  readonly scale?: 'linear' | 'log' | 'degrees';
}

/**
 * How the points of a layer are drawn. A `ceiling` or a `floor` is a line that is shaded on its forbidden side, an
 * `area` is filled, a `guide` is a hairline, and an `arrow` sits on its second point and points away from its first.
 */
export type Mark = 'line' | 'guide' | 'area' | 'ceiling' | 'floor' | 'arrow' | 'dot' | 'ring' | 'cross' | 'diamond';

/** The look of a layer. Curves that share a plot differ in both colour and dash. */
export interface Pen {
  /** A CSS colour. */
  readonly colour: string;
  /** The lengths of dashes and gaps, in pixels; solid if absent. */
  readonly dash?: readonly number[];
  /** The width of a line, or the radius of a point, in pixels. */
  readonly size?: number;
}

/** A curve, a region or a set of points. */
export interface Layer extends Pen {
  /** How it is drawn. */
  readonly mark: Mark;
  /** Its entry in the legend. Of several layers with one label, the first is shown there. */
  readonly label?: string;
  /** The points' horizontal coordinates. */
  readonly x: readonly number[];
  /** Their vertical coordinates. NaN breaks a line, and an infinite value lies beyond the edge. */
  readonly y: readonly number[];
}

/** A plot as data, which can pass between threads and be drawn at any size. All its text is plain text. */
export interface Plot {
  /** A name that is unique in its report and suits a file, such as `nyquist`. */
  readonly name: string;
  /** Its heading. */
  readonly title: string;
  /** A remark under the heading. */
  readonly note?: string;
  /** The horizontal axis. */
  readonly x: Axis;
  /** The vertical axis. */
  readonly y: Axis;
  /** `wide` asks for the whole width of a page. `plane` widens one axis, so that circles are round. */
  readonly shape?: 'wide' | 'plane';
  /** What is drawn, from back to front. */
  readonly layers: readonly Layer[];
}
