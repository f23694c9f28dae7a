import wasm from '../kernel/built/scan.js';
import { Kernel } from '../kernel/kernel.js';
import { MAX_COLUMNS } from '../limits.js';
import type { BatchBuilder, BatchStore } from '../table/batch-builder.js';
import type { Cursor } from './cursor.js';
import type { Dialect } from './dialect.js';
import type { CsvPlan } from './plan.js';
import { WINDOW_SIZE } from './window.js';

/** See kernel/assembly/scan.ts. */
interface ScanExports {
  setDialect(delimiter: number, quote: number, comment: number, width: number, spare: number): void;
  setMemory(window: number, separators: number, values: number, offsets: number, spans: number): void;
  setColumns(address: number, count: number): void;
  scan(from: number, to: number, limit: number, rowCount: number, cellCount: number): number;
  readonly stoppedAt: { value: number };
  readonly lineCount: { value: number };
  readonly metIrregularRow: { value: number };
}

const NO_BYTE = 0xff;

/** The room in the batch, in bytes and in cells. */
const CAPACITY = 4 * WINDOW_SIZE;

/** The kernel works a stretch at a time: short ones after an irregular row, then up to what the cache holds. */
const SHORTEST_STRETCH = 1024;
const LONGEST_STRETCH = 32 * 1024;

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
  private readonly columnsAt: number;
  private readonly escapeByte: number;
  private columnCount = 0;
  /** How often the most repeated column is chosen, which bounds the batch's growth; 0 if the choice does not fit. */
  private repeats = 1;
  private stretch = LONGEST_STRETCH;
  private rest = 0;
  private nextRest = 0;

  private constructor(
    private readonly kernel: Kernel<ScanExports>,
    private readonly plan: CsvPlan,
  ) {
    const { dialect, spareColumns } = plan.layout;
    const windowAt = kernel.reserve(WINDOW_SIZE);
    const separatorsAt = kernel.reserve(4 * WINDOW_SIZE);
    const valuesAt = kernel.reserve(CAPACITY);
    const offsetsAt = kernel.reserve(4 * CAPACITY);
    const spansAt = kernel.reserve(8 * WINDOW_SIZE);
    this.columnsAt = kernel.reserve(4 * MAX_COLUMNS);
    this.window = kernel.bytes.subarray(windowAt, windowAt + WINDOW_SIZE);
    this.store = {
      bytes: kernel.bytes.subarray(valuesAt, valuesAt + CAPACITY),
      offsets: kernel.words(offsetsAt, CAPACITY),
    };
    this.spans = kernel.words(spansAt, 2 * WINDOW_SIZE);
    this.escapeByte = firstByte(dialect.escape);
    kernel.exports.setMemory(windowAt, separatorsAt, valuesAt, offsetsAt, spansAt);
    const [delimiter, quote, comment] = [dialect.delimiter, dialect.quote, dialect.comment].map(firstByte);
    kernel.exports.setDialect(delimiter, quote, comment, plan.header.length, spareColumns);
  }

  static start(plan: CsvPlan): FastScanner | undefined {
    const kernel = Kernel.start<ScanExports>(wasm);
    return kernel && new FastScanner(kernel, plan);
  }

  select(chosen: readonly number[] | undefined): void {
    const { header } = this.plan;
    const columns = chosen ?? header.map((_, column) => column);
    const uses = new Uint32Array(header.length);
    const fits = columns.length <= MAX_COLUMNS && columns.every((column) => column < header.length);
    this.repeats = fits ? columns.reduce((most, column) => Math.max(most, ++uses[column]), 1) : 0;
    this.columnCount = columns.length;
    if (fits) this.kernel.words(this.columnsAt, columns.length).set(columns);
    this.kernel.exports.setColumns(this.columnsAt, columns.length);
  }

  /** Adds up to `limit` regular rows that end by offset `stop`, moves the cursor past them, and returns how many. */
  scan(cursor: Cursor, builder: BatchBuilder, stop: number, limit: number): number {
    if (this.repeats === 0 || this.rest-- > 0) return 0;
    const { exports } = this.kernel;
    const escapeAt = this.escapeByte === NO_BYTE ? -1 : cursor.input.indexOf(this.escapeByte, cursor.at);
    const end = Math.min(cursor.validUpTo(), stop, escapeAt < 0 ? Infinity : escapeAt);
    let total = 0;
    while (total < limit) {
      const room = Math.floor((CAPACITY - 1 - Math.max(builder.size, builder.cellCount)) / this.repeats);
      const last = Math.min(end, cursor.at + Math.min(room, cursor.maxRecordSize));
      const to = Math.min(last, cursor.at + this.stretch);
      if (to <= cursor.at) break;
      const most = Math.min(limit - total, WINDOW_SIZE);
      const rows = exports.scan(cursor.at, to, most, builder.rowCount, builder.cellCount);
      builder.adoptRows(rows, this.columnCount);
      cursor.pass(exports.stoppedAt.value, exports.lineCount.value, rows);
      total += rows;
      if (exports.metIrregularRow.value) {
        this.stretch = Math.max(this.stretch / 4, SHORTEST_STRETCH);
        break;
      }
      if (to === last) break;
      // A stretch without a whole row in it has to grow, whatever its length.
      this.stretch =
        rows === 0 ? 2 * this.stretch : Math.min(2 * this.stretch, Math.max(this.stretch, LONGEST_STRETCH));
    }
    this.rest = total > 0 ? 0 : this.nextRest;
    this.nextRest = total > 0 ? 0 : Math.min(2 * this.nextRest + 1, LONGEST_REST);
    return total;
  }
}
