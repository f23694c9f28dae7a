// The join for a right table that does not fit the memory, or in which one key has very many rows. Both tables are sorted
// by their keys and walked in step, and the joined rows are sorted back into the order of the left one.
import type { Events } from '../../base/events.js';
import type { Batch } from '../../base/table/batch.js';
import { CellGatherer } from '../../base/table/gather.js';
import { layoutOf, NO_ROW, View } from '../../base/table/view.js';
import { EqualKeys } from '../../keys/equal-keys.js';
import { EMPTY_MARK } from '../../keys/key-list.js';
import { SORTED_SHARE } from '../../spill/keyed-rows.js';
import { type KeyRecords, mergeByKey } from '../../spill/merge-by-key.js';
import { RowUnpacker } from '../../spill/packed-rows.js';
import { copyWords, type RecordCursor } from '../../spill/records.js';
import { PLACE_SIZE, RowSorter } from '../../spill/row-sorter.js';
import type { Step, StepContext } from '../step.js';
import { type KnownKeys, MatchTally } from './notices.js';
import { type JoinSettings, type RightCells, RightOnly, rightCells } from './settings.js';

/** The right table's rows under their keys and places, and some of its keys. */
export interface SortedRows {
  sorter: RowSorter;
  known: KnownKeys;
}

const hasEmptyPart = ({ bytes, keyStart, keyEnd }: RecordCursor): boolean => {
  for (let at = keyStart; at < keyEnd - PLACE_SIZE; at++) if (bytes[at] === EMPTY_MARK) return true;
  return false;
};

export class MergeJoin implements Step {
  private readonly cells: RightCells;
  private readonly keys: EqualKeys;
  private readonly gatherers = { keys: new CellGatherer(), rows: new CellGatherer() };
  private readonly left: RowSorter;
  /**
   * By the left rows' places. A payload is the number of the left row's matches, if this is its first joined row, else 1;
   * the left row; and the right one, if there is one.
   */
  private readonly joined: RowSorter;
  /** In a full join, the right rows without a match, by their places. */
  private readonly unmatched: RowSorter;

  constructor(
    private readonly settings: JoinSettings,
    private readonly right: SortedRows,
    private readonly context: StepContext,
  ) {
    const { given, kept, width, files, memory } = context;
    this.cells = rightCells(settings, kept, width);
    this.keys = new EqualKeys(settings.parts);
    this.left = new RowSorter({ width: given.length, files, keepsBytes: true }, SORTED_SHARE * memory);
    this.joined = new RowSorter(this.left.shape, SORTED_SHARE * memory);
    this.unmatched = new RowSorter(right.sorter.shape, (SORTED_SHARE * memory) / 4);
  }

  add(rows: View): void {
    const { batch, positions } = this.gatherers.keys.read(rows, this.settings.leftKey);
    const { given, keepsWidths } = this.context;
    this.left.addPlaced(this.gatherers.rows.gather(rows, given, keepsWidths), this.keys.encode(batch, positions));
  }

  *finish(events: Events): Generator<Batch | undefined> {
    const { settings, context } = this;
    yield* mergeByKey(this.left, this.right.sorter, 'joining', events, {
      left: (record, _, matches) => this.joinRow(record, matches),
      right: (records, leftCount) => {
        if (settings.type !== 'full' || (leftCount > 0 && !hasEmptyPart(records.first))) return;
        for (const record of records) this.unmatched.addByPlace(record);
      },
    });
    yield* this.joinedRows(events);
    const rightOnly = new RightOnly(settings, this.cells, context.width, context.kept);
    for (const batch of this.unmatched.batches('writing', events)) yield batch && rightOnly.rowsOf(batch);
  }

  close(): void {
    for (const sorter of [this.left, this.right.sorter, this.joined, this.unmatched]) sorter.close();
  }

  private joinRow(left: RecordCursor, matches: KeyRecords): void {
    const { type } = this.settings;
    const count = matches.count > 0 && !hasEmptyPart(left) ? matches.count : 0;
    if (type === 'semi' || type === 'anti') {
      if ((count === 0) === (type === 'anti')) this.addJoined(left, 1);
    } else if (count < 2) this.addJoined(left, count, count === 1 ? matches.first : undefined);
    else {
      let index = 0;
      for (const right of matches) this.addJoined(left, index++ === 0 ? count : 1, right);
    }
  }

  private addJoined(left: RecordCursor, matches: number, right?: RecordCursor): void {
    const { block } = this.joined;
    const room = 4 + left.end - left.keyEnd + (right ? right.end - right.keyEnd : 0);
    const start = block.begin(left.words, left.keyEnd - PLACE_SIZE, left.keyEnd, room);
    block.words.setUint32(start, Math.min(matches, NO_ROW));
    const middle = copyWords(left.words, left.keyEnd, left.end, block.words, start + 4);
    block.close(right ? copyWords(right.words, right.keyEnd, right.end, block.words, middle) : middle);
    this.joined.settle();
  }

  private *joinedRows(events: Events): Generator<Batch | undefined> {
    const { settings, cells } = this;
    const { given, kept, width, files, keepsWidths } = this.context;
    const [left, right] = [
      new RowUnpacker(given.length, files),
      new RowUnpacker(cells.columns.length, this.right.sorter.shape.files),
    ];
    const [tally, layout] = [new MatchTally(settings, this.right.known), layoutOf(given, width)];
    const keyPositions = settings.leftKey.map((column) => given.indexOf(column));
    let rightRows: number[] = [];
    const take = (record: RecordCursor): boolean => {
      const matches = record.words.getUint32(record.keyEnd);
      if (matches !== 1) tally.add(left.rowCount, matches);
      const end = left.add(record, record.keyEnd + 4);
      rightRows.push(end < record.end ? right.rowCount : NO_ROW);
      if (end < record.end) right.add(record, end);
      return left.isFull || right.isFull;
    };
    const finishBatch = (): Batch | undefined => {
      if (left.rowCount === 0) return undefined;
      const [batch, rows] = [left.finish(), Uint32Array.from(rightRows)];
      rightRows = [];
      tally.report(batch, keyPositions, events);
      let view = View.of(batch, layout).append({ batch: right.finish(), rows }, cells.added);
      if (settings.type === 'inner')
        view = view.keepRows(Uint32Array.from(rows.keys()).filter((row) => rows[row] !== NO_ROW));
      return view.rowCount > 0 ? this.gatherers.rows.gather(view, kept, keepsWidths) : undefined;
    };
    for (const _ of this.joined.visit('writing', events, take)) yield finishBatch();
    yield finishBatch();
    this.joined.close();
  }
}
