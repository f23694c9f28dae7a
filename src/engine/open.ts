import { usageError } from '../base/errors.js';
import type { Events } from '../base/events.js';
import type { SourceTable } from '../base/format.js';
import { host } from '../base/host.js';
import type { Input, InputSpec } from '../base/io/input.js';
import type { Options, TypeOptions } from '../base/options.js';
import type { Table } from '../base/table/table.js';
import { shapeColumns } from './columns.js';
import { filterRows } from './filters.js';
import { detectFormat } from './input/detect-format.js';
import { openInput } from './input/open-input.js';
import { checkOptions } from './options/check.js';
import { noteIdleOptions } from './options/idle.js';
import { selectRows, sliceRows } from './range.js';
import { formatNamed } from './registry.js';
import type { Member } from './union.js';

/** An empty input has no format to speak of. */
const formatsOf = (tables: readonly Table[]) =>
  tables.filter(({ header }) => header.length > 0).map(({ format }) => format);

/** One input as its format's reader gives it, before any stage. */
export async function openSource(
  spec: InputSpec,
  options: Options,
  events: Events,
): Promise<{ table: SourceTable; input: Input }> {
  const input = await openInput(spec, events);
  try {
    const from = await detectFormat(input, options, events);
    const reader = await formatNamed(from)?.reader?.();
    if (!reader) throw usageError(`there is no input format named ${from}`);
    return { table: await reader.read(input, { ...options, from }, events), input };
  } catch (error) {
    await input.source.close();
    throw error;
  }
}

/** Reads the header of one of several inputs. A file is closed until its turn, so that there can be thousands. */
async function openMember(spec: InputSpec, options: Options, events: Events): Promise<Member> {
  const open = async (): Promise<Table> => filterRows((await openSource(spec, options, events)).table, options);
  if (!('path' in spec) || host().files.status(spec.path)?.kind !== 'file') {
    const table = await open();
    return { table, open: async () => table };
  }
  const { table } = await openSource(spec, options, events.muted());
  await table.close();
  // Only the facts are kept: the closed table holds on to its buffers.
  const { file, format, header, hasHeader, typed, ragged, types, delimiter, headerQuoted } = filterRows(table, options);
  const facts = { file, format, header, hasHeader, typed, ragged, types, delimiter, headerQuoted };
  return { table: { ...facts, async *read() {}, async close() {} }, open };
}

/** A file's last row may lack its line end, and would run into the next file's first rejected row. */
function separateRejects(options: Options, events: Events): Events {
  const { reject } = events;
  if (!reject) return events;
  const ends = options.newline === undefined ? ['\n', '\r'] : [options.newline];
  let isOpen = false;
  return events.with({
    reject(raw) {
      if (isOpen) reject(Buffer.from(ends[0]));
      isOpen = !ends.some((end) => Buffer.from(end).equals(raw.subarray(-Buffer.byteLength(end))));
      reject(raw);
    },
  });
}

async function openAll(specs: readonly InputSpec[], options: Options, events: Events): Promise<Table> {
  if (specs.length === 1) {
    const { table } = await openSource(specs[0], options, events);
    noteIdleOptions('input', formatsOf([table]), options, events);
    return filterRows(table, options);
  }
  const members: Member[] = [];
  const shared = separateRejects(options, events);
  try {
    for (const spec of specs) members.push(await openMember(spec, options, shared));
    noteIdleOptions('input', formatsOf(members.map(({ table }) => table)), options, events);
    return (await import('./union.js')).unionTable(members, options, events);
  } catch (error) {
    for (const { table } of members) await table.close();
    throw error;
  }
}

function declaresTypes({ types, schema, nulls, decimalChar, groupChar }: TypeOptions): boolean {
  return [types, schema, nulls, decimalChar, groupChar].some((option) => option !== undefined);
}

/** The inputs as one table, with the row, type and column options applied. The caller closes it. */
export async function openTable(specs: readonly InputSpec[], options: Options, events: Events): Promise<Table> {
  checkOptions(options);
  const source = await openAll(specs, options, events);
  try {
    const { reject } = events;
    const { skip = 0, limit = Infinity } = options;
    // --skip and --limit count the rows that are kept, so they wait for a stage that drops some.
    const dropsMisfits = declaresTypes(options) && (options.onError ?? (reject && 'skip')) === 'skip';
    const early = dropsMisfits ? { ...options, skip: undefined, limit: undefined } : options;
    let table = await selectRows(source, early, events, { specs, open: (quiet) => openAll(specs, options, quiet) });
    if (declaresTypes(options)) {
      table = await (await import('../stages/types.js')).applyDeclaredTypes(table, options, events);
    }
    return shapeColumns(dropsMisfits ? sliceRows(table, skip, limit) : table, options, events);
  } catch (error) {
    await source.close();
    throw error;
  }
}
