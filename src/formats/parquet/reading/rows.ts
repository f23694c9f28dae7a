import { isAscii, isUtf8 } from 'node:buffer';
import { Batch, numberedOrigins } from '../../../base/table/batch.js';
import { isContinuationByte } from '../../../base/text.js';
import { nullKind } from '../nesting.js';
import { BATCH_CELLS, type FastJoiner, MOST_COLUMNS, MOST_TEXT } from './fast-rows.js';
import { invalidText, oversized, recordLimit } from './faults.js';
import { type GroupSource, LeafReader } from './leaf.js';
import { NestedReader } from './nested.js';
import { PlainJoiner } from './plain-rows.js';
import { RangeReader } from './range.js';
import { type Field, isLeaf, isRepeated } from './schema.js';
import { type CellRun, NO_TEXTS } from './texts.js';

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

function nullColumn(length: number): CellRun {
  const run = { ids: new Int32Array(length).fill(-1), texts: NO_TEXTS, length, position: 0, finish() {} };
  return Object.assign(run, { refill: () => Object.assign(run, { position: 0 }) });
}

function openColumn(field: Field | undefined, source: GroupSource, firstRow: number): CellRun {
  if (!field) return nullColumn(source.runLength);
  const { range } = field;
  if (range) return new RangeReader(range.start + (firstRow - 1) * range.step, range.step, source.runLength);
  return isLeaf(field) && !isRepeated(field)
    ? new LeafReader(field, source)
    : new NestedReader(field, source, firstRow);
}

/** Turns the columns of row groups into batches of rows. */
export class RowAssembler {
  private readonly plain = new PlainJoiner();

  /** `fields` has one entry for each column to deliver: undefined for one that is always null. */
  constructor(
    private readonly fields: readonly (Field | undefined)[],
    private readonly fast?: FastJoiner,
  ) {}

  /** Yields the first `count` rows of a group, whose first has the number `firstRow`. */
  *read(source: GroupSource, firstRow: number, count: number): Generator<Batch> {
    const runs = new Map(Array.from(new Set(this.fields), (field) => [field, openColumn(field, source, firstRow)]));
    const columns = this.fields.map((field) => runs.get(field) as CellRun);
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
  private assemble(columns: readonly CellRun[], rows: number, source: GroupSource, firstRow: number): Batch {
    const [width, limit] = [columns.length, recordLimit(source)];
    const suitsKernel = width > 0 && width <= MOST_COLUMNS && limit >= MOST_TEXT;
    const { bytes, offsets, kinds, rowCount } =
      (suitsKernel && this.fast?.join(columns, rows)) || this.plain.join(columns, rows, limit);
    if (rowCount === 0) throw oversized(source, firstRow);
    for (const [column, run] of columns.entries()) {
      if (!run.nullStructs || !this.fields[column]?.structs) continue;
      for (let row = 0, slot = run.position; row < rowCount; row++, slot++) {
        if (run.ids[slot] < 0) kinds[row * width + column] = nullKind(run.nullStructs(slot));
      }
    }
    return new Batch({ bytes, offsets, kinds, rowCount, width, origins: numberedOrigins(source.file.name, firstRow) });
  }
}
