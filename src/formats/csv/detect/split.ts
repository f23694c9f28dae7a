import type { Row } from '../../../layout/row.js';
import type { DialectGuess } from '../dialect.js';

/** Lines without their ends. */
export interface Lines {
  lines: readonly string[];
  /** The index of the first line to read, and of the first one to leave. */
  from: number;
  to: number;
  /** Whether the table ends at `to`. */
  isWhole: boolean;
}

/**
 * Splits lines under a dialect that may well be wrong. Unlike the parser it carries on past any fault, and it leaves
 * the work to native string functions, since it runs cold. An unquoted cell keeps its spaces, and a quoted one the
 * spaces before its quote.
 */
class Splitter {
  private index = 0;
  private line = '';
  private at = 0;
  /** The index of a line in which no further quote ends a field, so that it is searched only once. */
  private exhausted = -1;

  constructor(
    private readonly source: Lines,
    private readonly dialect: DialectGuess,
  ) {}

  rows(): Row[] {
    const { lines, from, to } = this.source;
    const { delimiter, quote, escape: escapeChar, comment, skipInitialSpace } = this.dialect;
    const separator = delimiter === ' ' && skipInitialSpace ? / +/ : delimiter;
    const rows: Row[] = [];
    let followsGap = false;
    for (this.index = from; this.index < to; this.index++) {
      const line = separator === delimiter ? lines[this.index] : lines[this.index].trimStart();
      if (comment !== undefined && line.startsWith(comment)) continue;
      if (line.trim() === '' && (line === '' || !line.includes(delimiter))) {
        followsGap = true;
        continue;
      }
      const row: Row = { cells: [], line: this.index, quoted: undefined, isFaulty: false, followsGap };
      const isPlain = !(quote && line.includes(quote)) && !(escapeChar && line.includes(escapeChar));
      if (isPlain) row.cells = line.split(separator);
      else if (!this.readWrapped(row, line) && !this.readCells(row, line) && rows.length > 0) break;
      rows.push(row);
      followsGap = false;
    }
    return rows;
  }

  /** A short way for a line whose quotes only wrap whole cells, with no delimiter or quote inside. Else false. */
  private readWrapped(row: Row, line: string): boolean {
    const { delimiter, quote, escape: escapeChar } = this.dialect;
    if (quote?.length !== 1 || escapeChar || delimiter[0] === ' ') return false;
    const cells = line.split(delimiter);
    const quoted: boolean[] = [];
    for (let column = 0; column < cells.length; column++) {
      const cell = cells[column];
      const at = cell.indexOf(quote);
      if (at < 0) continue;
      if (at > 0 || cell.indexOf(quote, 1) !== cell.length - 1) return false;
      cells[column] = cell.slice(1, -1);
      quoted[column] = true;
    }
    row.cells = cells;
    row.quoted = quoted;
    return true;
  }

  /** Returns false if the record may go on past the lines at hand. */
  private readCells(row: Row, line: string): boolean {
    const { delimiter, quote, skipInitialSpace } = this.dialect;
    const skipsSpaces = delimiter[0] !== ' ' || skipInitialSpace;
    let isComplete = true;
    this.line = line;
    for (this.at = 0; this.at <= this.line.length; this.at += delimiter.length) {
      let start = this.at;
      while (skipsSpaces && this.line[start] === ' ') start++;
      const indent = this.line.slice(this.at, start);
      let value: string | undefined;
      if (quote && this.line.startsWith(quote, start)) {
        const found = this.readQuoted(row, start + quote.length);
        if (found === null && !this.source.isWhole) isComplete = false;
        row.isFaulty ||= typeof found !== 'string';
        value = found ?? this.readLoosely(start + quote.length, quote);
      }
      if (value !== undefined) {
        row.quoted ??= [];
        row.quoted[row.cells.length] = true;
      }
      row.cells.push(indent + (value ?? this.readUnquoted(start)));
    }
    return isComplete;
  }

  private endsField(line: string, at: number): boolean {
    return at === line.length || line.startsWith(this.dialect.delimiter, at);
  }

  private isEscaped(line: string, at: number): boolean {
    let start = at;
    while (start > 0 && line[start - 1] === this.dialect.escape) start--;
    return (at - start) % 2 === 1;
  }

  /** The value up to the closing quote; undefined if more than blanks follows that, and null if there is none. */
  private readQuoted(row: Row, start: number): string | undefined | null {
    const { quote = '"', escape: escapeChar } = this.dialect;
    let { line, index } = this;
    let value = '';
    for (let from = start; ; ) {
      const at = line.indexOf(quote, from);
      if (at < 0) {
        if (++index >= this.source.to) return null;
        value += `${line.slice(from)}\n`;
        line = this.source.lines[index];
        from = 0;
        continue;
      }
      const after = at + quote.length;
      if (escapeChar && this.isEscaped(line, at)) {
        value += line.slice(from, at - 1) + quote;
        from = after;
      } else if (line.startsWith(quote, after)) {
        value += line.slice(from, after);
        from = after + quote.length;
      } else {
        let end = after;
        while (!this.endsField(line, end) && (line[end] === ' ' || line[end] === '\t')) end++;
        if (!this.endsField(line, end)) return undefined;
        row.isFaulty ||= end > after;
        this.line = line;
        this.index = index;
        this.at = end;
        return value + line.slice(from, at);
      }
    }
  }

  /** The text up to the first quote on this line that ends a field. */
  private readLoosely(start: number, quote: string): string | undefined {
    const { line } = this;
    if (this.exhausted === this.index) return undefined;
    let at = line.indexOf(quote + this.dialect.delimiter, start);
    if (at < 0 && line.endsWith(quote)) at = line.length - quote.length;
    if (at < start) {
      this.exhausted = this.index;
      return undefined;
    }
    this.at = at + quote.length;
    return line.slice(start, at);
  }

  private readUnquoted(start: number): string {
    const { line, dialect } = this;
    let end = line.indexOf(dialect.delimiter, start);
    while (end > 0 && dialect.escape && this.isEscaped(line, end)) end = line.indexOf(dialect.delimiter, end + 1);
    this.at = end < 0 ? line.length : end;
    return line.slice(start, this.at);
  }
}

/** The records of some lines, without blank lines, comments and a last record that is cut. */
export function splitRows(source: Lines, dialect: DialectGuess): Row[] {
  return new Splitter(source, dialect).rows();
}
