import { Cursor } from './cursor.js';

/** Runs ahead of a cursor for `--skip-footer`, so that the last rows are never judged: a footer is often ragged. */
export class FooterScout {
  private readonly ahead: Cursor;
  /** The offsets in the whole text of the last rows seen, as a ring. */
  private readonly starts: number[] = [];
  private seen = 0;

  constructor(
    private readonly cursor: Cursor,
    private readonly rows: number,
    private readonly keepsBlanks: boolean,
  ) {
    this.ahead = new Cursor(cursor.file, cursor.parser.dialect, cursor.maxRecordSize, cursor.position);
  }

  /** The offset in the whole text before which no footer row can start, given the input so far. */
  safeEnd(): number {
    const { ahead, cursor, starts, rows } = this;
    const { record } = ahead;
    ahead.show(cursor.input, cursor.base - ahead.base, cursor.isLast);
    for (; ahead.hasBytes && ahead.parse(); ahead.at = record.end) {
      // The cursor must get to a record that cannot be passed, to report it.
      if (record.end === record.start) return Infinity;
      if (record.isRow(this.keepsBlanks)) starts[this.seen++ % rows] = ahead.base + record.start;
    }
    return this.seen < rows ? 0 : starts[this.seen % rows];
  }
}
