// Turns a view into a batch, by copying its cells row by row.
import { grownArray, grownBuffer, viewOf } from '../bytes.js';
import { Batch, Kind, mapOrigins } from './batch.js';
import { type Layout, NO_ROW, type View } from './view.js';

/** Neighbouring columns of one part, which are copied in one go. Without a batch, they are null. */
export interface Run {
  batch: Batch | undefined;
  words: DataView | undefined;
  rows: Uint32Array | undefined;
  position: number;
  count: number;
}

/** Copies rows of one width in place of plain code, or declines to. The result is valid until the next call. */
export type FastCopy = (
  runs: readonly Run[],
  rowCount: number,
  isTyped: boolean,
) => Pick<Batch, 'bytes' | 'offsets' | 'kinds'> | undefined;

/** Up to this length, a loop beats the cost of making a subarray. */
const SHORT_COPY = 96;

/** Rows are read this many ahead: enough for the waits to overlap, and few enough to stay in the caches. */
export const ROWS_AHEAD = 64;
/** A batch of fewer bytes is in the caches already. */
const CACHED_BYTES = 4 * 1024 * 1024;
/** Keeps the compiler from dropping the reads ahead. */
const touched = new Int32Array(1);

/** Brings some listed rows of a large batch into the processor's cache, in tight loops where the waits for memory overlap. */
export function readAhead(
  { offsets, bytes, width, rowCount }: Batch,
  rows: Uint32Array,
  from: number,
  to: number,
): void {
  if (bytes.length < CACHED_BYTES) return;
  let bits = 0;
  for (let index = from; index < to; index++) if (rows[index] < rowCount) bits |= offsets[rows[index] * width];
  for (let index = from; index < to; index++) {
    const first = rows[index] * width;
    if (rows[index] < rowCount) bits |= bytes[offsets[first]] | bytes[offsets[first + width]];
  }
  touched[0] = bits;
}

function runsOf({ parts }: View, layout: Layout): Run[] {
  const runs: Run[] = [];
  const words = parts.map(({ batch }) => viewOf(batch.bytes));
  for (const [column, place] of layout.entries()) {
    const before = layout[column - 1];
    if (place && before?.part === place.part && before.position + 1 === place.position) runs[runs.length - 1].count++;
    else if (!place) runs.push({ batch: undefined, words: undefined, rows: undefined, position: 0, count: 1 });
    else {
      const { batch, rows } = parts[place.part];
      runs.push({ batch, words: words[place.part], rows, position: place.position, count: 1 });
    }
  }
  return runs;
}

/** Gathers the cells of views. It reuses its buffers, so a result is valid until the next call. */
export class CellGatherer {
  private bytes: Buffer = Buffer.alloc(0);
  private words = viewOf(this.bytes);
  private offsets = new Uint32Array(1);
  private kinds?: Uint8Array;
  private quoted?: Uint8Array;
  private rowStarts = new Uint32Array(1);
  private cell = 0;

  constructor(private readonly fastCopy?: FastCopy) {}

  /**
   * A batch of the given columns; the view's own batch if that has just these. With `keepsWidths`, rows keep their own
   * width: surplus cells follow the chosen ones, and a short row ends with the last cell that it has.
   * It has kinds if a part has them, or if it must be `typed`.
   */
  gather(view: View, columns: readonly number[], keepsWidths = false, typed = false): Batch {
    const { parts, rowCount } = view;
    const named = keepsWidths ? view.named : undefined;
    const [{ batch: first }] = parts;
    const layout = columns.map((column) => view.layout[column]);
    const runs = runsOf(view, layout);
    const width = first.rowStarts ? named : first.width;
    const isWholeRows =
      runs.length === 1 && runs[0].batch === first && runs[0].position === 0 && runs[0].count === width;
    const isTyped = typed || parts.some(({ batch }) => batch.kinds);
    if (isWholeRows && !runs[0].rows && isTyped === !!first.kinds) return first;

    const cells = rowCount * columns.length;
    this.kinds = isTyped ? (this.kinds ?? new Uint8Array(0)) : undefined;
    this.quoted = parts.some(({ batch }) => batch.quoted) ? (this.quoted ?? new Uint8Array(0)) : undefined;
    this.cell = 0;
    this.reserveCells(cells);
    const isRagged = !!first.rowStarts || named !== undefined;
    const copied = isRagged || this.quoted ? undefined : this.fastCopy?.(runs, rowCount, isTyped);
    if (isRagged) this.copyRaggedRows(view, runs, named);
    else if (!copied && isWholeRows && runs[0].rows) this.copyListedRows(runs[0], runs[0].rows);
    else if (!copied) this.copyRows(runs, rowCount);

    // A surplus cell is placed after the named ones, and a cell that a step has made at the start of its row.
    const positionOf = (column: number): number =>
      column >= layout.length
        ? column - layout.length + (named ?? 0)
        : layout[column]?.part === 0
          ? layout[column].position
          : 0;
    const { origins } = view;
    return new Batch({
      bytes: this.bytes,
      offsets: this.offsets.subarray(0, this.cell + 1),
      rowCount,
      width: named === undefined ? columns.length : 0,
      rowStarts: named === undefined ? undefined : this.rowStarts.subarray(0, rowCount + 1),
      kinds: this.kinds?.subarray(0, this.cell),
      quoted: this.quoted?.subarray(0, this.cell),
      ...copied,
      origins: { ...mapOrigins(origins, (row) => row, positionOf), isConsecutive: origins.isConsecutive },
    });
  }

