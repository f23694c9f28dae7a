import { Spool } from '../../base/io/spool.js';
import { Batch, numberedOrigins } from '../../base/table/batch.js';

const WORD = Uint32Array.BYTES_PER_ELEMENT;
/** A record starts with its size, its counts of rows and cells, and whether it has kinds. */
const HEAD_WORDS = 4;

const bytesOf = (words: Uint32Array): Uint8Array => new Uint8Array(words.buffer, words.byteOffset, words.byteLength);

/** Batches that are put aside for a second pass, with their cells and kinds. */
export class BatchSpool {
  private readonly spool: Spool;

  constructor(private readonly file: string) {
    this.spool = new Spool(file);
  }

  /** The place of the next batch. */
  get end(): number {
    return this.spool.size;
  }

  add(batch: Batch): void {
    const { rowCount, cellCount, offsets, bytes, kinds } = batch;
    const parts = [
      bytesOf(new Uint32Array(rowCount + 1).map((_, row) => batch.firstCell(row))),
      bytesOf(offsets.subarray(0, cellCount + 1).map((offset) => offset - offsets[0])),
      kinds?.subarray(0, cellCount) ?? new Uint8Array(0),
      bytes.subarray(offsets[0], offsets[cellCount]),
    ];
    const size = parts.reduce((sum, { length }) => sum + length, 0);
    this.spool.append(bytesOf(Uint32Array.of(size, rowCount, cellCount, kinds ? 1 : 0)), ...parts);
  }

  /** The batches between two values of `end`. */
  *batches(from: number, to: number): Generator<Batch> {
    for (let at = from, firstRow = 1; at < to; ) {
      const start = at + HEAD_WORDS * WORD;
      const [size, rowCount, cellCount, hasKinds] = new Uint32Array(this.spool.read(at, start).buffer);
      const record = this.spool.read(start, start + size);
      const rowStarts = new Uint32Array(record.buffer, 0, rowCount + 1);
      const offsets = new Uint32Array(record.buffer, rowStarts.byteLength, cellCount + 1);
      const rest = record.subarray(rowStarts.byteLength + offsets.byteLength);
      const [kinds, bytes] = hasKinds ? [rest.subarray(0, cellCount), rest.subarray(cellCount)] : [undefined, rest];
      const origins = numberedOrigins(this.file, firstRow);
      yield new Batch({ bytes, offsets, rowCount, width: 0, rowStarts, kinds, origins });
      [at, firstRow] = [start + size, firstRow + rowCount];
    }
  }

  close(): void {
    this.spool.close();
  }
}
