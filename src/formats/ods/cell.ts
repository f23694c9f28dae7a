import { CellType, type StoredCell } from '../workbook/stored.js';
import type { Attributes } from '../workbook/xml.js';
import type { Styles } from './styles.js';

const DURATION = /^(-)?P(?:0+Y)?(?:0+M)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d*)?)S)?)?$/;
/** Programs other than LibreOffice mark an error only by its text. */
const ERROR = /^(?:#(?:N\/A|NAME\?|[A-Z/0]+!)|Err:\d+)$/;
const PARAGRAPHS = ['p', 'h'];
/** What a paragraph or a cell may hold that is not the cell's text: comments, notes, phonetic readings and drawings. */
const ASIDES = ['annotation', 'note', 'ruby-text', 'frame', 'table'];
const CHARACTERS: Record<string, string> = { tab: '\t', 'line-break': '\n' };

/** Gathers a cell's text from the events inside it. Its paragraphs are its lines. */
export class CellText {
  value = '';
  hasParagraph = false;
  private depth = 0;
  /** The depth of the open paragraph, and of the element that is being passed over. */
  private paragraph = 0;
  private aside = 0;

  /** `countSpaces` is told of each run of spaces before it is made. */
  constructor(private readonly countSpaces: (count: number) => void) {}

  open(name: string, attributes: Attributes): void {
    this.depth++;
    if (this.aside > 0) return;
    if (this.paragraph === 0 && PARAGRAPHS.includes(name)) {
      if (this.hasParagraph) this.value += '\n';
      this.hasParagraph = true;
      this.paragraph = this.depth;
    } else if (this.paragraph === 0 ? !name.startsWith('list') : ASIDES.includes(name)) this.aside = this.depth;
    else if (name === 's') {
      const count = Math.max(Math.trunc(Number(attributes['text:c'] ?? 1)) || 0, 0);
      this.countSpaces(count);
      this.value += ' '.repeat(count);
    } else if (Object.hasOwn(CHARACTERS, name)) this.value += CHARACTERS[name];
  }

  text(text: string): void {
    if (this.paragraph > 0 && this.aside === 0) this.value += text;
  }

  /** Returns false if it is the cell itself that closes. */
  close(): boolean {
    if (this.aside === this.depth) this.aside = 0;
    if (this.paragraph === this.depth) this.paragraph = 0;
    return this.depth-- > 0;
  }
}

type Content = Omit<StoredCell, 'column' | 'isFormula'>;

/** A time as Excel stores one: in days. One that does not fit in a day is elapsed time, whatever its style. */
function timeContent(text: string, style: string, styles: Styles): Content {
  const match = DURATION.exec(text);
  if (!match) return { type: CellType.Other, style: 0, value: text };
  const [, sign = '', days = 0, hours = 0, minutes = 0, seconds = 0] = match;
  const length = +days + ((+hours * 60 + +minutes) * 60 + +seconds) / 86_400;
  const format = styles.formatOf(style, length < 1 ? ['time', 'duration'] : ['duration']);
  return { type: CellType.Number, style: format, value: `${sign}${length}` };
}

/** What a cell holds, by its attributes and the text that it shows. Undefined if it has nothing but a style. */
export function cellContent(
  attributes: Attributes,
  text: CellText,
  style: string,
  styles: Styles,
): Content | undefined {
  const type = attributes['office:value-type'];
  const isFormula = attributes['table:formula'] !== undefined;
  if (attributes['calcext:value-type'] === 'error' || (isFormula && type !== 'string' && ERROR.test(text.value))) {
    return { type: CellType.Other, style: 0, value: text.value };
  }
  const number = type === 'float' || type === 'percentage' || type === 'currency';
  const value = attributes[number ? 'office:value' : `office:${type}-value`];
  if (value !== undefined) {
    if (number) return { type: CellType.Number, style: styles.formatOf(style, ['number', 'code']), value };
    if (type === 'date') return { type: CellType.IsoDate, style: styles.formatOf(style, ['date', 'datetime']), value };
    if (type === 'time') return timeContent(value, style, styles);
    if (type === 'boolean') return { type: CellType.Boolean, style: 0, value };
    if (value !== '') return { type: CellType.Text, style: 0, value };
  }
  const isEmptyText = type === 'string' || (isFormula && text.hasParagraph);
  if (text.value !== '' || isEmptyText) return { type: CellType.Text, style: 0, value: text.value };
  return isFormula ? { type: CellType.NoResult, style: 0, value: '' } : undefined;
}
