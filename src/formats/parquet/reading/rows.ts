import { isAscii, isUtf8 } from 'node:buffer';
import { grownArray, grownBuffer } from '../../../base/bytes.js';
import { BATCH_BYTES } from '../../../base/limits.js';
import { Batch, Kind, numberedOrigins } from '../../../base/table/batch.js';
import { isContinuationByte } from '../../../base/text.js';
import { copyWords, viewOf } from '../bytes.js';
import { nullKind } from '../nesting.js';
import { invalidText, oversized, recordLimit } from './faults.js';
import { type GroupSource, LeafReader } from './leaf.js';
import { NestedReader } from './nested.js';
import { RangeReader } from './range.js';
import { type Field, isLeaf, isRepeated } from './schema.js';
import { type CellRun, NO_TEXTS } from './texts.js';

const BATCH_CELLS = 16 * 1024;

/** The first cell that is not valid UTF-8 on its own, or -1. */
function findInvalidCell({ bytes, offsets, cellCount }: Batch): number {
  const all = bytes.subarray(0, offsets[cellCount]);
  if (isAscii(all)) return -1;
  let isValid = isUtf8(all);
  for (let cell = 0; isValid && cell < cellCount; cell++) {
    isValid = offsets[cell] === all.length || !isContinuationByte(all[offsets[cell]]);
  }
  if (isValid) return -1;
  return offsets.findIndex((start, cell) => !isUtf8(all.subarray(start, offsets[cell + 1])));
}

function openColumn(field: Field, source: GroupSource, firstRow: number): CellRun {
  const { range } = field;
  if (range) return new RangeReader(range.start + (firstRow - 1) * range.step, range.step, source.runLength);
  return isLeaf(field) && !isRepeated(field)
    ? new LeafReader(field, source)
    : new NestedReader(field, source, firstRow);
}

/** Turns the columns of row groups into batches of rows. */
export class RowAssembler {
  private bytes: Buffer = Buffer.allocUnsafeSlow(BATCH_BYTES);
  private offsets = new Uint32Array(0);
  private kinds = new Uint8Array(0);

  /** `fields` has one entry for each column to deliver: undefined for one that is always null. */
  constructor(private readonly fields: readonly (Field | undefined)[]) {}

  /** Yields the first `count` rows of a group, whose first has the number `firstRow`. */
  *read(source: GroupSource, firstRow: number, count: number): Generator<Batch> {
    const runs = new Map<Field, CellRun>();
    for (const field of this.fields) {
      if (!field || runs.has(field)) continue;
      runs.set(field, openColumn(field, source, firstRow));
    }
    const columns = this.fields.map((field) => field && runs.get(field));
    const mostRows = columns.length === 0 ? count : Math.ceil(BATCH_CELLS / columns.length);
    for (let done = 0; done < count; ) {
      let rows = Math.min(count - done, mostRows);
      for (const run of runs.values()) {
        if (run.position === run.length) run.refill(count - done);
        rows = Math.min(rows, run.length - run.position);
      }
      const batch = this.assemble(columns, rows, source, firstRow + done);
      const invalid = findInvalidCell(batch);
      if (invalid >= 0) {
        const row = Math.floor(invalid / batch.width);
        if (row > 0) yield batch.slice(0, row);
        throw invalidText(source, firstRow + done + row, this.fields[invalid % batch.width] as Field);
      }
      yield batch;
      for (const run of runs.values()) run.position += batch.rowCount;
      done += batch.rowCount;
    }
    if (count === Number(source.group.num_rows)) for (const run of runs.values()) run.finish();
  }

  /** A batch of at least one row, and at most `rows`. */
  private assemble(columns: (CellRun | undefined)[], rows: number, source: GroupSource, firstRow: number): Batch {
    const width = columns.length;
    this.offsets = grownArray(this.offsets, rows * width + 1);
    this.kinds = grownArray(this.kinds, rows * width);
    for (let column = 0; column < width; column++) this.measure(columns[column], column, rows);
    const rowCount = width === 0 ? rows : this.layOut(rows, recordLimit(source));
    if (rowCount === 0) throw oversized(source, firstRow);
    const cells = rowCount * width;
    this.bytes = grownBuffer(this.bytes, 0, this.offsets[cells]);
    const target = viewOf(this.bytes);
    for (const [column, run] of columns.entries()) if (run) this.copy(run, column, rowCount, target);
    return new Batch({
      bytes: this.bytes,
      offsets: this.offsets.subarray(0, cells + 1),
      kinds: this.kinds.subarray(0, cells),
      rowCount,
      width,
      origins: numberedOrigins(source.file.name, firstRow),
    });
  }

  /** Sets the kinds of a column's cells, and puts each one's length where its end will be. */
  private measure(run: CellRun | undefined, column: number, rows: number): void {
    const { offsets, kinds } = this;
    const width = this.fields.length;
    const { ids, position, texts } = run ?? { ids: new Int32Array(rows).fill(-1), position: 0, texts: NO_TEXTS };
    const { starts, ends, kinds: textKinds } = texts;
    for (let slot = position, cell = column; slot < position + rows; slot++, cell += width) {
      const id = ids[slot];
      offsets[cell + 1] = id < 0 ? 0 : ends[id] - starts[id];
      kinds[cell] = id < 0 ? Kind.Null : textKinds[id];
    }
    if (!run?.nullStructs || !this.fields[column]?.structs) return;
    for (let slot = position, cell = column; slot < position + rows; slot++, cell += width) {
      if (ids[slot] < 0) kinds[cell] = nullKind(run.nullStructs(slot));
    }
  }

  /** Turns lengths into offsets, until the batch is full or a row is too large. Returns the number of rows. */
  private layOut(rows: number, limit: number): number {
    const { offsets } = this;
    const width = this.fields.length;
    let row = 0;
    for (let cell = 1, size = 0; row < rows && size < BATCH_BYTES; row++) {
      const start = size;
      for (const end = cell + width; cell < end; cell++) offsets[cell] = size += offsets[cell];
      if (size - start > limit) break;
    }
    return row;
  }

  private copy({ ids, position, texts }: CellRun, column: number, rows: number, target: DataView): void {
    const { offsets } = this;
    const { view, starts } = texts;
    const width = this.fields.length;
    for (let slot = position, cell = column; slot < position + rows; slot++, cell += width) {
      const to = offsets[cell] | 0;
      const length = (offsets[cell + 1] | 0) - to;
      if (length > 0) copyWords(view, starts[ids[slot]], target, to, length);
    }
  }
}
