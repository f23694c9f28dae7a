import { statSync } from 'node:fs';
import type { Context } from '../context.js';
import { usageError } from '../errors.js';
import { detectFormat } from '../formats/detect.js';
import type { SourceTable } from '../formats/format.js';
import { formatNamed } from '../formats/registry.js';
import { type Input, type InputSpec, openInput } from '../io/input.js';
import { Notices } from '../notices.js';
import type { TypeOptions } from '../options.js';
import { shapeColumns } from '../table/columns.js';
import { filterRows } from '../table/filters.js';
import { selectRows, sliceRows } from '../table/range.js';
import type { Table } from '../table/table.js';
import type { Member } from '../table/union.js';
import { checkOptions } from './check.js';
import { noteIdleInputOptions } from './idle-options.js';

/** One input as its format's reader gives it, before any stage. */
export async function openSource(spec: InputSpec, context: Context): Promise<{ table: SourceTable; input: Input }> {
  const input = await openInput(spec, context);
  try {
    const from = await detectFormat(input, context);
    const reader = await formatNamed(from)?.reader?.();
    if (!reader) throw usageError(`there is no input format named ${from}`);
    return { table: await reader.read(input, { ...context, options: { ...context.options, from } }), input };
  } catch (error) {
    await input.source.close();
    throw error;
  }
}

/** Reads the header of one of several inputs. A file is closed until its turn, so that there can be thousands. */
async function openMember(spec: InputSpec, context: Context): Promise<Member> {
  const open = async (): Promise<Table> => filterRows((await openSource(spec, context)).table, context.options);
  if (!('path' in spec) || !statSync(spec.path, { throwIfNoEntry: false })?.isFile()) {
    const table = await open();
    return { table, open: async () => table };
  }
  const { table } = await openSource(spec, {
    ...context,
    notices: new Notices(),
    progress: undefined,
    reject: undefined,
  });
  await table.close();
  // Only the facts are kept: the closed table holds on to its buffers.
  const { file, format, header, hasHeader, typed, ragged, types, delimiter, headerQuoted } = filterRows(
    table,
    context.options,
  );
  const facts = { file, format, header, hasHeader, typed, ragged, types, delimiter, headerQuoted };
  return { table: { ...facts, async *read() {}, async close() {} }, open };
}

/** A file's last row may lack its line end, and would run into the next file's first rejected row. */
function separateRejects(context: Context): Context {
  const { reject, options } = context;
  if (!reject) return context;
  const ends = options.newline === undefined ? ['\n', '\r'] : [options.newline];
  let isOpen = false;
  return {
    ...context,
    reject(raw) {
      if (isOpen) reject(Buffer.from(ends[0]));
      isOpen = !ends.some((end) => Buffer.from(end).equals(raw.subarray(-Buffer.byteLength(end))));
      reject(raw);
    },
  };
}

async function openAll(specs: readonly InputSpec[], context: Context): Promise<Table> {
  if (specs.length === 1) {
    const { table } = await openSource(specs[0], context);
    noteIdleInputOptions([table], context);
    return filterRows(table, context.options);
  }
  const members: Member[] = [];
  const shared = separateRejects(context);
  try {
    for (const spec of specs) members.push(await openMember(spec, shared));
    noteIdleInputOptions(
      members.map(({ table }) => table),
      context,
    );
    return (await import('../table/union.js')).unionTable(members, context);
  } catch (error) {
    for (const { table } of members) await table.close();
    throw error;
  }
}

function declaresTypes({ types, schema, nulls, decimalChar, groupChar }: TypeOptions): boolean {
  return [types, schema, nulls, decimalChar, groupChar].some((option) => option !== undefined);
}

/** The inputs as one table, with the row, type and column options applied. The caller closes it. */
export async function openTable(specs: readonly InputSpec[], context: Context): Promise<Table> {
  checkOptions(context.options);
  const source = await openAll(specs, context);
  try {
    const { options, reject } = context;
    const { skip = 0, limit = Infinity } = options;
    // --skip and --limit count the rows that are kept, so they wait for a stage that drops some.
    const dropsMisfits = declaresTypes(options) && (options.onError ?? (reject && 'skip')) === 'skip';
    const early = dropsMisfits ? { ...context, options: { ...options, skip: undefined, limit: undefined } } : context;
    let table = await selectRows(source, early, { specs, open: (quiet) => openAll(specs, quiet) });
    if (declaresTypes(options)) {
      table = await (await import('../types/declared.js')).applyDeclaredTypes(table, context);
    }
    return shapeColumns(dropsMisfits ? sliceRows(table, skip, limit) : table, context);
  } catch (error) {
    await source.close();
    throw error;
  }
}
