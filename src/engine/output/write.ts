import { usageError } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import { host } from '../../base/host.js';
import type { Sink } from '../../base/io/sink.js';
import type { Options, OutputFormat } from '../../base/options.js';
import type { Table } from '../../base/table/table.js';
import { encodingSink, requireEncodable } from '../../encoding/encode.js';
import { noteIdleOptions } from '../options/idle.js';
import { formatNamed, formatOfPath, hasTrait } from '../registry.js';
import { outputTable } from './rows.js';

/** Writes a table as `options.to`, or else delimited as its input was, and ends the sink. `prefix` comes first. */
export async function writeTable(
  table: Table,
  sink: Sink,
  options: Options,
  events: Events,
  prefix = '',
): Promise<void> {
  const format = formatNamed(options.to ?? 'csv');
  if (!format.writer) throw usageError(`${format.name} can be read but not written`, '--to names another format');
  noteIdleOptions('output', [format.name], options, events);
  const { write } = await format.writer();
  if (!format.traits.includes('text')) {
    await write(outputTable(table, format, options, events), sink, options, events);
    return sink.end();
  }
  const wantsBom = options.excel && format.traits.includes('delimited');
  const text = encodingSink(sink, {
    outEncoding: options.outEncoding,
    bom: options.bom ?? (wantsBom ? 'always' : 'auto'),
  });
  if (prefix !== '') await text.write(Buffer.from(prefix));
  await write(outputTable(requireEncodable(table, options), format, options, events), text, options, events);
  await text.end();
}

/** Writes a table to a file, which changes only on success. Its extension picks the format and the compression. */
export async function writeTableToFile(table: Table, path: string, given: Options, events: Events): Promise<void> {
  const options = { ...given, to: given.to ?? (formatOfPath(path)?.name as OutputFormat | undefined) };
  if (/\.zstd?$/i.test(path)) throw usageError('zstd can be read but not written', 'end the name in .gz for gzip');
  if (options.append && !hasTrait(options.to ?? 'csv', 'appendable')) {
    throw usageError(`--append adds to CSV, TSV and JSON Lines, but not to ${options.to}`);
  }
  const old = options.append ? host().files.status(path) : undefined;
  const continuation =
    old?.kind === 'file' && old.size > 0
      ? await (await import('./append.js')).continueFile(table, path, options, events)
      : undefined;
  const file = continuation ? await host().files.extend(path) : host().files.replace(path);
  try {
    const sink =
      (continuation?.isGzipped ?? /\.gz$/i.test(path)) ? (await host().codecs()).gzipSink(file.sink) : file.sink;
    const settled = { ...options, ...continuation?.options };
    await writeTable(continuation?.table ?? table, sink, settled, events, continuation?.prefix);
    await file.commit();
  } finally {
    file.abort();
  }
}
