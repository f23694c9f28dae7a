import type { Events } from '../../base/events.js';
import { option } from '../../base/mention.js';
import type { Options } from '../../base/options.js';
import type { Cursor } from './cursor.js';
import { awaitsNextLine, noteDamage } from './damage.js';
import { FooterScout } from './footer.js';
import { noteLateTable } from './notices/past-sample.js';
import type { CsvPlan } from './plan.js';
import type { RowPolicy } from './row-policy.js';
import { isRagged } from './widths.js';

const CONTROL_Z = 0x1a;

/**
 * - `row`: the cursor's record is a row of the table.
 * - `gap`: it was a row, and has been left out. It keeps its number.
 * - `none`: it was no row.
 * - `wait`: it takes more input to tell.
 * - `end`: the table ends before it, at its footer or its closing line.
 * - `cut`: the same, where the policy says that another table starts.
 */
export type Outcome = 'row' | 'gap' | 'none' | 'wait' | 'end' | 'cut';

/** Reads records one by one with the general parser, and settles what each of them is. */
export class RecordReader {
  readonly keepsBlanks: boolean;
  /** Whether records are looked at for signs of damage. `--strict` guesses at nothing, but `validate` must still tell. */
  readonly heedsDamage: boolean;
  footer?: FooterScout;
  /** The number of the next record, while `commentRows` names a later one. */
  recordNumber = 0;
  private readonly closingLine?: Buffer;
  private readonly lastCommentRow: number;
  /** The offset of the last record that was looked at for damage, which a wait must not repeat. */
  private inspected = -1;

  constructor(
    private readonly cursor: Cursor,
    private readonly plan: CsvPlan,
    private readonly options: Options,
    private readonly policy: RowPolicy,
  ) {
    const { closingLine } = plan.layout;
    this.keepsBlanks = options.strict === true || (plan.header.length === 1 && !isRagged(options));
    this.heedsDamage = !options.strict || policy.events.brokenRow !== undefined;
    this.closingLine = closingLine === undefined ? undefined : Buffer.from(closingLine);
    this.lastCommentRow = (options.commentRows ?? []).reduce((last, row) => Math.max(last, row), 0);
  }

  /** Whether the next record must come here, whatever it looks like. */
  get needsNext(): boolean {
    const { policy, cursor, plan } = this;
    if (policy.seesAll || cursor.line <= (plan.marks.doubtsDelimiterTo ?? 0)) return true;
    return this.recordNumber <= this.lastCommentRow || (policy.heedsGaps === true && cursor.isAfterGap);
  }

  /** Whether a reader that started at the cursor would do the same. */
  get isFresh(): boolean {
    return !this.needsNext && !this.closingLine && !(this.policy.heedsGaps && this.cursor.wasAfterGap);
  }

  restart(): void {
    const { skipFooter } = this.options;
    this.footer = skipFooter ? new FooterScout(this.cursor, skipFooter, this.keepsBlanks) : undefined;
    this.recordNumber = Math.max(this.cursor.line, 1);
    this.inspected = -1;
  }

  rewind(recordNumber: number): void {
    [this.recordNumber, this.inspected] = [recordNumber, -1];
  }

  /** Parses and judges the record at the cursor. Unless it is a `row`, the cursor moves past it or the reading stops. */
  read(): Outcome {
    const { cursor, options } = this;
    const { events } = this.policy;
    if (this.footer && !this.footer.isAboveFooter()) return cursor.isLast ? 'end' : 'wait';
    const { at, record, input } = cursor;
    const hasMark = input[at] === 0xef && input[at + 1] === 0xbb && input[at + 2] === 0xbf && !options.strict;
    if (hasMark) cursor.at += 3;
    const outcome = cursor.hasBytes ? (cursor.parse() ? this.judge(events) : 'wait') : cursor.isLast ? 'end' : 'wait';
    if (outcome === 'wait' || outcome === 'end' || outcome === 'cut') {
      cursor.at = at;
      return outcome;
    }
    if (hasMark && outcome !== 'none') {
      const message = 'dropped a byte order mark at the start of a line, as joining files leaves one';
      events.count('stray-bom', cursor.file, () => ({
        line: cursor.line,
        message,
        hint: `${option('strict', true)} keeps it`,
      }));
    }
    this.recordNumber++;
    if (outcome === 'gap') cursor.row = (cursor.row ?? 0) + 1;
    if (outcome !== 'row') cursor.moveTo(record.end);
    return outcome;
  }

  /** Old DOS programs end a file with Ctrl-Z. Returns how many of the input's last bytes are that. */
  countEndMarks(unread: Buffer): number {
    let count = 0;
    while (!this.options.strict && unread[unread.length - 1 - count] === CONTROL_Z) count++;
    return count;
  }

  noteEndMark(line: number): void {
    const message = 'dropped the Ctrl-Z byte that ends the file';
    const { file } = this.cursor;
    this.policy.events.tell({
      code: 'end-of-file-mark',
      file,
      line,
      message,
      hint: `${option('strict', true)} reads it as text`,
    });
  }

  private judge(events: Events): Outcome {
    const { cursor, options, plan } = this;
    const { record, input } = cursor;
    const content = (): Buffer => input.subarray(record.start, record.contentEnd);
    if (this.closingLine?.equals(content())) return 'end';
    const isComment = this.recordNumber <= this.lastCommentRow && options.commentRows?.includes(this.recordNumber);
    if ((isComment && record.end > record.start) || !record.isRow(this.keepsBlanks)) {
      if (!isComment && !record.isComment) events.listeners.blankLine?.(cursor.line);
      cursor.isAfterGap = Boolean(cursor.row);
      return 'none';
    }
    if (
      input[record.start] === CONTROL_Z &&
      plan.header.length > 1 &&
      this.countEndMarks(content()) === content().length
    ) {
      this.noteEndMark(cursor.line);
      return 'none';
    }
    if (this.heedsDamage && !record.fault && this.inspected < cursor.base + record.start) {
      if (!options.strict && awaitsNextLine(cursor, plan)) return 'wait';
      if (cursor.isAfterGap && noteLateTable(cursor, plan, options, events) === 'wait') return 'wait';
      this.inspected = cursor.base + record.start;
      noteDamage(cursor, plan, options, events);
    }
    const verdict = this.policy.judge(cursor);
    if (verdict === 'wait' || verdict === 'stop') return verdict === 'wait' ? 'wait' : 'cut';
    [cursor.wasAfterGap, cursor.isAfterGap] = [cursor.isAfterGap, false];
    if (verdict === 'drop') events.reject?.(input.subarray(record.start, record.end), (cursor.row ?? 0) + 1);
    if (verdict !== 'keep') return verdict === 'drop' ? 'gap' : 'none';
    return options.skipEmptyRows && record.isEmptyFrom(0) ? 'gap' : 'row';
  }
}
