import { checkRules } from '../base/rules.js';
import type { Batch, RowOrigins } from '../base/table/batch.js';
import type { Table } from '../base/table/table.js';
import { sampleRows } from '../values/sample.js';
import type { Run } from './contexts.js';
import { decodingMapper, type RowMapper, SKIPPED, skippingMisfits } from './decode.js';
import { readingOptions } from './dialect.js';
import type { Found } from './found.js';
import { Inference } from './infer.js';
import { ColumnNames, type RowRecord } from './names.js';
import { type OpenRecords, openForRecords } from './open.js';
import { DECODE, READ } from './option-rules.js';
import type { DecodeOptions, ReadOptions } from './options.js';
import type { Source } from './source.js';
import type { Decoded, InferredRecord, RowDecoder } from './spec.js';
import { someRows } from './strings.js';
import type { Columns } from './table.js';
import { rewordError, rewording } from './wording.js';

/** A row, and where it came from. */
export interface Entry {
  cells: string[];
  file: string;
  /** Its position among the rows of that file, from 0. Skipped and dropped rows count; the header does not. */
  index: number;
  /** The physical line, or worksheet row, on which it starts, from 1. */
  line: number | undefined;
  /** The offset at which it starts, from 0, counted in UTF-8 after any decompression. */
  byte: number | undefined;
}

/**
 * Reads a table piece by piece. All its methods and loops share one place in the table, and what they give stays valid.
 * It closes itself at the end, on an error, and when a loop over it is left early.
 */
export interface Reader extends Columns, Found, AsyncIterable<string[]>, AsyncDisposable {
  /** The next row, or undefined at the end. */
  readRow(): Promise<string[] | undefined>;
  readRecord(): Promise<RowRecord | undefined>;
  /** The next rows that are at hand: one or more. */
  readBatch(): Promise<string[][] | undefined>;
  rows(): AsyncIterableIterator<string[]>;
  records(): AsyncIterableIterator<RowRecord>;
  batches(): AsyncIterableIterator<string[][]>;
  entries(): AsyncIterableIterator<Entry>;
  decode<Decoder extends RowDecoder>(
    decoder: Decoder,
    options?: DecodeOptions,
  ): AsyncIterableIterator<Decoded<Decoder>>;
  close(): Promise<void>;
}

type Step<T> = IteratorResult<T, undefined>;

const toEntry: RowMapper<Entry, RowOrigins> = (cells, origins, row) => ({
  cells,
  file: origins.file,
  index: origins.number(row) - 1,
  line: origins.line(row),
  byte: origins.byte(row),
});

/** The iterators are written out, since an async generator costs more for each row than parsing it does. */
class TableReader implements Reader {
  readonly header: readonly string[];
  readonly names: readonly string[];
  readonly format: Found['format'];
  readonly dialect: Found['dialect'];
  readonly headerLine: Found['headerLine'];
  readonly notices: Found['notices'];
  readonly #found: Found;
  readonly #table: Table;
  readonly #signal?: AbortSignal;
  readonly #columns: ColumnNames;
  readonly #run: Run;
  #source: AsyncIterator<Batch>;
  #inference?: Inference;
  #batch?: Batch;
  /** The rows of `batch` from `first` on that have been made, and how many of those have been given out. */
  #rows: string[][] = [];
  #first = 0;
  #taken = 0;
  #fetching?: Promise<void>;
  #closing?: Promise<void>;
  #failure?: { error: unknown };

