// Foreign keys on a field of the type `list`, each of whose items refers to a row.
import { type Batch, Kind, mapOrigins } from '../base/table/batch.js';
import { BatchBuilder } from '../base/table/batch-builder.js';
import { readJson } from '../values/parsers/json.js';
import type { Field, TableSchema } from '../values/schema/schema.js';
import type { RowFault } from './check.js';
import { KeyReader } from './keys/key-reader.js';
import { type KeyCheck, type Reference, TableKeys } from './keys/keys.js';

export interface ListReference extends Reference {
  /** The position in the key of its list field. */
  listPart: number;
}

/** None for a cell that is missing or is no list; the latter has an error of its own. */
function itemsOf(batch: Batch, row: number, column: number, { delimiter = ',', missingValues }: Field): string[] {
  const text = batch.text(row, column);
  if (missingValues.includes(text)) return [];
  if (batch.kind(row, column) !== Kind.Json) return text.split(delimiter);
  const items = readJson(text)?.value;
  return Array.isArray(items) ? items.map(String) : [];
}

/** Checks the key as any other, on a batch that has a row for each item. `columns` are the key's places in the batches. */
export function listKeyCheck(schema: TableSchema, reference: ListReference, columns: readonly number[]): KeyCheck {
  const { listPart } = reference;
  const list = schema.fields[reference.fields[listPart]];
  const item: Field = { name: list.name, type: list.itemType ?? 'string', missingValues: [''], constraints: {} };
  const fields = reference.fields.map((position, part) => (part === listPart ? item : schema.fields[position]));
  const keys = new TableKeys({ ...schema, fields: [], primaryKey: [], uniqueKeys: [] }, [reference]);
  const itemCheck = keys.checkOfPart('', () => new KeyReader(fields, [...fields.keys()])) as KeyCheck;
  return {
    check(batch, from, to) {
      // A fault is worded after later rows have been checked, so its batch cannot be reused.
      const builder = new BatchBuilder({ width: columns.length, typed: true });
      const owners: number[] = [];
      for (let row = from; row < to; row++) {
        for (const text of itemsOf(batch, row, columns[listPart], list)) {
          for (const [part, column] of columns.entries()) {
            if (part === listPart) builder.addText(text);
            else builder.addText(batch.text(row, column), batch.kind(row, column));
          }
          builder.endRow();
          owners.push(row);
        }
      }
      const faults = itemCheck.check(builder.finish(mapOrigins(batch.origins, (row) => owners[row])), 0, owners.length);
      // A cell has one error, which names its first item that is not found.
      const firsts = faults.filter(({ row }, index) => owners[row] !== owners[faults[index - 1]?.row]);
      return firsts.map(
        (fault): RowFault => ({ ...fault, row: owners[fault.row], column: columns[listPart], involves: columns }),
      );
    },
  };
}

/** The checks as one. Other threads cannot read lists, so it is not `shared`. */
export function joinKeyChecks(main: KeyCheck | undefined, lists: readonly KeyCheck[]): KeyCheck | undefined {
  if (lists.length === 0) return main;
  const checks = main ? [main, ...lists] : lists;
  return { forget: main?.forget, check: (batch, from, to) => checks.flatMap((each) => each.check(batch, from, to)) };
}
