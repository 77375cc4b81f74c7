import { button, h } from '../dom.js';

const DURATION_MS = 6000;

/** The slider's steps. Its scale is logarithmic, since the fastest method ends before the slowest has begun. */
const STEPS = 200;

/** Winds a race back, and plays it. */
export class Replay {
  readonly element: HTMLElement;
  onChange: (() => void) | undefined;
  private readonly slider = h('input', {
    type: 'range',
    min: '0',
    max: String(STEPS),
    ariaLabel: 'Evaluations so far',
  });
  private readonly count = h('span', { className: 'count' });
  private readonly toggle = button('Replay', () => (this.frame === undefined ? this.play() : this.pause()));
  private frame: number | undefined;
  private total = 1;

  constructor() {
    this.element = h('div', { className: 'replay' }, this.toggle, this.slider, this.count);
    this.slider.oninput = () => {
      this.pause();
      this.update();
    };
  }

  get evaluations(): number {
    return Math.round(this.total ** (this.slider.valueAsNumber / STEPS));
  }

  /** Goes to the end of a new race. */
  reset(total: number): void {
    this.pause();
    this.total = total;
    this.slider.valueAsNumber = STEPS;
    this.label();
  }

  private label(): void {
    this.slider.ariaValueText =
      this.count.textContent = `${this.evaluations} evaluation${this.evaluations === 1 ? '' : 's'}`;
  }

  private update(): void {
    this.label();
    this.onChange?.();
  }

  private play(): void {
    const began = performance.now() - (DURATION_MS * (this.slider.valueAsNumber % STEPS)) / STEPS;
    const advance = (): void => {
      const before = this.evaluations;
      this.slider.valueAsNumber = Math.min(STEPS, Math.floor((STEPS * (performance.now() - began)) / DURATION_MS));
      if (this.slider.valueAsNumber < STEPS) this.frame = requestAnimationFrame(advance);
      else this.pause();
      if (this.evaluations !== before) this.update();
    };
    this.toggle.textContent = 'Pause';
    advance();
  }

  private pause(): void {
    if (this.frame !== undefined) cancelAnimationFrame(this.frame);
    this.frame = undefined;
    this.toggle.textContent = 'Replay';
  }
}
