import { ABSENT, project } from '../base/table/project.js';
import { deriveTable, type Table } from '../base/table/table.js';

/** The table that a dialect's `itemKeys` make of JSON objects. A key that no object has is an empty column. */
export function pickKeys(table: Table, keys: readonly string[]): Table {
  const places = keys.map((key) => (table.header.includes(key) ? table.header.indexOf(key) : ABSENT));
  return deriveTable(table, {
    header: keys,
    types: undefined,
    read: (request) => project(table.read(), request?.columns?.map((column) => places[column]) ?? places),
  });
}
