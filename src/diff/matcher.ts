// Matches the new table's rows with the old table's, which is held as the right table of a join is. While that fits the
// memory, new rows look their keys up as they come. Otherwise, and for the rows that find none, both are sorted by key and
// walked in step, which also shows a key that repeats.

import { grownArray } from '../base/bytes.js';
import { CsvjetError, type Place } from '../base/errors.js';
import type { Events } from '../base/events.js';
import { option } from '../base/mention.js';
import type { Batch } from '../base/table/batch.js';
import { ROWS_AHEAD, readAhead } from '../base/table/gather.js';
import { CellCopier } from '../base/table/project.js';
import { storedRows } from '../base/table/row-store.js';
import { NO_ROW } from '../base/table/view.js';
import { quoted } from '../base/text.js';
import { countAt, type KeyList } from '../keys/key-list.js';
import { KeyTable } from '../keys/key-table.js';
import { type IndexedRows, KeyedRows, SORTED_SHARE } from '../spill/keyed-rows.js';
import { type KeyRecords, mergeByKey } from '../spill/merge-by-key.js';
import { packedPlace, RowUnpacker } from '../spill/packed-rows.js';
import type { RecordCursor } from '../spill/records.js';
import { PLACE_SIZE, type RowShape, RowSorter } from '../spill/row-sorter.js';
import { Change, type Differences, type Side } from './differences.js';

/** How rows are matched. */
export interface Matching {
  shape: RowShape;
  /** The positions and names of the key's columns. Without any, whole rows are the keys, and may repeat. */
  key: readonly number[];
  keyNames: readonly string[];
  oldKeys(batch: Batch): KeyList;
  newKeys(batch: Batch): KeyList;
}

const placeOf = ({ words, keyEnd }: RecordCursor): number => countAt(words, keyEnd - PLACE_SIZE);

export class RowMatcher {
  private readonly old: KeyedRows;
  /** The new rows that have not been matched in memory. */
  private readonly waiting: RowSorter;
  private inMemory?: IndexedRows & {
    table: KeyTable;
    side: Side;
    /** For each key, how many new rows have had it; and for each old row, its match's line, or else its number negated. */
    uses: Uint32Array;
    matches: Float64Array;
  };
  private newRows = 0;
  private numbers = new Int32Array(0);
  private oldRows = new Uint32Array(0);
  private readonly copier = new CellCopier();

  constructor(
    private readonly matching: Matching,
    private readonly differences: Differences,
    private readonly memory: number,
  ) {
    this.old = new KeyedRows(matching.shape, matching.oldKeys, memory, { isShared: false, keepsPlaces: true });
    this.waiting = new RowSorter(matching.shape, SORTED_SHARE * memory);
  }

  addOld(batch: Batch): void {
    this.old.add(batch);
    if (this.old.isFull) this.old.spill();
  }

  /** To be called between the last old row and the first new one. */
  endOld(): void {
    const indexed = this.old.index();
    if (!indexed) return;
    const { keys, rows, byKey } = indexed;
    const batch = storedRows(rows, this.matching.shape.files[0]);
    if (byKey && this.matching.key.length > 0) {
      const key = byKey.starts.findIndex((start, index) => byKey.starts[index + 1] > start + 1);
      const [first, second] = byKey.rows.subarray(byKey.starts[key]);
      throw this.repeatError(batch, second, batch.origins.locate(first, 0));
    }
    const arrays = { uses: new Uint32Array(keys.size), matches: new Float64Array(rows.rowCount) };
    this.inMemory = { ...indexed, table: new KeyTable(keys), side: this.differences.sideOf(batch), ...arrays };
  }

  addNew(batch: Batch): void {
    const keys = this.matching.newKeys(batch);
    const unmatched = this.inMemory && this.matchInMemory(batch, keys, this.inMemory);
    this.waiting.addPlaced(unmatched ? this.copier.keepRows(batch, unmatched) : batch, keys, unmatched);
    this.newRows += batch.rowCount;
  }

