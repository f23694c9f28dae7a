import type { Events } from '../../base/events.js';
import type { OutputTable } from '../../base/format.js';
import type { Sink } from '../../base/io/sink.js';
import type { Options } from '../../base/options.js';
import { CsvEncoder } from './writing/encoder.js';
import { resolveWriteDialect, type WriteDialect } from './writing/write-dialect.js';

interface Settings {
  dialect: WriteDialect;
  file: string;
}

export function createEncoder({ dialect, file }: Settings, options: Options, events: Events): CsvEncoder {
  return new CsvEncoder(dialect, options, events, file);
}

/** With no format asked for, the output keeps the input's delimiter. */
export async function write(table: OutputTable, sink: Sink, options: Options, events: Events): Promise<void> {
  const { file, header, headerQuoted } = table;
  const delimiter = options.to === undefined ? (table.delimiter ?? ',') : options.to === 'tsv' ? '\t' : ',';
  const settings: Settings = { dialect: resolveWriteDialect(options, delimiter), file };
  if (table.hasHeader && header.length > 0 && !options.omitHeader) {
    const line = createEncoder(settings, options, events).line(
      header,
      (column) => ({ file, line: table.headerLine, field: column + 1 }),
      (column) => ({ wasQuoted: headerQuoted?.[column] === 1 }),
    );
    await sink.write(Buffer.from(line));
  }
  await table.encode(settings, sink);
}