  /**
   * A batch that has the view's rows and at least the given columns, with the position of each. This is how a step reads
   * cells. Nothing is copied while the columns lie in the first part and no row has been left out.
   */
  read(view: View, columns: readonly number[]): { batch: Batch; positions: number[] } {
    const [{ batch, rows }] = view.parts;
    const places = columns.map((column) => view.layout[column]);
    return !rows && !batch.rowStarts && places.every((place) => place?.part === 0)
      ? { batch, positions: places.map((place) => place?.position ?? 0) }
      : { batch: this.gather(view, columns), positions: [...columns.keys()] };
  }

  private copyRows(runs: readonly Run[], rowCount: number): void {
    for (let row = 0; row < rowCount; row++) {
      for (let index = 0; index < runs.length; index++) {
        const run = runs[index];
        if (row % ROWS_AHEAD === 0 && run.batch && run.rows)
          readAhead(run.batch, run.rows, row, Math.min(row + ROWS_AHEAD, rowCount));
        const source = run.rows === undefined ? row : run.rows[row];
        if (run.batch === undefined || source === NO_ROW) this.addNulls(run.count);
        else this.copyCells(run, source * run.batch.width + run.position, run.count);
      }
    }
  }

  /** Whole rows that follow each other in their batch are copied together. */
  private copyListedRows(run: Run, rows: Uint32Array): void {
    for (let start = 0, end = 0; start < rows.length; start = end) {
      do end++;
      while (end < rows.length && rows[end] === rows[end - 1] + 1);
      this.copyCells(run, rows[start] * run.count, (end - start) * run.count);
    }
  }

  private copyRaggedRows({ parts: [first], rowCount }: View, runs: readonly Run[], named: number | undefined): void {
    const surplus: Run = { ...first, rows: first.rows, words: viewOf(first.batch.bytes), position: 0, count: 0 };
    const columnCount = runs.reduce((sum, { count }) => sum + count, 0);
    this.rowStarts = grownArray(this.rowStarts, rowCount + 1);
    for (let row = 0; row < rowCount; row++) {
      const own = first.rows?.[row] ?? row;
      const width = first.batch.rowWidth(own);
      this.reserveCells(this.cell + columnCount + width);
      let lastHeld = this.cell + 1;
      for (const run of runs) {
        const source = run.rows?.[row] ?? row;
        const held =
          !run.batch || source === NO_ROW ? 0 : Math.min(run.batch.rowWidth(source) - run.position, run.count);
        if (run.batch && held > 0) this.copyCells(run, run.batch.firstCell(source) + run.position, held);
        if (held > 0) lastHeld = this.cell;
        this.addNulls(run.count - Math.max(held, 0));
      }
      if (named !== undefined && width < named) this.cell = Math.min(lastHeld, this.cell);
      if (named !== undefined && width > named)
        this.copyCells(surplus, first.batch.firstCell(own) + named, width - named);
      this.rowStarts[row + 1] = this.cell;
    }
  }

  private reserveCells(cells: number): void {
    this.offsets = grownArray(this.offsets, cells + 1);
    this.kinds &&= grownArray(this.kinds, cells);
    this.quoted &&= grownArray(this.quoted, cells);
  }

  private copyCells(run: Run, first: number, count: number): void {
    const source = run.batch as Batch;
    const { offsets, cell, kinds, quoted } = this;
    const old = source.offsets;
    const end = old[first + count];
    let from = old[first];
    let to = offsets[cell];
    if (to + end - from > this.bytes.length) {
      this.bytes = grownBuffer(this.bytes, to, to + end - from);
      this.words = viewOf(this.bytes);
    }
    for (let next = 1, shift = to - from; next <= count; next++) offsets[cell + next] = old[first + next] + shift;
    if (end - from > SHORT_COPY) this.bytes.set(source.bytes.subarray(from, end), to);
    else {
      const [words, sourceWords] = [this.words, run.words as DataView];
      for (; from + 4 <= end; from += 4, to += 4) words.setInt32(to, sourceWords.getInt32(from, true), true);
      while (from < end) this.bytes[to++] = source.bytes[from++];
    }
    if (kinds)
      for (let at = 0; at < count; at++) kinds[cell + at] = source.kinds ? source.kinds[first + at] : Kind.String;
    if (quoted) for (let at = 0; at < count; at++) quoted[cell + at] = source.quoted ? source.quoted[first + at] : 0;
    this.cell += count;
  }

  private addNulls(count: number): void {
    const { offsets, kinds, quoted } = this;
    for (const last = this.cell + count; this.cell < last; this.cell++) {
      offsets[this.cell + 1] = offsets[this.cell];
      if (kinds) kinds[this.cell] = Kind.Null;
      if (quoted) quoted[this.cell] = 0;
    }
  }
}
