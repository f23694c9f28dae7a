import { addCandidate, type Candidate } from '../common/choose-table.js';
import { Frame, isBar, isBottomRule, isRule, isTopRule, type LineCells } from './frame.js';

/** More lines than this above the first inner rule are rows above a total, and not a header. */
const LONGEST_HEADER = 8;

/** What psql, mysql, DuckDB and Polars say of a table's size, above or below it. */
const SIZE =
  /^(?:\((\d+) (?:rows?|Zeilen?|lignes?|filas?)\)$|(\d+) rows? in set|\d+ (?:rows?|columns?)\b|shape: \(|Time: |Empty set)/;
/** What DuckDB, Spark and csvjet say where they have left rows or columns out. */
const LEFT_OUT = /\(\d+ shown\)|^only showing top|columns? hidden\b/;
const DUCKDB_TYPE =
  /^(?:u?int\d+|varchar|double|float|boolean|date|time|decimal|blob|uuid|interval|json|struct|map|enum|"null")/;

/** A boxed table, as far as it has been scanned. */
export class BoxedTable implements Candidate {
  readonly name = undefined;
  /** Its lines that hold cells, the header's included. */
  lineCount = 0;
  headerLines = 1;
  /** The rules that stand between two lines of cells. */
  innerRules = 0;
  /** Whether each line that follows another with no rule between leaves a cell empty, as a row's later lines do. */
  mayBeWrapped = true;
  /** The first line that shows the table to be cut short, or printed with parts left out. */
  cutAt?: number;
  clippedAt?: number;
  /** The first line with a sign such as ␊, which csvjet prints in place of a control character. */
  pictureAt?: number;
  /** The number of rows that the line below it states. */
  statedRows?: number;

  constructor(
    readonly line: number,
    readonly header: readonly string[],
  ) {}

  get columns(): number {
    return this.header.length;
  }

  /** Whether rules stand between all rows, each of which may then take several lines. */
  get isGrid(): boolean {
    return this.innerRules > 1 && this.mayBeWrapped;
  }

  get rows(): number {
    return this.isGrid ? this.innerRules : this.lineCount - this.headerLines;
  }

  get cellCount(): number {
    return (this.rows + 1) * this.columns;
  }

  labels(): string[] {
    return [...this.header];
  }
}

/** A line of a table that holds cells. */
export interface BoxedLine extends LineCells {
  table: BoxedTable;
  line: number;
  text: string;
  followsRule: boolean;
}

/** A frame whose end is still to come. */
interface OpenFrame {
  frame: Frame;
  hasTop: boolean;
  /** Undefined until its first line of cells. */
  table?: BoxedTable;
  followsRule: boolean;
  /** Set if it starts right below another table, which it continues if it repeats that one's header. */
  above?: BoxedTable;
  /** Whether the lines up to the next rule are a repeated header or DuckDB's summary. */
  isSkipping?: boolean;
}

/** Finds the boxed tables of a text, a line at a time. */
export class BoxScanner {
  readonly tables: BoxedTable[] = [];
  /** The first line that is neither blank nor part of a table, and the number of those. */
  readonly otherText = { line: 0, count: 0 };
  lineCount = 0;
  /** The start of a row that a line break in a value has cut. */
  broken?: { text: string; line: number };
  private open?: OpenFrame;
  /** The line above, if it is other text, and so may turn out to be a header. */
  private previous = '';
  private lastEnd = -1;

  constructor(private readonly file: string) {}

  add(written: string): BoxedLine | undefined {
    this.lineCount++;
    const { open, broken } = this;
    const text = written.trim();
    if (!open) return this.addOutside(written, text);
    if (!open.frame.hasSides) {
      const isRow = !SIZE.test(written) && (written[0] === ' ' || written.includes('|') || written.includes('│'));
      return isRow ? this.addCells(open, written, this.lineCount) : this.addOutside(written, text);
    }
    if (broken || (isBar(text[0]) && (open.hasTop || !isRule(text)))) {
      const row = broken ? { ...broken, text: `${broken.text}\n${written}` } : { text: written, line: this.lineCount };
      this.broken = isBar(text.at(-1)) && (text[0] === '│' || open.frame.isWhole(row.text)) ? undefined : row;
      return this.broken ? undefined : this.addCells(open, row.text, row.line);
    }
    if (!isRule(text) || isTopRule(text) || (open.followsRule && text[0] === '+')) {
      // Of two plain rules in a row, the second ends an empty table or starts the next.
      this.end();
      return this.addOutside(written, text);
    }
    open.followsRule = true;
    open.isSkipping = text.includes('┴') && !text.includes('┼');
    if (isBottomRule(text)) [this.open, this.lastEnd] = [undefined, this.lineCount];
    return undefined;
  }

  /** Call it at the end of the text too. */
  end(): void {
    const { open } = this;
    if (open?.table && open.hasTop && !open.followsRule) open.table.cutAt = this.lineCount;
    this.open = undefined;
  }

  private addOutside(written: string, text: string): BoxedLine | undefined {
    const { previous, lineCount, otherText } = this;
    const last = this.tables.at(-1);
    [this.open, this.previous] = [undefined, ''];
    if (isRule(text)) {
      const frame = new Frame(text, written.indexOf(text));
      if (frame.hasSides && !isBar(text[0])) {
        this.open = {
          frame,
          hasTop: true,
          followsRule: true,
          above: this.lastEnd === lineCount - 1 ? last : undefined,
        };
        return undefined;
      }
      const isHeader = frame.width > 1 ? frame.split(previous).cells.length === frame.width : previous[0] === ' ';
      if (isHeader) {
        otherText.count--;
        this.open = { frame, hasTop: false, followsRule: true };
        const header = this.addCells(this.open, previous, lineCount - 1);
        this.open.followsRule = true;
        return header;
      }
    }
    const size = SIZE.exec(text);
    if (last && LEFT_OUT.test(text)) last.clippedAt ??= lineCount;
    else if (last && (size?.[1] ?? size?.[2])) last.statedRows ??= Number(size[1] ?? size[2]);
    else if (text !== '' && !size) {
      if (otherText.count++ === 0) otherText.line = lineCount;
      this.previous = written;
    }
    return undefined;
  }

  private addCells(open: OpenFrame, text: string, line: number): BoxedLine | undefined {
    const { cells, goesOn } = open.frame.split(text);
    const { followsRule, above } = open;
    open.followsRule = false;
    if (!open.table && above?.header.join('\n') === cells.join('\n')) [open.table, open.isSkipping] = [above, true];
    if (!open.table) {
      open.table = new BoxedTable(line, cells);
      addCandidate(this.tables, open.table, this.file);
    }
    const { table } = open;
    const isDrawn = text.includes('│');
    const isEllipsis = isDrawn && cells.every((cell) => /^[·…⋮]$/.test(cell));
    if (isDrawn && (isEllipsis || LEFT_OUT.test(text) || cells.some((cell) => cell.endsWith('…'))))
      table.clippedAt ??= line;
    if (isDrawn && /[\u2400-\u241f\u2421]/.test(text)) table.pictureAt ??= line;
    open.isSkipping ||=
      isDrawn &&
      followsRule &&
      table.lineCount > 0 &&
      cells.length === 1 &&
      /^(?:0|\d{2,}) rows$/.test(cells[0]) &&
      (table.innerRules > 0 || cells[0][0] === '0');
    // DuckDB puts each column's type under its name, and Polars puts dashes between the two.
    const isUnderNames = isDrawn && table.lineCount === 1 && !followsRule;
    open.isSkipping ||= isUnderNames && (cells.some((cell) => DUCKDB_TYPE.test(cell)) || cells.includes('---'));
    if (open.isSkipping || isEllipsis) return undefined;
    if (followsRule && table.lineCount > 0 && !above && table.innerRules++ === 0 && table.lineCount <= LONGEST_HEADER) {
      table.headerLines = table.lineCount;
    }
    if (!followsRule && table.innerRules > 0 && !cells.includes('')) table.mayBeWrapped = false;
    table.lineCount++;
    return { table, cells, goesOn, line, text, followsRule };
  }
}
