/**
 * A curve of straight segments through points whose x never decreases, with a search for the point nearest to another.
 *
 * The segments are halved recursively, and each run of them knows how far it strays from its chord (a strip tree). The
 * search passes over every run that cannot come nearer than the best so far, and so takes about logarithmic time.
 */
export class Polyline {
  /** The first vertex of the segment that holds the nearest point. */
  segment = 0;
  /** How far along that segment the nearest point lies, from 0 to 1. */
  along = 0;
  /** The distance to it. */
  distance = 0;
  private readonly strays: Float64Array;
  private fraction = 0;
  private px = 0;
  private py = 0;

  constructor(
    private readonly x: Float64Array,
    readonly y: Float64Array,
  ) {
    this.strays = new Float64Array(x.length);
    this.measure(0, x.length - 1);
  }

  /** The last vertex of the segment that holds the nearest point. */
  get end(): number {
    return Math.min(this.segment + 1, this.x.length - 1);
  }

  /** Finds the point nearest to the one at height `y` over vertex `i`. */
  locate(i: number, y: number): void {
    const last = this.x.length - 1;
    this.px = this.x[i];
    this.py = y;
    // The last answer and the segment beneath are good guesses, which let the search pass over most of the curve.
    this.distance = this.toChord(this.segment, this.end);
    this.along = this.fraction;
    if (i < last) this.search(i, i + 1);
    if (last) this.search(0, last);
  }

  /** The rate at which the distance grows as the point rises. Within `noise` of the curve it is that just above it. */
  rate(noise: number): number {
    const { x, y, segment, end, along, distance } = this;
    const run = x[end] - x[segment];
    const rise = y[end] - y[segment];
    if (distance > noise) return (this.py - y[segment] - along * rise) / distance;
    return run || rise ? run / Math.hypot(run, rise) : 1;
  }

  /** Each run has its own middle vertex, which is where its stray is kept. */
  private measure(first: number, last: number): void {
    if (last - first < 2) return;
    let stray = 0;
    for (let i = first + 1; i < last; i++) {
      this.px = this.x[i];
      this.py = this.y[i];
      stray = Math.max(stray, this.toChord(first, last));
    }
    const middle = (first + last) >> 1;
    this.strays[middle] = stray;
    this.measure(first, middle);
    this.measure(middle, last);
  }

  private search(first: number, last: number): void {
    const { x, px } = this;
    if (x[first] - px >= this.distance || px - x[last] >= this.distance) return;
    const distance = this.toChord(first, last);
    if (last - first === 1) {
      if (!(distance < this.distance)) return;
      this.distance = distance;
      this.segment = first;
      this.along = this.fraction;
      return;
    }
    const middle = (first + last) >> 1;
    if (!(distance - this.strays[middle] < this.distance)) return;
    const leftFirst = this.fraction < 0.5;
    this.search(leftFirst ? first : middle, leftFirst ? middle : last);
    this.search(leftFirst ? middle : first, leftFirst ? last : middle);
  }

  /** The distance from the point to the chord between two vertices. It sets `fraction` to where that is nearest. */
  private toChord(first: number, last: number): number {
    const { x, y } = this;
    const run = x[last] - x[first];
    const rise = y[last] - y[first];
    const across = this.px - x[first];
    const up = this.py - y[first];
    const projection = (across * run + up * rise) / (run * run + rise * rise);
    const fraction = (this.fraction = projection > 0 ? (projection < 1 ? projection : 1) : 0);
    return Math.sqrt((across - fraction * run) ** 2 + (up - fraction * rise) ** 2);
  }
}
