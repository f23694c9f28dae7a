// Collects the rows that differ, in whichever order they are found, and gives them back in the order of the result.

import type { Events } from '../base/events.js';
import { option } from '../base/mention.js';
import type { Batch } from '../base/table/batch.js';
import { BatchBuilder } from '../base/table/batch-builder.js';
import { CellGatherer } from '../base/table/gather.js';
import { layoutOf, View } from '../base/table/view.js';
import { quoted } from '../base/text.js';
import { KeyList } from '../keys/key-list.js';
import type { DiffExample, DiffSummary } from '../reports/diff-summary.js';
import { type RowPacker, RowUnpacker } from '../spill/packed-rows.js';
import { copyWords, type RecordCursor } from '../spill/records.js';
import { type RowShape, RowSorter } from '../spill/row-sorter.js';
import { type CellComparer, Likeness } from './cells.js';

/** The words of the column `change`, by their numbers here. */
const CHANGES = ['added', 'removed', 'before', 'after'] as const;
export const Change = { Added: 0, Removed: 1, Before: 2, After: 3 } as const;

/** Removed rows come after all the new table's. */
const REMOVED_PLACE = 2 ** 47;

export type Counts = Pick<DiffSummary, 'added' | 'removed' | 'changed' | 'unchanged' | 'respelt'>;

/** A batch whose rows can be put among the differences. */
export interface Side {
  batch: Batch;
  packer: RowPacker;
}

/** A record's key is its row's place in its table. Its payload is its `Change`, and then the row. */
export class Differences {
  readonly counts: Counts = { added: 0, removed: 0, changed: 0, unchanged: 0, respelt: 0 };
  readonly changedByColumn: number[];
  private readonly sorter: RowSorter;
  private readonly key = new KeyList();
  private old!: Side;
  private current!: Side;

  constructor(
    private readonly names: readonly string[],
    private readonly shape: RowShape,
    private readonly comparer: CellComparer,
    memory: number,
    private readonly events: Events,
  ) {
    this.sorter = new RowSorter(shape, memory);
    this.changedByColumn = names.map(() => 0);
  }

  sideOf(batch: Batch): Side {
    return { batch, packer: this.sorter.packerOf(batch) };
  }

  /** Turns to the batches whose rows `compare` is given. */
  show(old: Side, current: Side): void {
    [this.old, this.current] = [old, current];
    this.comparer.show(old.batch, current.batch);
  }

  /** Takes two rows that have been matched. `place` is the new one's among its table's rows. */
  compare(oldRow: number, newRow: number, place: number): void {
    const { comparer, counts } = this;
    let isChanged = false;
    for (let column = comparer.areIdentical(oldRow, newRow) ? Infinity : 0; column < this.names.length; column++) {
      const likeness = comparer.compare(oldRow, newRow, column);
      if (likeness === Likeness.Respelt) this.noteRespelt(oldRow, newRow, column);
      if (likeness !== Likeness.Changed) continue;
      this.changedByColumn[column]++;
      isChanged = true;
    }
    if (!isChanged) counts.unchanged++;
    else {
      counts.changed++;
      this.addRow(Change.Before, place, this.old, oldRow);
      this.addRow(Change.After, place, this.current, newRow);
    }
  }

  addRow(change: number, place: number, { packer }: Side, row: number): void {
    const start = this.begin(change, place, packer.roomFor(row));
    this.end(packer.write(this.sorter.block, start, row));
  }

  /** Like `addRow`, for a row that is the payload of a record. */
  addPacked(change: number, place: number, { words, keyEnd, end }: RecordCursor): void {
    const start = this.begin(change, place, end - keyEnd);
    this.end(copyWords(words, keyEnd, end, this.sorter.block.words, start));
  }

  /** The result: each row after its change. It yields undefined now and then. */
  *rows(): Generator<Batch | undefined> {
    const [builder, gatherer] = [new BatchBuilder({ width: 1 }), new CellGatherer()];
    const columns = [...this.names.keys()];
    for (const found of this.read()) {
      for (const change of found?.changes ?? []) {
        builder.addText(CHANGES[change]);
        builder.endRow();
      }
      const view =
        found && View.of(found.batch, layoutOf(columns)).append({ batch: builder.finish(found.batch.origins) });
      yield view && gatherer.gather(view, [columns.length, ...columns]);
    }
  }

  /** Up to `most` rows of each kind of change. It yields undefined now and then. */
  *examples(most: number): Generator<DiffExample | undefined> {
    const { counts, comparer } = this;
    const left = {
      added: Math.min(counts.added, most),
      removed: Math.min(counts.removed, most),
      changed: Math.min(counts.changed, most),
    };
    for (const found of this.read()) {
      if (left.added + left.removed + left.changed === 0) return;
      yield undefined;
      if (!found) continue;
      const { batch, changes } = found;
      const lineOf = (row: number): number | undefined =>
        batch.origins.mixed ? batch.origins.mixed(row).line : batch.origins.line(row);
      comparer.show(batch, batch);
      for (const [row, number] of changes.entries()) {
        const change = number === Change.Added ? 'added' : number === Change.Removed ? 'removed' : 'changed';
        if (number === Change.Before || left[change] === 0) continue;
        left[change]--;
        const oldRow = change === 'changed' ? row - 1 : row;
        const isChanged = (column: number): boolean =>
          change === 'changed' && comparer.compare(oldRow, row, column) === Likeness.Changed;
        yield {
          change,
          ...(change !== 'added' && { before: batch.row(oldRow), oldLine: lineOf(oldRow) }),
          ...(change !== 'removed' && { after: batch.row(row), newLine: lineOf(row) }),
          changedColumns: [...this.names.keys()].filter(isChanged),
        };
      }
    }
  }

  close(): void {
    this.sorter.close();
  }

  /** The rows in order, with each one's `Change`. The two rows of a changed one are in one batch. */
  private *read(): Generator<{ batch: Batch; changes: number[] } | undefined> {
    const [rows, changes] = [new RowUnpacker(this.shape.width, this.shape.files), [] as number[]];
    const take = (record: RecordCursor): boolean => {
      changes.push(record.bytes[record.keyEnd]);
      return rows.add(record, record.keyEnd + 1) > 0 && rows.isFull;
    };
    const finish = () =>
      changes.length === 0 || changes.at(-1) === Change.Before
        ? undefined
        : { batch: rows.finish(), changes: changes.splice(0) };
    for (const _ of this.sorter.visit('writing', this.events, take)) yield finish();
    yield finish();
  }

  private begin(change: number, place: number, room: number): number {
    const { key, counts } = this;
    const { block } = this.sorter;
    if (change === Change.Added) counts.added++;
    if (change === Change.Removed) counts.removed++;
    key.clear();
    key.addCount(change === Change.Removed ? REMOVED_PLACE + place : place);
    key.endKey();
    const start = block.begin(key.words, 0, key.offsets[1], 1 + room);
    block.bytes[start] = change;
    return start + 1;
  }

  private end(offset: number): void {
    this.sorter.block.close(offset);
    this.sorter.settle();
  }

  private noteRespelt(oldRow: number, newRow: number, column: number): void {
    const [{ batch: old }, { batch }] = [this.old, this.current];
    this.counts.respelt++;
    this.events.count('respelt-value', batch.origins.file, () => ({
      line: batch.origins.line(newRow),
      message: `${quoted(batch.text(newRow, column))} in column ${quoted(this.names[column])} was ${quoted(old.text(oldRow, column))}, which is the same value`,
      hint: `${option('exact', true)} makes that a change`,
    }));
  }
}
