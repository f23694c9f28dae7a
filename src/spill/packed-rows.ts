// Rows as the payloads of records. A row keeps its cells' bytes, kinds and quoting, and its own file, number and line.
//
// It is laid out as: flags; its file's index; its number and line, of five bytes each; as the flags say, its byte offset
// and its number of cells; the size of each cell; as the flags say, their kinds and their quoting; and their bytes.
import { grownArray, grownBuffer, viewOf } from '../base/bytes.js';
import type { Place } from '../base/errors.js';
import { BATCH_BYTES } from '../base/limits.js';
import { Batch, Kind, type RowOrigins } from '../base/table/batch.js';
import { SLACK } from '../keys/key-list.js';
import type { RecordBlock } from './block.js';
import { afterSize, copyWords, RecordCursor, sizeAt, writeSize } from './records.js';

const Flag = { Kinds: 1, Quoted: 2, Ragged: 4, Byte: 8 } as const;

/** The most bytes that a row takes beside those that each cell does. */
const HEAD_ROOM = 32;

function writeFive(words: DataView, at: number, value: number): number {
  words.setUint32(at, value >>> 0, true);
  words.setUint8(at + 4, value < 2 ** 32 ? 0 : value / 2 ** 32);
  return at + 5;
}

const readFive = (words: DataView, at: number): number => words.getUint32(at, true) + words.getUint8(at + 4) * 2 ** 32;

/** Writes the rows of one batch into records. */
export class RowPacker {
  private readonly words: DataView;
  private readonly flags: number;
  private readonly file: number;
  /** The first row's number and line, if the others count on from those; else 0. */
  private readonly firstNumber: number;
  private readonly firstLine: number;

  /** `files` has the name of each input. */
  constructor(
    private readonly batch: Batch,
    private readonly files: ReadonlyMap<string, number>,
    keepsBytes = false,
  ) {
    const { kinds, quoted, rowStarts, origins } = batch;
    this.words = viewOf(batch.bytes);
    const hasBytes = keepsBytes && origins.byte(0) !== undefined;
    this.flags =
      (kinds ? Flag.Kinds : 0) |
      (quoted ? Flag.Quoted : 0) |
      (rowStarts ? Flag.Ragged : 0) |
      (hasBytes ? Flag.Byte : 0);
    this.file = files.get(origins.file) ?? 0;
    this.firstNumber = origins.isConsecutive ? origins.number(0) : 0;
    this.firstLine = origins.isConsecutive ? (origins.line(0) ?? 0) : 0;
  }

  /** The most bytes that a row takes. */
  roomFor(row: number): number {
    const { batch } = this;
    const [first, last] = [batch.firstCell(row), batch.firstCell(row + 1)];
    return HEAD_ROOM + 7 * (last - first) + batch.offsets[last] - batch.offsets[first];
  }

  /** Adds a record of a row, under the key that `key` has from `start` up to `end`. */
  pack(block: RecordBlock, key: DataView, start: number, end: number, row: number): void {
    const at = block.begin(key, start, end, this.roomFor(row));
    block.close(this.write(block, at, row));
  }

  /** Writes a row at offset `start` of a block, and returns the offset after it. */
  write({ bytes, words }: RecordBlock, start: number, row: number): number {
    const { batch, flags } = this;
    const { offsets, kinds, quoted, origins } = batch;
    const [first, last] = [batch.firstCell(row), batch.firstCell(row + 1)];
    bytes[start] = flags;
    let at = start + 1;
    if (this.firstNumber > 0) {
      at = writeFive(
        words,
        writeFive(words, writeSize(bytes, words, at, this.file), this.firstNumber + row),
        this.firstLine + row,
      );
    } else at = this.writePlace(bytes, words, at, row);
    if (flags & Flag.Byte) at = writeFive(words, at, origins.byte(row) ?? 0);
    if (flags & Flag.Ragged) at = writeSize(bytes, words, at, last - first);
    for (let cell = first; cell < last; cell++) at = writeSize(bytes, words, at, offsets[cell + 1] - offsets[cell]);
    if (kinds) for (let cell = first; cell < last; cell++) bytes[at++] = kinds[cell];
    if (quoted) for (let cell = first; cell < last; cell++) bytes[at++] = quoted[cell];
    if (offsets[last] + 8 <= batch.bytes.length) return copyWords(this.words, offsets[first], offsets[last], words, at);
    return at + batch.bytes.copy(bytes, at, offsets[first], offsets[last]);
  }

  private writePlace(bytes: Buffer, words: DataView, start: number, row: number): number {
    const { origins } = this.batch;
    const { file, line } = origins.mixed?.(row) ?? { file: undefined, line: origins.line(row) };
    const at = writeSize(bytes, words, start, file === undefined ? this.file : (this.files.get(file) ?? 0));
    return writeFive(words, writeFive(words, at, origins.number(row)), line ?? 0);
  }
}

/** Where the row that is a record's payload came from. */
export function packedPlace({ bytes, words, keyEnd }: RecordCursor, files: readonly string[]): Place {
  const at = afterSize(bytes, keyEnd + 1);
  return {
    file: files[sizeAt(bytes, words, keyEnd + 1)],
    row: readFive(words, at),
    line: readFive(words, at + 5) || undefined,
  };
}

/** Moves the rows of some whole records on by so many rows and lines. */
export function shiftPlaces(records: Buffer, { row, line }: { row: number; line: number }): void {
  const words = viewOf(records);
  const cursor = Object.assign(new RecordCursor(), { bytes: records, words });
  while (cursor.end < records.length) {
    cursor.moveTo(cursor.end);
    const at = afterSize(records, cursor.keyEnd + 1);
    writeFive(words, writeFive(words, at, readFive(words, at) + row), readFive(words, at + 5) + line);
  }
}

