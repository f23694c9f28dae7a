// Hands a table to the writer of its format, with the encoding that is asked for.
import { usageError } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import type { Format, FormatWriter } from '../../base/format.js';
import { host } from '../../base/host.js';
import type { Sink } from '../../base/io/sink.js';
import { byHost, option } from '../../base/mention.js';
import type { Options } from '../../base/options.js';
import type { Table } from '../../base/table/table.js';
import { quoted, shellWord } from '../../base/text.js';
import { encodingSink, requireEncodable } from '../../encoding/encode.js';
import { noteIdleOptions } from '../options/idle.js';
import { formatNamed, hasTrait, outputFormatOfPath } from '../registry.js';
import { checkOutputName } from './file-name.js';
import { noteEmptying, replaceFile } from './replace.js';
import { outputTable } from './rows.js';

/** Lists and maps keep their structure in JSON and Parquet, and a screen only shows them. */
function noteLists({ types = [], header, file }: Table, { traits }: Format, events: Events): void {
  const column = types.findIndex(({ type, nested }) => type === 'json' && nested !== undefined);
  if (column < 0 || traits.includes('keyed') || traits.includes('screen')) return;
  const message = `column ${quoted(header[column])} holds lists or maps, which are written as JSON text`;
  events.tell({
    code: 'list-as-json',
    file,
    message,
    hint: `${option('to', 'jsonl')} and ${option('to', 'parquet')} keep them as they are`,
  });
}

/** The format that a table is written in, and its code. It tells of what that format cannot do. */
export async function writerFor(table: Table, options: Options, events: Events): Promise<[Format, FormatWriter]> {
  const format = formatNamed(options.to ?? 'csv');
  if (!format.writer)
    throw usageError(`${format.name} can be read but not written`, `${option('to')} names another format`);
  noteIdleOptions('output', [format.name], options, events);
  noteLists(table, format, events);
  return [format, await format.writer()];
}

/** Writes a table as `options.to`, or else delimited as its input was, and ends the sink. */
export async function writeTable(table: Table, sink: Sink, options: Options, events: Events): Promise<void> {
  if (options.split !== undefined || options.splitBy !== undefined) {
    throw usageError(
      'a split needs files to write to',
      `name them with {}, as in ${byHost(`--output ${shellWord('part-{}.csv')}`, 'part-{}.csv')}`,
    );
  }
  const [format, code] = await writerFor(table, options, events);
  const { write } = code;
  if (!format.traits.includes('text')) {
    await write(outputTable(table, format, code, options, events), sink, options, events);
    return sink.end();
  }
  const wantsBom = options.excel && format.traits.includes('delimited');
  const text = encodingSink(sink, {
    outEncoding: options.outEncoding,
    bom: options.bom ?? (wantsBom ? 'always' : 'auto'),
  });
  const respells = format.traits.includes('untyped') && (options.outDecimalChar ?? options.outNull) !== undefined;
  const values = respells
    ? (await import('../../values/written-values.js')).withWrittenValues(table, options, events)
    : table;
  await write(outputTable(requireEncodable(values, options), format, code, options, events), text, options, events);
  await text.end();
}

/** Writes a table to a file, which changes only on success. Its extension picks the format and the compression. */
export async function writeTableToFile(table: Table, path: string, given: Options, events: Events): Promise<void> {
  checkOutputName(path, given);
  const options = { ...given, to: given.to ?? outputFormatOfPath(path) };
  if (options.append && !hasTrait(options.to ?? 'csv', 'appendable')) {
    throw usageError(`${option('append')} adds to CSV, TSV and JSON Lines, but not to ${options.to}`);
  }
  const old = host().files.status(path);
  if (options.append && (old?.kind ?? 'file') === 'file' && !host().files.isDescriptor(path)) {
    return (await import('./append-file.js')).appendToFile(table, path, writeTable, options, events);
  }
  noteEmptying(table, path, events);
  // The output may be the input, and Windows cannot replace a file that is open.
  await replaceFile(path, (sink) => writeTable(table, sink, options, events).then(() => table.close()), options);
}
