import { grownArray } from '../../base/bytes.js';
import type { Events } from '../../base/events.js';
import { DEFAULT_MAX_RECORD_SIZE } from '../../base/limits.js';
import type { Options } from '../../base/options.js';
import { Batch, Kind } from '../../base/table/batch.js';
import { BatchBuilder } from '../../base/table/batch-builder.js';
import { wantsKernel } from '../../kernel/kernel.js';
import { Cursor } from './cursor.js';
import { FastScanner, type JoinedRows, suitsFastScanner } from './fast-scanner.js';
import { FooterScout } from './footer.js';
import { CsvOrigins } from './origins.js';
import type { CsvPlan, Position } from './plan.js';
import { declaredWidths, isRagged, type RowPolicy } from './row-policy.js';
import { InputWindow, WINDOW_SIZE } from './window.js';
import { suitsKernels, type WriteDialect } from './writing/write-dialect.js';

/**
 * Turns the bytes of delimited rows into batches, without I/O: put bytes in `space`, `commit` them, and call `next`
 * until it has nothing. The fast scanner takes every stretch of regular rows, and the general parser the rest.
 */
export class CsvDecoder {
  /** The number of rows still to deliver. */
  limit = Infinity;
  /** Records that start at this offset or later are left unread. */
  stop = Infinity;
  /** How many bytes are known to be coming, so that the first are read straight into the kernel's memory. */
  expectedBytes = 0;
  /** Whether the judge has ended the table before the end of the input. */
  isCutShort = false;

  private readonly cursor: Cursor;
  private readonly window: InputWindow;
  private readonly keepsBlanks: boolean;
  private readonly closingLine?: Buffer;
  private mayScan: boolean;
  private scanner?: FastScanner;
  private scout?: FooterScout;
  private columns?: readonly number[];
  /** The line end of the lines that the writer has asked for. */
  private linesEnd?: string;
  private builder: BatchBuilder;
  private spans: Uint32Array = new Uint32Array(64);
  private gaps: number[] = [];
  private isClosed = false;
  private isAtFooter = false;
  /** A fault that follows the rows last delivered. */
  private failure?: { error: unknown };
  /** How many unread bytes it takes before an unfinished record is worth parsing again. */
  private retryAt = 0;

  constructor(
    private readonly plan: CsvPlan,
    private readonly options: Options,
    private events: Events,
    private readonly judge: RowPolicy,
  ) {
    const { dialect, closingLine } = plan.layout;
    this.cursor = new Cursor(plan.file, dialect, options.maxRecordSize ?? DEFAULT_MAX_RECORD_SIZE, plan.start);
    this.window = new InputWindow(this.cursor);
    this.keepsBlanks = options.strict === true || (plan.header.length === 1 && !isRagged(options));
    this.closingLine = closingLine === undefined ? undefined : Buffer.from(closingLine);
    const { min = 0, max = Infinity } = declaredWidths(options) ?? {};
    const width = plan.header.length;
    const isWidthRegular = width >= Math.max(min, this.keepsBlanks ? 1 : 2) && width <= max;
    const needsRecords = judge.seesAll || options.quoteStyle === 'original' || closingLine !== undefined;
    this.mayScan = isWidthRegular && !needsRecords && suitsFastScanner(dialect);
    this.builder = this.newBuilder();
    this.restart(plan.start);
  }

  /** The first record that has not been read. */
  get position(): Position {
    return this.cursor.position;
  }

  /** The bytes from `position` on that have been committed. */
  get unread(): Buffer {
    return this.cursor.input.subarray(this.cursor.at);
  }

  get unreadSize(): number {
    return this.cursor.input.length - this.cursor.at;
  }

  /** Whether the input since the last `restart` may hold more than ASCII. */
  get hasMetNonAscii(): boolean {
    return this.cursor.hasMetNonAscii;
  }

  /** Set while the bytes come straight from a file whose encoding is open. It then stops short of all but ASCII. */
  set needsAscii(needs: boolean) {
    this.cursor.needsAscii = needs;
  }

  /** Whether a record's fate depends on nothing but itself, so that threads can share the rest. */
  get isSplittable(): boolean {
    return !this.judge.seesAll && !this.scout && !this.closingLine && this.limit === Infinity;
  }

