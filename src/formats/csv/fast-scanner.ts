import { MAX_COLUMNS } from '../../base/limits.js';
import type { BatchBuilder, BatchStore } from '../../base/table/batch-builder.js';
import wasm from '../../kernel/built/scan.js';
import { Kernel } from '../../kernel/kernel.js';
import type { Cursor } from './cursor.js';
import type { Dialect } from './dialect.js';
import type { CsvPlan } from './plan.js';
import { WINDOW_SIZE } from './window.js';
import { packNewline } from './writing/write-dialect.js';

type Layout = 'WINDOW' | 'CAPACITY' | 'MOST_ROWS' | 'VALUES' | 'OFFSETS' | 'SPANS' | 'LINES' | 'COLUMNS';
type Outcome = 'stoppedAt' | 'stopReason' | 'lineCount' | 'linesSize';

/** See kernel/assembly/scan.ts. */
interface ScanExports extends Record<Layout | Outcome, { readonly value: number }> {
  setDialect(delimiter: number, quote: number, comment: number): void;
  setRowShape(fields: number, spare: number, maxRecordSize: number): void;
  setColumnCount(count: number): void;
  setNewline(bytes: number, length: number): void;
  scan(
    from: number,
    to: number,
    before: number,
    isValid: boolean,
    limit: number,
    row: number,
    cell: number,
    asLines: boolean,
  ): number;
}

export interface JoinedRows {
  rows: number;
  lines: Buffer;
}

const StopReason = { AtEnd: 0, AtIrregularRow: 1, AtNonAscii: 2 } as const;
const NO_BYTE = 0xff;

/** The most records that are left to the general parser, unscanned, after scans that found no row. */
const LONGEST_REST = 256;

const isOneByte = (token: string | undefined): boolean => token === undefined || Buffer.byteLength(token) === 1;
const firstByte = (token: string | undefined): number => (token === undefined ? NO_BYTE : Buffer.from(token)[0]);

export function suitsFastScanner({ delimiter, quote, newline, trim, skipInitialSpace }: Dialect): boolean {
  return isOneByte(delimiter) && isOneByte(quote) && newline === undefined && !trim && !skipInitialSpace;
}

/** Runs the SIMD parser over a decoder's input. The window and the batch both live in the kernel's memory. */
export class FastScanner {
  readonly window: Buffer;
  readonly store: BatchStore;
  readonly spans: Uint32Array;
  /** Whether the last scan left nothing but the start of a row. */
  isStarved = false;
  private readonly escapeByte: number;
  private columnCount = 0;
  /** How often the most repeated column is chosen, which bounds the batch's growth; 0 if the choice does not fit. */
  private repeats = 1;
  private rest = 0;
  private nextRest = 0;

  private constructor(
    private readonly kernel: Kernel<ScanExports>,
    private readonly plan: CsvPlan,
    maxRecordSize: number,
  ) {
    const { dialect, spareColumns } = plan.layout;
    const { WINDOW, CAPACITY, MOST_ROWS, VALUES, OFFSETS, SPANS, COLUMNS, setDialect, setRowShape } = kernel.exports;
    kernel.reserve(COLUMNS.value + 4 * MAX_COLUMNS);
    this.window = kernel.bytes.subarray(WINDOW.value, WINDOW.value + WINDOW_SIZE);
    this.store = {
      bytes: kernel.bytes.subarray(VALUES.value, VALUES.value + CAPACITY.value),
      offsets: kernel.words(OFFSETS.value, CAPACITY.value),
    };
    this.spans = kernel.words(SPANS.value, 2 * MOST_ROWS.value);
    this.escapeByte = firstByte(dialect.escape);
    setDialect(firstByte(dialect.delimiter), firstByte(dialect.quote), firstByte(dialect.comment));
    setRowShape(plan.header.length + spareColumns, spareColumns, Math.min(maxRecordSize, WINDOW_SIZE));
  }

  static start(plan: CsvPlan, maxRecordSize: number): FastScanner | undefined {
    const kernel = Kernel.start<ScanExports>(wasm);
    return kernel && new FastScanner(kernel, plan, maxRecordSize);
  }

  select(chosen: readonly number[] | undefined): void {
    const { kernel } = this;
    const { header } = this.plan;
    const columns = chosen ?? header.map((_, column) => column);
    const uses = new Uint32Array(header.length);
    const fits = columns.length <= MAX_COLUMNS && columns.every((column) => column < header.length);
    this.repeats = fits ? columns.reduce((most, column) => Math.max(most, ++uses[column]), 1) : 0;
    this.columnCount = columns.length;
    kernel.exports.setColumnCount(columns.length);
    if (fits) kernel.words(kernel.exports.COLUMNS.value, columns.length).set(columns.map((column) => 4 * column));
  }

  /** Adds up to `limit` regular rows that start before `stop`, moves the cursor past them, and returns how many. */
  scan(cursor: Cursor, builder: BatchBuilder, stop: number, limit: number): number {
    const rows = this.run(cursor, stop, limit, builder);
    builder.adoptRows(rows, this.columnCount);
    return rows;
  }

  /** The same, but makes lines in the input's dialect of the rows, with the given line end. There is no batch yet. */
  scanLines(cursor: Cursor, newline: string, stop: number, limit: number): JoinedRows {
    const { exports, bytes } = this.kernel;
    exports.setNewline(packNewline(newline), newline.length);
    const rows = this.run(cursor, stop, limit);
    const start = exports.LINES.value;
    return { rows, lines: bytes.subarray(start, start + exports.linesSize.value) };
  }

  private run(cursor: Cursor, stop: number, limit: number, builder?: BatchBuilder): number {
    this.isStarved = false;
    if (this.repeats === 0 || this.rest-- > 0) return 0;
    const { exports } = this.kernel;
    const { input, at, hasMetNonAscii } = cursor;
    const { size = 0, cellCount = 0, rowCount = 0 } = builder ?? {};
    const room = (this.store.offsets.length - 1 - Math.max(size, cellCount)) / this.repeats;
    const escapeAt = this.escapeByte === NO_BYTE ? -1 : input.indexOf(this.escapeByte, at);
    const checked = hasMetNonAscii ? cursor.validUpTo() : input.length;
    const end = Math.min(checked, escapeAt < 0 ? checked : escapeAt, at + Math.floor(room));
    const most = Math.min(limit, this.spans.length / 2 - rowCount);
    const base = this.window.byteOffset;
    const before = base + Math.min(stop, end);
    const rows = exports.scan(base + at, base + end, before, hasMetNonAscii, most, rowCount, cellCount, !builder);
    cursor.pass(exports.stoppedAt.value - base, exports.lineCount.value, rows);

    const reason = exports.stopReason.value;
    if (reason === StopReason.AtNonAscii) {
      // The kernel may have seen a stale byte past the end, so the cursor has the last word.
      cursor.validUpTo();
      return rows === 0 && cursor.hasMetNonAscii ? this.run(cursor, stop, limit, builder) : rows;
    }
    this.isStarved = reason === StopReason.AtEnd && rows > 0 && rows < most && end === input.length && !cursor.isLast;
    this.rest = rows > 0 ? 0 : this.nextRest;
    this.nextRest = rows > 0 ? 0 : Math.min(2 * this.nextRest + 1, LONGEST_REST);
    return rows;
  }
}
