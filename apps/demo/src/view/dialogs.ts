import type { Result } from '@loworder/core';
import type { ExportOptions } from '@loworder/io';
import { button, type Child, download, fill, h } from '../dom.js';
import { bind, Form, row } from '../form/form.js';
import { optional, stated } from '../form/numbers.js';
import { toFailure } from '../solving/jobs.js';
import type { Thread } from '../solving/thread.js';

const FORMATS = {
  matlab: ['MATLAB or Octave', 'm'],
  python: ['Python', 'py'],
  c: ['C', 'c'],
  json: ['JSON', 'json'],
} as const;

function openDialog(title: string, content: readonly Child[], actions: readonly Child[]): void {
  const dialog = h('dialog', { ariaLabel: title, onclose: () => dialog.remove() });
  const footer = h(
    'div',
    { className: 'buttons' },
    button('Close', () => dialog.close()),
    ...actions,
  );
  fill(dialog, h('h2', {}, title), ...content, footer);
  document.body.append(dialog);
  dialog.showModal();
}

function copyButton(source: HTMLInputElement | HTMLTextAreaElement, className?: string): HTMLButtonElement {
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(source.value);
      control.textContent = 'Copied';
    } catch {
      source.select();
      control.textContent = 'Selected: copy it by hand';
    }
    setTimeout(() => (control.textContent = 'Copy'), 2500);
  };
  const control = button('Copy', () => void copy(), className);
  return control;
}

export function shareDialog(address: string, remark: string): void {
  const link = h('input', { value: address, readOnly: true, ariaLabel: 'Link', onfocus: () => link.select() });
  openDialog('Share this problem', [h('p', { className: 'hint' }, remark), link], [copyButton(link, 'primary')]);
}

export function exportDialog(result: Result, subject: string, thread: Thread): void {
  const choice = { to: 'matlab' as ExportOptions['to'], sampleTime: '' };
  const code = h('textarea', { className: 'code', readOnly: true, ariaLabel: 'Exported code', wrap: 'off' });
  const warnings = h('div', { className: 'notices' });
  const save = button('Download', () => download(`${subject}.${FORMATS[choice.to][1]}`, code.value), 'primary');
  const copy = copyButton(code);

  async function update(): Promise<void> {
    save.disabled = copy.disabled = true;
    let reply;
    try {
      const options = { to: choice.to, ...stated({ sampleTime: optional(choice.sampleTime, ['sampleTime']) }) };
      reply = await thread.ask('export', { result, options });
    } catch (error) {
      thread.stop();
      reply = { failure: toFailure(error) };
    }
    if (!reply) return;
    const failure = 'failure' in reply ? reply.failure : undefined;
    const exported = 'answer' in reply ? reply.answer : { text: '', warnings: [] };
    const remarks = form.showError(failure) || !failure ? exported.warnings : [failure.message];
    fill(warnings, ...remarks.map((text) => h('p', { className: 'notice warning' }, text)));
    code.value = exported.text;
    save.disabled = copy.disabled = !!failure;
  }

  const form = new Form('export', () => void update());
  const formats = Object.entries(FORMATS).map(([to, [label]]) => [to as ExportOptions['to'], label] as const);
  form.build(() => [
    row(
      'two',
      form.select({ label: 'Format', path: 'to' }, bind(choice, 'to'), formats),
      form.text({ label: 'Sample time', path: 'sampleTime', placeholder: 'as it is' }, bind(choice, 'sampleTime')),
    ),
  ]);
  openDialog(`Export the ${subject}`, [form.element, code, warnings], [copy, save]);
  void update();
}
