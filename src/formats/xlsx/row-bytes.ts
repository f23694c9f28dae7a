import { grownBuffer, viewOf } from '../../base/bytes.js';
import { Kind } from '../../base/table/batch.js';
import { DAY, EPOCH_1900 } from '../workbook/dates.js';
import { MAX_CELL_LENGTH, MAX_DIGITS } from '../workbook/limits.js';
import { columnLetters } from '../workbook/references.js';
import { LONG_INTEGER } from './cell-xml.js';
import { Style } from './styles.js';

/** Markup as little-endian words, padded with zeros, so that it is stored four bytes at a time. */
interface Markup {
  words: Int32Array;
  length: number;
}

function markup(text: string): Markup {
  const bytes = Buffer.from(text.padEnd(Math.ceil(text.length / 4) * 4, '\0'));
  const words = Int32Array.from({ length: bytes.length / 4 }, (_, at) => bytes.readInt32LE(4 * at));
  return { words, length: text.length };
}

const ROW_START = markup('<row r="');
const ROW_END = markup('</row>');
const NUMBER_START = markup('><v>');
const DATE_START = markup(` s="${Style.Date}"><v>`);
const DATETIME_START = markup(` s="${Style.DateTime}"><v>`);
const VALUE_END = markup('</v></c>');
const TEXT_START = markup(' t="inlineStr"><is><t>');
const LITERAL_START = markup(` s="${Style.Literal}" t="inlineStr"><is><t>`);
const TEXT_END = markup('</t></is></c>');
/** More than all the markup of a cell, with a date's digits. */
const MARKUP_ROOM = 96;

const [SPACE, QUOTE, POINT, ZERO, GREATER, UNDERSCORE, LOWER_E, LOWER_X] = Buffer.from(' ".0>_ex');
const byteSet = (pattern: RegExp): Uint8Array =>
  Uint8Array.from({ length: 256 }, (_, byte) => Number(pattern.test(String.fromCharCode(byte))));
/** What may need an escape or `xml:space`, with the first bytes of Unicode's spaces and noncharacters. */
const SPECIAL = byteSet(/[\0-\x20&<>_\xc2\xe1-\xe3\xef]/);
const STARTS_LITERAL = byteSet(/[-=+@\d]/);

const pair = (bytes: Buffer, at: number): number => 10 * (bytes[at] - ZERO) + bytes[at + 1] - ZERO;

/** Gathers the XML of rows. It is the fast twin of cell-xml.ts: it copies common cells without making strings. */
export class RowBytes {
  private bytes: Buffer = Buffer.alloc(0);
  private view = new DataView(this.bytes.buffer);
  private size = 0;
  private commonCells = 0;
  private readonly cellStarts: Markup[] = [];
  /** The row's number and the quote after it. */
  private readonly number: Markup = { words: new Int32Array(2), length: 0 };

  startRow(number: number): void {
    this.reserve(0);
    this.put(ROW_START);
    const start = this.size;
    this.putAscii(`${number}`);
    this.bytes[this.size++] = QUOTE;
    this.number.length = this.size - start;
    this.number.words[0] = this.view.getInt32(start, true);
    this.number.words[1] = this.view.getInt32(start + 4, true);
    this.bytes[this.size++] = GREATER;
  }

  endRow(): void {
    this.reserve(0);
    this.put(ROW_END);
  }

  /** Writes a `c` element up to the end of its reference. */
  startCell(column: number): void {
    const { cellStarts } = this;
    while (cellStarts.length <= column) cellStarts.push(markup(`<c r="${columnLetters(cellStarts.length)}`));
    this.reserve(0);
    this.put(cellStarts[column]);
    this.put(this.number);
  }

  addText(xml: string): void {
    this.reserve(3 * xml.length);
    this.size += this.bytes.write(xml, this.size);
  }

  /** Writes the rest of the cell, or nothing and returns false if its value needs more care. */
  addCommonCell(source: Buffer, start: number, end: number, kind: Kind): boolean {
    if (start === end || end - start > MAX_CELL_LENGTH) return false;
    this.reserve(end - start);
    const { size } = this;
    let isDone = false;
    if (kind === Kind.String) isDone = this.putString(source, start, end);
    else if (kind === Kind.Number) isDone = this.putNumber(source, start, end);
    else if (kind === Kind.Date || kind === Kind.DateTime) isDone = this.putDate(source, start, end, kind);
    if (isDone) this.commonCells++;
    else this.size = size;
    return isDone;
  }

  /** The number of common cells since the last call. */
  takeCount(): number {
    const count = this.commonCells;
    this.commonCells = 0;
    return count;
  }

  /** What has been gathered since the last call. It is valid until the next row. */
  take(): Buffer {
    const gathered = this.bytes.subarray(0, this.size);
    this.size = 0;
    return gathered;
  }

  private putString(source: Buffer, start: number, end: number): boolean {
    this.put(STARTS_LITERAL[source[start]] ? LITERAL_START : TEXT_START);
    const { bytes } = this;
    let to = this.size;
    for (let at = start; at < end; at++) {
      const byte = source[at];
      if (SPECIAL[byte]) {
        const isLoneSpace = byte === SPACE && at > start && at + 1 < end && source[at + 1] !== SPACE;
        if (!isLoneSpace && (byte !== UNDERSCORE || source[at + 1] === LOWER_X)) return false;
      }
      bytes[to++] = byte;
    }
    this.size = to;
    this.put(TEXT_END);
    return true;
  }

  private putNumber(source: Buffer, start: number, end: number): boolean {
    if (end - start > MAX_DIGITS) return false;
    this.put(NUMBER_START);
    let hasPoint = false;
    for (let at = start; at < end; at++) {
      const byte = source[at];
      if ((byte | 0x20) === LOWER_E) return false;
      hasPoint ||= byte === POINT;
      this.bytes[this.size++] = byte;
    }
    this.put(VALUE_END);
    return hasPoint ? source[end - 1] !== ZERO : end - start < LONG_INTEGER;
  }

  /** Takes `2024-02-29` and `2024-02-29T12:30:00`, in years after the false leap day of 1900. */
  private putDate(source: Buffer, start: number, end: number, kind: Kind): boolean {
    const hasTime = kind === Kind.DateTime;
    const year = 100 * pair(source, start) + pair(source, start + 2);
    if (end - start !== (hasTime ? 19 : 10) || year <= 1900) return false;
    const days = (Date.UTC(year, pair(source, start + 5) - 1, pair(source, start + 8)) - EPOCH_1900) / DAY;
    const minutes = hasTime ? 60 * pair(source, start + 11) + pair(source, start + 14) : 0;
    const seconds = hasTime ? 60 * minutes + pair(source, start + 17) : 0;
    if (seconds * 1000 >= DAY || (hasTime && pair(source, start + 17) > 59)) return false;
    this.put(hasTime ? DATETIME_START : DATE_START);
    this.putAscii(`${days + (seconds * 1000) / DAY}`);
    this.put(VALUE_END);
    return true;
  }

  private put({ words, length }: Markup): void {
    const { view, size } = this;
    for (let at = 0; at < words.length; at++) view.setInt32(size + 4 * at, words[at], true);
    this.size = size + length;
  }

  private putAscii(text: string): void {
    for (let at = 0; at < text.length; at++) this.bytes[this.size++] = text.charCodeAt(at);
  }

  private reserve(valueSize: number): void {
    const needed = this.size + valueSize + MARKUP_ROOM;
    if (needed <= this.bytes.length) return;
    this.bytes = grownBuffer(this.bytes, this.size, needed);
    this.view = viewOf(this.bytes);
  }
}
