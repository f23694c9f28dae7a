import { enlarged, MOST_TABLE_BYTES } from '../../base/memory.js';
import type { KeyList } from '../../keys/key-list.js';
import { KeyTable } from '../../keys/key-table.js';
import { IntegerSet } from './integer-set.js';

/** A key: `integer` unless that is -1, and otherwise the one in the list. No key can be had both ways. */
export interface Key {
  integer: number;
  list: KeyList;
}

/** An exact set of keys, each with the row where it was first seen. It lives outside the JavaScript heap. */
export class KeySet {
  readonly integers = new IntegerSet();
  /** New keys go into the last. Another is started when that is as large as a table can be. */
  private readonly tables: { keys: KeyTable; rows: Uint32Array }[] = [];

  /** Adds a key that was seen in `row` (from 1), unless that is 0. Returns the row that had it before, or 0. */
  add({ integer, list }: Key, row: number): number {
    if (integer >= 0) return this.integers.lookUp(integer, row);
    const { tables } = this;
    if (!(tables[tables.length - 1]?.keys.byteSize < MOST_TABLE_BYTES))
      tables.push({ keys: new KeyTable(), rows: new Uint32Array(16) });
    for (const table of tables) {
      const { size } = table.keys;
      const key = table.keys.lookUp(list.words, 0, list.offsets[1], row > 0 && table === tables[tables.length - 1]);
      if (key < 0) continue;
      if (key < size) return table.rows[key];
      if (key === table.rows.length) table.rows = enlarged(table.rows, key, key + 1);
      table.rows[key] = row;
    }
    return 0;
  }

  has(key: Key): boolean {
    return this.add(key, 0) > 0;
  }
}
