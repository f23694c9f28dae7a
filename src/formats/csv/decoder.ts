import { grownArray } from '../../base/bytes.js';
import type { Decoder, LineShape, Position } from '../../base/decoder.js';
import type { Events } from '../../base/events.js';
import { DEFAULT_MAX_RECORD_SIZE } from '../../base/limits.js';
import type { Options } from '../../base/options.js';
import { Batch, Kind } from '../../base/table/batch.js';
import { BatchBuilder } from '../../base/table/batch-builder.js';
import { ABSENT, type Column, FILE_NAME } from '../../base/table/project.js';
import { wantsKernel } from '../../kernel/kernel.js';
import { Cursor, type CursorMark } from './cursor.js';
import { FastScanner, type ScanBounds } from './fast-scanner.js';
import { guessRecordStart } from './guess-start.js';
import { CsvOrigins } from './origins.js';
import type { CsvPlan } from './plan.js';
import { RecordReader } from './record-reader.js';
import { notesQuoting, type RowPolicy } from './row-policy.js';
import { countFittedRows, scanBounds, scanTerms } from './scan-terms.js';
import { hasTightFields } from './scanner-setup.js';
import { isRagged } from './widths.js';
import { InputWindow, WINDOW_SIZE } from './window.js';

/** Decodes delimited text. The fast scanner takes every stretch of sound rows, and the general parser the rest. */
export class CsvDecoder implements Decoder {
  limit = Infinity;
  stop = Infinity;
  expectedBytes = 0;
  /** Why the table has ended before the input, if it has. */
  ending?: 'end' | 'cut';

  private readonly cursor: Cursor;
  private window: InputWindow;
  private readonly records: RecordReader;
  /** Null once it is known that there is none. */
  private scanner?: FastScanner | null;
  private columns?: readonly (number | string)[];
  private lines?: LineShape;
  private builder: BatchBuilder;
  private spans: Uint32Array = new Uint32Array(64);
  private gaps: number[] = [];
  /** A fault that follows the rows last delivered. */
  private failure?: { error: unknown };
  /** How many unread bytes it takes before an unfinished record is worth parsing again. */
  private retryAt = 0;
  private hasEndMark = false;
  private beforeBatch?: { cursor: CursorMark; recordNumber: number };

  constructor(
    private readonly plan: CsvPlan,
    private readonly options: Options,
    private readonly policy: RowPolicy,
  ) {
    this.cursor = new Cursor(
      plan.file,
      plan.layout.dialect,
      options.maxRecordSize ?? DEFAULT_MAX_RECORD_SIZE,
      plan.start,
    );
    this.window = new InputWindow(this.cursor);
    this.records = new RecordReader(this.cursor, plan, options, policy);
    this.builder = this.newBuilder();
    this.restart(plan.start);
  }

  get events(): Events {
    return this.policy.events;
  }

  set events(events: Events) {
    this.policy.events = events;
  }

  get position(): Position {
    return this.cursor.position;
  }

  get unread(): Buffer {
    return this.cursor.input.subarray(this.cursor.at);
  }

  get hasMetNonAscii(): boolean {
    return this.cursor.hasMetNonAscii;
  }

  set needsAscii(needs: boolean) {
    this.cursor.needsAscii = needs;
  }

  get isSplittable(): boolean {
    return this.records.isFresh && !this.ending && !this.events.listeners.blankLine;
  }

  get isEnded(): boolean {
    return this.ending !== undefined || (this.cursor.isLast && !this.cursor.hasBytes && !this.hasEndMark);
  }

  get isDone(): boolean {
    return !this.failure && (this.isEnded || this.cursor.base + this.cursor.at >= this.stop);
  }

  select(columns: readonly Column[] | undefined): void {
    this.columns = columns?.map((column) => (column === FILE_NAME ? this.plan.file : column === ABSENT ? '' : column));
    this.builder = this.newBuilder();
    this.scanner?.select(this.columns);
  }

