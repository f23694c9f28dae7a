import type { CsvjetError } from '../base/errors.js';
import type { BadRow } from '../base/events.js';
import { DEFAULT_MAX_RECORD_SIZE } from '../base/limits.js';
import { option, spellKeys } from '../base/mention.js';
import { makeHeader } from '../base/table/header.js';
import { fitting } from '../base/table/row-notices.js';
import { rowText } from '../base/text.js';
import { checkDialect, resolveDialect } from '../formats/csv/dialect.js';
import { declaredHint, syntaxError, widthError, widthMessage } from '../formats/csv/faults.js';
import { findRecord, MORE, measureFirstRow, skipLines } from '../formats/csv/head.js';
import { declaredWidths, isRagged } from '../formats/csv/widths.js';
import { findDelimiter } from './delimiter.js';
import type { ParseOptions } from './options.js';
import { TextCursor } from './text-cursor.js';

/** Enough for a byte order mark and a line such as `sep=;`. */
export const OPENING_SIZE = 9;

const skipHint = (): string => `${option('onError', 'skip')} drops such rows`;

/** Settles what each record is, by the main entry point's rules: pads short rows, and fails on or skips bad ones. */
export class RowReader {
  readonly cursor: TextCursor;
  /** Undefined until it has been read. */
  header?: string[];
  private readonly declared: ReturnType<typeof declaredWidths>;
  private readonly linesToSkip: number;
  private rowsLeft: number;

  /** Takes the first window of the input, as `TextCursor.showText` does. */
  constructor(
    bytes: Buffer,
    text: string | undefined,
    isLast: boolean,
    private readonly options: ParseOptions,
    private readonly onBadRow = options.onBadRow,
  ) {
    const { strict } = options;
    const opening = bytes.toString('utf8', 0, OPENING_SIZE);
    const mark = opening[0] === '\ufeff' ? 3 : 0;
    const stated = strict ? undefined : /^\ufeff?sep=([^\w"])[\r\n]/i.exec(opening)?.[1];
    const delimiter = options.delimiter ?? stated ?? (strict ? ',' : findDelimiter(bytes.subarray(mark), options));
    const dialect = resolveDialect(options, { delimiter });
    checkDialect(dialect);
    const { fileName = 'input', maxRecordSize = DEFAULT_MAX_RECORD_SIZE } = options;
    this.cursor = new TextCursor(fileName, dialect, maxRecordSize, { byte: 0, line: 1 });
    this.cursor.showText(bytes, text, isLast);
    this.cursor.at = mark;
    this.declared = declaredWidths(options);
    this.linesToSkip = options.skipLines ?? (stated ? 1 : 0);
    this.rowsLeft = options.limit ?? Infinity;
  }

  get isDone(): boolean {
    return this.header !== undefined && (this.rowsLeft === 0 || (this.cursor.isLast && !this.cursor.hasBytes));
  }

  /** The next row; undefined at the end, or if that takes more input. */
  next(): string[] | undefined {
    const { cursor, options } = this;
    const { record } = cursor;
    const header = this.header ?? this.readHeader();
    if (!header) return undefined;
    const keepsBlanks = options.strict || (header.length === 1 && !isRagged(options));
    while (this.rowsLeft > 0 && cursor.hasBytes && cursor.parse()) {
      let cells: string[] | undefined;
      if (record.isRow(keepsBlanks)) {
        const isRegular = !record.fault && record.width === header.length && !this.declared;
        if ((isRegular || this.admit(header.length)) && !(options.skipEmptyRows && record.isEmptyFrom(0)))
          cells = cursor.cells(this.declared ? record.width : header.length);
        cursor.row = (cursor.row ?? 0) + 1;
      }
      cursor.at = record.end;
      if (!cells) continue;
      this.rowsLeft--;
      return cells;
    }
    return undefined;
  }

  /** Undefined if it takes more input. The cursor then stays where it was. */
  private readHeader(): string[] | undefined {
    const { cursor, options, declared } = this;
    const { record } = cursor;
    const wanted = options.header === false ? 0 : (options.headerRows ?? 1);
    const rows: string[][] = [];
    const start = cursor.mark();
    let found: boolean | typeof MORE = skipLines(cursor, this.linesToSkip) ?? true;
    while (found === true && rows.length < wanted) {
      found = findRecord(cursor, options);
      if (found !== true) break;
      const error = record.fault ? syntaxError(cursor, record.fault) : declared && this.declaredWidthError(declared);
      if (error) throw error;
      rows.push(record.cells());
      cursor.moveTo(record.end);
    }
    const firstRow = cursor.mark();
    let width: number | typeof MORE =
      found === MORE
        ? MORE
        : wanted > 0
          ? Math.max(0, ...rows.map((row) => row.length))
          : measureFirstRow(cursor, options);
    cursor.returnTo(width === MORE ? start : { ...firstRow, row: 0 });
    if (width === MORE) return undefined;
    if (typeof options.fields === 'number' && width > 0) width = options.fields;
    if (isRagged(options) && options.names) width = Math.min(width, options.names.length);
    this.header = makeHeader(rows, width, options).header;
    return this.header;
  }

  private declaredWidthError({ min, max, expected }: NonNullable<RowReader['declared']>): CsvjetError | undefined {
    const { width } = this.cursor.record;
    return width >= min && width <= max ? undefined : widthError(this.cursor, min, max, expected, declaredHint());
  }

  /** Whether to keep a record that may be bad. `width` is the header's. */
  private admit(width: number): boolean {
    const { cursor, options, declared } = this;
    const { record } = cursor;
    const { fault } = record;
    cursor.countLines();
    const model = `${options.header === false && !options.names ? 'the first row' : 'the header'} has ${width}`;
    if (!fault && !declared && !options.strict && record.isEmptyFrom(width)) {
      this.report({ action: 'mended', ...fitting(record.width < width, widthMessage(cursor, model)) });
      return true;
    }
    const error = fault
      ? syntaxError(cursor, fault, skipHint)
      : declared
        ? this.declaredWidthError(declared)
        : widthError(cursor, width, width, model, `${declaredHint()}; ${skipHint()}`);
    if (!error) return true;
    if ((options.onError ?? (options.onBadRow && 'skip')) !== 'skip' || record.end === record.start) throw error;
    this.report({ action: 'skipped', code: error.code, message: spellKeys(error.message), field: error.field });
    return false;
  }

  private report(outcome: Pick<BadRow, 'action' | 'code' | 'message' | 'field'>): void {
    const { file, line, row = 0, input, record } = this.cursor;
    this.onBadRow?.({ ...outcome, file, line, row: row + 1, text: rowText(input.subarray(record.start, record.end)) });
  }
}
