import { statSync } from 'node:fs';
import type { Context } from '../context.js';
import { encodingSink, requireEncodable } from '../encoding/encode.js';
import { usageError } from '../errors.js';
import { formatNamed, formatOfPath } from '../formats/registry.js';
import { gzipSink } from '../io/compression.js';
import { extendFile, replaceFile } from '../io/output-file.js';
import type { Sink } from '../io/sink.js';
import type { Table } from '../table/table.js';
import { noteIdleOutputOptions } from './idle-options.js';

/** Writes a table as `options.to`, or else delimited as its input was, and ends the sink. `prefix` comes first. */
export async function writeTable(table: Table, sink: Sink, context: Context, prefix = ''): Promise<void> {
  const { options } = context;
  const format = formatNamed(options.to ?? 'csv');
  if (!format) throw usageError(`there is no output format named ${options.to}`);
  noteIdleOutputOptions(format.name, context);
  const { write } = await format.writer();
  if (format.binary) {
    await write(table, sink, context);
    return sink.end();
  }
  const wantsBom = options.excel && (format.name === 'csv' || format.name === 'tsv');
  const text = encodingSink(sink, {
    outEncoding: options.outEncoding,
    bom: options.bom ?? (wantsBom ? 'always' : 'auto'),
  });
  if (prefix !== '') await text.write(Buffer.from(prefix));
  await write(requireEncodable(table, options), text, context);
  await text.end();
}

const APPENDABLE = [undefined, 'csv', 'tsv', 'jsonl'];

/** Writes a table to a file, which changes only on success. Its extension picks the format and the compression. */
export async function writeTableToFile(table: Table, path: string, context: Context): Promise<void> {
  const options = { ...context.options, to: context.options.to ?? formatOfPath(path)?.name };
  if (/\.zstd?$/i.test(path)) throw usageError('zstd can be read but not written', 'end the name in .gz for gzip');
  if (options.append && !APPENDABLE.includes(options.to)) {
    throw usageError(`--append adds to CSV, TSV and JSON Lines, but not to ${options.to}`);
  }
  const old = options.append ? statSync(path, { throwIfNoEntry: false }) : undefined;
  const continuation =
    old?.isFile() && old.size > 0
      ? await (await import('./append.js')).continueFile(table, path, { ...context, options })
      : undefined;
  const file = continuation ? await extendFile(path) : replaceFile(path);
  try {
    const sink = (continuation?.isGzipped ?? /\.gz$/i.test(path)) ? await gzipSink(file.sink) : file.sink;
    const settled = { ...context, options: { ...options, ...continuation?.options } };
    await writeTable(continuation?.table ?? table, sink, settled, continuation?.prefix);
    await file.commit();
  } finally {
    file.abort();
  }
}
