// Notices on the layout of text that is longer than the sample: a further table, and a footer.

import type { Events } from '../../../base/events.js';
import type { Input } from '../../../base/io/input.js';
import { DEFAULT_SAMPLE_SIZE } from '../../../base/limits.js';
import type { Options } from '../../../base/options.js';
import { isTyped } from '../../../layout/cells.js';
import { judgeBoundary } from '../../../layout/next-table.js';
import { labelOf, secondTableNotice, tellOfFooter } from '../../../layout/notices.js';
import { positionsHint, shapeAt } from '../../../layout/tables.js';
import type { Cursor } from '../cursor.js';
import { splitRows } from '../detect/split.js';
import type { CsvPlan } from '../plan.js';
import { rowsAhead } from '../repair/ahead.js';

/** Tells of a table that starts at the cursor's record, which follows a blank line, if that lies past the sample. */
export function noteLateTable(
  cursor: Cursor,
  { marks: { soleTable } }: CsvPlan,
  options: Options,
  events: Events,
): 'wait' | undefined {
  const { record, file, line } = cursor;
  if (!soleTable || cursor.wasAfterGap || cursor.base + record.start < soleTable.end) return undefined;
  const cells = record.cells();
  if (isTyped(cells[0])) return undefined;
  const rows = rowsAhead(cursor);
  if (!rows) return 'wait';
  const boundary = judgeBoundary(rows, true, shapeAt(soleTable.rows, 0));
  // Repair stops at a sure one, and says so.
  if (!boundary || boundary === 'repeat' || (boundary === 'sure' && options.onError === 'repair')) return undefined;
  events.count('second-table', file, () => ({ ...secondTableNotice(labelOf(cells), positionsHint(1, 2)), line }));
  return undefined;
}

const TAIL_BYTES = 4096;

/** Looks for totals or notes at the end of a file that is larger than the sample. The notice cannot know its line. */
export function tellLateTotals({ file, name }: Input, plan: CsvPlan, options: Options, events: Events): void {
  const { sample = DEFAULT_SAMPLE_SIZE, strict, skipFooter, newline, limit, bytes, part } = options;
  const mayStopEarly = [limit, bytes, part, options.table, plan.layout.closingLine].some(
    (bound) => bound !== undefined,
  );
  if (!file || file.size <= sample || strict || skipFooter || mayStopEarly) return;
  const tail = Buffer.allocUnsafe(Math.min(TAIL_BYTES, file.size));
  const size = file.readAt(tail, file.size - tail.length);
  const lines = tail.toString('utf8', 0, size).split(newline ?? /\r\n?|\n/);
  const body = splitRows({ lines, from: 1, to: lines.length, isWhole: true }, plan.layout.dialect);
  const width = plan.header.length + plan.layout.spareColumns;
  tellOfFooter(body, width, false, (notice) => events.tell({ ...notice, file: name }));
}
