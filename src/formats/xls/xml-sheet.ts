// The cells of one `Worksheet` in the XML of Excel 2003.
import { quoted } from '../../base/text.js';
import { checkOnSheet, damaged } from '../workbook/errors.js';
import { MAX_SHEET_COLUMNS, MAX_SHEET_ROWS } from '../workbook/limits.js';
import { CellType, type StoredCell, StoredRows } from '../workbook/stored.js';
import type { SheetFacts } from '../workbook/workbook.js';
import { type Attributes, isTrue } from '../workbook/xml.js';

/** By the `Type` of a cell's `Data`. */
const CELL_TYPES = new Map<string | undefined, CellType>([
  ['Number', CellType.Number],
  ['String', CellType.Text],
  ['Boolean', CellType.Boolean],
  ['DateTime', CellType.IsoDate],
]);
/** Excel's day 0, on which it puts a time without a date. */
const DAY_ZERO = /^1899-12-31T(\d\d):(\d\d):([\d.]+)$/;

/** Takes the events inside a `Worksheet` element. Attributes come without prefixes. */
export class XmlSheet {
  readonly gathered = new StoredRows();
  /** The columns up to the last value so far. */
  width = 0;
  line: number | undefined;
  private nextRow = 1;
  private nextColumn = 0;
  private readonly columnStyles: (string | undefined)[] = [];
  private row?: { style?: string; cells: StoredCell[] };
  private cell?: StoredCell;
  private inside: 'Data' | 'Comment' | undefined;

  constructor(
    private readonly file: string,
    private readonly facts: SheetFacts,
    /** The number of the style with an id. */
    private readonly styleOf: (id: string | undefined) => number,
  ) {}

  get isInRow(): boolean {
    return this.row !== undefined;
  }

  open(name: string, attributes: Attributes): void {
    const { row, cell } = this;
    if (this.inside) return;
    if (cell && (name === 'Data' || name === 'Comment')) {
      this.inside = name;
      if (name === 'Data') cell.type = CELL_TYPES.get(attributes.Type) ?? CellType.Other;
    } else if (row && name === 'Cell') this.openCell(attributes, row.style);
    else if (!row && name === 'Row') this.openRow(attributes);
    else if (!row && name === 'Column') this.addColumns(attributes);
  }

  text(text: string): void {
    if (this.cell && this.inside === 'Data') this.cell.value += text;
  }

  close(name: string): void {
    const { row, cell } = this;
    if (this.inside) this.inside = name === this.inside ? undefined : this.inside;
    else if (row && cell && name === 'Cell') this.closeCell(cell, row.cells);
    else if (row && name === 'Row') {
      this.gathered.add(this.line ?? 0, row.cells);
      this.row = undefined;
    }
  }

  private addColumns({ Index, Span, Hidden, StyleID }: Attributes): void {
    const { columnStyles } = this;
    const first = this.count(Index, columnStyles.length + 1) - 1;
    const end = Math.min(first + 1 + this.count(Span, 0), MAX_SHEET_COLUMNS);
    if (isTrue(Hidden)) this.facts.hiddenColumns.fill(1, first, end);
    for (let column = first; column < end; column++) columnStyles[column] = StyleID;
  }

  private openRow({ Index, Span, Hidden, StyleID }: Attributes): void {
    const number = this.count(Index, this.nextRow);
    checkOnSheet(this.file, number, 0, this.line);
    this.nextRow = number + 1 + this.count(Span, 0);
    if (isTrue(Hidden)) this.facts.hiddenRows.fill(1, number, this.nextRow);
    [this.line, this.nextColumn, this.row] = [number, 0, { style: StyleID, cells: [] }];
  }

  private openCell({ Index, MergeAcross, MergeDown, StyleID, Formula }: Attributes, rowStyle?: string): void {
    const [top, column] = [this.line ?? 0, this.count(Index, this.nextColumn + 1) - 1];
    const right = column + this.count(MergeAcross, 0);
    checkOnSheet(this.file, top, right, top);
    this.facts.addMerge({ top, left: column, bottom: Math.min(top + this.count(MergeDown, 0), MAX_SHEET_ROWS), right });
    this.nextColumn = right + 1;
    const style = this.styleOf(StyleID ?? rowStyle ?? this.columnStyles[column]);
    this.cell = { column, type: CellType.NoResult, style, value: '', isFormula: Formula !== undefined };
  }

  private closeCell(cell: StoredCell, cells: StoredCell[]): void {
    this.cell = undefined;
    if (cell.type === CellType.NoResult && !cell.isFormula) return;
    const [, hours, minutes, seconds] = (cell.type === CellType.IsoDate && DAY_ZERO.exec(cell.value)) || [];
    cells.push(hours ? { ...cell, value: `${hours}:${minutes}:${seconds}` } : cell);
    this.width = Math.max(this.width, cell.column + 1);
  }

  /** A whole number of at least `least`, which is also what an absent one stands for. */
  private count(text: string | undefined, least: number): number {
    if (text === undefined) return least;
    if (/^\d{1,9}$/.test(text) && Number(text) >= least) return Number(text);
    throw damaged(this.file, `a row or a cell has the place ${quoted(text)}, which is out of order`, this.line);
  }
}
