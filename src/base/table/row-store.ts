// Rows of one width that are kept in memory, as one large batch from which a view can pick any of them.
import { enlarged } from '../memory.js';
import { Batch, type RowOrigins } from './batch.js';

/** A store as plain data, from which another thread can read it. */
export interface RowStoreData {
  width: number;
  rowCount: number;
  bytes: Uint8Array;
  offsets: Uint32Array;
  kinds?: Uint8Array;
  quoted?: Uint8Array;
  /** For each row: its file's index in `files`, its number, and its line or 0. */
  places: Float64Array;
  files: string[];
}

/** Loops read whole words, so the bytes are followed by some slack. */
const SLACK = 32;

export class RowStore {
  readonly data: RowStoreData;

  /** With `isShared`, it grows into memory that other threads can be given. Places cost 24 bytes a row. */
  constructor(
    width: number,
    private readonly isShared: boolean,
    private readonly keepsPlaces: boolean,
  ) {
    const arrays = { bytes: new Uint8Array(SLACK), offsets: new Uint32Array(1), places: new Float64Array(0) };
    this.data = { width, rowCount: 0, files: [], ...arrays };
  }

  /** The bytes of memory in use. */
  get byteSize(): number {
    const { width, rowCount, offsets, kinds, quoted } = this.data;
    const cells = width * rowCount;
    return offsets[cells] + cells * (4 + (kinds ? 1 : 0) + (quoted ? 1 : 0)) + (this.keepsPlaces ? 24 * rowCount : 0);
  }

  add(batch: Batch): void {
    const { data } = this;
    const { cellCount, byteLength, offsets: source } = batch;
    const first = data.width * data.rowCount;
    const start = data.offsets[first];
    data.bytes = this.roomy(data.bytes, start, start + byteLength + SLACK);
    data.offsets = this.roomy(data.offsets, first + 1, first + cellCount + 1);
    // `fill` is a plain copy, where `set` writes shared memory a word at a time.
    if (byteLength > 0)
      asBytes(data.bytes).fill(batch.bytes.subarray(source[0], source[cellCount]), start, start + byteLength);
    const { offsets } = data;
    for (let cell = 1, shift = start - source[0]; cell <= cellCount; cell++)
      offsets[first + cell] = source[cell] + shift;
    for (const marks of ['kinds', 'quoted'] as const) {
      if (!batch[marks] && !data[marks]) continue;
      data[marks] = this.roomy(data[marks] ?? new Uint8Array(0), first, first + cellCount);
      data[marks].set(batch[marks]?.subarray(0, cellCount) ?? [], first);
    }
    if (this.keepsPlaces) this.addPlaces(batch);
    data.rowCount += batch.rowCount;
  }

  private addPlaces({ origins, rowCount }: Batch): void {
    const { data } = this;
    if (data.files.at(-1) !== origins.file) data.files.push(origins.file);
    data.places = this.roomy(data.places, 3 * data.rowCount, 3 * (data.rowCount + rowCount));
    const { places } = data;
    for (let row = 0, at = 3 * data.rowCount; row < rowCount; row++, at += 3) {
      places[at] = data.files.length - 1;
      places[at + 1] = origins.number(row);
      places[at + 2] = origins.line(row) ?? 0;
    }
  }

  private roomy<T extends Uint8Array | Uint32Array | Float64Array>(array: T, used: number, needed: number): T {
    return needed <= array.length ? array : enlarged(array, used, needed, this.isShared);
  }
}

const asBytes = ({ buffer, length }: Uint8Array): Buffer => Buffer.from(buffer, 0, length);

/** All the rows of a store. Without places, they are numbered in order and said to be from `file`. */
export function storedRows({ places, files, bytes, ...parts }: RowStoreData, file: string): Batch {
  const placeOf = (row: number) => ({ file: files[places[3 * row]] ?? file, line: places[3 * row + 2] || undefined });
  const origins: RowOrigins = {
    file: files[0] ?? file,
    number: (row) => places[3 * row + 1] ?? row + 1,
    line: (row) => (places[3 * row] === 0 ? placeOf(row).line : undefined),
    byte: () => undefined,
    raw: () => undefined,
    locate: (row, column) => ({ ...placeOf(row), row: origins.number(row), field: column + 1 }),
    mixed: files.length > 1 ? placeOf : undefined,
    keep: () => origins,
  };
  return new Batch({ ...parts, bytes: asBytes(bytes), origins });
}

/** Brings rows of a large store into the processor's cache in tight loops, in which the waits for memory overlap. */
export class RowFetcher {
  /** Keeps the compiler from dropping the reads. */
  touched = 0;

  /** A number past the last row is passed over. */
  readAhead({ offsets, bytes, width, rowCount }: Batch, rows: Uint32Array): void {
    if (bytes.length < 2 ** 22) return;
    let touched = 0;
    for (let row = 0; row < rows.length; row++) if (rows[row] < rowCount) touched |= offsets[rows[row] * width];
    for (let row = 0; row < rows.length; row++) {
      if (rows[row] < rowCount) touched |= bytes[offsets[rows[row] * width]] | bytes[offsets[(rows[row] + 1) * width]];
    }
    this.touched = touched & 1;
  }
}
