import { grownArray, grownBuffer, viewOf } from '../bytes.js';
import { Batch, Kind, mapOrigins } from './batch.js';

/** These stand for a column that the source lacks: with empty cells, each row's file name, or its number there. */
export const ABSENT = -1;
export const FILE_NAME = -2;
export const ROW_NUMBER = -3;

/** A position from 0, one of the three above, or a text that every row has. */
export type Column = number | string;

export const isPosition = (column: Column): column is number => typeof column === 'number' && column >= 0;

export function isIdentity(columns: readonly Column[], width: number): boolean {
  return columns.length === width && columns.every((column, position) => column === position);
}

/** Up to this length, a loop beats the cost of making a view. */
const SHORT_COPY = 96;

/** Makes batches of the cells of others, on bytes. A result is valid until the next call. */
export class CellCopier {
  private bytes: Buffer = Buffer.alloc(0);
  private view = new DataView(this.bytes.buffer);
  private offsets = new Uint32Array(1);
  private kinds = new Uint8Array(0);
  private quoted = new Uint8Array(0);
  private rowStarts = new Uint32Array(1);
  private source!: Batch;
  private sourceView!: DataView;
  private cell = 0;

  /** The rows of `batch` whose indexes are the first `count` of `rows`, which rise and are left as they are. */
  keepRows(batch: Batch, rows: ArrayLike<number>, count = rows.length): Batch {
    if (count === batch.rowCount) return batch;
    this.begin(batch, batch.cellCount, count);
    for (let index = 0, end = 0; index < count; index = end) {
      do end++;
      while (end < count && rows[end] === rows[end - 1] + 1);
      const first = batch.firstCell(rows[index]);
      for (let row = index; batch.rowStarts && row < end; row++) {
        this.rowStarts[row + 1] = this.cell + batch.firstCell(rows[row] + 1) - first;
      }
      this.copyCells(first, batch.firstCell(rows[end - 1] + 1));
    }
    let kept = rows;
    const origins = mapOrigins(batch.origins, (row) => kept[row]);
    const { keep } = origins;
    origins.keep = () => {
      if (kept === rows) kept = Array.prototype.slice.call(rows, 0, count);
      return keep();
    };
    return this.finish(count, batch.rowStarts ? undefined : batch.width, origins);
  }

  /**
   * The given columns of each row. With `named`, the number of columns that the header has, rows keep their own width:
   * cells beyond those follow the chosen ones, and a short row ends with the last cell that it has.
   */
  pickColumns(batch: Batch, columns: readonly Column[], named?: number): Batch {
    if (!batch.rowStarts && isIdentity(columns, batch.width)) return batch;
    const { rowCount, origins } = batch;
    const texts = columns.map((column) => (column === FILE_NAME ? origins.file : column));
    const constants = texts.map((text) => (typeof text === 'string' ? Buffer.from(text) : undefined));
    const positions = Int32Array.from(columns, (column) => (typeof column === 'string' ? FILE_NAME : column));
    this.begin(batch, rowCount * columns.length + (named === undefined ? 0 : batch.cellCount), rowCount);
    for (let row = 0; row < rowCount; row++) {
      const first = batch.firstCell(row);
      const width = batch.rowWidth(row);
      const isShort = named !== undefined && width < named;
      const count = isShort
        ? Math.max(positions.findLastIndex((at) => at !== ABSENT && at < width) + 1, 1)
        : columns.length;
      for (let index = 0; index < count; index++) {
        const from = positions[index];
        if (from >= 0 && from < width) {
          while (index + 1 < count && positions[index + 1] === positions[index] + 1 && positions[index + 1] < width)
            index++;
          this.copyCells(first + from, first + positions[index] + 1);
        } else if (from === ROW_NUMBER) this.addNumber(origins.number(row));
        else this.addConstant(constants[index]);
      }
      if (named !== undefined && width > named) this.copyCells(first + named, first + width);
      this.rowStarts[row + 1] = this.cell;
    }
    const sourceColumn = (column: number): number =>
      Math.max(positions[column] ?? column - columns.length + (named ?? 0), 0);
    return this.finish(
      rowCount,
      named === undefined ? columns.length : undefined,
      mapOrigins(origins, (row) => row, sourceColumn),
    );
  }

