// `--sort`. Each row is packed under its key and goes to a sorter, so its cells come out as they went in.

import type { Shift } from '../base/decoder.js';
import { CsvjetError, usageError } from '../base/errors.js';
import type { Events } from '../base/events.js';
import { option } from '../base/mention.js';
import type { Batch } from '../base/table/batch.js';
import { CellGatherer } from '../base/table/gather.js';
import { RowFilter } from '../base/table/row-filter.js';
import { resolveSelector, splitList } from '../base/table/selector.js';
import type { View } from '../base/table/view.js';
import { quoted, shellWord } from '../base/text.js';
import { DistinctCells } from '../kernel/distinct-cells.js';
import { compareKeys } from '../keys/key-list.js';
import { checkOrder, OrderedKeys, type OrderedPart } from '../keys/ordered-keys.js';
import { shiftPlaces } from '../spill/packed-rows.js';
import { LatestKey, RowSorter } from '../spill/row-sorter.js';
import { describeMisfit } from '../values/value-reader.js';
import type { Step, StepContext, StepModule, StepScope } from './step.js';

interface Settings {
  columns: number[];
  parts: OrderedPart[];
  /** No more than the first so many rows will be used. */
  wanted: number;
}

/** With fewer rows than this at hand, it is not worth dropping those that cannot be among the first. */
const LEAST_TO_TRIM = 128;

class Sort implements Step {
  private readonly sorter: RowSorter;
  private readonly keys: OrderedKeys;
  private readonly gatherers = { keys: new CellGatherer(), rows: new CellGatherer() };
  private readonly distinct: DistinctCells;
  private readonly filter = new RowFilter();
  /** Once as many rows are held as are wanted: the key of the last. A later row must come before it to be of use. */
  private readonly cutoff = new LatestKey();

  constructor(
    private readonly settings: Settings,
    private readonly context: StepContext,
  ) {
    this.sorter = new RowSorter({ width: context.kept.length, files: context.files }, context.memory);
    this.keys = new OrderedKeys(settings.parts);
    this.distinct = new DistinctCells(context.options);
  }

  get heldBytes(): number {
    return this.sorter.size;
  }

  add(rows: View, events: Events): void {
    const { batch, positions } = this.gatherers.keys.read(rows, this.settings.columns);
    const cells = this.distinct.of(batch, positions);
    const hasMisfits = this.keys.encode(cells.batch, cells.positions).misfits.length > 0;
    if (hasMisfits) this.noteMisfits(batch, positions, cells.rows, events);
    const { kept, keepsWidths, isPartial } = this.context;
    if (this.settings.wanted === Infinity)
      this.sorter.addRows(this.gatherers.rows.gather(rows, kept, keepsWidths), this.keys, cells.rows);
    else this.addFirst(rows, cells.rows);
    if (!isPartial) this.sorter.settle();
  }

  flush(): Uint8Array[] {
    this.trim();
    this.cutoff.clear();
    return [this.sorter.block.takeSorted()];
  }

  merge(part: Buffer, shift: Shift): void {
    shiftPlaces(part, shift);
    if (2 * this.settings.wanted > part.length) {
      this.sorter.addRun(part);
      return;
    }
    this.sorter.block.addRecords(part);
    this.trim();
    this.sorter.settle();
  }

  finish(events: Events): Iterable<Batch | undefined> {
    return this.sorter.batches('sorting', events);
  }

  close(): void {
    this.sorter.close();
  }

  /** Adds the rows that may be among those wanted. It goes in growing strides, since each tightens the cutoff. */
  private addFirst(rows: View, listed: Uint16Array | undefined): void {
    const { cutoff, sorter, context } = this;
    const { words, offsets } = this.keys;
    const isEarly = (key: number): boolean =>
      cutoff.count === 0 || compareKeys(words, offsets[key], offsets[key + 1], cutoff.words, 0, cutoff.offsets[1]) < 0;
    for (let from = 0, to = 0; from < rows.rowCount; from = to) {
      const stride = cutoff.count > 0 ? 3 * from + 4096 : LEAST_TO_TRIM + 2 * this.settings.wanted;
      to = Math.min(from + stride, rows.rowCount);
      const early = listed && Array.from({ length: this.keys.count }, (_, key) => isEarly(key));
      if (early?.includes(true) === false) return;
      const keyOf = (row: number): number => (listed ? listed[from + row] : from + row);
      const passing = this.filter.keep(rows.slice(from, to), (row) =>
        early ? early[keyOf(row)] : isEarly(keyOf(row)),
      );
      if (passing.rowCount === 0) continue;
      const packer = sorter.packerOf(this.gatherers.rows.gather(passing, context.kept, context.keepsWidths));
      for (const [index, row] of this.filter.latest.entries())
        packer.pack(sorter.block, words, offsets[keyOf(row)], offsets[keyOf(row) + 1], index);
      this.trim();
    }
  }

