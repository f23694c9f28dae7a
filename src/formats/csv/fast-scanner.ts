import type { LineShape } from '../../base/decoder.js';
import { MAX_COLUMNS } from '../../base/limits.js';
import type { BatchBuilder, BatchStore } from '../../base/table/batch-builder.js';
import wasm from '../../kernel/built/scan.js';
import { countWork, Kernel } from '../../kernel/kernel.js';
import type { Cursor } from './cursor.js';
import type { CsvPlan } from './plan.js';
import { describeColumns, describeInput, firstByte, type ScanTerms, type SetupExports } from './scanner-setup.js';
import { WINDOW_SIZE } from './window.js';
import { packNewline } from './writing/write-dialect.js';

type Region = 'WINDOW' | 'CAPACITY' | 'MOST_ROWS' | 'VALUES' | 'OFFSETS' | 'SPANS' | 'LINES' | 'WIDTHS' | 'QUOTED';
type Outcome = 'stoppedAt' | 'stopReason' | 'lineCount' | 'linesSize' | 'hasLooseRows' | 'wholeRows' | 'shortRows';

/** See kernel/assembly/scan.ts. */
interface ScanExports extends SetupExports, Record<Region | Outcome, { readonly value: number }> {
  setNewline(bytes: number, length: number, leavesFormulas: boolean): void;
  setWidths(least: number, most: number): void;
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

/** How far one scan may go. */
export interface ScanBounds {
  /** Rows that start at this offset in the window or later are left. */
  stop: number;
  limit: number;
  /** The widths that a row may have. */
  least: number;
  most: number;
  /** This many of the last rows found are left too, since they may be the footer. */
  heldBack: number;
}

const StopReason = { AtEnd: 0, AtIrregularRow: 1, AtNonAscii: 2 } as const;

/** The most records that are left to the general parser, unscanned, after scans that found no row. */
const LONGEST_REST = 256;

/** Kernels that earlier scanners have released. Starting one, and touching its pages, costs as much as a small file. */
const idleKernels: Kernel<ScanExports>[] = [];
const MOST_IDLE = 2;

/** Runs the SIMD parser over a decoder's input. The window and the batch both live in the kernel's memory. */
export class FastScanner {
  readonly window: Buffer;
  readonly store: BatchStore;
  readonly spans: Uint32Array;
  /** The width of each row of the last scan, unless they all had the regular one. */
  widths: Uint32Array | undefined;
  /** Whether the last scan left nothing but the start of a row. */
  isStarved = false;
  private readonly escapeByte: number | undefined;
  private columnCount = 0;
  /** How often the most repeated column is chosen, which bounds the batch's growth; 0 if the choice does not fit. */
  private repeats = 1;
  private constantsSize = 0;
  private rest = 0;
  private nextRest = 0;

  private constructor(
    private readonly kernel: Kernel<ScanExports>,
    private readonly plan: CsvPlan,
  ) {
    const { WINDOW, CAPACITY, MOST_ROWS, VALUES, OFFSETS, SPANS, QUOTED } = kernel.exports;
    const region = (start: number, size: number): Buffer => kernel.bytes.subarray(start, start + size);
    this.window = region(WINDOW.value, WINDOW_SIZE);
    this.store = {
      bytes: region(VALUES.value, CAPACITY.value),
      offsets: kernel.words(OFFSETS.value, CAPACITY.value),
      quoted: region(QUOTED.value, CAPACITY.value),
    };
    this.spans = kernel.words(SPANS.value, 2 * MOST_ROWS.value);
    const { escape: escapeChar } = plan.layout.dialect;
    this.escapeByte = escapeChar === undefined ? undefined : firstByte(escapeChar);
  }

  static start(plan: CsvPlan, terms: ScanTerms): FastScanner | undefined {
    let kernel = idleKernels.pop();
    if (!kernel) {
      kernel = Kernel.start<ScanExports>(wasm);
      if (!kernel) return undefined;
      kernel.reserve(kernel.exports.COLUMNS.value + 4 * MAX_COLUMNS);
    }
    describeInput(kernel, plan, terms);
    return new FastScanner(kernel, plan);
  }

  release(): void {
    if (idleKernels.length < MOST_IDLE) idleKernels.push(this.kernel);
  }

  select(columns: readonly (number | string)[] | undefined): void {
    const constantsSize = describeColumns(this.kernel, this.plan, columns);
    const uses = new Uint32Array(this.plan.header.length);
    const count = (most: number, column: number | string): number =>
      typeof column === 'number' ? Math.max(most, ++uses[column]) : most;
    this.repeats = constantsSize === undefined ? 0 : (columns?.reduce(count, 1) ?? 1);
    this.constantsSize = constantsSize ?? 0;
    this.columnCount = columns?.length ?? uses.length;
  }