  private begin(source: Batch, cells: number, rows: number): void {
    const { buffer, byteOffset, length } = source.bytes;
    this.source = source;
    this.sourceView = new DataView(buffer, byteOffset, length);
    this.offsets = grownArray(this.offsets, cells + 1);
    this.rowStarts = grownArray(this.rowStarts, rows + 1);
    if (source.kinds) this.kinds = grownArray(this.kinds, cells);
    if (source.quoted) this.quoted = grownArray(this.quoted, cells);
    this.cell = 0;
  }

  /** Makes room for `length` more bytes, and returns their offset. */
  private reserve(length: number): number {
    const at = this.offsets[this.cell];
    if (at + length > this.bytes.length) {
      this.bytes = grownBuffer(this.bytes, at, at + length);
      this.view = viewOf(this.bytes);
    }
    return at;
  }

  private copyCells(first: number, last: number): void {
    const { source, sourceView, offsets, cell } = this;
    const old = source.offsets;
    const end = old[last];
    let from = old[first];
    let to = this.reserve(end - from);
    const { bytes, view } = this;
    for (let next = first + 1, shift = to - from; next <= last; next++)
      offsets[cell + next - first] = old[next] + shift;
    if (end - from > SHORT_COPY) bytes.set(source.bytes.subarray(from, end), to);
    else {
      for (; from + 4 <= end; from += 4, to += 4) view.setInt32(to, sourceView.getInt32(from, true), true);
      while (from < end) bytes[to++] = source.bytes[from++];
    }
    if (source.kinds) for (let at = first; at < last; at++) this.kinds[cell + at - first] = source.kinds[at];
    if (source.quoted) for (let at = first; at < last; at++) this.quoted[cell + at - first] = source.quoted[at];
    this.cell += last - first;
  }

  private addConstant(text: Buffer | undefined): void {
    let to = this.reserve(text?.length ?? 0);
    for (let at = 0; text && at < text.length; at++) this.bytes[to++] = text[at];
    this.endCell(to, text ? Kind.String : Kind.Null);
  }

  private addNumber(number: number): void {
    let digits = 1;
    for (let power = 10; power <= number; power *= 10) digits++;
    const start = this.reserve(digits);
    for (let at = start + digits - 1, rest = number; at >= start; at--) {
      const tens = rest < 2 ** 31 ? ((rest | 0) / 10) | 0 : Math.floor(rest / 10);
      this.bytes[at] = 0x30 + rest - 10 * tens;
      rest = tens;
    }
    this.endCell(start + digits, Kind.Number);
  }

  private endCell(end: number, kind: Kind): void {
    if (this.source.kinds) this.kinds[this.cell] = kind;
    if (this.source.quoted) this.quoted[this.cell] = 0;
    this.offsets[++this.cell] = end;
  }

  private finish(rowCount: number, width: number | undefined, origins: Batch['origins']): Batch {
    const { source, cell } = this;
    return new Batch({
      bytes: this.bytes,
      offsets: this.offsets.subarray(0, cell + 1),
      rowCount,
      width: width ?? 0,
      rowStarts: width === undefined ? this.rowStarts.subarray(0, rowCount + 1) : undefined,
      kinds: source.kinds && this.kinds.subarray(0, cell),
      quoted: source.quoted && this.quoted.subarray(0, cell),
      origins,
    });
  }
}

/** Few enough rows that the picked cells of a batch take little memory, however many columns are asked for. */
export function rowsAtATime(columns: readonly Column[] | undefined): number {
  return Math.ceil(2 ** 20 / (columns?.length || 1));
}

/** Serves `ReadRequest.columns` for a reader that always makes whole rows. See `pickColumns` for `named`. */
export async function* project(
  batches: AsyncIterable<Batch>,
  columns?: readonly Column[],
  named?: number,
): AsyncGenerator<Batch> {
  if (!columns) return yield* batches;
  const copier = new CellCopier();
  const step = rowsAtATime(columns);
  for await (const batch of batches) {
    for (let row = 0; row < batch.rowCount; row += step) {
      yield copier.pickColumns(batch.slice(row, Math.min(row + step, batch.rowCount)), columns, named);
    }
  }
}
