import { BATCH_BYTES, MAX_COLUMNS } from '../../base/limits.js';
import type { BatchBuilder, BatchStore } from '../../base/table/batch-builder.js';
import { findInvalidUtf8, wholeCharactersEnd } from '../../encoding/utf8.js';
import wasm from '../../kernel/built/read-json.js';
import { countWork, Kernel } from '../../kernel/kernel.js';
import { WINDOW_SIZE } from '../csv/window.js';
import type { ColumnPlan, Field } from './fields.js';
import type { RowFinder } from './finder.js';
import { MAX_DEPTH } from './lexer.js';

/** See kernel/assembly/read-json.ts, and read-json/keys.ts there. */
interface JsonExports {
  setInput(input: number, keys: number, fields: number): void;
  setBuckets(address: number): void;
  setBatch(values: number, offsets: number, kinds: number, spans: number, size: number): void;
  setColumns(columns: number, count: number, arrays: boolean, longestRow: number): void;
  addKey(key: number, parent: number, field: number, text: number, length: number): void;
  readRows(
    from: number,
    to: number,
    comma: boolean,
    inList: boolean,
    limit: number,
    rows: number,
    cells: number,
  ): number;
  countLines(from: number, to: number): number;
  readonly stoppedAt: { value: number };
  readonly alikeCount: { value: number };
}

const KEY_SIZE = 128;
const FIELD_SIZE = 24;
const BUCKETS_SIZE = 4 << 14;
/** What a field takes. The first three bits are those of `Held`. */
const Takes = { Scalars: 1 | 2, Members: 4, WholeObject: 8 };

/** The most keys and fields, and the most bytes of keys, that the kernel is told of. Rows with others stay plain. */
const MAX_RECORDS = 32 * 1024;
const MAX_KEY_BYTES = 2 * 1024 * 1024;

/** The room in the batch, in bytes and in cells. */
const CAPACITY = 4 * WINDOW_SIZE;

/** Runs the SIMD reader over a finder's input. The window and the batch both live in the kernel's memory. */
export class FastRows {
  readonly window: Buffer;
  readonly store: BatchStore;
  readonly spans: Uint32Array;
  private readonly windowAt: number;
  private readonly keysAt: number;
  private readonly fieldsAt: number;
  private readonly columnsAt: number;
  private readonly textsEnd: number;
  private nextText: number;
  private width = -1;
  private toldEdges = 0;
  private toldChanges = 0;
  /** The offset in the whole text up to which it is known to be UTF-8. */
  validUpTo = 0;

  private constructor(
    private readonly kernel: Kernel<JsonExports>,
    private readonly finder: RowFinder,
    private readonly plan: ColumnPlan,
  ) {
    const { exports } = kernel;
    this.windowAt = kernel.reserve(WINDOW_SIZE);
    const [valuesAt, kindsAt] = [kernel.reserve(CAPACITY), kernel.reserve(CAPACITY)];
    const [offsetsAt, spansAt] = [kernel.reserve(4 * CAPACITY), kernel.reserve(8 * WINDOW_SIZE)];
    this.keysAt = kernel.reserve(KEY_SIZE * (MAX_RECORDS + 1));
    this.fieldsAt = kernel.reserve(FIELD_SIZE * MAX_RECORDS);
    this.columnsAt = kernel.reserve(4 * MAX_COLUMNS);
    this.nextText = kernel.reserve(MAX_KEY_BYTES);
    this.textsEnd = this.nextText + MAX_KEY_BYTES;
    exports.setBuckets(kernel.reserve(BUCKETS_SIZE));
    exports.setInput(this.windowAt, this.keysAt, this.fieldsAt);
    exports.setBatch(valuesAt, offsetsAt, kindsAt, spansAt, BATCH_BYTES);
    this.window = kernel.bytes.subarray(this.windowAt, this.windowAt + WINDOW_SIZE);
    this.store = {
      bytes: kernel.bytes.subarray(valuesAt, valuesAt + CAPACITY),
      offsets: kernel.words(offsetsAt, CAPACITY),
      kinds: kernel.bytes.subarray(kindsAt, kindsAt + CAPACITY),
    };
    this.spans = kernel.words(spansAt, 2 * WINDOW_SIZE);
    this.takeColumns();

    const { lexer } = finder;
    const countPlainly = lexer.countLines;
    lexer.countLines = (bytes, from, to) =>
      bytes.buffer === this.window.buffer ? exports.countLines(from, to) : countPlainly(bytes, from, to);
  }