  /** Whether a scan is worth trying at the next record. Asking counts as passing one. */
  isReady(): boolean {
    return this.repeats > 0 && this.rest-- <= 0;
  }

  /** Adds sound rows to the builder, moves the cursor past them, and returns how many. */
  scan(cursor: Cursor, builder: BatchBuilder, bounds: ScanBounds): number {
    const { exports } = this.kernel;
    exports.setWidths(bounds.least, bounds.most);
    const rows = this.run(cursor, bounds, builder);
    const isLoose = rows > 0 && exports.hasLooseRows.value;
    this.widths = isLoose ? this.kernel.words(exports.WIDTHS.value + 4 * builder.rowCount, rows) : undefined;
    builder.adoptRows(rows, this.columnCount, this.widths);
    countWork(isLoose ? 'scan-loose' : 'scan', rows);
    countWork('scan-whole', exports.wholeRows.value);
    return rows;
  }

  /** The same, but makes lines in the input's dialect of regular rows. There is no batch yet. */
  scanLines(
    cursor: Cursor,
    { newline, escapeFormulas }: LineShape,
    bounds: ScanBounds,
  ): { rows: number; lines: Buffer } {
    const { exports, bytes } = this.kernel;
    exports.setNewline(packNewline(newline), newline.length, escapeFormulas);
    const rows = this.run(cursor, bounds);
    const start = exports.LINES.value;
    countWork('scan-lines', rows);
    countWork('scan-short', exports.shortRows.value);
    return { rows, lines: bytes.subarray(start, start + exports.linesSize.value) };
  }

  private run(cursor: Cursor, bounds: ScanBounds, builder?: BatchBuilder): number {
    this.isStarved = false;
    const { exports } = this.kernel;
    const { input, at, hasMetNonAscii } = cursor;
    const { size = 0, cellCount = 0, rowCount = 0 } = builder ?? {};
    const capacity = this.store.offsets.length - 1;
    // Constants may take half of what is free. Padding adds cells, but no bytes.
    const room = (capacity - Math.max(size, cellCount)) / (this.constantsSize > 0 ? 2 : 1);
    const rowRoom = Math.floor(
      Math.min((capacity - cellCount) / (this.columnCount || 1), room / (this.constantsSize || 1)),
    );
    const escapeAt = this.escapeByte === undefined ? -1 : input.indexOf(this.escapeByte, at);
    const checked = hasMetNonAscii ? cursor.validUpTo() : input.length;
    const end = Math.min(checked, escapeAt < 0 ? checked : escapeAt, at + Math.floor(room / this.repeats));
    const most = Math.min(bounds.limit, this.spans.length / 2 - rowCount, rowRoom);
    const base = this.window.byteOffset;
    const before = base + Math.min(bounds.stop, end);
    const found = exports.scan(base + at, base + end, before, hasMetNonAscii, most, rowCount, cellCount, !builder);
    const rows = Math.max(found - bounds.heldBack, 0);
    this.pass(cursor, found, rows, rowCount);

    const reason = exports.stopReason.value;
    if (reason === StopReason.AtNonAscii) {
      // The kernel may have seen a stale byte past the end, so the cursor has the last word.
      cursor.validUpTo();
      return rows === 0 && cursor.hasMetNonAscii ? this.run(cursor, bounds, builder) : rows;
    }
    const isAtEnd = reason === StopReason.AtEnd && rows > 0 && found < most;
    this.isStarved = isAtEnd && end === input.length && !cursor.isLast && bounds.heldBack === 0;
    this.rest = rows > 0 ? 0 : this.nextRest;
    this.nextRest = rows > 0 ? 0 : Math.min(2 * this.nextRest + 1, LONGEST_REST);
    return rows;
  }

  /** Moves the cursor past the first `rows` of the `found` rows, which follow `firstRow` others in the batch. */
  private pass(cursor: Cursor, found: number, rows: number, firstRow: number): void {
    const { stoppedAt, lineCount } = this.kernel.exports;
    const { input, at, parser } = cursor;
    const end = stoppedAt.value - this.window.byteOffset;
    const to = rows < found ? this.spans[2 * (firstRow + rows)] : end;
    // Beside LF or CRLF, the kernel takes a lone CR for a line break, as only the default line ends do.
    const isMiscounted = lineCount.value !== found && /^\r?\n$/.test(parser.dialect.newline ?? '');
    const lines = isMiscounted
      ? parser.tokens.countLines(input, at, to)
      : lineCount.value - parser.tokens.countLines(input, to, end);
    cursor.pass(to, lines, rows);
  }
}
