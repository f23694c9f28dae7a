import type { CsvjetError } from '../../base/errors.js';
import { option } from '../../base/mention.js';
import type { Cursor } from './cursor.js';
import type { Advice } from './faults.js';
import { RecordParser } from './parser.js';
import type { CsvRecord } from './record.js';
import { DefaultPolicy, type Verdict } from './row-policy.js';

/** How far to look for the true end of a record that has a stray quote in a value of several lines. */
const LOOKAHEAD = 64 * 1024;

/**
 * Reports each broken record and keeps it as a row, as far as it could be read. So it takes its turn among the
 * rejects, and its key can still be referred to.
 */
export class ListingPolicy extends DefaultPolicy {
  private probes?: { exact: RecordParser; lazy: RecordParser };

  override get fitsRows(): boolean {
    return false;
  }

  override judge(cursor: Cursor): Verdict {
    const { record } = cursor;
    const { fault, bareQuoteAt } = record;
    if (!fault && this.options.skipEmptyRows && record.isEmptyFrom(0)) return 'keep';
    const end = fault?.code === 'stray-quote' && fault.openedAt !== undefined ? this.trueEnd(cursor) : record.end;
    if (end === undefined) return 'wait';
    if (super.judge(cursor) === 'keep') {
      if (bareQuoteAt >= 0 && this.plan.layout.dialect.delimiter !== '\t') this.warnOfBareQuote(cursor);
      return 'keep';
    }
    // The last cell stands for what could not be read, and keeps the row from passing for an empty one.
    if (fault) record.replaceCells([...record.cells(), '\ufffd']);
    record.end = end;
    return 'keep';
  }

  protected override irregularWidth(cursor: Cursor): Verdict {
    return this.refuse(cursor, (advice) => this.widthError(cursor, advice));
  }

  protected override refuse(cursor: Cursor, describe: (advice?: Advice) => CsvjetError): Verdict {
    const { fault, width, start, end } = cursor.record;
    if (end === start) throw describe();
    const { fields } = this.options;
    const least =
      typeof fields === 'object' ? fields.min : typeof fields === 'number' ? fields : this.plan.header.length;
    this.events.brokenRow?.(fault?.code ?? (width < least ? 'missing-cell' : 'extra-cell'), (cursor.row ?? 0) + 1, () =>
      describe(() => this.advise(cursor)),
    );
    return 'drop';
  }

  private warnOfBareQuote(cursor: Cursor): void {
    this.events.count('stray-quote', cursor.file, () => ({
      line: cursor.lineAt(cursor.record.bareQuoteAt),
      message: 'a quote inside a field that is not quoted was read as text',
      hint: `quote the field and double its quotes; ${option('strict', true)} makes this an error`,
    }));
  }

  private isRegular({ fault, width }: CsvRecord): boolean {
    return !fault && width === this.plan.header.length + this.plan.layout.spareColumns;
  }

  /**
   * The parser ends a record with a stray quote at the line where the field opened. If the next lines are no rows by
   * themselves but complete this one, they belong to it, and must not give errors of their own. Undefined if it takes
   * more input to tell.
   */
  private trueEnd({ record, input, isLast }: Cursor): number | undefined {
    const dialect = { ...this.plan.layout.dialect, strictQuotes: false };
    this.probes ??= { exact: new RecordParser(dialect), lazy: new RecordParser({ ...dialect, lazyQuotes: true }) };
    const { exact, lazy } = this.probes;
    const farthest = record.end + LOOKAHEAD;
    const limit = Math.min(input.length, farthest);
    const isWhole = isLast && limit === input.length;
    let end = record.end;
    while (end < limit || !isWhole) {
      if (end === limit || !exact.parse(input, end, limit, isWhole)) {
        if (limit < farthest) return undefined;
        break;
      }
      // A line with a fault of its own ends the search too, which keeps the work linear.
      if (exact.record.fault || (this.isRegular(exact.record) && exact.record.bareQuoteAt < 0)) break;
      end = exact.record.end;
    }
    const completes = end > record.end && lazy.parse(input, record.start, end, true) && this.isRegular(lazy.record);
    return completes ? lazy.record.end : record.end;
  }
}
