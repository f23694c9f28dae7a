import { usageError } from '../base/errors.js';
import { yieldToEventLoop } from '../base/event-loop.js';
import { checkRules, checkValue, isAsyncIterable, isIterable, rule } from '../base/rules.js';
import type { Batch } from '../base/table/batch.js';
import { project } from '../base/table/project.js';
import type { Table } from '../base/table/table.js';
import { checkOptions } from '../engine/options/check.js';
import { RowCollector, type RowInput, type RowOf, type SpecOption } from './collector.js';
import type { Run } from './contexts.js';
import { writingContext } from './contexts.js';
import { type Destination, type Output, outputTo, unlessAborted } from './destination.js';
import { Gate } from './gate.js';
import { WRITE } from './option-rules.js';
import type { WriteOptions } from './options.js';
import type { RowSpec } from './spec.js';
import { rewordError, rewording, WRITING } from './wording.js';

/**
 * Writes a table piece by piece. Await each promise: it waits while the destination is slow. A row or a field that is
 * refused is left out, and the writer goes on; after any other failure, every call rejects.
 */
export interface Writer<Row = RowInput> {
  /** Writes an array of values, or an object. A short row is padded, and one that is too long is refused. */
  writeRow(row: Row): Promise<void>;
  writeRows(rows: Iterable<Row> | AsyncIterable<Row>): Promise<void>;
  /** Adds a value to the current row. It throws if the row is full. */
  writeField(value: unknown): void;
  /** Ends the current row, and pads it. With no fields, it writes an empty row. */
  endRow(): Promise<void>;
  /** Writes what is left. Only now does a file appear or change. */
  close(): Promise<void>;
  /** Gives up: a file stays as it was, and a stream is destroyed. It does nothing after `close`. */
  abort(reason?: unknown): Promise<void>;
}

type Settings = WriteOptions & SpecOption<RowSpec>;

const ROWS = rule('an array or another iterable, or an async one', (rows) => isIterable(rows) || isAsyncIterable(rows));

/** Offers the caller's rows as a table to the engine's writers, which pull, and holds the caller up while they do not. */
export class TableWriter implements Writer<unknown> {
  /** Settles once the destination has been opened, or could not be. */
  readonly opened: Promise<void>;
  readonly #collector: RowCollector;
  readonly #run: Run;
  readonly #output: Output;
  /** Opens when there is something new for the engine, and when it has asked for more. */
  readonly #offered = new Gate();
  readonly #taken = new Gate();
  readonly #finished: Promise<void>;
  #isOfferDue = false;
  #isClosed = false;
  #failure?: { error: unknown };

