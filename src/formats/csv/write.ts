import type { Context } from '../../context.js';
import { CsvEncoder } from '../../csv/encoder.js';
import { resolveWriteDialect, type WriteDialect } from '../../csv/write-dialect.js';
import type { Sink } from '../../io/sink.js';
import type { Table } from '../../table/table.js';
import { writeRows } from '../rows.js';

interface Settings {
  dialect: WriteDialect;
  file: string;
}

export function createEncoder({ dialect, file }: Settings, context: Context): CsvEncoder {
  return new CsvEncoder(dialect, context, file);
}

/** With no format asked for, the output keeps the input's delimiter. */
export async function write(table: Table, sink: Sink, context: Context): Promise<void> {
  const { options } = context;
  const { file, header, headerQuoted } = table;
  const delimiter = options.to === undefined ? (table.delimiter ?? ',') : options.to === 'tsv' ? '\t' : ',';
  const settings: Settings = { dialect: resolveWriteDialect(options, delimiter), file };
  if (table.hasHeader && header.length > 0 && !options.omitHeader) {
    const line = createEncoder(settings, context).line(
      header,
      (column) => ({ file, field: column + 1 }),
      (column) => ({ wasQuoted: headerQuoted?.[column] === 1 }),
    );
    await sink.write(Buffer.from(line));
  }
  await writeRows(table, table.read(), { module: 'csv', settings }, sink, context);
}
