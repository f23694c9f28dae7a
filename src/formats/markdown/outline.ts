import { addCandidate, type Candidate } from '../common/choose-table.js';
import { BlockScanner } from './blocks.js';
import { cellValue, splitRow } from './cells.js';

/** A table in a document: its header is on `line`, and its rows start two lines below. */
export class MarkdownTable implements Candidate {
  rows = 0;
  /** The line that ends it, if that has as many cells as a row, and so may have been meant as one. */
  lookalike?: number;

  constructor(
    readonly line: number,
    /** The heading that it stands under. */
    readonly name: string | undefined,
    private readonly header: readonly string[],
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

/** Finds the tables of a document, a line at a time. Those in code and in comments are not tables. */
export class Outline {
  readonly tables: MarkdownTable[] = [];
  isBlank = true;
  lineCount = 0;
  /** The first line of code or of a comment that looks like the rule of a table. */
  passedRule?: number;
  private readonly blocks = new BlockScanner();
  /** The line above, if it can be a header. */
  private previous = '';
  private heading?: string;
  private current?: MarkdownTable;

  constructor(
    private readonly file: string,
    private readonly linesToSkip: number,
  ) {}

  add(written: string): void {
    if (++this.lineCount <= this.linesToSkip) return;
    const { text, kind, continues } = this.blocks.scan(written);
    const { current } = this;
    if (current && kind === 'text' && continues) {
      current.rows++;
      return;
    }
    if (current && current.columns > 1 && splitRow(written).length === current.columns) {
      current.lookalike = this.lineCount;
    }
    this.isBlank &&= written.trim() === '';
    const width = ruleWidth(text);
    if (width > 0 && kind === 'other') this.passedRule ??= this.lineCount;
    const header = width > 0 && kind === 'text' && continues && this.previous !== '' ? splitRow(this.previous) : [];
    this.current = undefined;
    if (width > 0 && header.length === width) {
      this.current = new MarkdownTable(this.lineCount - 1, this.heading, header);
      addCandidate(this.tables, this.current, this.file);
    }
    if (kind === 'heading') this.heading = text;
    this.previous = kind === 'text' && !this.current ? text : '';
  }
}

/** The number of cells in the rule under a header, or 0 if the line is no such rule. */
function ruleWidth(line: string): number {
  const cells = line.includes('|') ? splitRow(line) : [];
  return cells.every((cell) => /^:?-+:?$/.test(cell)) ? cells.length : 0;
}
