import { type ColumnPreview, MAX_FILE_BYTES } from '@loworder/io';
import { type Child, h } from '../dom.js';
import { bind, type Option, row } from '../form/form.js';
import type { Desk } from '../page.js';
import { FILE_KEYS, modelSchema, type ModelState, NONE } from './state.js';

/** The columns of each file that has been looked at; none for a file that is no table. */
const columnsOf = new WeakMap<Uint8Array, readonly ColumnPreview[]>();

const GUESS: Option = ['', 'Automatic'];

async function lookAt(
  { services }: Desk<ModelState>,
  name: string,
  bytes: Uint8Array,
): Promise<readonly ColumnPreview[]> {
  const reply = await services.clerk.ask('columns', { name, bytes });
  // A file that cannot be read gets its error from the fit, which reads it the same way.
  const columns = reply && 'answer' in reply ? reply.answer : [];
  if (reply) columnsOf.set(bytes, columns);
  return columns;
}

function guessContent(name: string, columns: readonly ColumnPreview[]): ModelState['holds'] {
  const has = (pattern: RegExp): boolean => columns.some((column) => pattern.test(column.name));
  const isTimed = has(/^t$|time/i);
  if (/\.(?:mat|json|ya?ml)$/i.test(name) && !isTimed) return 'system';
  return has(/freq|hz|omega|rad\/s/i) && !isTimed ? 'response' : 'record';
}

export async function takeFile(desk: Desk<ModelState>, file: File): Promise<void> {
  const { name } = file;
  let bytes;
  try {
    // One byte past the limit is enough to be refused with the reason.
    bytes = new Uint8Array(await file.slice(0, MAX_FILE_BYTES + 1).arrayBuffer());
  } catch {
    desk.form.showError({ message: `${name} could not be read. Choose a file, not a folder.`, path: ['file'] });
    return;
  }
  const columns = await lookAt(desk, name, bytes);
  const { state } = desk;
  const isAwaited = !state.bytes && state.fileName === name;
  // The settings for the user's last file may well suit the next, while those of an example would not.
  const kept = state.isOwnFile ? { ...state, pick: {} } : {};
  const fresh = modelSchema.parse({
    ...kept,
    system: state.system,
    source: 'file',
    fileName: name,
    holds: guessContent(name, columns),
  });
  Object.assign(state, !isAwaited && fresh, { bytes, isOwnFile: true });
  desk.replaced();
}

function dropZone(desk: Desk<ModelState>): HTMLElement {
  const { fileName, bytes, holds } = desk.state;
  const input = h('input', { type: 'file', className: 'unseen' });
  input.onchange = () => {
    const file = input.files?.item(0);
    if (file) void takeFile(desk, file);
  };
  const words = bytes
    ? [fileName, 'Drop or choose another file']
    : ['Drop a file here, or choose one', 'CSV, text, Excel or MATLAB'];
  const zone = h('label', { className: 'drop' }, input, h('strong', {}, words[0]), h('span', {}, words[1]));
  zone.ondragover = () => zone.classList.add('over');
  zone.ondragleave = zone.ondrop = () => zone.classList.remove('over');
  return desk.form.field({ label: 'File', path: ['file', FILE_KEYS[holds]], bare: true }, input, zone);
}

function pickers({ form, state }: Desk<ModelState>, columns: readonly ColumnPreview[]): Child[] {
  const { pick, holds } = state;
  const path = (name: string): string => `${FILE_KEYS[holds]}.${name}`;
  if (holds === 'system') {
    const channel = (label: string, name: 'input' | 'output'): Child =>
      form.text({ label, path: path(name), placeholder: '1' }, bind(pick, name));
    return [row('two', channel('Input number', 'input'), channel('Output number', 'output'))];
  }
  const offered = columns
    .filter(({ hasValues }) => hasValues)
    .map(({ position, name }): Option => [String(position), name || `Column ${position}`]);
  const select = (
    label: string,
    name: Exclude<keyof typeof pick, 'isDb' | 'skipBadRows'>,
    options: readonly Option[],
  ): Child => form.select({ label, path: path(name) }, bind(pick, name), options);
  const column = [GUESS, ...offered];
  const skip = form.check({ label: 'Skip rows with a bad cell', path: path('skipBadRows') }, bind(pick, 'skipBadRows'));
  if (holds === 'response') {
    return [
      row(
        'two',
        select('Frequency column', 'frequency', column),
        select('Frequency unit', 'unit', [GUESS, ['Hz', 'Hz'], ['rad/s', 'rad/s']]),
      ),
      row(
        'two',
        select('Phase column', 'phase', column),
        select('Phase unit', 'phaseUnit', [GUESS, ['deg', 'degrees'], ['rad', 'radians']]),
      ),
      select('Gain column', 'gain', column),
      !!pick.gain && form.check({ label: 'The gains are in dB', path: path('gainDb') }, bind(pick, 'isDb')),
      skip,
    ];
  }
  const shares = [10, 20, 30, 50].map((percent): Option => [String(percent / 100), `Last ${percent} %`]);
  // Once the output is named, the input is no longer guessed.
  const inputs: Option[] = [pick.output ? ['', 'Not chosen'] : GUESS, ...offered, [NONE, 'None: a unit step']];
  return [
    row('two', select('Input column', 'input', inputs), select('Output column', 'output', column)),
    row(
      'two',
      select('Time column', 'time', [...column, [NONE, 'None: even steps']]),
      form.select({ label: 'Validate on', path: 'validation' }, bind(state, 'holdOut'), [['', 'Nothing'], ...shares]),
    ),
    pick.time === NONE && form.text({ label: 'Time between rows', path: path('sampleTime') }, bind(pick, 'sampleTime')),
    skip,
  ];
}

/** The drop zone, and the choices that the file leaves open. */
export function fileFields(desk: Desk<ModelState>): Child[] {
  const { form, state } = desk;
  const { bytes, fileName } = state;
  if (!bytes) return [dropZone(desk)];
  const columns = columnsOf.get(bytes);
  if (!columns) void lookAt(desk, fileName, bytes).then(() => columnsOf.has(bytes) && desk.rebuild());
  const forget = (): unknown => (state.pick = modelSchema.parse({}).pick);
  const kinds = [
    ['record', 'A record in time'],
    ['response', 'A frequency response'],
    ['system', 'A high-order model'],
  ] as const;
  return [
    dropZone(desk),
    form.select({ label: 'The file holds', path: 'holds' }, bind(state, 'holds', forget), kinds),
    ...pickers(desk, columns ?? []),
  ];
}
