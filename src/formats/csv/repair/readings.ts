import type { Dialect } from '../dialect.js';

/** A record with more faulty fields, or a field with more possible ends, has no one likely cause. */
const MOST_READINGS = 32;
const MOST_FAULTS = 64;
const MOST_ENDS = 4;
/** Each attempt may read the whole record again, so a long record gets fewer. */
const MOST_CHARACTERS_READ = 1 << 19;

/** A value, and the offset of the delimiter or record end that follows it. */
interface Field {
  value: string;
  end: number;
}

export interface QuoteReading {
  cells: string[];
  /** The number of fields whose quotes had to be read as text. */
  faults: number;
}

/** Reads the text of one record in every way that its stray quotes allow. */
class QuoteReader {
  readonly found: QuoteReading[] = [];

  constructor(
    private readonly text: string,
    private readonly dialect: Dialect,
    private attemptsLeft: number,
  ) {}

  readFrom(start: number, cells: string[], faults: number): void {
    for (let at = start; at <= this.text.length; ) {
      const first = this.skipSpaces(at);
      const sound = this.isQuote(first) ? this.quoted(first) : this.unquoted(first, first);
      if (!sound) {
        if (this.isQuote(first) && faults < MOST_FAULTS && this.attemptsLeft > 0) this.branch(first, cells, faults + 1);
        return;
      }
      cells.push(this.trimmed(sound.value));
      at = sound.end + this.dialect.delimiter.length;
    }
    this.found.push({ cells, faults });
  }

  private branch(open: number, cells: readonly string[], faults: number): void {
    for (const { value, end } of this.faulty(open)) {
      if (this.found.length >= MOST_READINGS || this.attemptsLeft-- <= 0) return;
      this.readFrom(end + this.dialect.delimiter.length, [...cells, this.trimmed(value)], faults);
    }
  }

  /** What a field that opens with a quote and breaks the rules may be, the likeliest first. */
  private faulty(open: number): Field[] {
    const { text } = this;
    const { quote = '"' } = this.dialect;
    const fields: (Field | undefined)[] = [];
    const inner = open + quote.length;
    // It is quoted, and blanks follow it or the quotes inside it are not escaped.
    for (let at = text.indexOf(quote, inner); at >= 0 && fields.length < MOST_ENDS; at = text.indexOf(quote, at + 1)) {
      const end = this.skipBlanks(at + quote.length);
      if (this.endsField(end)) fields.push({ value: this.unescaped(text.slice(inner, at)), end });
    }
    // Only its first part is quoted, or it is not quoted at all.
    const bare = this.unquoted(open, open);
    const close = text.indexOf(quote, inner);
    const isBetweenText =
      !text.slice(0, close).trimEnd().endsWith(this.dialect.delimiter) && !this.endsField(close + quote.length);
    if (bare && close > bare.end && isBetweenText) fields.push(this.unquoted(open, close));
    return [...fields, bare].filter((field) => field !== undefined);
  }

  private quoted(open: number): Field | undefined {
    const { text } = this;
    const { quote = '"', escape: escapeChar } = this.dialect;
    for (let at = open + quote.length; at < text.length; at++) {
      const isEscape = escapeChar !== undefined && text.startsWith(escapeChar, at);
      if (isEscape || (this.isQuote(at) && this.isQuote(at + quote.length)))
        at += 2 * (isEscape ? escapeChar : quote).length - 1;
      else if (this.isQuote(at)) {
        const end = this.dialect.trim ? this.skipBlanks(at + quote.length) : at + quote.length;
        return this.endsField(end) ? { value: this.unescaped(text.slice(open + quote.length, at)), end } : undefined;
      }
    }
    return undefined;
  }

  /** The text from `start` up to the first delimiter from `from` on, unless it holds a line end. */
  private unquoted(start: number, from: number): Field | undefined {
    const { text, dialect } = this;
    const found = text.indexOf(dialect.delimiter, from);
    const end = found < 0 ? text.length : found;
    const value = text.slice(start, end);
    return (dialect.newline === undefined ? /[\r\n]/.test(value) : value.includes(dialect.newline))
      ? undefined
      : { value, end };
  }

  private unescaped(value: string): string {
    const { quote = '"', escape: escapeChar } = this.dialect;
    const plain = (part: string): string => part.replaceAll(quote + quote, () => quote);
    if (escapeChar === undefined) return plain(value);
    const parts = value.split(escapeChar + escapeChar);
    return parts
      .map((part) =>
        part
          .split(escapeChar + quote)
          .map(plain)
          .join(quote),
      )
      .join(escapeChar);
  }

  private trimmed(value: string): string {
    const { trim } = this.dialect;
    if (!trim) return value;
    const characters = [...value];
    const isKept = (character: string): boolean => !trim.chars.includes(character);
    const start = characters.findIndex(isKept);
    return start < 0
      ? ''
      : characters.slice(start, trim.ends === 'both' ? characters.findLastIndex(isKept) + 1 : undefined).join('');
  }

  private skipSpaces(from: number): number {
    const { delimiter, skipInitialSpace, trim } = this.dialect;
    const skips = (skipInitialSpace && (from > 0 || delimiter === ' ')) || trim?.chars.includes(' ');
    let at = from;
    while (skips && this.text[at] === ' ') at++;
    return at;
  }

  private skipBlanks(from: number): number {
    let at = from;
    while (!this.endsField(at) && ' \t\xa0'.includes(this.text[at])) at++;
    return at;
  }

  private isQuote(at: number): boolean {
    return this.dialect.quote !== undefined && this.text.startsWith(this.dialect.quote, at);
  }

  private endsField(at: number): boolean {
    return at === this.text.length || this.text.startsWith(this.dialect.delimiter, at);
  }
}

/** The ways to read `text` as one record, those with the fewest faults first. A sound record has just one. */
export function readingsOf(text: string, dialect: Dialect): QuoteReading[] {
  const reader = new QuoteReader(text, dialect, MOST_ENDS + 2 + Math.min(512, MOST_CHARACTERS_READ / text.length));
  reader.readFrom(0, [], 0);
  return reader.found.sort((a, b) => a.faults - b.faults);
}

/** The cells of `text` if it is one record without a fault. */
export function soundCells(text: string, dialect: Dialect): string[] | undefined {
  const reader = new QuoteReader(text, dialect, 0);
  reader.readFrom(0, [], 0);
  return reader.found[0]?.cells;
}
