import { CsvjetError, type Place, usageError } from '../base/errors.js';
import { MAX_COLUMNS, tooManyColumns } from '../base/limits.js';
import { isObject, shown } from '../base/rules.js';
import { type Batch, Kind, numberedOrigins } from '../base/table/batch.js';
import { BatchBuilder } from '../base/table/batch-builder.js';
import { positionalNames } from '../base/table/names.js';
import { plural } from '../base/text.js';
import { type Cell, cellOf, specCellOf } from './cells.js';
import { placed } from './misfit.js';
import { headerLayout, isRecord, markColumns, namesOf, type ObjectLayout, specLayout } from './objects.js';
import type { StringifyOptions } from './options.js';
import type { Decoded, RowSpec } from './spec.js';

/** A row to write: an array of values, or an object whose properties name its columns. */
export type RowInput = readonly unknown[] | object;

/** The rows that can be written with a row spec, or without one. */
export type RowOf<Spec> = Spec extends RowSpec ? Decoded<Spec> : RowInput;

export interface SpecOption<Spec> {
  /** Says which properties of objects are written, under which names, and how. */
  spec?: Spec;
}

/** Gathers the caller's rows and fields into batches. A row or a field that is refused leaves no trace. */
export class RowCollector {
  /** Undefined until the options or the first row that is not empty have settled it. */
  header?: readonly string[];
  hasHeader = false;
  readonly ragged: boolean;
  /** 1 for each column that is always quoted. */
  quoted?: Uint8Array;
  private readonly quoteColumns?: readonly (string | number)[];
  private layout?: ObjectLayout;
  private builder?: BatchBuilder;
  private fields: Cell[] = [];
  private rowCount = 0;
  private takenCount = 0;
  /** Whether the rows must bring a header with them. */
  private readonly needsHeader: boolean;

  constructor(
    { header, spec, fields, quoteColumns }: Omit<StringifyOptions, 'to'> & SpecOption<RowSpec>,
    readonly file: string,
  ) {
    this.quoteColumns = quoteColumns;
    this.ragged = fields === 'any';
    this.needsHeader = header === true;
    if (spec) this.useLayout(specLayout(spec, header === true ? undefined : header));
    else if (header && header !== true) this.useLayout(headerLayout([...header], true));
  }

  get isFull(): boolean {
    return this.builder?.isFull ?? false;
  }

  get hasRows(): boolean {
    return this.builder !== undefined && this.builder.rowCount > 0;
  }

  /** Takes the header from a table or a reader if asked to, or from the properties of every object in an array. */
  preview(rows: unknown): void {
    if (this.header) return;
    if (this.needsHeader && isObject(rows) && Array.isArray(rows.header))
      this.useLayout(headerLayout([...rows.header], true));
    else if (Array.isArray(rows) && isRecord(rows[0]))
      this.useLayout(headerLayout(namesOf(rows.filter(isRecord)), false));
  }

  addRow(row: unknown): void {
    if (this.fields.length > 0) throw usageError('a row has been started with writeField: end it with endRow first');
    const values = Array.isArray(row) ? row : this.valuesOf(row);
    this.checkWidth(values.length);
    const cells = new Array<Cell>(values.length);
    for (let column = 0; column < cells.length; column++) cells[column] = this.cell(values[column], column);
    this.add(cells);
  }

  addField(value: unknown): void {
    this.checkWidth(this.fields.length + 1);
    this.fields.push(this.cell(value, this.fields.length));
  }

  endRow(): void {
    this.add(this.fields);
    this.fields = [];
  }

  /** Ends a row that was started, and settles the header if nothing has. */
  end(): void {
    if (this.fields.length > 0) this.endRow();
    if (!this.header) this.start(positionalNames(Math.min(this.rowCount, 1)));
  }

  /** The rows since the last call, valid until the next row is added. */
  take(): Batch | undefined {
    if (!this.hasRows) return undefined;
    const origins = numberedOrigins(this.file, this.takenCount + 1);
    this.takenCount = this.rowCount;
    return this.builder?.finish(origins);
  }

  private place(column?: number): Place {
    return { file: this.file, row: this.rowCount + 1, field: column === undefined ? undefined : column + 1 };
  }

  private useLayout(layout: ObjectLayout): void {
    for (const [column, label] of layout.header.entries()) this.cell(label, column);
    this.layout = layout;
    this.hasHeader = true;
    this.start(layout.header);
  }

  private start(header: readonly string[]): void {
    if (header.length > MAX_COLUMNS) throw tooManyColumns({ file: this.file });
    this.quoted = this.quoteColumns && markColumns(header, this.quoteColumns);
    this.header = header;
    this.builder = new BatchBuilder({
      width: this.ragged ? undefined : header.length,
      typed: true,
      quoting: !!this.quoted,
    });
    // Any rows so far were empty, and waited for a width.
    for (let row = 0; row < this.rowCount; row++) this.builder.endRow();
  }

  private valuesOf(row: unknown): unknown[] {
    if (!isRecord(row)) throw usageError(`a row must be an array or an object, not ${shown(row)}`);
    try {
      if (!this.header) this.useLayout(headerLayout(namesOf([row]), false));
      if (this.layout) return this.layout.values(row);
    } catch (error) {
      if (!(error instanceof CsvjetError)) throw error;
      throw new CsvjetError(error.code, error.message, { ...this.place(), hint: error.hint });
    }
    throw usageError('an object cannot follow arrays, whose columns have no names', 'give the option header');
  }

  private checkWidth(width: number): void {
    if (!this.header || this.ragged || width <= this.header.length) return;
    const model = this.hasHeader ? 'the header' : 'the first row';
    const message = `row ${this.rowCount + 1} has ${plural(width, 'field')}, ${model} has ${this.header.length}`;
    const hint = "fields: 'any' writes rows of any width";
    throw new CsvjetError('extra-cell', message, { ...this.place(this.header.length), hint });
  }

  private cell(value: unknown, column: number): Cell {
    try {
      const leaf = this.layout?.leaves?.[column];
      return leaf ? specCellOf(value, leaf) : cellOf(value);
    } catch (error) {
      throw placed('unwritable-value', error, this.layout?.header[column], this.place(column));
    }
  }

  private add(cells: readonly Cell[]): void {
    if (!this.header && this.needsHeader) {
      throw usageError(
        'header: true needs a table, a reader or objects, since arrays have no names',
        'give the names as header',
      );
    }
    if (!this.header && cells.length > 0) this.start(positionalNames(cells.length));
    const { builder } = this;
    this.rowCount++;
    if (!builder) return;
    for (let column = 0; column < cells.length; column++) {
      const [cell, quoted] = [cells[column], this.quoted?.[column]];
      if (typeof cell === 'string') builder.addText(cell, Kind.String, quoted);
      else builder.addText(cell.text, cell.kind, cell.kind === Kind.Null ? 0 : quoted);
    }
    builder.endRow();
  }
}