  joinLines(shape: LineShape): void {
    const { dialect } = this.plan.layout;
    const isAlike = shape.delimiter === dialect.delimiter && shape.quote === dialect.quote && hasTightFields(dialect);
    // Rows that are held back for a footer cannot be taken out of finished lines.
    this.lines = isAlike && !this.options.skipFooter && !notesQuoting(this.options) ? shape : undefined;
  }

  restart(position: Position): void {
    this.cursor.restart(position);
    this.records.restart();
    this.ending = this.failure = undefined;
    this.hasEndMark = false;
    this.retryAt = 0;
  }

  rewind(): void {
    if (!this.beforeBatch) return;
    this.cursor.returnTo(this.beforeBatch.cursor);
    this.records.rewind(this.beforeBatch.recordNumber);
    this.ending = this.failure = undefined;
    this.retryAt = 0;
  }

  guessStart(probe: Buffer): number {
    return guessRecordStart(probe, this.plan.layout.dialect);
  }

  /** Takes a short text as the whole input, in place of `space` and `commit`. */
  showWhole(text: Buffer): void {
    this.window.showWhole(text);
    this.cutEndMarks();
  }

  space(most?: number): Buffer {
    return this.window.space(most);
  }

  commit(count: number): void {
    this.window.commit(count);
    if (count === 0) this.cutEndMarks();
  }

  release(): void {
    (this.scanner ?? this.window).release();
    this.window = new InputWindow(this.cursor);
    if (!this.scanner) return;
    this.scanner = undefined;
    // These lay in the scanner's memory too.
    this.builder = this.newBuilder();
    this.spans = new Uint32Array(0);
  }

  next(): Batch | undefined {
    if (this.failure) throw this.failure.error;
    const { cursor } = this;
    if (this.isDone || (cursor.input.length - cursor.at < this.retryAt && !cursor.isLast)) return undefined;
    if (!cursor.hasBytes && this.hasEndMark) {
      this.hasEndMark = false;
      return void this.records.noteEndMark(cursor.line);
    }
    this.startScanner();
    const { builder } = this;
    const { at, position } = cursor;
    const stop = this.stop - cursor.base;
    const scanner = this.scanner && this.window.isIn(this.scanner.window) ? this.scanner : undefined;
    this.beforeBatch = { cursor: cursor.mark(), recordNumber: this.records.recordNumber };
    this.spans = scanner?.spans ?? this.spans;
    this.gaps = [];
    this.retryAt = 0;
    const joined = scanner && this.takeLines(scanner, stop);
    try {
      if (!joined) this.fill(scanner, stop);
    } catch (error) {
      if (builder.rowCount === 0) throw error;
      this.failure = { error };
    }
    const rows = joined?.rows ?? builder.rowCount;
    if (rows === 0) return !cursor.hasBytes && this.hasEndMark ? this.next() : undefined;
    const { plan, gaps, columns } = this;
    const isLinePerRow = cursor.line - position.line === rows && (cursor.hasBytes || !cursor.isLast);
    const spans = this.spans.subarray(0, 2 * rows);
    const origins = new CsvOrigins({
      plan,
      tokens: cursor.parser.tokens,
      input: cursor.input,
      at,
      position,
      spans,
      gaps,
      isLinePerRow,
      columns,
    });
    return joined ? Batch.ofLines(joined.lines, rows, origins) : builder.finish(origins);
  }

  private cutEndMarks(): void {
    const { cursor } = this;
    const count = this.records.countEndMarks(this.unread);
    this.hasEndMark ||= count > 0;
    if (count > 0) cursor.show(cursor.input.subarray(0, -count), 0, true);
  }

  private newBuilder(): BatchBuilder {
    const width = this.columns?.length ?? (isRagged(this.options) ? undefined : this.plan.header.length);
    return new BatchBuilder({ width, quoting: notesQuoting(this.options) }, this.scanner?.store);
  }

