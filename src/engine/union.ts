import type { Events } from '../base/events.js';
import { MAX_COLUMNS, tooManyColumns } from '../base/limits.js';
import type { Options } from '../base/options.js';
import { Batch } from '../base/table/batch.js';
import { uniqueNames, writesKeys } from '../base/table/names.js';
import { ABSENT, readWithExtras } from '../base/table/project.js';
import { readWithSurplus } from '../base/table/surplus.js';
import type { ReadRequest, Table } from '../base/table/table.js';
import { quoted } from '../base/text.js';

/** One of several inputs. `table` may have been closed once its header was known; `open` gives one to read. */
export interface Member {
  table: Table;
  open(): Promise<Table>;
}

/** Several tables as one, with columns matched by name. Closing it closes the members. */
export function unionTable(members: readonly Member[], options: Options, events: Events): Table {
  const filled = members.filter(({ table }) => table.header.length > 0);
  const first = (filled[0] ?? members[0]).table;
  const labels = new Map<string, string>();
  for (const { table } of filled) {
    for (const [column, name] of uniqueNames(table.header).entries()) {
      if (!labels.has(name)) labels.set(name, table.header[column]);
    }
    if (labels.size > MAX_COLUMNS) throw tooManyColumns({ file: table.file });
  }
  const names = [...labels.keys()];
  const typed = filled.every(({ table }) => table.typed);
  const isAlike = (part: 'header' | 'types'): boolean =>
    filled.every(({ table }) => JSON.stringify(table[part]) === JSON.stringify(first[part]));
  const ragged = filled.some(({ table }) => table.ragged);
  const isUniform = isAlike('header');
  let current: Table | undefined;

  function readMember(table: Table, { columns, limit }: ReadRequest): AsyncIterable<Batch> {
    if (ragged && isUniform && !columns) return table.read({ limit });
    const positions = new Map(uniqueNames(table.header).map((name, column) => [name, column]));
    const wanted = columns?.map((column) => names[column]) ?? names;
    const lacking = wanted.filter((name) => name !== undefined && !positions.has(name));
    if (lacking.length > 0) {
      const others = lacking.length > 1 ? ` (nor ${lacking.length - 1} more that other files have)` : '';
      events.tell({
        code: 'missing-column',
        file: table.file,
        line: 1,
        message: `there is no column ${quoted(lacking[0])}${others}: its cells are left empty`,
        hint: '--columns picks the columns to keep',
      });
    }
    const read = ragged && !columns ? readWithSurplus : readWithExtras;
    return read(table, { limit, columns: wanted.map((name) => positions.get(name) ?? ABSENT) });
  }

  return {
    file: first.file,
    format: first.format,
    header: writesKeys(options) ? names : [...labels.values()],
    hasHeader: filled.some(({ table }) => table.hasHeader),
    typed,
    ragged,
    types: isUniform && isAlike('types') ? first.types : undefined,
    // Another delimiter allows decimal commas, which would turn a comma-delimited file's "1,500" into 1.5.
    delimiter: filled.some(({ table }) => (table.delimiter ?? ',') === ',') ? ',' : first.delimiter,
    headerQuoted: first.headerQuoted,
    async *read({ columns, limit = Infinity } = {}) {
      let left = limit;
      for (const member of filled) {
        if (left <= 0) return;
        current = await member.open();
        for await (const batch of readMember(current, { columns, limit: left })) {
          left -= batch.rowCount;
          yield typed || !batch.kinds ? batch : new Batch({ ...batch, kinds: undefined });
        }
        await current.close();
      }
    },
    async close() {
      await current?.close();
      for (const { table } of members) await table.close();
    },
  };
}