  /** Whether the table has no more rows. */
  get isEnded(): boolean {
    return this.isCutShort || this.isClosed || this.isAtFooter || (this.cursor.isLast && !this.cursor.hasBytes);
  }

  /** Whether `next` has nothing more to give, whatever is committed. */
  get isDone(): boolean {
    return !this.failure && (this.isEnded || this.limit <= 0 || this.cursor.base + this.cursor.at >= this.stop);
  }

  /** Chooses the columns of later batches; by default all. */
  select(columns: readonly number[] | undefined): void {
    this.columns = columns;
    this.builder = this.newBuilder();
    this.scanner?.select(columns);
  }

  /**
   * Lets later batches hold lines of `output` in place of cells, if the input's fields can be copied into those. The
   * caller must be the only one to see the batches.
   */
  askForLines(output: WriteDialect): void {
    const { delimiter, quote } = this.plan.layout.dialect;
    const isAlike = output.delimiter === delimiter && output.quote === quote && output.quoteStyle === 'minimal';
    this.linesEnd = isAlike && suitsKernels(output) ? output.newline : undefined;
  }

  reportTo(events: Events): void {
    this.events = this.judge.events = events;
  }

  /** Forgets the input so far. The next bytes are those of the record at `position`. */
  restart(position: Position): void {
    const { skipFooter } = this.options;
    this.cursor.restart(position);
    this.judge.restart?.();
    this.scout = skipFooter ? new FooterScout(this.cursor, skipFooter, this.keepsBlanks) : undefined;
    this.isCutShort = this.isClosed = this.isAtFooter = false;
    this.failure = undefined;
    this.retryAt = 0;
  }

  /** Takes a short text as the whole input, in place of `space` and `commit`. */
  showWhole(text: Buffer): void {
    this.window.showWhole(text);
  }

  /** Where the next bytes go, `most` at most. After this call, the last batch is no longer valid. */
  space(most?: number): Buffer {
    return this.window.space(most);
  }

  /** Takes in `count` bytes that were put in the `space`. 0 ends the input. */
  commit(count: number): void {
    this.window.commit(count);
  }

  /** The next rows; undefined if it `isDone` or needs more input. A fault is thrown after the rows before it. */
  next(): Batch | undefined {
    if (this.failure) throw this.failure.error;
    if (this.isDone || (this.unreadSize < this.retryAt && !this.cursor.isLast)) return undefined;
    this.startScanner();
    const { cursor, builder } = this;
    const { at, position } = cursor;
    const footerStart = this.scout?.safeEnd() ?? Infinity;
    const stop = Math.min(this.stop, footerStart) - cursor.base;
    const scanner = this.scanner && this.window.isIn(this.scanner.window) ? this.scanner : undefined;
    this.spans = scanner?.spans ?? this.spans;
    this.gaps = [];
    this.retryAt = 0;
    const joined = scanner && this.takeLines(scanner, stop);
    try {
      if (!joined) this.fill(scanner, stop);
      this.isAtFooter = cursor.isLast && cursor.base + cursor.at >= footerStart;
    } catch (error) {
      if (builder.rowCount === 0) throw error;
      this.failure = { error };
    }
    const rowCount = joined?.rows ?? builder.rowCount;
    if (rowCount === 0) return undefined;
    const origins = this.originsSince(at, position, rowCount);
    return joined ? Batch.ofLines(joined.lines, rowCount, origins) : builder.finish(origins);
  }

  private originsSince(at: number, position: Position, rows: number): CsvOrigins {
    const { cursor, plan, gaps, columns } = this;
    const { input, parser } = cursor;
    const isLinePerRow = cursor.line - position.line === rows && (cursor.hasBytes || !cursor.isLast);
    const spans = this.spans.subarray(0, 2 * rows);
    return new CsvOrigins({ plan, tokens: parser.tokens, input, at, position, spans, gaps, isLinePerRow, columns });
  }

  /** Padding and repeated columns can make a window's rows much larger than the window. */
  private get isBatchFull(): boolean {
    const { size, cellCount, rowCount } = this.builder;
    return size + cellCount >= WINDOW_SIZE || rowCount >= (this.scanner?.spans.length ?? WINDOW_SIZE) / 2;
  }

