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
import wasm from '../../kernel/built/read-parquet.js';
import { Kernel, wantsKernel } from '../../kernel/kernel.js';
import { loadCodecs } from './reading/codecs.js';
import { typeOf } from './reading/column-types.js';
import { FastPrinter, type PrintExports } from './reading/fast-print.js';
import { FastJoiner, type JoinExports } from './reading/fast-rows.js';
import { ParquetFile } from './reading/file.js';
import { applyMetadata } from './reading/metadata.js';
import { RowAssembler } from './reading/rows.js';
import { columnFields, type Field, leavesOf, type Remark } from './reading/schema.js';

const LONGEST_RUN = 4096;
/** The slots that all columns together decode at a time. */
const SLOTS_AT_A_TIME = 512 * 1024;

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

async function* readGroups(
  file: ParquetFile,
  { fields, groups, remark }: Contents,
  { columns, limit = Infinity }: ReadRequest & { columns: readonly number[] },
  options: Options,
  events: Events,
): AsyncGenerator<Batch> {
  const codecs = await loadCodecs(
    groups.flatMap((group) => group.columns.flatMap((chunk) => chunk.meta_data?.codec ?? [])),
    options,
  );
  const chosen = columns.map((column): Field | undefined => fields[column]);
  const remarks = chosen.flatMap((field) => (field ? leavesOf(field) : [])).map(({ leaf }) => leaf.remark);
  for (const told of [remark, ...remarks]) {
    if (told) events.count(told.code, file.name, () => ({ message: told.message }));
  }
  const kernel = wantsKernel(options, file.size) ? Kernel.start<PrintExports & JoinExports>(wasm) : undefined;
  const fastPrinter = kernel && new FastPrinter(kernel);
  const assembler = new RowAssembler(chosen, kernel && new FastJoiner(kernel));
  let done = 0;
  for (const [index, group] of groups.entries()) {
    const count = Math.min(Number(group.num_rows), limit - done);
    if (count === 0) continue;
    const runLength = Math.min(LONGEST_RUN, Math.ceil(SLOTS_AT_A_TIME / group.columns.length));
    for (const batch of assembler.read(
      { file, options, events, codecs, fastPrinter, group, number: index + 1, runLength },
      done + 1,
      count,
    )) {
      yield batch;
      await yieldToEventLoop();
      events.signal?.throwIfAborted();
    }
    done += count;
    events.progress?.(
      group.columns.reduce((sum, chunk) => sum + Number(chunk.meta_data?.total_compressed_size ?? 0), 0),
    );
  }
}

export async function read(input: Input, options: Options, events: Events): Promise<SourceTable> {
  const bytes = await seekable(input);
  const close = async (): Promise<void> => {
    bytes.close();
    await input.source.close();
  };
  if (bytes.size === 0) return { ...emptyTable(input.name, 'parquet'), close };
  try {
    const file = new ParquetFile(input.name, bytes);
    const contents = readContents(file, options);
    const { fields, rowCount } = contents;
    const { header, hasHeader } = makeHeader([fields.map((field) => field.path)], fields.length, options);
    // A spooled input has been counted as it came in.
    const reading = input.file ? events : events.with({ progress: undefined });
    return {
      file: input.name,
      format: 'parquet',
      header,
      hasHeader,
      typed: true,
      types: header.map((_, column) => typeOf(fields[column])),
      rowCount,
      read: ({ columns = [...header.keys()], limit } = {}) =>
        readGroups(file, contents, { columns, limit }, options, reading),
      close,
    };
  } catch (error) {
    bytes.close();
    throw error;
  }
}
