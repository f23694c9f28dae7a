// Describes a file and the way it is read, so that an index can tell whether it still fits.
import type { Events } from '../../base/events.js';
import type { SeekableFile } from '../../base/io/input.js';
import { DEFAULT_MAX_RECORD_SIZE } from '../../base/limits.js';
import type { Options } from '../../base/options.js';
import { isPlainObject } from '../../base/rules.js';
import { errorAction } from '../../base/table/row-notices.js';
import type { Dialect } from '../../formats/csv/dialect.js';
import type { CsvPlan, Layout } from '../../formats/csv/plan.js';
import type { Crc32 } from './row-index.js';

/** A delimited file, and how a run reads it. */
export interface IndexSubject {
  plan: CsvPlan;
  file: SeekableFile;
  options: Options;
  events: Events;
}

const SAMPLES = 16;
const SAMPLE_SIZE = 4096;

/** How long a file's time stamps can stand still: on file systems that count in seconds, and on the others. */
const COARSE_TICK_MS = 2000;
const FINE_TICK_MS = 20;

/** A checksum of samples from the first byte to the last; of every byte, in a small file. */
function fingerprint(file: SeekableFile, size: number, crc32: Crc32): number {
  const sample = Buffer.alloc(SAMPLE_SIZE);
  let checksum = 0;
  for (let number = 0; number < SAMPLES; number++) {
    const at = Math.floor((Math.max(size - SAMPLE_SIZE, 0) * number) / (SAMPLES - 1));
    checksum = crc32(sample.subarray(0, file.readAt(sample, at)), checksum);
  }
  return checksum;
}

/** What tells this state of a file from any other. No program can set the change time back. */
export function describeFile(file: SeekableFile, crc32: Crc32): object {
  const { size, modified, changed } = file.stamp();
  return {
    size,
    modified: String(modified),
    changed: String(changed),
    fingerprint: fingerprint(file, size, crc32),
  };
}

/** Waits until any further write to a file that was only just written would give it a new time stamp. */
export async function outlastTimeStamp(file: SeekableFile): Promise<void> {
  if (file.size <= SAMPLES * SAMPLE_SIZE) return;
  const changedMs = Number(file.stamp().changed / 1000n) / 1000;
  const tick = changedMs % 1000 === 0 ? COARSE_TICK_MS : FINE_TICK_MS;
  const age = Date.now() - changedMs;
  if (Math.abs(age) < tick) await new Promise((resolve) => setTimeout(resolve, tick - age));
}

/** Everything, detected or asked for, that decides where rows start and which of them count. */
export function describeReading({ plan, options, events }: IndexSubject, crc32: Crc32): object {
  const { dialect, skipLines, headerRows, spareColumns, closingLine } = plan.layout;
  const { delimiter, quote, escape: escapeChar, newline, comment, trim } = dialect;
  const { fields } = options;
  // The stored names are spelt out, since they must outlive the internal ones; `satisfies` catches a new property.
  const syntax = {
    delimiter,
    quote,
    escape: escapeChar,
    newline,
    comment,
    trim: trim && { chars: trim.chars, ends: trim.ends },
    skipInitialSpace: dialect.skipInitialSpace || undefined,
    lazyQuotes: dialect.lazyQuotes || undefined,
    strictQuotes: dialect.strictQuotes || undefined,
  } satisfies Record<keyof Dialect, unknown>;
  const layout = {
    dialect: syntax,
    skipLines,
    headerRows,
    spareColumns,
    closingLine,
    labels: undefined,
  } satisfies Record<keyof Layout, unknown>;
  return {
    ...layout,
    start: plan.start.byte,
    width: plan.header.length,
    encoding: options.encoding?.toLowerCase(),
    fields: typeof fields === 'object' ? `${fields.min}-${fields.max}` : fields,
    onError: errorAction(options, events),
    // Repair also goes by what detection learnt of the columns.
    repairModel: options.onError === 'repair' ? crc32(JSON.stringify(plan.layout)) : undefined,
    strict: options.strict || undefined,
    skipFooter: options.skipFooter || undefined,
    skipEmptyRows: options.skipEmptyRows || undefined,
    commentRows: options.commentRows,
    maxRecordSize: options.maxRecordSize ?? DEFAULT_MAX_RECORD_SIZE,
  };
}

/** Compares descriptions as they are stored. */
export function isSame(first: object, second: object): boolean {
  const sorted = (_: string, value: unknown): unknown =>
    isPlainObject(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
  return JSON.stringify(first, sorted) === JSON.stringify(second, sorted);
}
