import type { Drawing, Scale } from '@loworder/report';
import { arrange, h } from '../dom.js';

/** Something on a plot that can be moved. Its coordinates are the plot's own. */
export interface Handle {
  /** Its name, and its identity from one drawing to the next. */
  readonly label: string;
  /** Its value in words. */
  readonly value: string;
  readonly x: number;
  readonly y: number;
  /** Makes it a bar from `x` to here. */
  readonly until?: number;
  readonly moves: 'x' | 'y' | 'xy';
  readonly tone: 'blue' | 'red' | 'green' | 'black';
  move(x: number, y: number): void;
}

export type Gesture = 'grab' | 'drag' | 'drop' | 'key';

const ARROWS: Partial<Record<string, readonly [number, number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** What an arrow key moves, in pixels, without Shift and with it. */
const [SMALL_STEP, LARGE_STEP] = [4, 20];

function inside(scale: Scale, pixel: number): number {
  const ends = scale.domain.map((end) => scale.toPixel(end));
  return Math.max(Math.min(...ends), Math.min(Math.max(...ends), pixel));
}

/** The handles over a plot. They are buttons that outlive each drawing, so that a drag and the focus do too. */
export class Handles {
  readonly element = h('div', { className: 'handles' });
  private readonly items = new Map<string, { node: HTMLButtonElement; handle: Handle }>();
  private drawing: Drawing | undefined;

  constructor(private readonly onGesture: (gesture: Gesture) => void) {}

  show(handles: readonly Handle[], drawing: Drawing): void {
    this.drawing = drawing;
    const nodes = handles
      .filter(({ x, y, until = 0 }) => ![x, y, until].some(Number.isNaN))
      .map((handle) => {
        const node = this.items.get(handle.label)?.node ?? this.create(handle.label);
        this.items.set(handle.label, { node, handle });
        const [left, top] = this.pixelOf(handle, drawing);
        const width =
          handle.until === undefined
            ? ''
            : `${Math.max(0, inside(drawing.x, drawing.x.toPixel(handle.until)) - left)}px`;
        Object.assign(node.style, { left: `${left}px`, top: `${top}px`, width });
        node.className = `handle ${handle.until === undefined ? 'point' : 'bar'} moves-${handle.moves} ${handle.tone}`;
        node.ariaLabel = `${handle.label}: ${handle.value}`;
        node.firstElementChild?.replaceChildren(handle.value);
        return node;
      });
    arrange(this.element, nodes);
  }

  private pixelOf({ x, y }: Handle, drawing: Drawing): [number, number] {
    return [inside(drawing.x, drawing.x.toPixel(x)), inside(drawing.y, drawing.y.toPixel(y))];
  }

  /** A function that puts a handle some pixels from where it is now. */
  private mover(label: string): (right: number, down: number) => void {
    const { drawing } = this;
    const handle = this.items.get(label)?.handle;
    if (!drawing || !handle) return () => undefined;
    const [left, top] = this.pixelOf(handle, drawing);
    const { x, y } = drawing;
    return (right, down) =>
      this.items
        .get(label)
        ?.handle.move(
          right && handle.moves !== 'y' ? x.fromPixel(inside(x, left + right)) : handle.x,
          down && handle.moves !== 'x' ? y.fromPixel(inside(y, top + down)) : handle.y,
        );
  }

  private create(label: string): HTMLButtonElement {
    const node = h('button', { type: 'button', title: 'Drag, or use the arrow keys' }, h('span', { className: 'tip' }));
    node.onkeydown = (event) => {
      const arrow = ARROWS[event.key];
      if (!arrow) return;
      event.preventDefault();
      const step = event.shiftKey ? LARGE_STEP : SMALL_STEP;
      this.mover(label)(step * arrow[0], step * arrow[1]);
      this.onGesture('key');
    };
    node.onpointerdown = (down) => {
      if (down.button !== 0) return;
      const moveBy = this.mover(label);
      let hasMoved = false;
      node.setPointerCapture(down.pointerId);
      node.onpointermove = ({ clientX, clientY }) => {
        if (!hasMoved && Math.hypot(clientX - down.clientX, clientY - down.clientY) < 2) return;
        if (!hasMoved) this.onGesture('grab');
        hasMoved = true;
        moveBy(clientX - down.clientX, clientY - down.clientY);
        this.onGesture('drag');
      };
      // On the document, since that is who hears of it if the handle has gone meanwhile.
      const release = (): void => {
        node.onpointermove = null;
        if (hasMoved) this.onGesture('drop');
      };
      document.addEventListener('lostpointercapture', release, { once: true });
    };
    return node;
  }
}
