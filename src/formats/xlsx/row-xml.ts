import { CsvjetError, type ErrorDetails } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import { type Batch, Kind } from '../../base/table/batch.js';
import { quoted } from '../../base/text.js';
import { BLANK_CELL, textCell, typedCell } from './cell-xml.js';
import { MAX_CELL_LENGTH, MAX_SHEET_COLUMNS, MAX_SHEET_ROWS } from './limits.js';
import { columnLetters } from './references.js';
import { Style } from './styles.js';

/** A string that is joined from many is slow to keep, so it is turned into bytes at this length. */
const PIECE_LENGTH = 16 * 1024;
const OTHER_FORMATS = 'CSV and Parquet have no such limit';

function overLimit(what: string, place: ErrorDetails, hint: string): CsvjetError {
  return new CsvjetError('limit-exceeded', `${what}, which is a worksheet's limit`, { ...place, hint });
}

export function tooManySheetColumns(place: ErrorDetails): CsvjetError {
  return overLimit('more than 16,384 columns', place, `--columns picks fewer; ${OTHER_FORMATS}`);
}

function cellTooLong(place: ErrorDetails): CsvjetError {
  return overLimit('a cell has more than 32,767 characters', place, OTHER_FORMATS);
}

/** Turns a table's rows, in order, into `row` elements. */
export class RowWriter {
  private rowCount = 0;
  private readonly cellStarts: string[] = [];

  /** Without `keepsEmptyText`, an empty string is a blank cell, as suits a source that cannot tell the two apart. */
  constructor(
    private readonly events: Events,
    private readonly keepsEmptyText: boolean,
  ) {}

  header(labels: readonly string[], file: string): string {
    const number = ++this.rowCount;
    const cells = labels.map((label, column) => {
      if (label.length > MAX_CELL_LENGTH) throw cellTooLong({ file, field: column + 1 });
      return `${this.cellStart(column)}${number}"${textCell(label, Style.Header)}`;
    });
    return `<row r="${number}">${cells.join('')}</row>`;
  }

  rows(batch: Batch): Buffer {
    const texts = batch.texts();
    const pieces: Buffer[] = [];
    for (let row = 0; row < batch.rowCount; ) {
      let xml = '';
      while (row < batch.rowCount && xml.length < PIECE_LENGTH) xml += this.row(batch, row++, texts);
      pieces.push(Buffer.from(xml));
    }
    return Buffer.concat(pieces);
  }

  private row(batch: Batch, row: number, texts: readonly string[]): string {
    const { origins, kinds } = batch;
    const [first, width] = [batch.firstCell(row), batch.rowWidth(row)];
    if (++this.rowCount > MAX_SHEET_ROWS) {
      const hint = `--rows or --part cuts the table into pieces; ${OTHER_FORMATS}`;
      throw overLimit('more than 1,048,576 rows', origins.locate(row, 0), hint);
    }
    if (width > MAX_SHEET_COLUMNS) throw tooManySheetColumns(origins.locate(row, MAX_SHEET_COLUMNS));
    const number = `${this.rowCount}"`;
    let cells = '';
    for (let column = 0; column < width; column++) {
      const text = texts[first + column];
      const kind = (kinds?.[first + column] ?? Kind.String) as Kind;
      if (text === '' && (kind === Kind.Null || !this.keepsEmptyText)) continue;
      if (text.length > MAX_CELL_LENGTH) throw cellTooLong(origins.locate(row, column));
      cells += this.cellStart(column) + number + (typedCell(text, kind) ?? this.asText(text, kind, batch, row));
    }
    return `<row r="${number}>${cells || this.cellStart(0) + number + BLANK_CELL}</row>`;
  }

  private cellStart(column: number): string {
    while (this.cellStarts.length <= column) this.cellStarts.push(`<c r="${columnLetters(this.cellStarts.length)}`);
    return this.cellStarts[column];
  }

  private asText(text: string, kind: Kind, { origins }: Batch, row: number): string {
    const [code, reason] =
      kind === Kind.Number
        ? ['number-as-text', "a worksheet's numbers have 15 digits and a limited range"]
        : ['date-as-text', "a worksheet's dates start in 1900, stop at milliseconds and have no zone"];
    this.events.count(code, origins.file, () => ({
      line: origins.line(row),
      message: `wrote ${quoted(text)} as text: ${reason}`,
      hint: '--type NAME=string makes its whole column text',
    }));
    return textCell(text);
  }
}
