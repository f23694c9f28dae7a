import { isAscii } from 'node:buffer';
import type { Position } from '../../base/decoder.js';
import { CsvjetError, type ErrorCode, type ErrorDetails } from '../../base/errors.js';
import { excerptAt } from '../../base/text.js';
import { findInvalidUtf8, wholeCharactersEnd } from '../../encoding/utf8.js';
import type { Dialect } from './dialect.js';
import { RecordParser } from './parser.js';
import type { CsvRecord } from './record.js';

/** A place to go back to, in the same window. */
export type CursorMark = Pick<Cursor, 'at' | 'line' | 'row' | 'isAfterGap' | 'wasAfterGap'>;

/**
 * A place in a window of the input, which moves record by record. To the parser's syntax it adds the checks on
 * encoding and record size, and the line and row count.
 */
export class Cursor {
  readonly parser: RecordParser;
  readonly record: CsvRecord;
  /** The bytes at hand. Offsets in `record` are into these. */
  input: Buffer = Buffer.alloc(0);
  /** Whether nothing follows `input`. */
  isLast = false;
  /** The offset of the current record in `input`. */
  at = 0;
  line: number;
  /** The number of rows before the current record; undefined while the header is read. */
  row: number | undefined;
  /** The offset of `input` in the whole text. */
  base: number;
  /** Whether a blank line or a comment lies right above the current record, and whether one did above the last. */
  isAfterGap = false;
  wasAfterGap = false;
  /** Whether any byte that has been checked since the last `restart` is beyond ASCII. */
  hasMetNonAscii = false;
  /** Whether the encoding of `input` has not been looked at, so that nothing is read once it holds more than ASCII. */
  needsAscii = false;
  /** `input` is valid UTF-8 from `at` up to here. */
  private validEnd = 0;
  private isInvalidAtEnd = false;

  constructor(
    readonly file: string,
    dialect: Dialect,
    readonly maxRecordSize: number,
    start: Omit<Position, 'row'> & { row?: number },
  ) {
    this.parser = new RecordParser(dialect);
    this.record = this.parser.record;
    [this.base, this.line, this.row] = [start.byte, start.line, start.row];
  }

  get position(): Position {
    return { byte: this.base + this.at, line: this.line, row: this.row ?? 0 };
  }

  get isHalted(): boolean {
    return this.needsAscii && this.hasMetNonAscii;
  }

  get hasBytes(): boolean {
    return this.at < this.input.length;
  }

  /** Forgets the window. The next one starts with the record at `position`. */
  restart({ byte, line, row }: Position): void {
    [this.base, this.line, this.row] = [byte, line, row];
    this.input = this.input.subarray(0, 0);
    this.at = this.validEnd = 0;
    this.isLast = this.isInvalidAtEnd = this.hasMetNonAscii = this.isAfterGap = this.wasAfterGap = false;
  }

  mark(): CursorMark {
    const { at, line, row, isAfterGap, wasAfterGap } = this;
    return { at, line, row, isAfterGap, wasAfterGap };
  }

  returnTo(mark: CursorMark): void {
    Object.assign(this, mark);
    [this.validEnd, this.isInvalidAtEnd] = [mark.at, false];
  }

  /** Shows the cursor a new window, from whose start `dropped` bytes of the last one are gone. */
  show(input: Buffer, dropped: number, isLast: boolean): void {
    [this.input, this.isLast] = [input, isLast];
    this.at -= dropped;
    this.base += dropped;
    this.validEnd -= dropped;
  }

  /** The end of the valid UTF-8 that starts at the cursor. */
  validUpTo(): number {
    if (this.isInvalidAtEnd && this.validEnd >= this.at) return this.validEnd;
    const from = Math.max(this.validEnd, this.at);
    if (from === this.input.length) return from;
    this.hasMetNonAscii ||= !isAscii(this.input.subarray(from));
    if (this.isHalted) return from;
    const end = this.isLast ? this.input.length : wholeCharactersEnd(this.input, from, this.input.length);
    const invalid = this.hasMetNonAscii ? findInvalidUtf8(this.input, from, end) : -1;
    this.isInvalidAtEnd = invalid >= 0;
    this.validEnd = invalid >= 0 ? invalid : end;
    return this.validEnd;
  }

  /** Parses the record at the cursor, which stays there. Returns false if that takes more input. */
  parse(): boolean {
    const { parser, record, input, at, maxRecordSize } = this;
    if (this.needsAscii && this.validUpTo() < input.length) return false;
    const limit = at + maxRecordSize + parser.tokens.lookahead;
    const isClipped = input.length > limit;
    const isParsed = parser.parse(input, at, isClipped ? limit : input.length, this.isLast && !isClipped);
    if (!isParsed && !isClipped) return false;

    if (!isParsed || record.contentEnd - at > maxRecordSize) {
      const openedAt = isParsed || parser.openQuoteAt < 0 ? undefined : parser.openQuoteAt;
      record.fault = { code: 'record-too-large', field: isParsed ? 0 : record.width, at: openedAt ?? at, openedAt };
      // An open quote is the likely cause, and then only its line is bad. Otherwise the record has no known end.
      if (!isParsed && (openedAt === undefined || !parser.endWithLine(openedAt))) {
        record.contentEnd = limit;
        record.end = at;
      }
    } else if (!record.fault && !record.isComment && this.validUpTo() < record.contentEnd) {
      record.fault = { code: 'encoding-error', field: record.fieldAt(this.validEnd), at: this.validEnd };
    }
    return true;
  }

  /** Moves to offset `to`, the start of a later line. */
  moveTo(to: number): void {
    this.line += this.parser.tokens.countLines(this.input, this.at, to);
    this.at = to;
  }

  /** Moves to offset `to`, past lines and rows that the fast scanner has counted. */
  pass(to: number, lines: number, rows: number): void {
    this.at = to;
    this.line += lines;
    this.row = (this.row ?? 0) + rows;
    if (rows > 0) this.wasAfterGap = false;
  }

  /** The physical line of an offset in the current record. */
  lineAt(offset: number): number {
    return this.line + this.parser.tokens.countLines(this.input, this.at, offset);
  }

  /** The place of `field` (from 0) of the current record, or of an offset in that field. */
  locate(field: number, offset?: number): ErrorDetails {
    const { record, input } = this;
    const at = offset ?? (field < record.width ? record.fieldStarts[field] : record.contentEnd);
    const shown = input.subarray(record.start, record.contentEnd);
    return {
      file: this.file,
      line: this.lineAt(at),
      row: this.row === undefined ? undefined : this.row + 1,
      field: field + 1,
      byte: this.base + at,
      excerpt: excerptAt(shown, at - record.start),
    };
  }

  /** An error about `field` (from 0) of the current record. */
  error(code: ErrorCode, message: string, field: number, hint?: string): CsvjetError {
    return new CsvjetError(code, message, { ...this.locate(field), hint });
  }
}
