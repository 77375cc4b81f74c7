import { type Drawing, drawPlot, type Plot, type Scale } from '@loworder/report';
import { h } from '../dom.js';
import { rounded } from '../form/numbers.js';
import { type Gesture, type Handle, Handles } from './handles.js';

const isWithin = ({ domain: [low, high] }: Scale, value: number): boolean => value >= low && value <= high;

/** A plot that is drawn at the width it is given, with handles on top and the pointer's coordinates in a corner. */
export class PlotView {
  readonly element: HTMLElement;
  private readonly picture = h('div');
  private readonly readout = h('span', { className: 'readout', ariaHidden: 'true' });
  private readonly handles: Handles;
  private plot: Plot | undefined;
  private drawing: Drawing | undefined;
  private width = 0;
  private height = 0;
  private isHeld = false;

  constructor(
    name: string,
    private readonly handlesOf: () => readonly Handle[],
    onGesture: (gesture: Gesture) => void,
  ) {
    this.handles = new Handles((gesture) => {
      this.isHeld = gesture === 'grab' || gesture === 'drag';
      onGesture(gesture);
    });
    const frame = h('div', { className: 'frame' }, this.picture, this.handles.element, this.readout);
    this.element = h('figure', { className: 'card plot' }, frame);
    this.element.dataset.plot = name;
    this.picture.onpointermove = (event) => this.read(event);
    this.picture.onpointerleave = () => this.readout.replaceChildren();
    new ResizeObserver(([{ contentRect }]) => {
      if (!contentRect.width || Math.floor(contentRect.width) === this.width) return;
      this.width = Math.floor(contentRect.width);
      // Drawing changes the height, which must not happen while sizes are being reported.
      requestAnimationFrame(() => this.draw());
    }).observe(frame);
  }

  /** During a drag the axes and the heading stay as they are, or the handle would slip from under the pointer. */
  show(plot: Plot, height: number): void {
    if (plot !== this.plot || height !== this.height) {
      this.plot = this.isHeld && this.plot ? { ...this.plot, layers: plot.layers } : plot;
      this.height = height;
      this.element.classList.toggle('wide', plot.shape === 'wide');
      this.draw();
    }
    this.placeHandles();
  }

  placeHandles(): void {
    if (this.drawing) this.handles.show(this.handlesOf(), this.drawing);
  }

  private draw(): void {
    this.width ||= this.picture.clientWidth;
    if (!this.plot || !this.width) return;
    this.drawing = drawPlot(this.plot, {
      width: this.width,
      height: Math.min(this.height, Math.round(1.15 * this.width)),
    });
    this.picture.innerHTML = this.drawing.svg;
    this.placeHandles();
  }

  private read({ clientX, clientY, pointerType }: PointerEvent): void {
    if (!this.drawing || pointerType !== 'mouse') return;
    const { left, top } = this.picture.getBoundingClientRect();
    const { x, y } = this.drawing;
    const [across, up] = [x.fromPixel(clientX - left), y.fromPixel(clientY - top)];
    this.readout.textContent = isWithin(x, across) && isWithin(y, up) ? `${rounded(across, 4)}, ${rounded(up)}` : '';
  }
}
