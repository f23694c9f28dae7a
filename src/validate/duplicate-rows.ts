import { grownArray } from '../base/bytes.js';
import { EqualKeys } from '../keys/equal-keys.js';
import { KeyTable } from '../keys/key-table.js';
import type { BatchCheck, RowFault } from './check.js';

/** The distinct rows that have one set of columns. */
interface Seen {
  table: KeyTable;
  /** For each, where it was first: the position of its file, and its number there. */
  places: Uint32Array;
}

/** Finds the rows that equal an earlier one in the text of every cell, in a table that may come in several files. */
export class DuplicateRows {
  private readonly files: string[] = [];
  private readonly seenByColumns = new Map<string, Seen>();

  /** The check for the next file. It must get every batch, in order and with all its columns. */
  readonly checkOf = (file: string, names: readonly string[]): BatchCheck => {
    const part = this.files.push(file) - 1;
    // The files may have their columns in different orders.
    const positions = [...names.keys()].sort((a, b) => Number(names[a] > names[b]) - Number(names[a] < names[b]));
    const columns = JSON.stringify(names.toSorted());
    const seen = this.seenByColumns.get(columns) ?? { table: new KeyTable(), places: new Uint32Array(0) };
    this.seenByColumns.set(columns, seen);
    const keys = new EqualKeys(names.map(() => ({ byKind: true })));
    let numbers = new Int32Array(0);
    return (batch) => {
      const faults: RowFault[] = [];
      let next = seen.table.size;
      numbers = grownArray(numbers, batch.rowCount);
      seen.table.lookUpAll(keys.encode(batch, positions, batch.rowStarts ? names.length : Infinity), numbers, true);
      const places = grownArray(seen.places, 2 * seen.table.size);
      seen.places = places;
      for (let row = 0; row < batch.rowCount; row++) {
        const at = 2 * numbers[row];
        if (numbers[row] === next) {
          places[at] = part;
          places[at + 1] = batch.origins.number(row);
          next++;
        } else faults.push(this.fault(row, places[at + 1], places[at] === part ? undefined : this.files[places[at]]));
      }
      return faults;
    };
  };

  private fault(row: number, first: number, file: string | undefined): RowFault {
    const describe = () => ({
      message: `the row repeats row ${first}${file === undefined ? '' : ` of ${file}`}`,
      repeats: { row: first, ...(file !== undefined && { file }) },
    });
    return { code: 'duplicate-row', row, describe };
  }
}
