// A sorter whose records hold rows.
import type { Events } from '../base/events.js';
import type { Batch } from '../base/table/batch.js';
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

/** Signals have a turn, and progress is told, after about this many bytes of records. */
const BYTES_PER_TURN = 256 * 1024;

/** Remembers a key, to tell where the stretches of equal keys in sorted records begin. */
export class LatestKey extends KeyList {
  /** Whether a record's key, less its last `suffix` bytes, differs from the one before. */
  changesAt({ words, keyStart, keyEnd }: RecordCursor, suffix = 0): boolean {
    const length = keyEnd - keyStart - suffix;
    if (this.count > 0 && this.offsets[1] === length && areEqualKeys(this.words, 0, words, keyStart, length))
      return false;
    this.clear();
    this.addEncoded(words, keyStart, keyStart + length);
    this.endKey();
    return true;
  }
}

export class RowSorter extends Sorter {
  private readonly indexes: ReadonlyMap<string, number>;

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

  /** Adds each row of a batch under its key in the list. */
  addRows(batch: Batch, { words, offsets }: KeyList): void {
    const [packer, { block }] = [this.packerOf(batch), this];
    for (let row = 0; row < batch.rowCount; row++) packer.pack(block, words, offsets[row], offsets[row + 1], row);
  }

  /** Adds the payload of another sorter's record, under a key that is a stretch of `words`. */
  addPayload(words: DataView, keyStart: number, keyEnd: number, record: RecordCursor): void {
    const at = this.block.begin(words, keyStart, keyEnd, record.end - record.keyEnd);
    this.block.close(copyWords(record.words, record.keyEnd, record.end, this.block.words, at));
    this.settle();
  }

  /** Gives `visit` each record in order, and yields now and then, and whenever that returns true. `phase` names the work. */
  *visit(phase: string, events: Events, visit: (record: RecordCursor) => unknown): Generator<undefined> {
    const { size } = this;
    const merger = yield* this.sorted();
    let [done, nextTurn] = [0, BYTES_PER_TURN];
    for (let record = merger.next(); record; record = merger.next()) {
      done += record.end - record.start;
      if (visit(record) !== true && done < nextTurn) continue;
      nextTurn = done + BYTES_PER_TURN;
      events.listeners.phase?.(phase, done, size);
      yield;
    }
  }

  /** The rows in the order of their keys. */
  *batches(phase: string, events: Events): Generator<Batch | undefined> {
    const rows = new RowUnpacker(this.shape.width, this.shape.files);
    const take = (record: RecordCursor): boolean => rows.add(record, record.keyEnd) > 0 && rows.isFull;
    for (const _ of this.visit(phase, events, take)) yield rows.rowCount > 0 ? rows.finish() : undefined;
    if (rows.rowCount > 0) yield rows.finish();
  }
}

/** The bytes that `KeyList.addCount` takes for a row's place among all the rows. */
export const PLACE_SIZE = 6;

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
    const { bytes, words, keyEnd } = record;
    for (let at = keyEnd - PLACE_SIZE; takesLast && at < keyEnd; at++) bytes[at] ^= 0xff;
    byPlace.addPayload(words, keyEnd - PLACE_SIZE, keyEnd, record);
  });
  byKey.close();
  yield* byPlace.batches('writing', events);
}
