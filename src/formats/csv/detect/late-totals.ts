import type { Events } from '../../../base/events.js';
import type { Input } from '../../../base/io/input.js';
import { DEFAULT_SAMPLE_SIZE } from '../../../base/limits.js';
import type { Options } from '../../../base/options.js';
import { tellOfFooter } from '../../../layout/notices.js';
import type { CsvPlan } from '../plan.js';
import { splitRows } from './split.js';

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
