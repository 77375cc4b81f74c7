import { type Source, tooLarge } from '../source.js';
import { openArchive } from './archive.js';
import { type TimeStyle, timeStyle } from './dates.js';
import { attribute, elements, streamElements, unescape, type XmlElement } from './xml.js';

/** Every cell of a full sheet could be a different text, but not many times over. */
const MAX_ITEMS = 5e6;

export interface Sheet {
  readonly name: string;
  readonly isHidden: boolean;
  rows(): Iterable<XmlElement>;
}

/** What the sheets of a workbook share. */
export interface Workbook {
  readonly sheets: readonly Sheet[];
  readonly strings: readonly string[];
  /** By the index that a cell gives as its style. */
  readonly styles: readonly (TimeStyle | undefined)[];
  readonly isFrom1904: boolean;
}

/** Makes a reader of text that may be in runs of different fonts. Phonetic guides follow the runs. */
export function richText(): (xml: string) => string {
  const runs = elements('t');
  return (xml) =>
    unescape(
      runs(xml.split(/<(?:\w{1,20}:)?rPh\b/, 1)[0])
        .found.map(({ content }) => content)
        .join(''),
    );
}

export function openWorkbook(source: Source): Workbook {
  const archive = openArchive(source);
  const tooLong = (): Error => tooLarge(source, 'An entry of the workbook', 2 ** 24);
  const stream = (part: string, name: string): Iterable<XmlElement> => streamElements(archive(part), name, tooLong);
  function all(part: string, name: string): XmlElement[] {
    const found: XmlElement[] = [];
    for (const element of stream(part, name)) {
      if (found.push(element) <= MAX_ITEMS) continue;
      throw source.error('limit', `The workbook lists more than ${MAX_ITEMS} entries.`, {
        mend: 'Save the sheet as CSV.',
      });
    }
    return found;
  }
  const [id, name, target, state, formatId] = ['[iI]d', 'name', 'Target', 'state', 'numFmtId'].map(attribute);

  const parts = new Map(all('xl/_rels/workbook.xml.rels', 'Relationship').map((link) => [id(link), target(link)]));
  const sheets = all('xl/workbook.xml', 'sheet').map((sheet) => {
    const part = parts.get(id(sheet)) ?? '';
    return {
      name: unescape(name(sheet) ?? ''),
      isHidden: /hidden/i.test(state(sheet) ?? ''),
      rows: () => stream(part.startsWith('/') ? part.slice(1) : `xl/${part}`, 'row'),
    };
  });
  if (!sheets.length) {
    throw source.error('bad-file', 'This is a zip archive, but not an .xlsx workbook.', {
      mend: 'Unpack it, or save the sheet as .xlsx or CSV.',
    });
  }
  const code = attribute('formatCode');
  const codes = new Map(
    all('xl/styles.xml', 'numFmt').map((format) => [formatId(format), unescape(code(format) ?? '')]),
  );
  const formats = elements('xf')(all('xl/styles.xml', 'cellXfs').at(0)?.content ?? '').found.map(formatId);
  const text = richText();
  return {
    sheets,
    strings: all('xl/sharedStrings.xml', 'si').map(({ content }) => text(content)),
    styles: formats.map((format) => timeStyle(Number(format), codes.get(format))),
    isFrom1904: all('xl/workbook.xml', 'workbookPr').some((properties) =>
      /^(1|true)$/.test(attribute('date1904')(properties) ?? ''),
    ),
  };
}
