import type { RowGroup } from 'hyparquet';
import { yieldToEventLoop } from '../../base/event-loop.js';
import type { Events } from '../../base/events.js';
import type { SourceTable } from '../../base/format.js';
import type { Input } from '../../base/io/input.js';
import { seekable } from '../../base/io/spool.js';
import { MAX_COLUMNS, tooManyColumns } from '../../base/limits.js';
import type { Options } from '../../base/options.js';
import type { Batch } from '../../base/table/batch.js';
import { makeHeader } from '../../base/table/header.js';
import { emptyTable, type ReadRequest } from '../../base/table/table.js';
import { typeOf } from './reading/column-types.js';
import { ParquetFile } from './reading/file.js';
import { loadGroupReader, partsOf } from './reading/groups.js';
import { applyMetadata } from './reading/metadata.js';
import { ReadAhead } from './reading/read-ahead.js';
import { columnFields, type Field, leavesOf, type Remark } from './reading/schema.js';

interface Contents {
  fields: Field[];
  groups: RowGroup[];
  rowCount: number;
  remark?: Remark;
}

function readContents(file: ParquetFile, options: Options): Contents {
  try {
    const { schema, row_groups: groups, num_rows, key_value_metadata = [] } = file.footer();
    const fields = columnFields(schema, file.name, options.to === 'parquet');
    if (fields.length > MAX_COLUMNS) throw tooManyColumns({ file: file.name });
    const rowCount = groups.reduce((sum, group) => sum + Number(group.num_rows), 0);
    // Some writers leave the file's own count at 0.
    if (groups.some((group) => !(group.num_rows >= 0)) || (num_rows > 0 && rowCount !== Number(num_rows))) {
      throw new Error('its counts of rows disagree');
    }
    if (fields.length === 0) return { fields, groups: [], rowCount: 0 };
    return { fields, groups, rowCount, remark: applyMetadata(fields, key_value_metadata, rowCount) };
  } catch (error) {
    throw file.damaged('its footer', error);
  }
}

export async function read(input: Input, options: Options, events: Events): Promise<SourceTable> {
  const bytes = await seekable(input);
  let ahead: ReadAhead | undefined;
  const close = async (): Promise<void> => {
    ahead?.close();
    bytes.close();
    await input.source.close();
  };
  if (bytes.size === 0) return { ...emptyTable(input.name, 'parquet'), close };
  try {
    const file = new ParquetFile(input.name, bytes);
    const { fields, groups, rowCount, remark } = readContents(file, options);
    const { header, hasHeader } = makeHeader([fields.map((field) => field.path)], fields.length, options);

    async function* readRows({
      columns = [...header.keys()],
      limit = Infinity,
    }: ReadRequest = {}): AsyncGenerator<Batch> {
      const chosen = columns.map((column): Field | undefined => fields[column]);
      const remarks = chosen.flatMap((field) => (field ? leavesOf(field) : [])).map(({ leaf }) => leaf.remark);
      for (const told of [remark, ...remarks]) {
        if (told) events.count(told.code, file.name, () => ({ message: told.message }));
      }
      const parts = partsOf(groups, limit);
      const readHere = await loadGroupReader(file, chosen, parts, options, events);
      ahead = input.file && (await ReadAhead.start(input.file, chosen, parts, options));
      try {
        for (const part of parts) {
          for await (const batch of ahead?.read(part, file.name, readHere) ?? readHere(part)) {
            yield batch;
            await yieldToEventLoop();
            events.signal?.throwIfAborted();
          }
          const sizes = part.group.columns.map((chunk) => Number(chunk.meta_data?.total_compressed_size ?? 0));
          // A spooled input has been counted as it came in.
          if (input.file) events.progress?.(sizes.reduce((sum, size) => sum + size, 0));
        }
      } finally {
        ahead?.close();
      }
    }

    return {
      file: input.name,
      format: 'parquet',
      header,
      hasHeader,
      typed: true,
      types: header.map((_, column) => typeOf(fields[column])),
      rowCount,
      read: readRows,
      close,
    };
  } catch (error) {
    bytes.close();
    throw error;
  }
}
