import { button, h } from '../dom.js';

export type Phase = 'waiting' | 'busy' | 'solved' | 'unsolved' | 'failed' | 'cancelled';

export interface Commands {
  cancel(): void;
  retry(): void;
}

/** The state of the search in words, and what can be done with its result. */
export class Toolbar {
  readonly element: HTMLElement;
  private readonly message = h('span', { className: 'message', role: 'status' });
  private readonly detail = h('span', { className: 'detail' });
  private readonly control;
  private phase: Phase = 'busy';

  constructor(
    commands: Commands,
    private readonly actions: readonly HTMLButtonElement[],
  ) {
    // One button for both, so that the focus has somewhere to stay after a cancel.
    this.control = button('Cancel', () => (this.phase === 'busy' ? commands.cancel() : commands.retry()), 'control');
    const words = h('p', {}, this.message, ' ', this.detail);
    const status = h('div', { className: 'status' }, h('span', { className: 'lamp' }), words, this.control);
    this.element = h('div', { className: 'toolbar' }, status, h('div', { className: 'buttons' }, ...actions));
  }

  show(phase: Phase, message: string, detail = ''): void {
    this.phase = phase;
    if (this.message.textContent !== message) this.message.textContent = message;
    this.detail.textContent = detail;
    this.control.hidden = phase !== 'busy' && phase !== 'cancelled';
    this.control.textContent = phase === 'busy' ? 'Cancel' : 'Run again';
    for (const action of this.actions) action.disabled = phase !== 'solved' && phase !== 'unsolved';
  }
}
