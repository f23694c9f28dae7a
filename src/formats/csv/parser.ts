import { MAX_COLUMNS } from '../../base/limits.js';
import type { Trimmer } from '../../base/trim.js';
import type { Dialect } from './dialect.js';
import { CsvRecord, type RecordFault } from './record.js';
import { CR, LF, Tokens, UNDECIDED } from './tokens.js';

const SPACE = 0x20;

/** What follows a field. */
const Follows = { Text: 0, Delimiter: 1, RecordEnd: 2, Undecided: 3, Fault: 4 } as const;
type Follows = (typeof Follows)[keyof typeof Follows];

/**
 * The general parser: it takes every dialect, and is the reference for the fast one. It keeps no state between
 * records, and its verdict on a record never depends on how much input follows.
 */
export class RecordParser {
  readonly record = new CsvRecord();
  readonly tokens: Tokens;
  /** After a parse that needed more input: the quote that was open there, or -1. */
  openQuoteAt = -1;
  private at = 0;
  /** The length of the delimiter or line end that `whatFollows` last found. */
  private separatorLength = 0;
  private readonly rejectsBareQuotes: boolean;

  /** Whether `parseUsualFields` suits the dialect. A test turns it off, to compare. */
  hasShortcut: boolean;

  constructor(readonly dialect: Dialect) {
    this.tokens = new Tokens(dialect);
    const hasExtras = dialect.escape || dialect.newline || dialect.trim || dialect.skipInitialSpace;
    this.hasShortcut = !hasExtras && this.tokens.delimiter.length === 1 && this.tokens.quote.length <= 1;
    this.rejectsBareQuotes = dialect.strictQuotes === true && dialect.delimiter !== '\t';
  }

  /**
   * Parses the record at `start`, which is before `end`, into `record`. Returns false if that takes bytes past `end`,
   * which it never does when `isLast` says that there are none.
   */
  parse(input: Uint8Array, start: number, end: number, isLast: boolean): boolean {
    const { record, tokens } = this;
    tokens.lookAt(input, end, isLast);
    record.reset(start);
    this.at = start;
    this.openQuoteAt = -1;

    const comment = tokens.match(tokens.comment, start);
    if (comment === UNDECIDED) return false;
    record.isComment = comment > 0;
    if (record.isComment) return this.endWithLine(start + comment);

    for (;;) {
      if (this.hasShortcut && this.parseUsualFields()) return true;
      const follows = this.parseField();
      if (follows === Follows.Undecided) return false;
      if (record.fault) return this.endWithLine(record.fault.openedAt ?? record.fault.at);
      record.contentEnd = this.at;
      this.at += this.separatorLength;
      record.end = this.at;
      if (follows === Follows.RecordEnd) return true;
      if (record.width === MAX_COLUMNS) {
        record.fault = { code: 'limit-exceeded', field: record.width, at: record.contentEnd };
        record.end = start;
        return true;
      }
    }
  }

  /** Ends the record with the physical line that holds offset `at`. Returns false if that takes more input. */
  endWithLine(at: number): boolean {
    const lineEnd = this.tokens.findNewline(at);
    if (lineEnd === UNDECIDED) return false;
    this.record.contentEnd = lineEnd;
    this.record.end = lineEnd + this.tokens.matchNewline(lineEnd);
    return true;
  }

  /**
   * Takes, in one tight loop, the fields that are sound and end at a delimiter, LF or CRLF. It stops before any other,
   * and before one that the record has no room for. Returns whether the record has ended.
   */
  private parseUsualFields(): boolean {
    const { record, tokens } = this;
    const { input, stops } = tokens;
    const { values, offsets, fieldStarts, quoted } = record;
    const delimiter = tokens.delimiter[0];
    const quote = tokens.quote.length > 0 ? tokens.quote[0] : -1;
    const mostCells = Math.min(offsets.length, MAX_COLUMNS) - 1;
    let { at } = this;
    let { size, width } = record;
    const end = Math.min(tokens.end, at + values.length - size);
    let lineEnd = 0;
    while (lineEnd === 0 && width < mostCells && at < end) {
      const isQuoted = input[at] === quote;
      let to = at;
      let filled = size;
      if (isQuoted) {
        // This ends after the closing quote, and passes over the first of two quotes.
        for (to++; to < end && (input[to] !== quote || (++to < end && input[to] === quote)); to++)
          values[filled++] = input[to];
      } else for (; to < end && stops[input[to]] === 0; to++) values[filled++] = input[to];
      if (to >= end) break;
      if (input[to] !== delimiter) {
        lineEnd = input[to] === LF ? 1 : input[to] === CR && to + 1 < end && input[to + 1] === LF ? 2 : 0;
        if (lineEnd === 0) break;
        record.contentEnd = to;
        record.end = to + lineEnd;
      }
      fieldStarts[width] = at;
      quoted[width] = isQuoted ? 1 : 0;
      offsets[++width] = size = filled;
      at = to + 1;
    }
    this.at = at;
    record.size = size;
    record.width = width;
    return lineEnd > 0;
  }

