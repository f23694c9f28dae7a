import { Kind } from '../../../base/table/batch.js';
import { JSON_NUMBER } from '../../../base/text.js';
import type { WriteDialect } from './write-dialect.js';

const FORMULA_START = /^(?:[\t\r]|\s*[=+\-@＝＋－＠])/;
/** What a spreadsheet reads as a number, in any locale's spelling, or a sign that stands alone. */
const SIGNED_NUMBER = /^\s*[+-](?:[.,]?\d[\d.,]*(?:[eE][+-]?\d+)?%?)?\s*$/;

/** Alone on a line and without quotes, this ends the data for PostgreSQL's COPY, which drops the rows after it. */
export const END_OF_COPY = '\\.';

/** What is known of a value besides its text. */
export interface FieldFacts {
  /** Whether it is the only value of its row. */
  isAlone?: boolean;
  /** Its kind, in a table that has types. */
  kind?: Kind;
  /** Whether its source quoted it. */
  wasQuoted?: boolean;
}

export function runsAsFormula(text: string): boolean {
  return FORMULA_START.test(text) && !SIGNED_NUMBER.test(text);
}

/** The plain writer of one value: it takes every dialect, and is the reference for the fast one. */
export class FieldWriter {
  /** Characters that could join a neighbouring separator to make another, at either end of a value. */
  private readonly edgeCharacters: readonly string[];
  private readonly separatorsOverlap: boolean;
  /** Without its last spaces, since a reader takes `, ` for a comma and spaces to skip. */
  private readonly bareDelimiter: string;
  /** A value without any of these characters needs no quotes, unless it is empty, alone or the text for null. */
  private readonly special: RegExp;

  constructor(readonly dialect: WriteDialect) {
    const { delimiter, newline } = dialect;
    const isLong = (token: string): boolean => [...token].length > 1 && token !== '\r\n';
    this.edgeCharacters = [delimiter, newline].filter(isLong).flatMap((token) => [...token]);
    this.bareDelimiter = delimiter.replace(/(?<=[^ ]) +$/, '');
    const tokens = delimiter + newline + dialect.quote + (dialect.escape ?? '');
    this.special = new RegExp(`[\\r\\n\\ufeff${tokens.replace(/[\\\]-]/g, '\\$&')}]`);
    this.separatorsOverlap = [...delimiter].some((character) => newline.includes(character));
  }

  /** The field for a value; undefined if the quote style `never` cannot write it. */
  format(value: string, facts: FieldFacts): string | undefined {
    const { quote, escape: escapeChar, quoteStyle, escapeFormulas, nullText } = this.dialect;
    if (nullText !== undefined && facts.kind === Kind.Null) return nullText;
    const text = escapeFormulas && runsAsFormula(value) ? `'${value}` : value;
    if (quoteStyle === 'never') return this.holdsSeparator(text) || text === nullText ? undefined : text;
    if (!this.styleQuotes(text, facts) && !this.needsQuotes(text, facts)) return text;
    const escaped = escapeChar === undefined ? text : text.split(escapeChar).join(escapeChar + escapeChar);
    return (
      quote + (escaped.includes(quote) ? escaped.split(quote).join((escapeChar ?? quote) + quote) : escaped) + quote
    );
  }

  private holdsSeparator(text: string): boolean {
    return /[\r\n]/.test(text) || text.includes(this.dialect.delimiter) || text.includes(this.dialect.newline);
  }

  private styleQuotes(text: string, { kind, wasQuoted = false }: FieldFacts): boolean {
    const { quoteStyle } = this.dialect;
    if (quoteStyle !== 'nonnumeric') return quoteStyle === 'all' || (quoteStyle === 'original' && wasQuoted);
    return kind === undefined ? !JSON_NUMBER.test(text) : kind !== Kind.Number && kind !== Kind.Null;
  }

  private needsQuotes(text: string, { isAlone = false }: FieldFacts): boolean {
    const { delimiter, quote, escape: escapeChar } = this.dialect;
    if (text === this.dialect.nullText) return true;
    if (text === '') return isAlone || this.separatorsOverlap;
    if (!isAlone && !this.special.test(text)) return false;
    return (
      this.holdsSeparator(text) ||
      text.includes(this.bareDelimiter) ||
      (delimiter === '\t' ? text.startsWith(quote) : text.includes(quote)) ||
      (escapeChar !== undefined && text.includes(escapeChar)) ||
      (isAlone && (text.includes(',') || text === END_OF_COPY)) ||
      // At the start of a file, this would be taken for a byte order mark.
      text.startsWith('\ufeff') ||
      this.edgeCharacters.some((character) => text.startsWith(character) || text.endsWith(character))
    );
  }
}
