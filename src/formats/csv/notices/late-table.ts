import type { Events } from '../../../base/events.js';
import type { Options } from '../../../base/options.js';
import { isTyped } from '../../../layout/cells.js';
import { judgeBoundary } from '../../../layout/next-table.js';
import { labelOf, secondTableNotice } from '../../../layout/notices.js';
import { positionsHint, shapeAt } from '../../../layout/tables.js';
import type { Cursor } from '../cursor.js';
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
