import { CsvjetError, type ErrorDetails } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import { option } from '../../base/mention.js';
import type { Options } from '../../base/options.js';
import { type Batch, Kind } from '../../base/table/batch.js';
import { positionalName, uniqueNames } from '../../base/table/names.js';
import type { Table } from '../../base/table/table.js';
import { quoted } from '../../base/text.js';
import { countWork } from '../../kernel/kernel.js';
import { originOf } from '../../values/marks.js';
import { MAX_CELL_LENGTH, MAX_SHEET_COLUMNS, MAX_SHEET_ROWS } from '../workbook/limits.js';
import { columnLetters } from '../workbook/references.js';
import { BLANK_CELL, textCell, typedCell } from './cell-xml.js';
import { RowBytes } from './row-bytes.js';
import { Style } from './styles.js';

const OTHER_FORMATS = 'CSV and Parquet have no such limit';

function overLimit(what: string, place: ErrorDetails, hint: string): CsvjetError {
  return new CsvjetError('limit-exceeded', `${what}, which is a worksheet's limit`, { ...place, hint });
}

export function tooManySheetColumns(place: ErrorDetails): CsvjetError {
  return overLimit('more than 16,384 columns', place, `${option('columns')} picks fewer; ${OTHER_FORMATS}`);
}

function cellTooLong(place: ErrorDetails): CsvjetError {
  return overLimit('a cell has more than 32,767 characters', place, OTHER_FORMATS);
}

/** Digits around an E, as in `12E103`: a number to JSON, but far more often a code. A worksheet would respell it. */
const CODE_WITH_E = /^\d+[eE]\d+$/;
/** As people type a large number: `1e5`. */
const SHORT_POWER = /^\de\d+$/;

function textHint(name: string): string {
  return `${option('types', [[name, 'string']])} makes its whole column text`;
}

/** Turns a table's rows, in order, into `row` elements. */
export class RowWriter {
  private rowCount = 0;
  private readonly bytes = new RowBytes();
  private readonly isFast: boolean;
  private readonly names: readonly string[];

  /** `source` is the table before its types were inferred. */
  constructor(
    private readonly source: Table,
    { engine }: Options,
    private readonly events: Events,
  ) {
    this.isFast = engine !== 'plain';
    this.names = uniqueNames(source.header);
  }

  header(labels: readonly string[]): string {
    const number = ++this.rowCount;
    const cells = labels.map((label, column) => {
      if (label.length > MAX_CELL_LENGTH) throw cellTooLong({ file: this.source.file, field: column + 1 });
      return `<c r="${columnLetters(column)}${number}"${textCell(label, Style.Header)}`;
    });
    return `<row r="${number}">${cells.join('')}</row>`;
  }

  /** The result is valid until the next call. */
  rows(batch: Batch): Buffer {
    for (let row = 0; row < batch.rowCount; row++) this.addRow(batch, row);
    countWork('write-xlsx', this.bytes.takeCount());
    return this.bytes.take();
  }

  private addRow(batch: Batch, row: number): void {
    const { origins, kinds, offsets } = batch;
    const { bytes } = this;
    const first = batch.firstCell(row);
    const width = batch.rowWidth(row);
    if (++this.rowCount > MAX_SHEET_ROWS) {
      const hint = `${option('split', MAX_SHEET_ROWS - 1)} writes several sheets; ${OTHER_FORMATS}`;
      throw overLimit('more than 1,048,576 rows', origins.locate(row, 0), hint);
    }
    if (width > MAX_SHEET_COLUMNS) throw tooManySheetColumns(origins.locate(row, MAX_SHEET_COLUMNS));
    bytes.startRow(this.rowCount);
    let isBlank = true;
    for (let column = 0; column < width; column++) {
      const start = offsets[first + column];
      const end = offsets[first + column + 1];
      const kind = (kinds?.[first + column] ?? Kind.String) as Kind;
      // Only a source with types tells an empty string from no value.
      if (start === end && (kind === Kind.Null || !this.source.typed)) continue;
      isBlank = false;
      bytes.startCell(column);
      if (!this.isFast || !bytes.addCommonCell(batch.bytes, start, end, kind)) {
        bytes.addText(this.cell(batch, row, column, kind));
      }
    }
    if (isBlank) {
      bytes.startCell(0);
      bytes.addText(BLANK_CELL);
    }
    bytes.endRow();
  }

  private cell(batch: Batch, row: number, column: number, kind: Kind): string {
    const text = batch.text(row, column);
    if (text.length > MAX_CELL_LENGTH) throw cellTooLong(batch.origins.locate(row, column));
    const note = (code: string, outcome: string): void =>
      this.events.count(code, batch.origins.file, () => ({
        line: batch.origins.line(row),
        message: `wrote ${quoted(text)} as ${outcome}`,
        hint: textHint(this.names[column] ?? positionalName(column)),
      }));
    const cell = typedCell(text, kind);
    if (cell === undefined) {
      if (kind === Kind.Number)
        note('number-as-text', "text: a worksheet's numbers have 15 digits and a limited range");
      else note('date-as-text', "text: a worksheet's dates start in 1900, stop at milliseconds and have no zone");
    } else if (kind === Kind.Json) {
      note('json-as-text', 'text: a cell cannot hold a list or an object');
    } else if (kind === Kind.Number && CODE_WITH_E.test(text) && originOf(this.source, column) === 'text') {
      if (!SHORT_POWER.test(text)) {
        note('code-as-text', 'text: it looks like a code, and as a number it would become a power of ten');
        return textCell(text);
      }
      note('number-respelt', `the number ${Number(text)}`);
    }
    return cell ?? textCell(text);
  }
}
