import { Cursor } from './cursor.js';

/** Runs ahead of a cursor for `--skip-footer`, so that the last rows are never judged: a footer is often ragged. */
export class FooterScout {
  private readonly ahead: Cursor;
  /** The offsets in the whole text of the last rows seen, as a ring. */
  private readonly starts: number[] = [];
  private seen = 0;
  /** No row that starts before this offset in the whole text is in the footer. */
  private safeEnd = 0;

  constructor(
    private readonly cursor: Cursor,
    readonly rows: number,
    private readonly keepsBlanks: boolean,
  ) {
    this.ahead = new Cursor(cursor.file, cursor.parser.dialect, cursor.maxRecordSize, cursor.position);
  }

  /** Whether enough rows follow the record at the cursor, in the input so far, to prove that it is above the footer. */
  isAboveFooter(): boolean {
    const { ahead, cursor, starts, rows } = this;
    const { record } = ahead;
    const offset = cursor.base + cursor.at;
    if (ahead.base + ahead.at < offset) {
      // The scanner has gone past, and it leaves a footer's worth of rows.
      ahead.restart(cursor.position);
      [this.seen, this.safeEnd] = [0, offset];
    }
    ahead.show(cursor.input, cursor.base - ahead.base, cursor.isLast);
    for (; offset >= this.safeEnd && ahead.hasBytes && ahead.parse(); ahead.at = record.end) {
      // The cursor must get to a record that cannot be passed, to report it.
      if (record.end === record.start) return true;
      if (!record.isRow(this.keepsBlanks)) continue;
      starts[this.seen++ % rows] = ahead.base + record.start;
      if (this.seen >= rows) this.safeEnd = starts[this.seen % rows];
    }
    return offset < this.safeEnd;
  }
}
