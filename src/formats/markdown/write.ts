import type { Events } from '../../base/events.js';
import type { Encoder, OutputTable } from '../../base/format.js';
import type { Sink } from '../../base/io/sink.js';
import type { Options } from '../../base/options.js';
import { writeHeader } from '../common/write-header.js';
import { MarkdownEncoder } from './encoder.js';

export function createEncoder({ width }: { width: number }, _options: Options, events: Events): Encoder {
  return new MarkdownEncoder(width, events);
}

export const ruleBelowHeader = (width: number): Buffer => Buffer.from(`|${' --- |'.repeat(width)}\n`);

/** Writes a table in GitHub's dialect. Columns are not padded, so that each row can be written as it comes. */
export async function write(table: OutputTable, sink: Sink, options: Options, events: Events): Promise<void> {
  const width = table.header.length;
  // Markdown has no table without a header, so made-up names are written too.
  if (width > 0 && !options.omitHeader) {
    await writeHeader(table, new MarkdownEncoder(width, events), sink);
    await sink.write(ruleBelowHeader(width));
  }
  await table.encode({ width }, sink);
}
