import { grownArray } from '../../base/bytes.js';
import type { Candidate } from '../common/choose-table.js';
import { Omissions } from './omissions.js';
import type { PageText } from './page-text.js';
import type { StartTag } from './tags.js';

export const MAX_CELLS = 10_000_000;

/** The most rows that are taken for a header. */
export const LONGEST_HEADER = 8;

/** The bound that the HTML standard sets. A `rowspan` of 0 reaches to the end of its section. */
const MAX_ROW_SPAN = 65_534;

export interface Cell {
  /** Its text, as a range of the page's. */
  start: number;
  end: number;
  columnSpan: number;
  rowSpan: number;
  isHeading: boolean;
}

/** A `thead`, `tbody` or `tfoot`, written or implied: rows `from` up to `to`. */
export interface Section {
  name: string;
  from: number;
  to: number;
}

const CELL_WORDS = 4;
const NO_WORDS = new Uint32Array(0);

function span(tag: StartTag, attribute: string): number | undefined {
  const written = tag.attributes.get(attribute);
  const count = written === undefined ? Number.NaN : Number.parseInt(written, 10);
  return count >= 0 ? count : undefined;
}

/** A table as it is written, before spans are filled. Cells are packed, since there may be millions. */
export class PageTable implements Candidate {
  readonly sections: Section[] = [];
  readonly omissions = new Omissions();
  caption?: string;
  cellCount = 0;
  /** The most columns that the cells written in one row span. */
  columns = 0;
  /** Whether it is known to pass `MAX_CELLS`. Then its cells are no longer kept. */
  isTooLarge = false;
  private rowCount = 0;
  private rowColumns = 0;
  private cellWords = NO_WORDS;
  /** For each row, its first cell and its line. */
  private rowWords = NO_WORDS;

  constructor(
    readonly text: PageText,
    readonly line: number,
    private readonly id: string | undefined,
    readonly isHidden: boolean,
  ) {}

  get name(): string | undefined {
    return this.id || this.caption || undefined;
  }

  get rows(): number {
    const { rowCount, headRows } = this;
    return Math.max(rowCount - (headRows > 0 && headRows < rowCount ? headRows : 1), 0);
  }

  /** The rows of the `thead`. */
  private get headRows(): number {
    const head = this.sections.find(({ name }) => name === 'thead');
    return head ? head.to - head.from : 0;
  }

  /** The sections as a browser shows them: the first `thead` on top, and the first `tfoot` last. */
  get shownSections(): Section[] {
    const [head, foot] = ['thead', 'tfoot'].map((wanted) => this.sections.find(({ name }) => name === wanted));
    const body = this.sections.filter((section) => section !== head && section !== foot);
    return [head, ...body, foot].filter((section) => section !== undefined);
  }

  /** The cells of the first rows that have any, as shown. */
  private topRows(count: number): Cell[][] {
    const rows: Cell[][] = [];
    for (const { from, to } of this.isTooLarge ? [] : this.shownSections) {
      for (let row = from; row < to && rows.length < count; row++) {
        const cells = this.cellsOf(row);
        if (cells.length > 0) rows.push(cells);
      }
    }
    return rows;
  }

  labels(): string[] {
    const { headRows } = this;
    const [first = [], ...below] = this.topRows(Math.min(Math.max(headRows, 2), LONGEST_HEADER));
    const cells = [first, ...below.filter((row) => headRows > 1 || row.every((cell) => cell.isHeading))].flat();
    const labels = [this.id, this.caption, ...cells.map(({ start, end }) => this.text.label(start, end))];
    return labels.filter((label): label is string => !!label);
  }

  lineOf(row: number): number {
    return this.rowWords[2 * row + 1];
  }

  cellsOf(row: number): Cell[] {
    const { cellWords, rowWords } = this;
    const last = row + 1 < this.rowCount ? rowWords[2 * row + 2] : this.cellCount;
    const cells: Cell[] = [];
    for (let at = CELL_WORDS * rowWords[2 * row]; at < CELL_WORDS * last; at += CELL_WORDS) {
      const rowSpan = cellWords[at + 3] >>> 1;
      const isHeading = (cellWords[at + 3] & 1) === 1;
      cells.push({ start: cellWords[at], end: cellWords[at + 1], columnSpan: cellWords[at + 2], rowSpan, isHeading });
    }
    return cells;
  }

  /** Starts a row: in a new section if `section` names one, else in the last. */
  addRow(line: number, section: string | undefined): void {
    this.isTooLarge ||= this.rowCount === MAX_CELLS;
    if (this.isTooLarge) return;
    const row = this.rowCount++;
    if (section !== undefined) this.sections.push({ name: section, from: row, to: row });
    this.sections[this.sections.length - 1].to++;
    this.rowWords = grownArray(this.rowWords, 2 * this.rowCount);
    this.rowWords[2 * row] = this.cellCount;
    this.rowWords[2 * row + 1] = line;
    this.rowColumns = 0;
  }

  addCell(tag: StartTag, start: number, end: number): void {
    const columnSpan = span(tag, 'colspan') || 1;
    const rowSpan = Math.min(span(tag, 'rowspan') ?? 1, MAX_ROW_SPAN);
    const at = CELL_WORDS * this.cellCount++;
    this.isTooLarge ||= this.cellCount > MAX_CELLS || columnSpan * (rowSpan || 1) > MAX_CELLS;
    if (this.isTooLarge) return;
    this.rowColumns += columnSpan;
    this.columns = Math.max(this.columns, this.rowColumns);
    this.cellWords = grownArray(this.cellWords, at + CELL_WORDS);
    this.cellWords[at] = start;
    this.cellWords[at + 1] = end;
    this.cellWords[at + 2] = columnSpan;
    this.cellWords[at + 3] = 2 * (rowSpan || MAX_CELLS) + Number(tag.name === 'th');
  }
}