  /** Undefined if the columns, or the machine, need the plain reader. */
  static start(finder: RowFinder, plan: ColumnPlan): FastRows | undefined {
    const { columns = [], fields } = plan;
    if (plan.isSparse || columns.length > MAX_COLUMNS || fields.all.length > MAX_RECORDS) return undefined;
    const kernel = Kernel.start<JsonExports>(wasm);
    return kernel && new FastRows(kernel, finder, plan);
  }

  /** Adds up to `limit` rows that end before offset `stop` of the text to the batch, moves the lexer past them, and returns how many. */
  read(builder: BatchBuilder, limit: number, stop: number): number {
    const { kernel, finder } = this;
    const { lexer, shape, row } = finder;
    const { input, position, separator, depth } = lexer;
    const isExpected = shape === (this.plan.columns ? 'object' : 'array');
    if (!isExpected || separator === undefined || depth > MAX_DEPTH / 2) return 0;
    if (shape === 'object') this.tellFields();
    else if (row.shape === 'array' && row.members.length !== this.width && row.members.length < MAX_RECORDS) {
      this.setColumns(row.members.map((_, column) => column + 1));
    }

    kernel.bytes[this.windowAt + input.length] = 0;
    const [end, most] = [
      Math.max(Math.min(this.validEnd(), stop - lexer.byte), 0),
      Math.min(limit, WINDOW_SIZE - builder.rowCount),
    ];
    const { rowCount, cellCount } = builder;
    const rows = kernel.exports.readRows(position, end, separator === ',', depth > 0, most, rowCount, cellCount);
    if (rows === 0) return 0;
    countWork('read-json', rows);
    countWork('read-json-alike', kernel.exports.alikeCount.value);
    builder.adoptRows(rows, this.width);
    lexer.resumeAt(kernel.exports.stoppedAt.value);
    return rows;
  }

  /** Call it whenever the plan's columns change. */
  takeColumns(): void {
    if (this.plan.columns) this.setColumns(this.plan.columns.map((field) => field?.id ?? 0));
  }

  /** Field 0 never has a value, so it makes an empty column. */
  private setColumns(ids: readonly number[]): void {
    const uses = new Map<number, number>();
    for (const id of ids) if (id > 0) uses.set(id, (uses.get(id) ?? 0) + 1);
    const repeats = [...uses.values()].reduce((most, count) => Math.max(most, count), 1);
    const longestRow = Math.min(this.finder.maxRecordSize, Math.floor((CAPACITY - BATCH_BYTES) / repeats));
    this.width = ids.length;
    this.kernel.words(this.columnsAt, ids.length).set(ids.map((id) => this.fieldsAt + FIELD_SIZE * id));
    this.kernel.exports.setColumns(this.columnsAt, ids.length, !this.plan.columns, longestRow);
  }

  /** Passes on what the plain reader has learned since the last time. */
  private tellFields(): void {
    const { kernel } = this;
    const { edges, changes } = this.plan.fields;
    const address = ({ id }: Field): number => this.fieldsAt + FIELD_SIZE * id;
    for (; this.toldEdges < Math.min(edges.length, MAX_RECORDS); this.toldEdges++) {
      const [rawKey, parent, field] = edges[this.toldEdges];
      if (Math.max(parent.id, field.id) >= MAX_RECORDS || this.nextText + rawKey.length > this.textsEnd) continue;
      const length = kernel.bytes.write(rawKey, this.nextText, 'latin1');
      const key = this.keysAt + KEY_SIZE * (this.toldEdges + 1);
      kernel.exports.addKey(key, address(parent), address(field), this.nextText, length);
      this.nextText += length;
    }
    for (; this.toldChanges < changes.length; this.toldChanges++) {
      const field = changes[this.toldChanges];
      if (field.id < MAX_RECORDS) kernel.bytes[address(field)] = this.takenBy(field);
    }
  }

  /** While the header is open, a field takes only what it has held before, since anything else may change the header. */
  private takenBy({ held, isWanted, isEntered }: Field): number {
    if (!this.plan.fields.wanted) return held;
    return Takes.Scalars | (isEntered ? (isWanted ? 0 : Takes.Members) : Takes.WholeObject);
  }

  /** The offset of the first byte ahead that is not UTF-8, or else of the end of the input. */
  private validEnd(): number {
    const { input, position, byte } = this.finder.lexer;
    const from = Math.max(position, this.validUpTo - byte);
    const to = wholeCharactersEnd(input, from, input.length);
    const badAt = from < to ? findInvalidUtf8(input, from, to) : -1;
    this.validUpTo = byte + (badAt < 0 ? Math.max(from, to) : badAt);
    return this.validUpTo - byte;
  }
}
