import type { RowGroup } from 'hyparquet';
import type { Events } from '../../../base/events.js';
import type { Options } from '../../../base/options.js';
import type { Batch } from '../../../base/table/batch.js';
import wasm from '../../../kernel/built/read-parquet.js';
import { Kernel, wantsKernel } from '../../../kernel/kernel.js';
import { loadCodecs } from './codecs.js';
import { FastPrinter, type PrintExports } from './fast-print.js';
import { FastJoiner, type JoinExports } from './fast-rows.js';
import type { ParquetFile } from './file.js';
import { RowAssembler } from './rows.js';
import type { Field } from './schema.js';

const LONGEST_RUN = 4096;
/** The slots that all columns together decode at a time. */
const SLOTS_AT_A_TIME = 512 * 1024;

/** The first `count` rows of a row group. It is plain data. Both numbers count from 1, in the whole file. */
export interface GroupPart {
  group: RowGroup;
  number: number;
  firstRow: number;
  count: number;
}

/** The parts that hold the first `limit` rows. */
export function partsOf(groups: readonly RowGroup[], limit: number): GroupPart[] {
  let done = 0;
  return groups.flatMap((group, index) => {
    const part = {
      group,
      number: index + 1,
      firstRow: done + 1,
      count: Math.min(Number(group.num_rows), limit - done),
    };
    done += part.count;
    return part.count > 0 ? [part] : [];
  });
}

/** Gives a function that reads `fields` in any one of `parts`. */
export async function loadGroupReader(
  file: ParquetFile,
  fields: readonly (Field | undefined)[],
  parts: readonly GroupPart[],
  options: Options,
  events: Events,
): Promise<(part: GroupPart) => Iterable<Batch>> {
  const names = parts.flatMap(({ group }) => group.columns.flatMap((chunk) => chunk.meta_data?.codec ?? []));
  const codecs = await loadCodecs(names, options);
  const kernel = wantsKernel(options, file.size) ? Kernel.start<PrintExports & JoinExports>(wasm) : undefined;
  const fastPrinter = kernel && new FastPrinter(kernel);
  const assembler = new RowAssembler(fields, kernel && new FastJoiner(kernel));
  return ({ group, number, firstRow, count }) => {
    const runLength = Math.min(LONGEST_RUN, Math.ceil(SLOTS_AT_A_TIME / group.columns.length));
    return assembler.read({ file, options, events, codecs, fastPrinter, group, number, runLength }, firstRow, count);
  };
}
