import { addCandidate, type Candidate } from '../common/choose-table.js';
import { cellValue, splitRow } from './cells.js';

const QUOTE_MARKS = /^(?: {0,3}> ?){1,32}/;
const FENCE = /^\s*(`{3,}(?=[^`]*$)|~{3,})/;
const HEADING = /^ {0,3}#{1,6}[ \t]+(?=\S)/;
const ENDS_TABLE = /^\s*(?:$|#{1,6}\s[^|]*$|```|~~~|<\/?[a-z!][^|]*$|[-*_]{3,}\s*$)/i;

/** A table in a document: its header is on `line`, and its rows start two lines below. */
export class MarkdownTable implements Candidate {
  rows = 0;

  constructor(
    readonly line: number,
    /** The heading that it stands under. */
    readonly name: string | undefined,
    private readonly header: readonly string[],
    /** Whether it is in a block quote. */
    readonly isQuoted: boolean,
  ) {}

  get columns(): number {
    return this.header.length;
  }

  get cellCount(): number {
    return (this.rows + 1) * this.columns;
  }

  labels(): string[] {
    return [this.name ?? [], this.header.map(cellValue)].flat();
  }
}

export function unquoted(line: string): string {
  return line.replace(QUOTE_MARKS, '');
}

/** Finds the tables of a document, a line at a time. Those in code fences are not tables. */
export class Outline {
  readonly tables: MarkdownTable[] = [];
  isBlank = true;
  lineCount = 0;
  private previous = '';
  private heading?: string;
  private fence?: string;
  private current?: MarkdownTable;

  constructor(
    private readonly file: string,
    private readonly linesToSkip: number,
  ) {}

  add(written: string): void {
    if (++this.lineCount <= this.linesToSkip) return;
    const line = unquoted(written);
    const isQuoted = line !== written;
    if (this.current?.isQuoted === isQuoted && !ENDS_TABLE.test(line)) {
      this.current.rows++;
      return;
    }
    this.isBlank &&= line.trim() === '';
    this.current = this.fence === undefined ? this.tableAbove(line, isQuoted) : undefined;
    if (this.current) addCandidate(this.tables, this.current, this.file);
    const fence = FENCE.exec(line)?.[1];
    if (this.fence === undefined) this.fence = fence;
    else if (fence?.startsWith(this.fence) && line.trim() === fence) this.fence = undefined;
    if (this.fence === undefined && HEADING.test(line)) this.heading = line.replace(HEADING, '').trim();
    this.previous = this.current || fence ? '' : line;
  }

  /** The table that starts on the previous line, if this one is the rule under its header. */
  private tableAbove(line: string, isQuoted: boolean): MarkdownTable | undefined {
    if (!line.includes('|') || this.previous.trim() === '') return undefined;
    const rule = splitRow(line);
    if (!rule.every((cell) => /^:?-+:?$/.test(cell))) return undefined;
    const header = splitRow(this.previous);
    if (header.length !== rule.length) return undefined;
    return new MarkdownTable(this.lineCount - 1, this.heading, header, isQuoted);
  }
}
