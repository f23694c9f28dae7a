// Runs a grouping. Groups are gathered in a table. A thread hands its table over after each chunk, and the main thread's
// table is saved to a sorter whenever it outgrows its memory. If that has happened, the saved groups are merged in the
// order of their keys at the end, and their rows are sorted back into the order of first sight.
import type { Events } from '../../base/events.js';
import { MOST_TABLE_BYTES } from '../../base/memory.js';
import { type Batch, numberedOrigins } from '../../base/table/batch.js';
import { BatchBuilder } from '../../base/table/batch-builder.js';
import type { View } from '../../base/table/view.js';
import { DistinctCells } from '../../kernel/distinct-cells.js';
import { EqualKeys, type EqualPart } from '../../keys/equal-keys.js';
import { KeyList } from '../../keys/key-list.js';
import { RecordBlock } from '../../spill/block.js';
import { LatestKey, RowSorter, renumbered } from '../../spill/row-sorter.js';
import { Sorter } from '../../spill/sorter.js';
import type { ColumnForm } from '../../values/expression/evaluator.js';
import type { Step, StepContext } from '../step.js';
import { AGGREGATES, type AggregateCall, type CellWriter, type Workshop } from './aggregates.js';
import { type BoundState, GroupTable } from './group-table.js';
import { KeptCells } from './kept-cells.js';
import { ListedValues, type Listing, type ValueTaker } from './listed-values.js';
import { NumberWriter } from './number-writer.js';
import { OperandReader, type OperandSettings } from './operands.js';
import type { GroupState } from './state.js';

/** The step adds the key's columns and then one for each call. */
export interface GroupSettings extends OperandSettings {
  /** The operands that make the key, and how each is compared. */
  key: { operand: number; part: EqualPart }[];
  calls: AggregateCall[];
  /** Whether its rows have kinds. */
  typed: boolean;
}

/** Aggregates that list their values keep their results as objects, so only so many groups are finished at a time. */
const MOST_LISTED_GROUPS = 50_000;

export class Grouper implements Step {
  private readonly table: GroupTable;
  private readonly keys: EqualKeys;
  private readonly distinct: DistinctCells;
  private readonly operands: OperandReader;
  /** One for each column that later steps need. */
  private readonly writers: CellWriter[];
  private readonly lists: { listing: Listing; operand: number; take: ValueTaker; reset(): void }[] = [];
  private readonly values: ListedValues;
  private readonly saved: Sorter;
  private readonly byPlace: RowSorter;
  /** The groups on their way from one thread to another. */
  private readonly handed = new RecordBlock();

  constructor(
    private readonly settings: GroupSettings,
    private readonly context: StepContext,
  ) {
    const { kept, width, files, memory } = context;
    const states = new Map<string, BoundState>();
    const shopFor = (operand: number | undefined, form: ColumnForm = { decimalChar: '.' }): Workshop => ({
      state<State extends GroupState>(name: string, create: () => State): State {
        const bound = states.get(`${name} ${operand}`) ?? {
          state: create(),
          operand: operand ?? settings.operands.length,
        };
        states.set(`${name} ${operand}`, bound);
        return bound.state as State;
      },
      list: (listing, take, reset) => this.lists.push({ listing, operand: operand ?? 0, take, reset }),
      numbers: new NumberWriter(form),
      file: files[0],
    });
    this.writers = kept.map((column): CellWriter => {
      const call = settings.calls[column - width - settings.key.length];
      if (call) return AGGREGATES[call.name].create(shopFor(call.operand, call.form), call);
      const cells = shopFor(settings.key[column - width].operand).state('key', () => new KeptCells('key'));
      return (builder, group) => cells.write(builder, group);
    });
    this.table = new GroupTable([...states.values()]);
    this.keys = new EqualKeys(settings.key.map(({ part }) => part));
    this.distinct = new DistinctCells(context.options);
    this.operands = new OperandReader(settings, context.options);
    this.values = new ListedValues(
      this.lists.map(({ listing }) => listing),
      files[0],
      memory / 4,
    );
    this.saved = new Sorter(files[0], memory / 4);
    this.byPlace = new RowSorter({ width: kept.length, files }, memory / 8);
  }

  get heldBytes(): number {
    return this.table.byteSize + this.values.sorter.size;
  }

  apply(rows: View, events: Events): View {
    return this.operands.read(rows, events);
  }