  private startScanner(): void {
    const { cursor, plan, options } = this;
    if (this.scanner !== undefined || cursor.input.length - cursor.at > WINDOW_SIZE) return;
    const known = Math.max(cursor.base + cursor.input.length - cursor.at, this.expectedBytes);
    if (!wantsKernel(options, Math.min(known, this.limit * 64))) return;
    const terms = scanTerms(plan, options, this.policy, this.records);
    this.scanner = (terms && FastScanner.start(plan, terms)) ?? null;
    if (!this.scanner) return;
    this.window.adopt(this.scanner.window);
    this.select(this.columns);
  }

  private hasWork(stop: number): boolean {
    return this.builder.rowCount < this.limit && this.cursor.hasBytes && this.cursor.at < stop;
  }

  private boundsAt(stop: number): ScanBounds {
    const heldBack = this.records.footer?.rows ?? 0;
    const { least, most } = scanBounds(this.plan, this.options, this.policy);
    return { least, most, stop, limit: this.limit - this.builder.rowCount, heldBack };
  }

  /** The regular rows at the cursor as lines, if there are any and the encoder takes lines. */
  private takeLines(scanner: FastScanner, stop: number): { rows: number; lines: Buffer } | undefined {
    // A row's only value has rules of its own for quotes.
    if (!this.lines || (this.columns ?? this.plan.header).length < 2 || this.records.needsNext) return undefined;
    if (!scanner.isReady()) return undefined;
    const joined = scanner.scanLines(this.cursor, this.lines, this.boundsAt(stop));
    if (scanner.isStarved && this.hasWork(stop)) this.awaitMore();
    return joined.rows > 0 ? joined : undefined;
  }

  private fill(scanner: FastScanner | undefined, stop: number): void {
    const { cursor, builder } = this;
    // Padding and repeated columns can make a window's rows much larger than the window.
    const isFull = (): boolean =>
      builder.size + builder.cellCount >= WINDOW_SIZE ||
      builder.rowCount >= (this.scanner?.spans.length ?? WINDOW_SIZE) / 2;
    while (this.hasWork(stop) && this.retryAt === 0 && !this.ending) {
      if (scanner && builder.isInStore && !this.records.needsNext && scanner.isReady()) {
        scanner.scan(cursor, builder, this.boundsAt(stop));
        if (scanner.widths) countFittedRows(scanner.widths, this.plan, this.options, this.events);
        if (scanner.isStarved && this.hasWork(stop)) this.awaitMore();
      }
      if (!this.hasWork(stop) || this.retryAt > 0 || (builder.rowCount > 0 && isFull())) return;
      const outcome = this.records.read();
      if (outcome === 'wait') this.awaitMore();
      if (outcome === 'end' || outcome === 'cut') this.ending = outcome;
      if (outcome === 'gap') this.gaps.push(builder.rowCount);
      if (outcome === 'row') this.addRecord();
    }
  }

  /** A large record is parsed again only once its bytes have doubled, which keeps the work linear. */
  private awaitMore(): void {
    const size = this.cursor.input.length - this.cursor.at;
    this.retryAt = size < WINDOW_SIZE ? size + 1 : Math.min(2 * size, this.cursor.maxRecordSize + WINDOW_SIZE);
  }

  private addRecord(): void {
    const { builder, columns, cursor } = this;
    const { values, offsets, quoted, width, start, end } = cursor.record;
    const count = columns?.length ?? (isRagged(this.options) ? width : Math.min(width, this.plan.header.length));
    for (let index = 0; index < count; index++) {
      const cell = columns ? columns[index] : index;
      if (typeof cell === 'string') builder.addText(cell);
      else if (cell < width) builder.addBytes(values, offsets[cell], offsets[cell + 1], Kind.String, quoted[cell]);
      else builder.addNull();
    }
    this.spans = grownArray(this.spans, 2 * builder.rowCount + 2);
    this.spans[2 * builder.rowCount] = start;
    this.spans[2 * builder.rowCount + 1] = end;
    builder.endRow();
    cursor.row = (cursor.row ?? 0) + 1;
    cursor.moveTo(end);
  }
}
