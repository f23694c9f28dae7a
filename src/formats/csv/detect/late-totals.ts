import { DEFAULT_SAMPLE_SIZE } from '../../../base/limits.js';
import { tellOfFooter } from '../notices/footer.js';
import type { CsvReader } from '../reader.js';
import { splitRows } from './split.js';

const TAIL_BYTES = 4096;

/** Looks for a totals row at the end of a file that is larger than the sample. The notice cannot know its line. */
export function tellLateTotals({ input: { file, name }, plan, options, events }: CsvReader): void {
  const { sample = DEFAULT_SAMPLE_SIZE, strict, skipFooter, newline, limit, bytes, part } = options;
  const mayStopEarly = [limit, bytes, part, plan.layout.closingLine].some((bound) => bound !== undefined);
  if (!file || file.size <= sample || strict || skipFooter || mayStopEarly || plan.header.length < 2) return;
  const tail = Buffer.allocUnsafe(Math.min(TAIL_BYTES, file.size));
  const size = file.readAt(tail, file.size - tail.length);
  const lines = tail.toString('utf8', 0, size).split(newline ?? /\r\n?|\n/);
  const body = splitRows({ lines, from: 1, to: lines.length, isWhole: true }, plan.layout.dialect);
  tellOfFooter(body, (notice) => events.tell({ ...notice, file: name }));
}
