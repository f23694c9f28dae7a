import { classifyFormat, GENERAL, type NumberFormat } from '../workbook/number-formats.js';
import type { Attributes } from '../workbook/xml.js';

/** A data style, put into the words of Excel's format codes as far as they bear on values. */
interface DataStyle {
  /** The pieces of its code. The digits before a number's point are a piece each, so that text can go between them. */
  pieces: string[];
  /** The other styles that it defers to. */
  maps: { condition: string; name: string }[];
}

interface CellStyle {
  dataStyle?: string;
  parent?: string;
}

const DATA_STYLES = ['number-style', 'date-style', 'time-style'];
const LETTERS: Record<string, string> = { year: 'y', month: 'mmm', day: 'd', hours: 'h', minutes: 'm', seconds: 's' };
const [MOST_DIGITS, MOST_PIECES, MOST_PARENTS] = [40, 100, 32];

const count = (text: string | undefined): number => Math.min(Math.max(Number(text) || 0, 0), MOST_DIGITS);
const decimals = (text: string | undefined): string => (count(text) > 0 ? `.${'0'.repeat(count(text))}` : '');

/** Gathers the styles of a document from the elements that it is shown. */
export class Styles {
  /** A cell's style is an index into these. They are added as cells ask for them. */
  readonly formats: NumberFormat[] = [GENERAL];
  readonly hiddenTables = new Set<string>();
  private readonly dataStyles = new Map<string, DataStyle>();
  private readonly cellStyles = new Map<string, CellStyle>();
  private readonly indexes = new Map<string, number>();
  private data?: DataStyle;
  private tableStyle?: string;
  private isElapsed = false;
  /** Indexes of pieces: the one before a number's digits, its last whole digit, and the one that is taking text. */
  private beforeDigits = 0;
  private lastDigit = 0;
  private textPiece = -1;

  open(element: string, attributes: Attributes): void {
    const name = attributes['style:name'] ?? '';
    if (this.data) this.addPiece(this.data, element, attributes);
    else if (DATA_STYLES.includes(element)) {
      this.data = { pieces: [], maps: [] };
      this.dataStyles.set(name, this.data);
      this.isElapsed = attributes['number:truncate-on-overflow'] === 'false';
    } else if (element === 'style') {
      const family = attributes['style:family'];
      const style = { dataStyle: attributes['style:data-style-name'], parent: attributes['style:parent-style-name'] };
      if (family === 'table-cell') this.cellStyles.set(name, style);
      this.tableStyle = name;
    } else if (element === 'table-properties' && attributes['table:display'] === 'false') {
      this.hiddenTables.add(this.tableStyle ?? '');
    }
  }

  text(text: string): void {
    if (this.data && this.textPiece >= 0) this.data.pieces[this.textPiece] += text.replace(/./gsu, '\\$&');
  }

  close(element: string): void {
    this.textPiece = -1;
    if (DATA_STYLES.includes(element)) this.data = undefined;
  }

  /** The index of the format for a cell of this style. It has to show one of `allowed`, and else shows the first. */
  formatOf(style: string, allowed: readonly NumberFormat['shows'][]): number {
    const key = this.cellStyles.has(style) ? `${allowed[0]} ${style}` : allowed[0];
    const known = this.indexes.get(key);
    if (known !== undefined) return known;
    const format = classifyFormat(this.codeOf(style));
    this.indexes.set(key, this.formats.length);
    return this.formats.push(allowed.includes(format.shows) ? format : { shows: allowed[0], digits: 0 }) - 1;
  }

  private codeOf(name: string): string {
    let style = this.cellStyles.get(name);
    for (let step = 0; style && style.dataStyle === undefined && step < MOST_PARENTS; step++) {
      style = this.cellStyles.get(style.parent ?? '');
    }
    const { pieces = [], maps = [] } = this.dataStyles.get(style?.dataStyle ?? '') ?? {};
    const sections = maps.map(
      ({ condition, name }) => `[${condition}]${this.dataStyles.get(name)?.pieces.join('') ?? ''}`,
    );
    return [...sections, pieces.join('')].join(';');
  }

  private addPiece({ pieces, maps }: DataStyle, element: string, attributes: Attributes): void {
    if (pieces.length + maps.length > MOST_PIECES) return;
    if (element === 'number') {
      const zeros = count(attributes['number:min-integer-digits']);
      const digits = zeros === 0 ? '#' : '0'.repeat(zeros);
      this.beforeDigits = pieces.length;
      this.lastDigit = pieces.push(attributes['number:grouping'] === 'true' ? ',' : '', ...digits) - 1;
      pieces.push(decimals(attributes['number:decimal-places']));
    } else if (element === 'embedded-text') {
      // The position counts the digits after the text, which may be more than the number has to show.
      const position = count(attributes['number:position']);
      for (; this.lastDigit - position <= this.beforeDigits; this.lastDigit++)
        pieces.splice(this.beforeDigits + 1, 0, '#');
      this.textPiece = this.lastDigit - position;
    } else if (element === 'text') {
      this.textPiece = pieces.push('') - 1;
    } else if (element === 'map') {
      const condition = attributes['style:condition']?.replace('value()', '').replace('!=', '<>') ?? '';
      maps.push({ condition, name: attributes['style:apply-style-name'] ?? '' });
    } else if (Object.hasOwn(LETTERS, element)) {
      const letters = this.isElapsed ? `[${LETTERS[element]}]` : LETTERS[element];
      pieces.push(letters + decimals(attributes['number:decimal-places']));
    }
  }
}
