// `--unique` and `--unique-by`. Rows come out as they are read while their keys fit the memory. After that, those with
// new keys are put aside, and come out at the end.

import { grownArray } from '../base/bytes.js';
import { usageError } from '../base/errors.js';
import type { Events } from '../base/events.js';
import { MOST_TABLE_BYTES } from '../base/memory.js';
import { option } from '../base/mention.js';
import type { Batch } from '../base/table/batch.js';
import { CellGatherer } from '../base/table/gather.js';
import { RowFilter } from '../base/table/row-filter.js';
import { resolveSelector } from '../base/table/selector.js';
import type { View } from '../base/table/view.js';
import { EqualKeys, type EqualPart } from '../keys/equal-keys.js';
import { KeyTable } from '../keys/key-table.js';
import { oneOfEachKey, RowSorter } from '../spill/row-sorter.js';
import type { MarkedType } from '../values/marks.js';
import type { Step, StepContext, StepModule } from './step.js';

interface Settings {
  columns: readonly number[];
  parts: EqualPart[];
  /** Whether the surplus cells of rows that keep their own width count too. */
  countsSurplus: boolean;
}

class Unique implements Step {
  private readonly table = new KeyTable();
  private readonly keys: EqualKeys;
  private readonly gatherer = new CellGatherer();
  private readonly filter = new RowFilter();
  private numbers = new Int32Array(0);
  /** The table numbers its keys in order, so those below this are the ones seen. An undone batch leaves more in it. */
  private seen = 0;
  private committed = 0;
  /** Once the table is full: the rows put aside, by their keys and then by their places; and those of the latest batch. */
  private aside?: [RowSorter, RowSorter];
  private latest?: View;

  constructor(
    private readonly settings: Settings,
    private readonly context: StepContext,
  ) {
    this.keys = new EqualKeys(settings.parts);
  }

  apply(rows: View): View {
    const { columns, countsSurplus } = this.settings;
    if (countsSurplus) this.keys.encode(this.gatherer.gather(rows, columns, true), [...columns.keys()], columns.length);
    else {
      const { batch, positions } = this.gatherer.read(rows, columns);
      this.keys.encode(batch, positions);
    }
    const numbers = grownArray(this.numbers, rows.rowCount);
    this.numbers = numbers;
    this.table.lookUpAll(this.keys, numbers, !this.aside);
    if (this.aside) this.latest = rows;
    return this.filter.keep(rows, (row) => numbers[row] === this.seen && ++this.seen > 0);
  }

  commit(): void {
    const { memory, kept, files } = this.context;
    this.committed = this.seen;
    if (this.aside && this.latest) this.putAside(this.latest, this.aside[0]);
    this.latest = undefined;
    if (this.aside || this.seen < this.table.size || this.table.byteSize < Math.min(memory / 2, MOST_TABLE_BYTES))
      return;
    const shape = { width: kept.length, files, keepsBytes: true };
    this.aside = [new RowSorter(shape, memory / 8), new RowSorter(shape, memory / 8)];
  }

  rewind(): void {
    [this.seen, this.latest] = [this.committed, undefined];
  }

  finish(events: Events): Iterable<Batch | undefined> {
    return this.aside ? oneOfEachKey(...this.aside, 'comparing', events) : [];
  }

  close(): void {
    for (const sorter of this.aside ?? []) sorter.close();
  }

  private putAside(rows: View, sorter: RowSorter): void {
    const unknown = this.filter.keep(rows, (row) => this.numbers[row] < 0);
    const { kept, keepsWidths } = this.context;
    if (unknown.rowCount > 0)
      sorter.addPlaced(this.gatherer.gather(unknown, kept, keepsWidths), this.keys, this.filter.latest);
  }
}

export const unique: StepModule<Settings> = {
  *plan({ table, names, finder, written }, { uniqueBy, ignoreMissing, sourceColumn }, events) {
    const { header, file, ragged, types = [] } = table;
    if (header.length === 0) return;
    const chosen =
      uniqueBy === undefined
        ? written().filter((column) => column < names.length)
        : resolveSelector(uniqueBy, names, { file, ignoreMissing, events, finder });
    if (chosen.length === 0 && uniqueBy !== undefined)
      throw usageError(`${option('uniqueBy')} names no column of ${file}`);
    // If only the file's name is written, then that is what tells rows apart.
    const isByFile = chosen.length === 0 && sourceColumn !== undefined;
    const columns = isByFile ? [header.lastIndexOf(sourceColumn)] : [...new Set(chosen)];
    const parts = columns.map((column) => ({
      declared: (types[column] as MarkedType | undefined)?.format,
      byKind: true,
    }));
    const settings = { columns, parts, countsSurplus: !!ragged && uniqueBy === undefined };
    yield { settings, reads: columns, changesRows: true, remembers: true, holds: true };
  },
  create: (settings, context) => new Unique(settings, context),
};
