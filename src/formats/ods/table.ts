import { quoted } from '../../base/text.js';
import { checkOnSheet, checkRowSize, damaged, overLimit } from '../workbook/errors.js';
import { MAX_COPIED_CELLS, MAX_COPIED_SIZE, MAX_SHEET_COLUMNS, MAX_SHEET_ROWS, MIB } from '../workbook/limits.js';
import type { StoredCell } from '../workbook/stored.js';
import type { SheetFacts } from '../workbook/workbook.js';
import type { Attributes, XmlParts } from '../workbook/xml.js';
import { CellText, cellContent } from './cell.js';
import type { Styles } from './styles.js';

/** Equal cells, side by side from `column` on. */
type CellRun = StoredCell & { count: number };

/** Equal rows, one below the other. */
export interface RowRun {
  number: number;
  count: number;
  cells: CellRun[];
}

export function cellsOf({ cells }: RowRun): StoredCell[] {
  return cells.flatMap((run) =>
    run.count === 1 ? run : Array.from({ length: run.count }, (_, at) => ({ ...run, column: run.column + at })),
  );
}

interface OpenRow extends RowRun {
  /** The style of its cells that name none. */
  style?: string;
  nextColumn: number;
  /** The number of its values, and their length. */
  filled: number;
  size: number;
}

const MAX_SPACES = 64 * MIB;
const CELLS = ['table-cell', 'covered-table-cell'];
/** The elements of a table that hold its rows and columns. Others, such as drawings, may have tables of their own. */
const GROUP = /^table-(?:header-)?(?:row|column)(?:s|-group)$/;

const isHidden = (attributes: Attributes): boolean => (attributes['table:visibility'] ?? 'visible') !== 'visible';

/**
 * Takes the events inside a `table` element. Repeats of empty cells and rows are only counted: programs pad a sheet
 * with them to its last row and column. Repeats of values are held to limits before any is made.
 */
export class TableParser {
  /** The rows with content that have not been taken yet. */
  readonly runs: RowRun[] = [];
  /** The columns up to the last value so far. */
  width = 0;
  line: number | undefined;
  private nextRow = 1;
  private readonly columnStyles: string[] = [];
  private row?: OpenRow;
  private cell?: { attributes: Attributes; text: CellText };
  /** The depth inside an element that is being passed over. */
  private skipped = 0;
  private copiedCells = 0;
  private copiedSize = 0;
  private spaces = 0;

  constructor(
    private readonly archive: XmlParts,
    private readonly styles: Styles,
    private readonly facts: SheetFacts,
  ) {}

  get isInRow(): boolean {
    return this.row !== undefined;
  }

  open(name: string, attributes: Attributes): void {
    const { row } = this;
    if (this.cell) this.cell.text.open(name, attributes);
    else if (this.skipped > 0) this.skipped++;
    else if (row && CELLS.includes(name)) {
      this.cell = { attributes, text: new CellText((count) => this.countSpaces(count)) };
    } else if (!row && name === 'table-row') this.openRow(attributes);
    else if (!row && name === 'table-column') this.addColumns(attributes);
    else if (row || !GROUP.test(name)) this.skipped++;
  }

  text(text: string): void {
    this.cell?.text.text(text);
  }

  close(): void {
    const { row, cell } = this;
    if (cell?.text.close()) return;
    if (this.skipped > 0) this.skipped--;
    else if (row && cell) this.closeCell(row, cell.attributes, cell.text);
    else if (row) this.closeRow(row);
  }

  private addColumns(attributes: Attributes): void {
    const { columnStyles } = this;
    const first = columnStyles.length;
    const end = Math.min(first + this.count(attributes, 'table:number-columns-repeated'), MAX_SHEET_COLUMNS);
    if (isHidden(attributes)) this.facts.hiddenColumns.fill(1, first, end);
    while (columnStyles.length < end) columnStyles.push(attributes['table:default-cell-style-name'] ?? '');
  }

  private openRow(attributes: Attributes): void {
    this.line = Math.min(this.nextRow, MAX_SHEET_ROWS);
    const count = this.count(attributes, 'table:number-rows-repeated');
    if (isHidden(attributes)) this.facts.hiddenRows.fill(1, this.nextRow, this.nextRow + count);
    const style = attributes['table:default-cell-style-name'];
    this.row = { number: this.nextRow, count, cells: [], style, nextColumn: 0, filled: 0, size: 0 };
  }

  private closeCell(row: OpenRow, attributes: Attributes, text: CellText): void {
    this.cell = undefined;
    const first = row.nextColumn;
    row.nextColumn += this.count(attributes, 'table:number-columns-repeated');
    const end = row.nextColumn;
    const ownStyle = attributes['table:style-name'] ?? row.style;
    const styleAt = (column: number): string => ownStyle ?? this.columnStyles[column] ?? '';
    const isFormula = attributes['table:formula'] !== undefined;
    // Equal cells may take different styles from their columns.
    for (let column = first, count = 1; column < end; column += count, count = 1) {
      const content = cellContent(attributes, text, styleAt(column), this.styles);
      if (!content) return;
      checkOnSheet(this.archive.file, row.number + row.count - 1, end - 1, this.line);
      while (column + count < end && styleAt(column + count) === styleAt(column)) count++;
      row.cells.push({ column, count, isFormula, type: content.type, style: content.style, value: content.value });
      row.filled += count;
      row.size += count * content.value.length;
      checkRowSize(this.archive.file, row.size, this.archive.options, this.line);
      const copies = column === first ? count - 1 : count;
      this.countCopies(copies, copies * content.value.length);
    }
    this.width = Math.max(this.width, end);
    this.addMerges(row, first, end, attributes);
  }

  private addMerges(row: RowRun, first: number, end: number, attributes: Attributes): void {
    const height = this.count(attributes, 'table:number-rows-spanned');
    const width = this.count(attributes, 'table:number-columns-spanned');
    for (let top = row.number; height * width > 1 && top < row.number + row.count; top++) {
      const bottom = Math.min(top + height - 1, MAX_SHEET_ROWS);
      for (let left = first; left < end; left++) {
        this.facts.addMerge({ top, left, bottom, right: Math.min(left + width, MAX_SHEET_COLUMNS) - 1 });
      }
    }
  }

  private closeRow(row: OpenRow): void {
    this.row = undefined;
    this.countCopies((row.count - 1) * row.filled, (row.count - 1) * row.size);
    if (row.filled > 0) this.runs.push(row);
    this.nextRow += row.count;
  }

  private count(attributes: Attributes, name: string): number {
    const text = attributes[name];
    if (text === undefined) return 1;
    if (/^\s*\+?\d{1,30}\s*$/.test(text)) return Math.max(Number(text), 1);
    throw damaged(this.archive.file, `${name} is ${quoted(text)}, which is no count`, this.line);
  }

  private countCopies(cells: number, size: number): void {
    this.copiedCells += cells;
    this.copiedSize += size;
    if (this.copiedCells <= MAX_COPIED_CELLS && this.copiedSize <= MAX_COPIED_SIZE) return;
    const amount = this.copiedCells > MAX_COPIED_CELLS ? '50 million cells' : '1 GiB';
    throw overLimit(this.archive.file, `the repeated rows and cells come to more than ${amount}`, this.line);
  }

  private countSpaces(count: number): void {
    this.spaces += count;
    if (this.spaces > MAX_SPACES)
      throw overLimit(this.archive.file, 'the repeated spaces come to more than 64 MiB', this.line);
  }
}
