import { type Batch, Kind, mapOrigins } from '../base/table/batch.js';
import { BatchBuilder } from '../base/table/batch-builder.js';
import { project } from '../base/table/project.js';
import { deriveTable, type Table } from '../base/table/table.js';
import { hasTrait } from '../engine/registry.js';

/** A value as the reader has spread it out: the column that holds it whole, and its members if it is an object. */
interface Spread {
  column?: number;
  members: Map<string, Spread>;
}

/** The value in a row as JSON text. The reader does not tell null from absent, so both are undefined. */
function jsonOf({ column, members }: Spread, batch: Batch, row: number): string | undefined {
  const kind = column === undefined ? Kind.Null : batch.kind(row, column);
  if (column !== undefined && kind !== Kind.Null) {
    const isJson = kind === Kind.Number || kind === Kind.Boolean || kind === Kind.Json;
    return isJson ? batch.text(row, column) : JSON.stringify(batch.text(row, column));
  }
  const present = [...members].flatMap(([key, member]) => {
    const json = jsonOf(member, batch, row);
    return json === undefined ? [] : `${JSON.stringify(key)}:${json}`;
  });
  return present.length > 0 ? `{${present}}` : undefined;
}

/** Readers make `box.w` and `box.h` of a nested object. If a schema's `names` have `box`, this joins them again. */
export function nestColumns(table: Table, names: readonly string[]): Table {
  if (!hasTrait(table.format, 'keyed')) return table;
  const known = new Set(names);
  const ownerOf = (label: string): string | undefined =>
    known.has(label) ? undefined : names.find((name) => label.startsWith(`${name}.`));
  const owners = new Set(table.header.flatMap((label) => ownerOf(label) ?? []));
  if (owners.size === 0) return table;

  const columns: (Spread & { name: string; first: number })[] = [];
  for (const [column, label] of table.header.entries()) {
    const name = ownerOf(label) ?? label;
    const joined = owners.has(name) ? columns.find((each) => each.name === name) : undefined;
    let spread: Spread = joined ?? columns[columns.push({ name, first: column, members: new Map() }) - 1];
    for (const key of label.slice(name.length).split('.').slice(1)) {
      const member = spread.members.get(key) ?? { members: new Map() };
      spread.members.set(key, member);
      spread = member;
    }
    spread.column = column;
  }

  async function* rows(): AsyncGenerator<Batch> {
    const builder = new BatchBuilder({ width: columns.length, typed: true });
    for await (const batch of table.read()) {
      for (let row = 0; row < batch.rowCount; row++) {
        for (const spread of columns) {
          const { column } = spread;
          const isWhole = column !== undefined && batch.kind(row, column) !== Kind.Null;
          const json = isWhole ? undefined : jsonOf(spread, batch, row);
          if (isWhole) builder.addCell(batch, batch.firstCell(row) + column);
          else builder.addText(json ?? '', json ? Kind.Json : Kind.Null);
        }
        builder.endRow();
      }
      yield builder.finish(
        mapOrigins(
          batch.origins,
          (row) => row,
          (column) => columns[column].first,
        ),
      );
    }
  }
  const header = columns.map(({ name }) => name);
  return deriveTable(table, { header, types: undefined, read: (request) => project(rows(), request?.columns) });
}