  constructor({ table, found, ...run }: OpenRecords) {
    const { signal } = run.events;
    this.#run = run;
    this.#found = found;
    ({ format: this.format, dialect: this.dialect, headerLine: this.headerLine, notices: this.notices } = found);
    this.#table = table;
    this.#signal = signal;
    this.#columns = new ColumnNames(table.header, table.file);
    [this.header, this.names] = [table.header, this.#columns.names];
    this.#source = table.read()[Symbol.asyncIterator]();
    signal?.addEventListener('abort', this.#abort);
    if (signal?.aborted) this.#abort();
  }

  get encoding(): string | undefined {
    return this.#found.encoding;
  }

  async readRow(): Promise<string[] | undefined> {
    return (await this.#next(this.#takeRow)).value;
  }

  async readRecord(): Promise<RowRecord | undefined> {
    return (await this.#next(this.#takeRecord)).value;
  }

  async readBatch(): Promise<string[][] | undefined> {
    return (await this.#next(this.#takeBatch)).value;
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<string[]> {
    return this.rows();
  }

  rows(): AsyncIterableIterator<string[]> {
    const iterator = this.#iterate(this.#takeRow);
    // The commonest loop skips the checks that only decoded rows need.
    iterator.next = () =>
      this.#taken < this.#rows.length && !this.#fetching
        ? Promise.resolve({ done: false, value: this.#rows[this.#taken++] })
        : this.#next(this.#takeRow);
    return iterator;
  }

  records(): AsyncIterableIterator<RowRecord> {
    return this.#iterate(this.#takeRecord);
  }

  batches(): AsyncIterableIterator<string[][]> {
    return this.#iterate(this.#takeBatch);
  }

  entries(): AsyncIterableIterator<Entry> {
    return this.#map(toEntry);
  }

  decode<Decoder extends RowDecoder>(decoder: Decoder, options: DecodeOptions = {}) {
    try {
      checkRules('decode', options, DECODE);
      const mapper =
        decoder === 'infer'
          ? this.#inferring()
          : skippingMisfits(decodingMapper(decoder, this.#columns, options), this.#run);
      return this.#map(mapper) as AsyncIterableIterator<Decoded<Decoder>>;
    } catch (error) {
      // The loop that would have closed the reader never starts.
      this.#fail(error).catch(() => {});
      throw rewordError(error);
    }
  }

  close(): Promise<void> {
    this.#signal?.removeEventListener('abort', this.#abort);
    this.#rows = [];
    this.#batch = undefined;
    this.#closing ??= rewording(() => this.#table.close().then(() => this.#inference?.finish()));
    return this.#closing;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  readonly #takeRow = (): string[] => this.#rows[this.#taken++];

  readonly #takeRecord = (): RowRecord => this.#columns.record(this.#takeRow());

  readonly #takeBatch = (): string[][] => {
    const rows = this.#rows.slice(this.#taken);
    this.#taken = this.#rows.length;
    return rows;
  };

  readonly #abort = (): void => void this.#fail(this.#signal?.reason).catch(() => {});

  readonly #fail = async (error: unknown): Promise<never> => {
    this.#failure ??= { error: rewordError(error) };
    await this.close();
    throw error;
  };

  /** Puts the unread rows back, so that the next fetch can look at a sample of them first. */
  #inferring(): RowMapper<InferredRecord> {
    const infer = (sample: readonly Batch[]): Inference =>
      (this.#inference ??= new Inference(this.#table, this.#columns, sample, this.#run));
    const [unread, source, { options }] = [this.#batch?.slice(this.#first + this.#taken), this.#source, this.#run];
    async function* read(): AsyncGenerator<Batch> {
      if (unread?.rowCount) yield unread;
      yield* { [Symbol.asyncIterator]: () => source };
    }
    const table = { ...this.#table, read };
    async function* sampled(): AsyncGenerator<Batch> {
      const { sample, batches } = await sampleRows(table, options);
      infer(sample);
      yield* batches;
    }
    if (!this.#inference) [this.#source, this.#batch, this.#rows, this.#taken] = [sampled(), undefined, [], 0];
    return (_cells, _origins, row) => {
      const batch = this.#batch as Batch;
      // A fetch that was already waiting brings its batch ahead of the sample.
      return (this.#inference ?? infer([batch])).record(batch, row);
    };
  }

  #map<T>(mapper: RowMapper<T, RowOrigins>): AsyncIterableIterator<T> {
    return this.#iterate(() => {
      const row = this.#first + this.#taken;
      return mapper(this.#takeRow(), this.#batch?.origins as RowOrigins, row);
    });
  }

  #iterate<T>(take: () => T | Promise<T>): AsyncIterableIterator<T> {
    return {
      next: () => this.#next(take),
      return: () => this.close().then(() => ({ done: true, value: undefined })),
      [Symbol.asyncIterator]() {
        return this;
      },
    };
  }

  /** `take` uses up one or more of the rows at hand, and may give `SKIPPED`. */
  #next<T>(take: () => T | Promise<T>): Promise<Step<T>> {
    // Calls that overlap are served in their order.
    if (this.#fetching) return this.#fetching.then(() => this.#next(take));
    while (this.#taken < this.#rows.length) {
      try {
        const value = take();
        if (value === SKIPPED) continue;
        if (!(value instanceof Promise)) return Promise.resolve({ done: false, value });
        return value.then(
          (settled) => (settled === SKIPPED ? this.#next(take) : { done: false, value: settled }),
          this.#fail,
        );
      } catch (error) {
        return this.#fail(error);
      }
    }
    if (this.#closing) {
      return this.#closing.then(() =>
        this.#failure ? Promise.reject(this.#failure.error) : { done: true, value: undefined },
      );
    }
    this.#fetching = this.#fetch().finally(() => {
      this.#fetching = undefined;
    });
    return this.#next(take);
  }

  async #fetch(): Promise<void> {
    let [batch, first] = [this.#batch, this.#first + this.#rows.length];
    if (!batch || first === batch.rowCount) {
      try {
        [batch, first] = [(await this.#source.next()).value, 0];
      } catch (error) {
        if (!this.#closing) await this.#fail(error);
      }
      // Closing cuts a waiting read short, and what that gives is not the table's.
      if (!batch || this.#closing) return this.close();
    }
    [this.#batch, this.#first, this.#taken] = [batch, first, 0];
    this.#rows = someRows(batch, first);
  }
}

/** Opens a source of any format, or several as one table, and reads its header. */
export function openReader(source: Source | readonly Source[], options: ReadOptions = {}): Promise<Reader> {
  return rewording(async () => {
    return new TableReader(await openForRecords(source, readingOptions('openReader', options, READ), { notices: [] }));
  });
}