  private newBuilder(): BatchBuilder {
    const { options } = this;
    const width = this.columns?.length ?? (isRagged(options) ? undefined : this.plan.header.length);
    return new BatchBuilder({ width, quoting: options.quoteStyle === 'original' }, this.scanner?.store);
  }

  private startScanner(): void {
    const size = this.unreadSize;
    if (this.scanner || !this.mayScan || size > WINDOW_SIZE) return;
    if (!wantsKernel(this.options, Math.min(Math.max(this.cursor.base + size, this.expectedBytes), this.limit * 64)))
      return;
    this.scanner = FastScanner.start(this.plan, this.cursor.maxRecordSize);
    this.mayScan = this.scanner !== undefined;
    if (!this.scanner) return;
    this.window.adopt(this.scanner.window);
    this.select(this.columns);
  }

  private hasWork(stop: number): boolean {
    return this.limit > 0 && this.cursor.hasBytes && this.cursor.at < stop;
  }

  /** The regular rows at the cursor as lines, if there are any and the writer takes lines. */
  private takeLines(scanner: FastScanner, stop: number): JoinedRows | undefined {
    // A row's only value has rules of its own for quotes.
    if (this.linesEnd === undefined || (this.columns ?? this.plan.header).length < 2) return undefined;
    const joined = scanner.scanLines(this.cursor, this.linesEnd, stop, this.limit);
    this.limit -= joined.rows;
    if (scanner.isStarved && this.hasWork(stop)) this.awaitMore();
    return joined.rows > 0 ? joined : undefined;
  }

  private fill(scanner: FastScanner | undefined, stop: number): void {
    const { cursor, builder } = this;
    while (this.hasWork(stop)) {
      if (scanner && builder.isInStore) {
        this.limit -= scanner.scan(cursor, builder, stop, this.limit);
        if (scanner.isStarved && this.hasWork(stop)) return void this.awaitMore();
      }
      if (!this.hasWork(stop) || this.isBatchFull || !this.takeRecord()) break;
    }
  }

  /** Reads one record with the general parser. Returns false if reading cannot go on for now. */
  private takeRecord(): boolean {
    const { cursor } = this;
    const { record, input } = cursor;
    if (!cursor.parse()) return this.awaitMore();
    if (this.closingLine?.equals(input.subarray(record.start, record.contentEnd))) {
      this.isClosed = true;
      return false;
    }
    const verdict = record.isRow(this.keepsBlanks) ? this.judge.judge(cursor) : 'ignore';
    if (verdict === 'wait') return this.awaitMore();
    this.isCutShort = verdict === 'stop';
    if (this.isCutShort) return false;
    if (verdict === 'keep') this.addRecord();
    if (verdict === 'drop') {
      this.events.reject?.(input.subarray(record.start, record.end));
      this.gaps.push(this.builder.rowCount);
    }
    if (verdict !== 'ignore') cursor.row = (cursor.row ?? 0) + 1;
    cursor.moveTo(record.end);
    return true;
  }

  /** A large record is parsed again only once its bytes have doubled, which keeps the work linear. */
  private awaitMore(): false {
    const size = this.unreadSize;
    this.retryAt = size < WINDOW_SIZE ? size + 1 : Math.min(2 * size, this.cursor.maxRecordSize + WINDOW_SIZE);
    return false;
  }

  private addRecord(): void {
    const { builder, columns } = this;
    const { values, offsets, quoted, width, start, end } = this.cursor.record;
    const count = columns?.length ?? (isRagged(this.options) ? width : Math.min(width, this.plan.header.length));
    for (let index = 0; index < count; index++) {
      const cell = columns ? columns[index] : index;
      if (cell < width) builder.addBytes(values, offsets[cell], offsets[cell + 1], Kind.String, quoted[cell]);
      else builder.addNull();
    }
    this.spans = grownArray(this.spans, 2 * builder.rowCount + 2);
    this.spans[2 * builder.rowCount] = start;
    this.spans[2 * builder.rowCount + 1] = end;
    builder.endRow();
    this.limit--;
  }
}
