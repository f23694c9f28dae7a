// The join for a right table that fits the memory. Left rows look their keys up as they are read, on any thread, and a
// joined row only points at its two halves.
import { grownArray } from '../../base/bytes.js';
import type { Events } from '../../base/events.js';
import type { Batch } from '../../base/table/batch.js';
import { CellGatherer } from '../../base/table/gather.js';
import { RowFilter } from '../../base/table/row-filter.js';
import { storedRows } from '../../base/table/row-store.js';
import { NO_ROW, type View } from '../../base/table/view.js';
import { DistinctCells, spread } from '../../kernel/distinct-cells.js';
import { EqualKeys } from '../../keys/equal-keys.js';
import { KeyTable } from '../../keys/key-table.js';
import type { IndexedRows } from '../../spill/keyed-rows.js';
import type { Step, StepContext } from '../step.js';
import { MatchTally } from './notices.js';
import { type JoinSettings, type RightCells, RightOnly, rightCells } from './settings.js';

/** The unmatched rows of a full join come out this many at a time. */
const ROWS_AT_A_TIME = 1024;

export class HashJoin implements Step {
  private readonly cells: RightCells;
  private readonly table: KeyTable;
  private readonly right: Batch;
  private readonly keys: EqualKeys;
  private readonly tally: MatchTally;
  private readonly gatherer = new CellGatherer();
  private readonly filter = new RowFilter();
  private readonly distinct: DistinctCells;
  private numbers = new Int32Array(0);
  /** The two halves of each joined row of the latest batch. */
  private leftRows = new Uint32Array(0);
  private rightRows = new Uint32Array(0);
  private joined = 0;
  /** In a full join: 1 for each right row that a committed left row has matched. */
  private readonly matched?: Uint8Array;

  constructor(
    private readonly settings: JoinSettings,
    private readonly indexed: IndexedRows,
    private readonly context: StepContext,
  ) {
    this.cells = rightCells(settings, context.kept, context.width);
    this.table = new KeyTable(indexed.keys);
    this.right = storedRows(indexed.rows, settings.file);
    this.keys = new EqualKeys(settings.parts);
    this.distinct = new DistinctCells(context.options);
    this.tally = new MatchTally(settings, indexed.keys);
    if (settings.type !== 'full') return;
    this.matched = new Uint8Array(this.right.rowCount);
    this.finish = () => this.unmatchedRows();
  }

  finish?: Step['finish'];

  apply(rows: View, events: Events): View {
    const { type, leftKey } = this.settings;
    const { batch, positions } = this.gatherer.read(rows, leftKey);
    const numbers = grownArray(this.numbers, rows.rowCount);
    this.numbers = numbers;
    const cells = this.distinct.of(batch, positions);
    const { count, hasEmptyCell } = this.keys.encode(cells.batch, cells.positions);
    this.table.lookUpAll(this.keys, numbers, false);
    for (let key = 0; key < count; key++) if (hasEmptyCell[key]) numbers[key] = -1;
    spread(numbers, cells);
    if (type === 'semi' || type === 'anti')
      return this.filter.keep(rows, (row) => numbers[row] < 0 === (type === 'anti'));
    const isOneToOne = this.pair(rows.rowCount, type !== 'inner');
    this.tally.report(batch, positions, events);
    const rightRows = this.rightRows.subarray(0, this.joined);
    const left = isOneToOne ? rows : rows.pickRows(this.leftRows.subarray(0, this.joined));
    return left.append({ batch: this.right, rows: rightRows }, this.cells.added);
  }

  commit(): void {
    const { matched, rightRows } = this;
    for (let row = 0; matched && row < this.joined; row++) if (rightRows[row] !== NO_ROW) matched[rightRows[row]] = 1;
    this.rewind();
  }

  rewind(): void {
    this.joined = 0;
  }

  /** Lists the halves of the joined rows. Returns whether each left row has made exactly one. */
  private pair(rowCount: number, keepsUnmatched: boolean): boolean {
    const { numbers, tally } = this;
    const { byKey } = this.indexed;
    let joined = 0;
    let isOneToOne = true;
    for (let row = 0; row < rowCount; row++) {
      const key = numbers[row];
      const matches = key < 0 ? 0 : byKey ? byKey.starts[key + 1] - byKey.starts[key] : 1;
      const count = matches === 0 && keepsUnmatched ? 1 : matches;
      if (matches !== 1) tally.add(row, matches);
      if (count !== 1) isOneToOne = false;
      if (joined + count > this.leftRows.length) {
        this.leftRows = grownArray(this.leftRows, joined + count + rowCount);
        this.rightRows = grownArray(this.rightRows, this.leftRows.length);
      }
      for (let match = 0; match < count; match++, joined++) {
        this.leftRows[joined] = row;
        this.rightRows[joined] = key < 0 ? NO_ROW : byKey ? byKey.rows[byKey.starts[key] + match] : key;
      }
    }
    this.joined = joined;
    return isOneToOne;
  }

  private *unmatchedRows(): Generator<Batch> {
    const { right, matched, context } = this;
    const rightOnly = new RightOnly(this.settings, this.cells, context.width, context.kept);
    const rows = new Uint32Array(ROWS_AT_A_TIME);
    for (let row = 0; row < right.rowCount; ) {
      let count = 0;
      for (; row < right.rowCount && count < rows.length; row++) if (!matched?.[row]) rows[count++] = row;
      if (count > 0) yield rightOnly.rowsOf(right, rows.subarray(0, count));
    }
  }
}
