import { usageError } from '../base/errors.js';
import { option } from '../base/mention.js';
import type { Batch } from '../base/table/batch.js';
import { CellCopier, project } from '../base/table/project.js';
import { deriveTable, emptyTable, type Table } from '../base/table/table.js';
import { declaredTable } from '../steps/types.js';
import type { Field } from '../values/schema/schema.js';

/** The rows that pass, as they were written. An output that has types takes them `asDeclared` by the schema. */
export interface ValidTable extends Table {
  asDeclared?(): Table;
}

/** Hands the rows that pass, of any number of inputs, to a writer as one table. */
export class ValidRows {
  private readonly channel = new TransformStream<Batch, Batch>();
  private readonly sender = this.channel.writable.getWriter();
  private readonly copier = new CellCopier();
  private first?: Pick<Table, 'file' | 'header' | 'typed'>;
  private writing?: Promise<void>;

  constructor(private readonly write: (table: ValidTable) => Promise<void>) {}

  /** Comes before the rows of each input. */
  start(table: Table, fields: readonly (Field | undefined)[] = []): void {
    const { file, header, typed } = table;
    this.first ??= { file, header, typed };
    if (JSON.stringify([header, typed]) !== JSON.stringify([this.first.header, this.first.typed])) {
      const message = `${option('valid')} writes one table, and ${file} has other columns or types than ${this.first.file}`;
      throw usageError(message, 'validate each on its own');
    }
    if (this.writing) return;
    const { readable } = this.channel;
    const read: Table['read'] = (request) => project(readable, request?.columns);
    const written = deriveTable(table, { pace: undefined, read, async close() {} });
    this.writing = this.write({ ...written, asDeclared: () => declaredTable(written, fields) });
    // A writer that has failed takes no more rows, and the check goes on. `end` throws its error.
    this.writing.catch(() => readable.cancel()).catch(() => {});
  }

  /** Takes a batch with every column, and the indexes of its rows that have failed. */
  async add(batch: Batch, failed: ReadonlySet<number>): Promise<void> {
    if (failed.size === batch.rowCount) return;
    const passed = Array.from({ length: batch.rowCount }, (_, row) => row).filter((row) => !failed.has(row));
    await this.sender.write(this.copier.keepRows(batch, passed).keep()).catch(() => {});
  }

  async end(): Promise<void> {
    this.sender.close().catch(() => {});
    await (this.writing ?? this.write(emptyTable('valid rows', 'csv')));
  }

  /** Leaves an output file as it was. */
  async abort(reason: unknown): Promise<void> {
    this.sender.abort(reason).catch(() => {});
    await this.writing?.catch(() => {});
  }
}