  /** Keeps just the wanted rows of the sorter's block, if it has many more. */
  private trim(): void {
    const { block } = this.sorter;
    const { wanted } = this.settings;
    if (block.count < LEAST_TO_TRIM + 2 * wanted) return;
    block.addRecords(block.takeSorted(), wanted);
    this.cutoff.changesAt(block);
  }

  private noteMisfits(
    batch: Batch,
    positions: readonly number[],
    listed: Uint16Array | undefined,
    events: Events,
  ): void {
    const { misfits } = this.keys;
    const [{ row: first, part }, keys] = [misfits[0], new Set(misfits.map(({ row }) => row))];
    const row = listed?.indexOf(first) ?? first;
    const count = listed?.filter((key) => keys.has(key)).length ?? misfits.length;
    const describe = () => {
      const [text, { meaning }] = [batch.text(row, positions[part]), this.settings.parts[part]];
      const { expected, hint } = describeMisfit(meaning, text);
      const message = `${quoted(text)} in column ${quoted(meaning.name)} is not ${expected}, so it is sorted after the values`;
      return { line: batch.origins.line(row), message, hint };
    };
    events.count('unsorted-value', batch.origins.file, describe, count);
  }
}

const MODIFIER = /\s+(asc|desc|natural|nocase)$/i;

/** How other tools ask for a descending order. */
const DESCENDING = /^[-!](.+)$|^(.+?)(?::desc|:r|\s+descending|\s+reverse|-)$/i;

/** The columns that one item of `--sort` names, and the words after them. A column's whole name may end in such a word. */
function parseKey(item: string, { names, finder, table }: StepScope, events: Events): [number[], Set<string>] {
  const words = new Set<string>();
  let name = finder.exact(item) === undefined ? item.trim() : item;
  for (let found = MODIFIER.exec(name); found && finder.one(name) === undefined; found = MODIFIER.exec(name)) {
    words.add(found[1].toLowerCase());
    name = name.slice(0, found.index);
  }
  if (words.has('asc') && words.has('desc'))
    throw usageError(`${option('sort')}: ${quoted(item.trim())} has both asc and desc`);
  const [, signed, meant = signed] = (finder.one(name) === undefined && DESCENDING.exec(name)) || [];
  if (meant !== undefined && finder.one(meant) !== undefined) {
    const hint = `for a descending order, write ${shellWord(`${meant} desc`)}`;
    throw new CsvjetError('unknown-column', `no column matches ${quoted(name)}`, { file: table.file, hint });
  }
  if (name === '')
    throw usageError(
      `${option('sort')} has an empty key`,
      "it takes columns with commas between them, as in 'price desc, name'",
    );
  return [resolveSelector(name, names, { file: table.file, finder, events }), words];
}

export const sort: StepModule<Settings> = {
  *plan(scope, { sort: keys = [], skip = 0, limit = Infinity, unique, uniqueBy }, events) {
    if (scope.table.header.length === 0) return;
    const items = [keys]
      .flat()
      .flatMap((text) => (scope.finder.exact(text) === undefined ? splitList(text, ',') : [text]));
    const keyed = items.flatMap((item) => {
      const [columns, words] = parseKey(item, scope, events);
      const how = {
        isDescending: words.has('desc'),
        isNatural: words.has('natural'),
        ignoresCase: words.has('nocase'),
      };
      return columns.map((column) => ({ column, part: { ...how, meaning: scope.meaningOf(column) } }));
    });
    for (const { part } of keyed)
      if (!part.isNatural && !part.ignoresCase) checkOrder(part.meaning, scope.table.file, events);
    const columns = keyed.map(({ column }) => column);
    const wanted = unique || uniqueBy !== undefined ? Infinity : Math.max(skip + limit, 1);
    const settings = { columns, parts: keyed.map(({ part }) => part), wanted };
    yield { settings, reads: columns, blocks: true, holds: true };
  },
  create: (settings, context) => new Sort(settings, context),
};