  add(): void {
    const { latest } = this.operands;
    const positions = this.settings.key.map(({ operand }) => latest[operand].position);
    const { batch } = latest[0];
    // A list has each row's value under its own key.
    const cells = this.lists.length > 0 ? { batch, positions } : this.distinct.of(batch, positions);
    const keys = this.keys.encode(cells.batch, cells.positions);
    this.table.add(keys, cells, latest);
    for (const [list, { operand }] of this.lists.entries()) this.values.add(list, latest[operand], keys);
    if (!this.context.isPartial) this.settle();
  }

  /** Gives the size of the saved groups, those, and the listed values. */
  flush(): Uint8Array[] {
    const { table, handed } = this;
    for (let group = 0; group < table.keys.size; group++) table.save(handed, group);
    table.clear();
    const size = Buffer.alloc(4);
    size.writeUInt32LE(handed.size);
    return [size, handed.take(), this.values.flush()];
  }

  merge(part: Buffer): void {
    const end = 4 + part.readUInt32LE(0);
    this.handed.addRecords(part.subarray(4, end));
    this.table.mergeAll(this.handed);
    this.handed.take();
    this.values.sorter.addRun(part.subarray(end));
    this.settle();
  }

  *finish(events: Events): Generator<Batch | undefined> {
    const { table, saved, byPlace } = this;
    // Without a key, there is one group even if there is no row.
    if (this.settings.key.length === 0) {
      this.keys.clear();
      this.keys.endKey();
      table.groupsOf(this.keys);
    }
    if (saved.size === 0 && (this.lists.length === 0 || table.keys.size <= MOST_LISTED_GROUPS))
      return yield* this.rows(events);
    this.saveTable();
    const [merger, latest] = [yield* saved.sorted(), new LatestKey()];
    for (let record = merger.next(); record; record = merger.next()) {
      const isFull = table.keys.size >= MOST_LISTED_GROUPS || (table.keys.size % 64 === 0 && this.isFull);
      if (latest.changesAt(record) && isFull) yield* this.placeRows(events);
      table.merge(record);
      if (saved.pass(record, 'grouping', events)) yield;
    }
    yield* this.placeRows(events);
    saved.close();
    yield* renumbered(byPlace.batches('writing', events));
  }

  close(): void {
    for (const sorter of [this.saved, this.values.sorter, this.byPlace]) sorter.close();
  }

  private get isFull(): boolean {
    return this.table.byteSize > Math.min(0.4 * this.context.memory, MOST_TABLE_BYTES);
  }

  private settle(): void {
    this.values.sorter.settle();
    if (this.isFull) this.saveTable();
  }

  private saveTable(): void {
    const { table, saved } = this;
    for (let group = 0; group < table.keys.size; group++) {
      table.save(saved.block, group);
      saved.settle();
    }
    table.clear();
  }

  /** The rows of the groups in the table, in its order. */
  private *rows(events: Events): Generator<Batch | undefined> {
    const { table, writers, lists, context } = this;
    const takers = lists.map(({ take }) => take);
    if (lists.length > 0) yield* this.values.deliver(table.keys, takers, events);
    const shape = {
      width: writers.length,
      typed: this.settings.typed,
      quoting: context.options.quoteStyle === 'original',
    };
    const builder = new BatchBuilder(shape);
    for (let group = 0; group < table.keys.size; group++) {
      for (let column = 0; column < writers.length; column++) writers[column](builder, group);
      builder.endRow();
      if (!builder.isFull && builder.rowCount < MOST_LISTED_GROUPS && group + 1 < table.keys.size) continue;
      if (this.saved.size === 0) events.listeners.phase?.('writing', group + 1, table.keys.size);
      yield builder.finish(numberedOrigins(context.files[0], group + 2 - builder.rowCount));
    }
  }

  /** Moves the rows of the groups in the table to the sorter that orders them by first sight. */
  private *placeRows(events: Events): Generator<undefined> {
    const [{ table, byPlace }, places] = [this, new KeyList()];
    let group = 0;
    for (const batch of this.rows(events)) {
      for (places.clear(); places.count < (batch?.rowCount ?? 0); places.endKey())
        places.addCount(table.places[group++]);
      if (batch) byPlace.addRows(batch, places);
      byPlace.settle();
      yield;
    }
    table.clear();
    for (const { reset } of this.lists) reset();
  }
}