  /** Settles the rest. It yields now and then. */
  *finish(events: Events): Generator<undefined> {
    const { inMemory, differences, matching } = this;
    for (let row = 0; inMemory && row < inMemory.matches.length; row++) {
      if (inMemory.matches[row] === 0) differences.addRow(Change.Removed, row, inMemory.side, row);
      if (row % 65_536 === 0) yield;
    }
    const { width, files } = matching.shape;
    const [old, current, places] = [new RowUnpacker(width, files), new RowUnpacker(width, files), [] as number[]];
    function comparePairs(): void {
      if (places.length > 0) differences.show(differences.sideOf(old.finish()), differences.sideOf(current.finish()));
      for (const [row, place] of places.splice(0).entries()) differences.compare(row, row, place);
    }
    let others: Iterator<RecordCursor> | undefined;
    let first: Place = {};
    yield* mergeByKey(
      this.waiting,
      this.old.sorter ?? new RowSorter(matching.shape, this.memory),
      'comparing',
      events,
      {
        left: (record, index, matches) => {
          if (matching.key.length > 0 && index > 0) throw this.repeatError(this.unpacked(record), 0, first);
          if (index === 0)
            [first, others] = [packedPlace(record, files), matches.count > 1 ? matches[Symbol.iterator]() : undefined];
          if (index >= matches.count) return differences.addPacked(Change.Added, placeOf(record), record);
          const match: RecordCursor = others?.next().value ?? matches.first;
          old.add(match, match.keyEnd);
          current.add(record, record.keyEnd);
          if (places.push(placeOf(record)) && (old.isFull || current.isFull)) comparePairs();
        },
        right: (records, leftCount) => {
          if (records.count > Math.min(leftCount, 1)) this.takeRemoved(records, leftCount);
        },
      },
    );
    comparePairs();
  }

  close(): void {
    this.old.sorter?.close();
    this.waiting.close();
  }

  /** Compares the rows that have a match, and returns the others. */
  private matchInMemory(batch: Batch, keys: KeyList, held: NonNullable<RowMatcher['inMemory']>): Uint32Array {
    const { table, side, byKey, uses, matches } = held;
    const { rowCount, origins } = batch;
    const [numbers, oldRows] = [grownArray(this.numbers, rowCount), grownArray(this.oldRows, rowCount)];
    [this.numbers, this.oldRows] = [numbers, oldRows];
    table.lookUpAll(keys, numbers, false);
    const unmatched: number[] = [];
    const firstLine = origins.isConsecutive ? origins.line(0) : undefined;
    for (let row = 0; row < rowCount; row++) {
      const key = numbers[row];
      const place = key < 0 || !byKey ? key : byKey.starts[key] + uses[key]++;
      let match = key < 0 ? NO_ROW : !byKey ? key : place < byKey.starts[key + 1] ? byKey.rows[place] : NO_ROW;
      if (match !== NO_ROW && matches[match] !== 0) {
        const earlier = matches[match] > 0 ? { line: matches[match] } : { row: -matches[match] };
        if (this.matching.key.length > 0) throw this.repeatError(batch, row, earlier);
        match = NO_ROW;
      }
      oldRows[row] = match;
      if (match === NO_ROW) unmatched.push(row);
      else matches[match] = firstLine === undefined ? (origins.line(row) ?? -origins.number(row)) : firstLine + row;
    }
    this.differences.show(side, this.differences.sideOf(batch));
    for (let row = 0; row < rowCount; row++) {
      if (row % ROWS_AHEAD === 0) readAhead(side.batch, oldRows, row, Math.min(row + ROWS_AHEAD, rowCount));
      if (oldRows[row] !== NO_ROW) this.differences.compare(oldRows[row], row, this.newRows + row);
    }
    return Uint32Array.from(unmatched);
  }

  /** Takes the old rows of one key, of which the first `matched` have been compared. */
  private takeRemoved(records: KeyRecords, matched: number): void {
    let [index, first]: [number, Place] = [0, {}];
    for (const record of records) {
      if (this.matching.key.length > 0 && index > 0) throw this.repeatError(this.unpacked(record), 0, first);
      first = packedPlace(record, this.matching.shape.files);
      if (index++ >= matched) this.differences.addPacked(Change.Removed, placeOf(record), record);
    }
  }

  private unpacked(record: RecordCursor): Batch {
    const rows = new RowUnpacker(this.matching.shape.width, this.matching.shape.files);
    rows.add(record, record.keyEnd);
    return rows.finish();
  }

  /** The tables cannot be compared by this key, which is no verdict on them. */
  private repeatError(batch: Batch, row: number, first: Place): CsvjetError {
    const { key, keyNames } = this.matching;
    const { file, line, row: number } = batch.origins.locate(row, key[0]);
    const [texts, names] = [key.map((column) => batch.text(row, column)), keyNames].map((list) =>
      list.map(quoted).join(', '),
    );
    const earlier = first.line === undefined ? `row ${first.row}` : `line ${first.line}`;
    const elsewhere = first.file === undefined || first.file === file ? '' : ` of ${first.file}`;
    const hint = `add columns to ${option('key')} until it tells the rows apart, or leave it out to compare whole rows`;
    const message = `the key ${texts} in ${names} repeats that of ${earlier}${elsewhere}`;
    return new CsvjetError('usage', message, { file, line, row: number, hint });
  }
}