/** For each row: its file's index, its number, its line or 0, and its byte offset or -1. */
const PLACE_SIZE = 4;

function placedOrigins(places: Float64Array, files: readonly string[], isMixed: boolean): RowOrigins {
  const placeOf = (row: number) => ({
    file: files[places[PLACE_SIZE * row]],
    line: places[PLACE_SIZE * row + 2] || undefined,
  });
  const number = (row: number): number => places[PLACE_SIZE * row + 1];
  return {
    file: files[places[0]],
    number,
    line: (row) => (places[PLACE_SIZE * row] === places[0] ? placeOf(row).line : undefined),
    byte: (row) => (places[PLACE_SIZE * row + 3] < 0 ? undefined : places[PLACE_SIZE * row + 3]),
    raw: () => undefined,
    locate: (row, column) => ({ ...placeOf(row), row: number(row), field: column + 1 }),
    mixed: isMixed ? placeOf : undefined,
    keep: () => placedOrigins(places.slice(), files, isMixed),
  };
}

/** Makes batches of packed rows. It reuses its buffers: a batch is valid until the next row is added. */
export class RowUnpacker {
  rowCount = 0;
  private bytes: Buffer = Buffer.alloc(0);
  private words = viewOf(this.bytes);
  private offsets = new Uint32Array(64);
  private rowStarts = new Uint32Array(64);
  private kinds = new Uint8Array(0);
  private quoted = new Uint8Array(0);
  private places = new Float64Array(0);
  /** Those of all the rows so far. */
  private flags = 0;
  private isMixed = false;

  constructor(
    private readonly width: number,
    private readonly files: readonly string[],
  ) {}

  get isFull(): boolean {
    const cells = this.rowStarts[this.rowCount];
    return this.offsets[cells] + cells + this.rowCount >= 2 * BATCH_BYTES;
  }

  /** Adds the row at offset `start`, and returns the offset after it. */
  add({ bytes, words }: { bytes: Buffer; words: DataView }, start: number): number {
    const row = this.rowCount++;
    const flags = bytes[start];
    if (PLACE_SIZE * (row + 1) > this.places.length || row + 2 > this.rowStarts.length) {
      this.places = grownArray(this.places, PLACE_SIZE * (row + 1));
      this.rowStarts = grownArray(this.rowStarts, row + 2);
    }
    const { places } = this;
    const place = PLACE_SIZE * row;
    let at = afterSize(bytes, start + 1);
    places[place] = sizeAt(bytes, words, start + 1);
    places[place + 1] = readFive(words, at);
    places[place + 2] = readFive(words, at + 5);
    places[place + 3] = flags & Flag.Byte ? readFive(words, at + 10) : -1;
    at += flags & Flag.Byte ? 15 : 10;
    if (places[place] !== places[0]) this.isMixed = true;
    const count = flags & Flag.Ragged ? sizeAt(bytes, words, at) : this.width;
    if (flags & Flag.Ragged) at = afterSize(bytes, at);
    const first = this.rowStarts[row];
    const last = first + count;
    this.rowStarts[row + 1] = last;
    if (last >= this.offsets.length) this.offsets = grownArray(this.offsets, last + 1);
    const { offsets } = this;
    for (let cell = first; cell < last; cell++, at = afterSize(bytes, at))
      offsets[cell + 1] = offsets[cell] + sizeAt(bytes, words, at);
    if ((flags | this.flags) & (Flag.Kinds | Flag.Quoted)) at = this.addMarks(bytes, at, flags, first, last);
    this.flags |= flags;
    if (offsets[last] + SLACK > this.bytes.length) {
      this.bytes = grownBuffer(this.bytes, offsets[first], offsets[last] + SLACK);
      this.words = viewOf(this.bytes);
    }
    const end = at + offsets[last] - offsets[first];
    copyWords(words, at, end, this.words, offsets[first]);
    return end;
  }

  /** The rows that have been added since the last call. */
  finish(): Batch {
    const { rowCount, flags, isMixed } = this;
    const cells = this.rowStarts[rowCount];
    [this.rowCount, this.flags, this.isMixed] = [0, 0, false];
    return new Batch({
      bytes: this.bytes,
      offsets: this.offsets.subarray(0, cells + 1),
      rowCount,
      width: flags & Flag.Ragged ? 0 : this.width,
      rowStarts: flags & Flag.Ragged ? this.rowStarts.subarray(0, rowCount + 1) : undefined,
      kinds: flags & Flag.Kinds ? this.kinds.subarray(0, cells) : undefined,
      quoted: flags & Flag.Quoted ? this.quoted.subarray(0, cells) : undefined,
      origins: placedOrigins(this.places.subarray(0, PLACE_SIZE * rowCount), this.files, isMixed),
    });
  }

  /** Takes a row's kinds and quoting. Rows of another input may have had neither. */
  private addMarks(bytes: Buffer, start: number, flags: number, first: number, last: number): number {
    const [kinds, quoted] = [grownArray(this.kinds, last), grownArray(this.quoted, last)];
    if (!(this.flags & (Flag.Kinds | Flag.Quoted))) for (const marks of [kinds, quoted]) marks.fill(0, 0, first);
    let at = start;
    for (let cell = first; cell < last; cell++) kinds[cell] = flags & Flag.Kinds ? bytes[at++] : Kind.String;
    for (let cell = first; cell < last; cell++) quoted[cell] = flags & Flag.Quoted ? bytes[at++] : 0;
    [this.kinds, this.quoted] = [kinds, quoted];
    return at;
  }
}
