/** What XML forbids even as a reference: most control characters, halves of surrogate pairs and two noncharacters. */
const FORBIDDEN = /[\p{Cc}\p{Cs}\ufffe\uffff]/gu;

/** Markup that may be inserted as it is. Anything else that reaches {@link element} is text, and is escaped. */
export interface Markup {
  readonly markup: string;
}

export type Child = Markup | string | false | undefined;

export type Attributes = Readonly<Record<string, string | number | undefined>>;

function escape(text: string): string {
  return text.replace(FORBIDDEN, ' ').replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function fragment(children: readonly Child[]): Markup {
  return {
    markup: children.map((child) => (typeof child === 'string' ? escape(child) : child ? child.markup : '')).join(''),
  };
}

/** An element of HTML or SVG. Numbers are pixels, and keep two decimals. */
export function element(name: string, attributes: Attributes = {}, ...children: readonly Child[]): Markup {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? '' : ` ${key}="${typeof value === 'number' ? Number(value.toFixed(2)) : escape(value)}"`,
  );
  return { markup: `<${name}${written.join('')}>${fragment(children).markup}</${name}>` };
}
