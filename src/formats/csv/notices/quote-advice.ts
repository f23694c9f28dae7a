// Finds the flag that cures a faulty record, by reading the sample with it.

import { option } from '../../../base/mention.js';
import type { Dialect } from '../dialect.js';
import { RecordParser } from '../parser.js';

/** A record, by the offset where it starts. It has no cells if it has a fault. */
type Records = Map<number, string[] | undefined>;

/** A change to the dialect, and the hint that offers it. */
export interface Cure {
  change: Partial<Dialect>;
  hint(): string;
}

export const CURES = {
  trim: {
    change: { trim: { chars: ' \t', ends: 'both' } },
    hint: () => `${option('trim', true)} drops the blanks around the quotes`,
  },
  escape: { change: { escape: '\\' }, hint: () => `${option('escape', '\\')} reads a backslash as an escape` },
  noQuote: { change: { quote: undefined }, hint: () => `${option('quote', false)} reads all quotes as text` },
  lazy: {
    change: { lazyQuotes: true },
    hint: () => `${option('lazyQuotes', true)} reads a quote inside a quoted field as text`,
  },
} satisfies Record<string, Cure>;

function readRecords(bytes: Uint8Array, isWhole: boolean, dialect: Dialect): Records {
  const parser = new RecordParser(dialect);
  const { record } = parser;
  const records: Records = new Map();
  for (
    let at = 0;
    at < bytes.length && parser.parse(bytes, at, bytes.length, isWhole) && record.end > at;
    at = record.end
  ) {
    if (record.isRow(false)) records.set(at, record.fault ? undefined : record.cells());
  }
  return records;
}

/** Tries cures on the text of a table, from its header on. */
export class Trial {
  private current?: Records;
  private readonly verdicts = new Map<Cure, boolean>();

  constructor(
    private readonly bytes: Uint8Array,
    private readonly isWhole: boolean,
    private readonly dialect: Dialect,
    private readonly width: number,
  ) {}

  /** Whether a cure mends the record at offset `at`, and does the sample no harm. `raw` stands in for a record past it. */
  cures(cure: Cure, at: number, raw: Uint8Array): boolean {
    const dialect = { ...this.dialect, ...cure.change };
    const isInside = at + raw.length <= this.bytes.length;
    const parser = new RecordParser(dialect);
    const [bytes, start] = isInside ? [this.bytes, at] : [raw, 0];
    if (!parser.parse(bytes, start, bytes.length, this.isWhole || !isInside) || parser.record.fault) return false;
    if (parser.record.width !== this.width) return false;
    if (!this.verdicts.has(cure)) this.verdicts.set(cure, this.isHarmless(dialect));
    return this.verdicts.get(cure) === true;
  }

  /** Whether it leaves the good rows as they are, and makes good ones of all that it changes. */
  private isHarmless(dialect: Dialect): boolean {
    const { bytes, isWhole, width } = this;
    this.current ??= readRecords(bytes, isWhole, this.dialect);
    const tried = readRecords(bytes, isWhole, dialect);
    // A value without the blanks around it is the same value.
    const textOf = (cells?: string[]): string | undefined =>
      cells?.map((cell) => (dialect.trim ? cell.trim() : cell)).join('\0');
    const isSame = (at: number): boolean => textOf(tried.get(at)) === textOf(this.current?.get(at));
    const spoilt = [...this.current].filter(([at, cells]) => cells?.length === width && !isSame(at)).map(([at]) => at);
    // Tabs seldom come with quoting, so there a few values in quotes are likelier to be quotations.
    const isQuotation = (at: number): boolean =>
      dialect.delimiter === '\t' && !dialect.quote && at > 0 && tried.has(at) && 2 * spoilt.length < tried.size;
    return (
      spoilt.every(isQuotation) && [...tried].every(([at, cells]) => cells && (cells.length === width || isSame(at)))
    );
  }
}

/** The cures for a fault in a record's quotes, the likeliest first. */
export function quoteCures(text: string, { delimiter, quote = '"' }: Dialect): Cure[] {
  const { trim, escape: backslash, noQuote, lazy } = CURES;
  // In `"Big Day" the "End"` the outer quotes are text too.
  const [, inner = '', after = ''] = text.split(quote);
  const isQuotation =
    delimiter === '\t' || (/\S$/.test(inner) && after[0] === ' ' && text.split(quote).length % 2 === 1);
  return [trim, backslash, ...(isQuotation ? [noQuote, lazy] : [lazy, noQuote])];
}
