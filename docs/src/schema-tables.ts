import { slug } from 'github-slugger';

/** The part of JSON Schema that the solvers use. */
export interface Schema {
  readonly type?: string | readonly string[];
  readonly description?: string;
  readonly anyOf?: readonly Schema[];
  readonly oneOf?: readonly Schema[];
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly required?: readonly string[];
  readonly additionalProperties?: unknown;
  readonly items?: Schema;
  readonly enum?: readonly unknown[];
  readonly const?: unknown;
  readonly pattern?: string;
  readonly minimum?: number;
  readonly maximum?: number;
  readonly exclusiveMinimum?: number;
  readonly exclusiveMaximum?: number;
}

const unique = <T>(values: readonly T[]): T[] => [...new Set(values)];

/** The alternatives of a schema. A loose mention of `file` gives way to the full form that io adds. */
function forms(schema: Schema): Schema[] {
  const all = (schema.anyOf ?? schema.oneOf)?.flatMap(forms) ?? [schema];
  return all.filter((form) => !(form.properties && 'file' in form.properties && form.additionalProperties));
}

/** The forms with keys that have something to say, in a list or not. */
function mappings(schema: Schema): Schema[] {
  return forms(schema).flatMap((form) => {
    if (form.items) return mappings(form.items);
    return Object.values(form.properties ?? {}).some(({ description }) => description) ? [form] : [];
  });
}

function range({ minimum, maximum = Infinity, exclusiveMinimum, exclusiveMaximum }: Schema): string {
  const bounds = [
    minimum !== undefined && minimum > Number.MIN_SAFE_INTEGER && ` ≥ ${minimum}`,
    exclusiveMinimum !== undefined && ` > ${exclusiveMinimum}`,
    maximum < Number.MAX_SAFE_INTEGER && ` ≤ ${maximum.toLocaleString('en')}`,
    exclusiveMaximum !== undefined && ` < ${exclusiveMaximum}`,
  ];
  return bounds.filter(Boolean).join(' and');
}

const WORDS: Partial<Record<string, string>> = { string: 'text', boolean: 'true or false', array: 'list' };

function plainValue(form: Schema): string[] {
  const choices = form.enum ?? (form.const === undefined ? undefined : [form.const]);
  if (choices) return choices.map((choice) => `\`${String(choice)}\``);
  if (form.properties) {
    return [`\`{${[...Object.keys(form.properties), ...(form.additionalProperties ? ['…'] : [])].join(', ')}}\``];
  }
  if (form.pattern) return ['file name'];
  return [form.type ?? 'anything'].flat().map((type) => (WORDS[type] ?? type) + range(form));
}

/** From this many rows that another table has too, a link to it reads better than the rows. */
const LEAST_REPEAT = 4;

const identity = (form: Schema): string => JSON.stringify(form.properties);

/** Sets out schemas as Markdown tables. A set of keys is set out once, and linked to from wherever it comes again. */
export class SchemaTables {
  /** The link to each form that has been set out. */
  readonly #links = new Map<string, string>();
  /** The link to where each row first stood. */
  readonly #rows = new Map<string, string>();

  /** A section on the forms of one key, and the sections on the keys inside them. */
  section(heading: string, label: string, schema: Schema, level: number): string[] {
    const fresh = [...new Map(mappings(schema).map((form) => [identity(form), form]))].filter(
      ([key]) => !this.#links.has(key),
    );
    if (!fresh.length) return [];
    for (const [key] of fresh) this.#links.set(key, `[${label}](#${slug(heading)})`);

    const inner = fresh
      .flatMap(([, form]) => Object.entries(form.properties ?? {}))
      .flatMap(([key, value]) => this.section(`${heading}${level > 2 ? '.' : ': '}${key}`, 'keys', value, 3));
    const link = `[${heading}](#${slug(heading)})`;
    const tables = fresh.flatMap(([, form], k) => [
      ...(fresh.length > 1 ? [`${k ? 'Or' : 'Either'} with ${this.#mark(form)}:`] : []),
      ...this.#table(form, link),
    ]);
    return [
      `${'#'.repeat(level)} ${heading}`,
      ...(schema.description ? [schema.description] : []),
      ...tables,
      ...inner,
    ];
  }

  /** The keys by which a form is known. */
  #mark({ required, properties = {} }: Schema): string {
    return (required ?? Object.keys(properties).slice(0, 1)).map((key) => `\`${key}\``).join(', ');
  }

  #values(schema: Schema): string[] {
    const words = forms(schema).flatMap((form) => {
      const link = this.#links.get(identity(form));
      if (link) return [link];
      if (!form.items) return plainValue(form);
      if (form.items.type === 'number') return ['list of numbers'];
      if (form.items.items) return ['list of rows'];
      const entries = this.#values(form.items).filter((word) => !word.startsWith('list'));
      return [`list of ${entries.join(' or ')}`];
    });
    // The section on systems tells of the plain values that stand for one.
    const isSystem = words.some((word) => word.startsWith('[system]')) && words.includes('number');
    const isWithinAnother = (word: string): boolean => words.some((other) => other.startsWith(`${word} or `));
    return unique(words).filter((word) => (isSystem ? word.startsWith('[') : !isWithinAnother(word)));
  }

  #table({ properties = {}, required = [] }: Schema, link: string): string[] {
    const rows = Object.entries(properties).map(([key, value]) => {
      const name = required.includes(key) ? `**\`${key}\`**` : `\`${key}\``;
      const meaning = (value.description ?? '').replace(/[|<*$]/g, '\\$&');
      const text = `| ${name} | ${this.#values(value).join(', ')} | ${meaning} |`;
      return { name, text, earlier: required.includes(key) ? undefined : this.#rows.get(text) };
    });
    for (const { text } of rows) if (!this.#rows.has(text)) this.#rows.set(text, link);

    const repeats = unique(rows.flatMap(({ earlier }) => earlier ?? []))
      .map((place) => ({ place, shared: rows.filter(({ earlier }) => earlier === place) }))
      .filter(({ shared }) => shared.length >= LEAST_REPEAT);
    const own = rows.filter((row) => !repeats.some(({ shared }) => shared.includes(row)));
    return [
      ['| Key | Value | Meaning |', '| --- | --- | --- |', ...own.map(({ text }) => text)].join('\n'),
      ...repeats.map(({ place, shared }) => `As in ${place}: ${shared.map(({ name }) => name).join(', ')}.`),
    ];
  }
}