  private parseField(): Follows {
    const { record, tokens, dialect } = this;
    const fieldStart = this.at;
    if (dialect.skipInitialSpace && (record.width > 0 || dialect.delimiter === ' ')) {
      while (this.at < tokens.end && tokens.input[this.at] === SPACE) this.at++;
    }
    if (dialect.trim && !this.skipTrimmed()) return Follows.Undecided;

    const quote = tokens.match(tokens.quote, this.at);
    if (quote === UNDECIDED) return Follows.Undecided;
    const follows = quote > 0 ? this.parseQuoted() : this.parseUnquoted();
    if (follows === Follows.Undecided || follows === Follows.Fault) return follows;
    if (tokens.trimmer) this.trimValue(tokens.trimmer);
    record.endCell(fieldStart, quote > 0 ? 1 : 0);
    return follows;
  }

  /** Where one of the delimiter and the line end starts with the other, the longer wins. */
  private whatFollows(at: number): Follows {
    const { tokens } = this;
    this.separatorLength = 0;
    if (at >= tokens.end) return tokens.isLast ? Follows.RecordEnd : Follows.Undecided;
    const delimiter = tokens.match(tokens.delimiter, at);
    const newline = tokens.matchNewline(at);
    if (delimiter === UNDECIDED || newline === UNDECIDED) return Follows.Undecided;
    this.separatorLength = Math.max(delimiter, newline);
    if (this.separatorLength === 0) return Follows.Text;
    return delimiter > newline ? Follows.Delimiter : Follows.RecordEnd;
  }

  private parseUnquoted(): Follows {
    const { record, tokens } = this;
    const { input, end, stops } = tokens;
    let from = this.at;
    for (let at = from; ; ) {
      while (at < end && stops[input[at]] === 0) at++;
      const follows = this.whatFollows(at);
      if (follows !== Follows.Text) {
        record.append(input, from, at);
        this.at = at;
        return follows;
      }
      const escaped = this.matchEscaped(at, false);
      const quote = tokens.match(tokens.quote, at);
      if (escaped === UNDECIDED || quote === UNDECIDED) return Follows.Undecided;
      if (escaped > 0) {
        record.append(input, from, at);
        from = at + tokens.escape.length;
        at = from + escaped;
        continue;
      }
      if (quote > 0 && this.rejectsBareQuotes) return this.fail('stray-quote', at);
      if (quote > 0 && record.bareQuoteAt < 0) record.bareQuoteAt = at;
      at++;
    }
  }

  private parseQuoted(): Follows {
    const { record, tokens } = this;
    const { input, end, quote } = tokens;
    const [quoteByte, escapeByte] = [quote[0], tokens.escape.length > 0 ? tokens.escape[0] : quote[0]];
    const openedAt = this.at;
    this.openQuoteAt = openedAt;
    let from = openedAt + quote.length;
    for (let at = from; ; ) {
      while (at < end && input[at] !== quoteByte && input[at] !== escapeByte) at++;
      if (at >= end) return tokens.isLast ? this.fail('unclosed-quote', openedAt, openedAt) : Follows.Undecided;

      const escaped = this.matchEscaped(at, true);
      const isQuote = tokens.match(quote, at);
      const doubled = isQuote > 0 ? tokens.match(quote, at + quote.length) : 0;
      if (escaped === UNDECIDED || isQuote === UNDECIDED || doubled === UNDECIDED) return Follows.Undecided;
      if (escaped > 0 || doubled > 0) {
        record.append(input, from, at);
        from = at + (escaped > 0 ? tokens.escape.length : quote.length);
        at = from + (escaped || doubled);
        continue;
      }
      if (isQuote > 0) {
        this.at = at + quote.length;
        if (this.dialect.trim?.ends === 'both' && !this.skipTrimmed()) return Follows.Undecided;
        const follows = this.whatFollows(this.at);
        if (follows !== Follows.Text) {
          record.append(input, from, at);
          if (follows !== Follows.Undecided) this.openQuoteAt = -1;
          return follows;
        }
        if (!this.dialect.lazyQuotes) return this.fail('stray-quote', at, openedAt);
      }
      at++;
    }
  }

  /** If an escape character stands at `at`: the length of the token that it turns into text. */
  private matchEscaped(at: number, isQuoted: boolean): number {
    const { tokens } = this;
    const length = tokens.match(tokens.escape, at);
    if (length <= 0) return length;
    const next = at + length;
    const escaped = tokens.match(tokens.quote, next) || tokens.match(tokens.escape, next);
    if (escaped !== 0 || isQuoted) return escaped;
    return this.whatFollows(next) === Follows.Undecided ? UNDECIDED : this.separatorLength;
  }

  /** Passes over trim characters, up to a separator. Returns false if that takes more input. */
  private skipTrimmed(): boolean {
    for (;;) {
      const follows = this.whatFollows(this.at);
      if (follows !== Follows.Text) return follows !== Follows.Undecided;
      const length = this.tokens.matchTrimmed(this.at);
      if (length <= 0) return length === 0;
      this.at += length;
    }
  }

  private trimValue(trimmer: Trimmer): void {
    const { values, offsets, width, size } = this.record;
    const start = trimmer.start(values, offsets[width], size);
    const end = trimmer.end(values, start, size);
    if (start > offsets[width]) values.copyWithin(offsets[width], start, end);
    this.record.size = offsets[width] + end - start;
  }

  private fail(code: RecordFault['code'], at: number, openedAt?: number): Follows {
    this.record.fault = { code, field: this.record.width, at, openedAt };
    return Follows.Fault;
  }
}
