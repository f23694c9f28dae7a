import type { Batch } from '../../base/table/batch.js';
import { quoted } from '../../base/text.js';
import type { ForeignKey, TableSchema } from '../../values/schema/schema.js';
import type { KeyCheck, RowFault } from '../checker.js';
import type { FindingCode } from '../report.js';
import type { KeyReader } from './key-reader.js';
import { KeySet } from './key-set.js';

/** A set of fields whose values must not repeat, and the keys seen so far. */
export interface UniqueKey {
  code: 'primary-key' | 'unique-error';
  fields: number[];
  seen: KeySet;
}

/** A foreign key, and every key that it may refer to. */
export interface Reference extends ForeignKey {
  targets: KeySet;
}

/** The schema's primary key, unique keys and unique fields. The same fields count once, so a repeat is one error. */
export function uniqueKeysOf({ fields, primaryKey, uniqueKeys }: TableSchema): UniqueKey[] {
  const singles = fields.flatMap(({ constraints }, field) => (constraints.unique ? [[field]] : []));
  const keys = new Map<string, UniqueKey>();
  for (const key of [primaryKey, ...singles, ...uniqueKeys]) {
    const name = key.toSorted().join();
    if (key.length === 0 || keys.has(name)) continue;
    keys.set(name, { code: key === primaryKey ? 'primary-key' : 'unique-error', fields: key, seen: new KeySet() });
  }
  return [...keys.values()];
}

const listed = (texts: readonly string[]): string =>
  texts.length === 1 ? quoted(texts[0]) : `(${texts.map(quoted).join(', ')})`;

function keyFault(code: FindingCode, reader: KeyReader, batch: Batch, row: number, complaint: string): RowFault {
  const { fields, columns } = reader;
  const describe = () => {
    const values = listed(columns.map((column) => batch.text(row, column)));
    const names = listed(fields.map(({ name }) => name));
    return { field: fields[0].name, message: `${values} in ${names} ${complaint}` };
  };
  return { code, row, column: columns[0], describe };
}

/** Whether one of a key's cells is at fault already. It is then left at that one error. */
function hasFaultyCell({ columns }: KeyReader, faults: readonly RowFault[], count: number): boolean {
  for (let index = 0; index < count; index++) if (columns.includes(faults[index].column ?? -1)) return true;
  return false;
}

/** `readerFor` gives no reader for a key whose columns the table lacks. As in SQL, a key with a missing value passes. */
export function keyCheck(
  uniqueKeys: readonly UniqueKey[],
  references: readonly Reference[],
  readerFor: (fields: readonly number[]) => KeyReader | undefined,
): KeyCheck | undefined {
  const withReaders = <T extends { fields: number[] }>(keys: readonly T[]) =>
    keys.flatMap((key) => {
      const reader = readerFor(key.fields);
      return reader ? [{ ...key, reader }] : [];
    });
  const [uniques, foreigns] = [withReaders(uniqueKeys), withReaders(references)];
  if (uniques.length + foreigns.length === 0) return undefined;
  return {
    check(batch, row, faults) {
      const cellFaults = faults.length;
      for (const { code, seen, reader } of uniques) {
        if (hasFaultyCell(reader, faults, cellFaults) || !reader.read(batch, row)) continue;
        const first = seen.add(reader.bytes, reader.length, batch.origins.number(row));
        if (first === 0) continue;
        const what = code === 'primary-key' ? 'the primary key' : 'the value';
        faults.push(keyFault(code, reader, batch, row, `repeats ${what} of row ${first}`));
      }
      for (const { reference, targets, reader } of foreigns) {
        if (hasFaultyCell(reader, faults, cellFaults) || !reader.read(batch, row)) continue;
        if (targets.has(reader.bytes, reader.length)) continue;
        const table = reference.resource === undefined ? 'this table' : `the table ${quoted(reference.resource)}`;
        faults.push(
          keyFault('foreign-key', reader, batch, row, `is not found in ${listed(reference.fields)} of ${table}`),
        );
      }
    },
  };
}

/** Gathers a table's keys into `targets`, for others to refer to. */
export function keyCollector(reader: KeyReader, targets: KeySet): KeyCheck {
  const collect = (batch: Batch, row: number, shift: number): void => {
    if (reader.read(batch, row, shift)) targets.add(reader.bytes, reader.length, 1);
  };
  const [first, last] = [Math.min(...reader.columns), Math.max(...reader.columns)];
  return {
    check: (batch, row) => collect(batch, row, 0),
    // A broken row has its own error. Wherever its key has slipped to, the rows that refer to it must not get one too.
    passOver(batch, row) {
      for (let shift = -first; last + shift < batch.width; shift++) collect(batch, row, shift);
    },
  };
}