  constructor(output: (options: Settings) => Output, options: Settings) {
    this.#run = writingContext(options);
    rewording(() => checkOptions(this.#run.options), WRITING);
    this.#output = output(options);
    this.#collector = rewording(() => new RowCollector(options, this.#output.name), WRITING);
    this.opened = this.#collector.header ? this.#taken.wait() : Promise.resolve();
    this.#finished = this.#write();
  }

  async writeRow(row: unknown): Promise<void> {
    this.checkOpen();
    this.#addRow(row);
    if (this.#offer()) await this.#drain();
  }

  async writeRows(rows: Iterable<unknown> | AsyncIterable<unknown>): Promise<void> {
    checkValue('the rows', rows, ROWS);
    this.checkOpen();
    rewording(() => this.#collector.preview(rows), WRITING);
    if (!isIterable(rows)) {
      for await (const row of rows) await this.writeRow(row);
      return;
    }
    for (const row of rows) {
      this.#addRow(row);
      if (this.#offer()) await this.#drain();
    }
  }

  writeField(value: unknown): void {
    this.checkOpen();
    rewording(() => this.#collector.addField(value), WRITING);
  }

  async endRow(): Promise<void> {
    this.checkOpen();
    this.#collector.endRow();
    if (this.#offer()) await this.#drain();
  }

  async close(): Promise<void> {
    if (!this.#isClosed) this.#collector.end();
    this.#isClosed = true;
    this.#offered.open();
    await this.#finished;
    if (this.#failure) throw this.#failure.error;
  }

  async abort(reason: unknown = usageError('the writer was aborted')): Promise<void> {
    if (!this.#isClosed) this.#fail(reason);
    await this.#finished;
  }

  checkOpen(): void {
    if (this.#failure) throw this.#failure.error;
    if (this.#isClosed) throw usageError('the writer is closed');
  }

  #addRow(row: unknown): void {
    try {
      this.#collector.addRow(row);
    } catch (error) {
      throw rewordError(error, WRITING);
    }
  }

  #fail(error: unknown): void {
    if (this.#failure) return;
    this.#failure = { error: rewordError(error, WRITING) };
    this.#output.abort(error);
    this.#offered.open();
    this.#taken.open();
  }

  /** Returns whether the caller must wait. Fewer rows than a batch go out as soon as the caller pauses. */
  #offer(): boolean {
    if (this.#collector.isFull) return true;
    if (this.#isOfferDue) return false;
    this.#isOfferDue = true;
    setImmediate(() => {
      this.#isOfferDue = false;
      this.#offered.open();
    });
    return false;
  }

  async #drain(): Promise<void> {
    this.#offered.open();
    while (this.#collector.isFull && !this.#failure) await this.#taken.wait();
    await yieldToEventLoop();
    if (this.#failure) throw this.#failure.error;
  }

  async *#batches(): AsyncGenerator<Batch> {
    for (;;) {
      if (this.#failure) throw this.#failure.error;
      const batch = this.#collector.take()?.keep();
      this.#taken.open();
      if (batch) yield batch;
      else if (this.#isClosed) return;
      else await this.#offered.wait();
    }
  }

  async #write(): Promise<void> {
    const collector = this.#collector;
    const { options, events } = this.#run;
    const { signal } = events;
    const abort = (): void => this.#fail(signal?.reason);
    signal?.addEventListener('abort', abort);
    try {
      while (!collector.header && !this.#failure) await this.#offered.wait();
      if (this.#failure) return;
      const { file, header = [], hasHeader, ragged, quoted: headerQuoted } = collector;
      const read: Table['read'] = (request) => project(this.#batches(), request?.columns);
      const table: Table = {
        file,
        format: 'json',
        header,
        hasHeader,
        headerQuoted,
        ragged,
        typed: true,
        read,
        async close() {},
      };
      await this.#output.write(table, options, events);
      events.flush();
    } catch (error) {
      this.#fail(error);
    } finally {
      signal?.removeEventListener('abort', abort);
      this.#taken.open();
    }
  }
}

/** Opens a file or a stream for writing, in any format. It must be closed. */
export async function openWriter<Spec extends RowSpec | undefined = undefined>(
  destination: Destination,
  options: WriteOptions & SpecOption<Spec> = {},
): Promise<Writer<RowOf<Spec>>> {
  checkRules('openWriter', options, WRITE);
  const writer = new TableWriter((settings) => outputTo(destination, settings), options);
  await writer.opened;
  writer.checkOpen();
  return writer;
}

/** Writes a whole table to a file, which changes only on success, or to a stream. */
export async function write<Spec extends RowSpec | undefined = undefined>(
  destination: Destination,
  rows: Iterable<NoInfer<RowOf<Spec>>> | AsyncIterable<NoInfer<RowOf<Spec>>>,
  options: WriteOptions & SpecOption<Spec> = {},
): Promise<void> {
  checkRules('write', options, WRITE);
  const writer = new TableWriter((settings) => outputTo(destination, settings), options);
  try {
    await unlessAborted(writer.writeRows(rows), options.signal);
  } catch (error) {
    await writer.abort(error);
    throw error;
  }
  await writer.close();
}
