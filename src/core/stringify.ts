import { type Cell, cellOf } from '../api/cells.js';
import type { RowInput } from '../api/collector.js';
import { placed } from '../api/misfit.js';
import { headerLayout, isRecord, markColumns, namesOf, type ObjectLayout } from '../api/objects.js';
import { rewording, WRITING } from '../api/wording.js';
import { CsvjetError, type Place, usageError } from '../base/errors.js';
import { checkValue, isIterable, rule, shown } from '../base/rules.js';
import { Kind } from '../base/table/batch.js';
import { positionalNames } from '../base/table/names.js';
import { plural, quoted } from '../base/text.js';
import { FieldWriter } from '../formats/csv/writing/field-writer.js';
import { resolveWriteDialect } from '../formats/csv/writing/write-dialect.js';
import { checkOptions, STRINGIFY, type StringifyOptions } from './options.js';

/** Turns rows into lines, the first of them after the byte order mark and the header. */
class LineWriter {
  private readonly fields: FieldWriter;
  private layout?: ObjectLayout;
  /** Undefined until the header or the first row that is not empty has settled it. */
  private width?: number;
  private quoted?: Uint8Array;
  private row = 0;
  /** The empty rows that wait for a width. */
  private emptyRows = 0;
  /** The text that has not been taken yet. */
  text: string;

  constructor(
    private readonly options: StringifyOptions,
    rows?: Iterable<unknown>,
  ) {
    const { delimiter, quote, newline, quoteColumns, quoteStyle = 'minimal', excel, bom = excel && 'always' } = options;
    if (quoteColumns && quoteStyle !== 'minimal') throw usageError('quoteColumns and quoteStyle contradict each other');
    const tokens = { outDelimiter: delimiter, outQuote: quote, outEscape: options.escape, outNewline: newline };
    const style = {
      excel,
      escapeFormulas: options.escapeFormulas,
      quoteStyle: quoteColumns ? 'original' : quoteStyle,
    } as const;
    this.fields = new FieldWriter(resolveWriteDialect({ ...tokens, ...style }, ','));
    this.text = bom === 'always' ? '\ufeff' : '';
    const header = options.header === true ? (rows as { header?: string[] } | undefined)?.header : options.header;
    if (header) this.start(header, true);
    else if (Array.isArray(rows) && isRecord(rows[0])) this.start(namesOf(rows.filter(isRecord)), false);
  }

  add(row: unknown): void {
    if (isRecord(row) && this.width === undefined) this.start(namesOf([row]), false);
    const values = isRecord(row) ? this.layout?.values(row) : row;
    if (!Array.isArray(values))
      throw usageError(`a row must be an array, or an object under a header, not ${shown(row)}`);
    if (this.width === undefined && this.options.header) throw usageError('header: true needs a table or objects');
    this.row++;
    if (this.width === undefined && values.length === 0) {
      this.emptyRows++;
      return;
    }
    if (this.width === undefined) this.settle(positionalNames(values.length));
    const { width = 0 } = this;
    if (this.options.fields !== 'any' && values.length > width) {
      const message = `row ${this.row} has ${plural(values.length, 'field')}, the ${this.layout ? 'header' : 'first row'} has ${width}`;
      throw new CsvjetError('extra-cell', message, {
        ...this.place(width),
        hint: "fields: 'any' writes rows of any width",
      });
    }
    this.write(values);
  }

  end(): void {
    if (this.emptyRows > 0) this.settle(positionalNames(1));
  }

  private place(column: number): Place {
    return { file: 'output', row: this.row || undefined, field: column + 1 };
  }

  private start(header: readonly string[], isChosen: boolean): void {
    this.layout = headerLayout(header, isChosen);
    this.settle(header, !this.options.omitHeader);
  }

  private settle(header: readonly string[], isWritten = false): void {
    this.width = header.length;
    this.quoted = this.options.quoteColumns && markColumns(header, this.options.quoteColumns);
    if (isWritten && header.length > 0) this.write(header, true);
    for (; this.emptyRows > 0; this.emptyRows--) this.write([]);
  }

  private write(values: readonly unknown[], isHeader = false): void {
    const { delimiter, newline } = this.fields.dialect;
    const count = this.options.fields === 'any' ? values.length : (this.width ?? 0);
    const line = new Array<string>(count);
    for (let column = 0; column < count; column++) {
      try {
        line[column] = this.field(cellOf(values[column]), column, count === 1, isHeader);
      } catch (error) {
        throw placed('unwritable-value', error, this.layout?.header[column], this.place(column));
      }
    }
    this.text += line.join(delimiter) + newline;
  }

  private field(cell: Cell, column: number, isAlone: boolean, isHeader: boolean): string {
    const text = typeof cell === 'string' ? cell : cell.text;
    const kind = isHeader ? undefined : typeof cell === 'string' ? Kind.String : cell.kind;
    const field = this.fields.format(text, {
      isAlone,
      kind,
      wasQuoted: kind !== Kind.Null && this.quoted?.[column] === 1,
    });
    if (field === undefined)
      throw new CsvjetError(
        'unwritable-value',
        `${quoted(text)} holds the delimiter or a line end, so it needs quotes`,
      );
    return field;
  }
}

/** Writes arrays or objects as delimited text, synchronously. */
export function stringify(rows: Iterable<RowInput>, options: StringifyOptions = {}): string {
  checkOptions('stringify', options, STRINGIFY);
  checkValue('the rows', rows, rule('an array or another iterable', isIterable));
  return rewording(() => {
    const writer = new LineWriter(options, rows);
    for (const row of rows) writer.add(row);
    writer.end();
    return writer.text;
  }, WRITING);
}

/** A web stream that takes arrays or objects, and gives UTF-8. */
export function createWebStringifyStream(options: StringifyOptions = {}): TransformStream<RowInput, Uint8Array> {
  checkOptions('createWebStringifyStream', options, STRINGIFY);
  const writer = rewording(() => new LineWriter(options), WRITING);
  const encoder = new TextEncoder();
  function pass(step: () => void, controller: TransformStreamDefaultController<Uint8Array>): void {
    rewording(step, WRITING);
    if (writer.text) controller.enqueue(encoder.encode(writer.text));
    writer.text = '';
  }
  return new TransformStream({
    transform: (row, controller) => pass(() => writer.add(row), controller),
    flush: (controller) => pass(() => writer.end(), controller),
  });
}
