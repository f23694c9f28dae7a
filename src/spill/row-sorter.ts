// A sorter whose records hold rows.
import type { Events } from '../base/events.js';
import { Batch, numberedOrigins } from '../base/table/batch.js';
import { areEqualKeys, KeyList } from '../keys/key-list.js';
import { RowPacker, RowUnpacker } from './packed-rows.js';
import { copyWords, type RecordCursor } from './records.js';
import { Sorter } from './sorter.js';

/** What a step's rows are like. */
export interface RowShape {
  /** The cells of a row, unless it keeps its own width. */
  width: number;
  /** The names of the inputs that they may come from. */
  files: readonly string[];
  /** Whether the rows keep their byte offsets, which costs five bytes each. */
  keepsBytes?: boolean;
}

/** The bytes that `KeyList.addCount` takes for a row's place among all the rows. */
export const PLACE_SIZE = 6;

/** Remembers a key, to tell where the stretches of equal keys in sorted records begin. */
export class LatestKey extends KeyList {
  /** Whether it is a record's key, less that key's last `suffix` bytes. */
  isAt({ words, keyStart, keyEnd }: RecordCursor, suffix = 0): boolean {
    const length = keyEnd - keyStart - suffix;
    return this.count > 0 && this.offsets[1] === length && areEqualKeys(this.words, 0, words, keyStart, length);
  }

  /** Takes on a record's key, and returns whether that is another. */
  changesAt(record: RecordCursor, suffix = 0): boolean {
    if (this.isAt(record, suffix)) return false;
    this.clear();
    this.addEncoded(record.words, record.keyStart, record.keyEnd - suffix);
    this.endKey();
    return true;
  }
}

export class RowSorter extends Sorter {
  private readonly indexes: ReadonlyMap<string, number>;
  private readonly placed = new KeyList();
  private placedCount = 0;

  constructor(
    readonly shape: RowShape,
    memory: number,
  ) {
    super(shape.files[0], memory);
    this.indexes = new Map(shape.files.map((file, index) => [file, index]));
  }

  packerOf(batch: Batch): RowPacker {
    return new RowPacker(batch, this.indexes, this.shape.keepsBytes);
  }

  /** Adds each row of a batch under its key in the list. `listed` has the index of each row's key, if that is not its own. */
  addRows(batch: Batch, { words, offsets }: KeyList, listed?: Uint16Array): void {
    const [packer, { block }] = [this.packerOf(batch), this];
    for (let row = 0; row < batch.rowCount; row++) {
      const key = listed ? listed[row] : row;
      packer.pack(block, words, offsets[key], offsets[key + 1], row);
    }
  }

  /**
   * Adds each row of a batch under its key followed by its place among the keys of all lists so far. `listed` has the index of each
   * row's key, if the list has more.
   */
  addPlaced(batch: Batch, { words, offsets, count }: KeyList, listed?: Uint32Array): void {
    const { placed } = this;
    placed.clear();
    for (let row = 0; row < batch.rowCount; row++) {
      const key = listed ? listed[row] : row;
      placed.addEncoded(words, offsets[key], offsets[key + 1]);
      placed.addCount(this.placedCount + key);
      placed.endKey();
    }
    this.placedCount += count;
    if (batch.rowCount > 0) this.addRows(batch, placed);
    this.settle();
  }

  /** Adds the row of another sorter's record under just the place that its key ends with. */
  addByPlace({ words, keyEnd, end }: RecordCursor): void {
    const at = this.block.begin(words, keyEnd - PLACE_SIZE, keyEnd, end - keyEnd);
    this.block.close(copyWords(words, keyEnd, end, this.block.words, at));
    this.settle();
  }

  /** The rows in the order of their keys. */
  *batches(phase: string, events: Events): Generator<Batch | undefined> {
    const rows = new RowUnpacker(this.shape.width, this.shape.files);
    const take = (record: RecordCursor): boolean => rows.add(record, record.keyEnd) > 0 && rows.isFull;
    for (const _ of this.visit(phase, events, take)) yield rows.rowCount > 0 ? rows.finish() : undefined;
    if (rows.rowCount > 0) yield rows.finish();
  }
}

/**
 * Yields one row of each set of equal keys, in the order of the rows' places. Each key of `byKey` ends with its row's
 * place, which is counted down from 2^48 - 1 if `takesLast`. It closes `byKey`, and leaves `byPlace` to the caller.
 */
export function* oneOfEachKey(
  byKey: RowSorter,
  byPlace: RowSorter,
  phase: string,
  events: Events,
  takesLast = false,
): Generator<Batch | undefined> {
  const latest = new LatestKey();
  yield* byKey.visit(phase, events, (record) => {
    if (!latest.changesAt(record, PLACE_SIZE)) return;
    const { bytes, keyEnd } = record;
    for (let at = keyEnd - PLACE_SIZE; takesLast && at < keyEnd; at++) bytes[at] ^= 0xff;
    byPlace.addByPlace(record);
  });
  byKey.close();
  yield* byPlace.batches('writing', events);
}

/** The batches with their rows numbered from 1, for rows that stand for no one row of an input. */
export function* renumbered(batches: Iterable<Batch | undefined>): Generator<Batch | undefined> {
  let number = 1;
  for (const batch of batches) {
    yield batch && new Batch({ ...batch, origins: numberedOrigins(batch.origins.file, number) });
    number += batch?.rowCount ?? 0;
  }
}
