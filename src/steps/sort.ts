// `--sort`. Each row is packed under its key and goes to a sorter, so its cells come out as they went in.

import { CsvjetError, usageError } from '../base/errors.js';
import type { Events } from '../base/events.js';
import { option } from '../base/mention.js';
import type { Batch } from '../base/table/batch.js';
import { CellGatherer } from '../base/table/gather.js';
import { RowFilter } from '../base/table/row-filter.js';
import { resolveSelector, splitList } from '../base/table/selector.js';
import type { View } from '../base/table/view.js';
import { quoted, shellWord } from '../base/text.js';
import { compareKeys } from '../keys/key-list.js';
import { OrderedKeys, type OrderedPart } from '../keys/ordered-keys.js';
import { LatestKey, RowSorter } from '../spill/row-sorter.js';
import { checkOrderable } from '../values/meaning.js';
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
  private readonly filter = new RowFilter();
  /** Once as many rows are held as are wanted: the key of the last. A later row must come before it to be of use. */
  private readonly cutoff = new LatestKey();

  constructor(
    private readonly settings: Settings,
    private readonly context: StepContext,
  ) {
    this.sorter = new RowSorter({ width: context.kept.length, files: context.files }, context.memory);
    this.keys = new OrderedKeys(settings.parts);
  }

  get heldBytes(): number {
    return this.sorter.size;
  }

  add(rows: View, events: Events): void {
    const { batch, positions } = this.gatherers.keys.read(rows, this.settings.columns);
    this.keys.encode(batch, positions);
    if (this.keys.misfits.length > 0) this.noteMisfits(batch, positions, events);
    const { kept, keepsWidths, isPartial } = this.context;
    if (this.settings.wanted === Infinity)
      this.sorter.addRows(this.gatherers.rows.gather(rows, kept, keepsWidths), this.keys);
    else this.addFirst(rows);
    if (!isPartial) this.sorter.settle();
  }

  flush(): Uint8Array[] {
    this.trim();
    this.cutoff.clear();
    return [this.sorter.block.takeSorted()];
  }

  merge(part: Buffer): void {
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
  private addFirst(rows: View): void {
    const { cutoff, sorter, context } = this;
    const { words, offsets } = this.keys;
    for (let from = 0, to = 0; from < rows.rowCount; from = to) {
      to = Math.min(
        cutoff.count > 0 ? 4 * from + 4096 : from + LEAST_TO_TRIM + 2 * this.settings.wanted,
        rows.rowCount,
      );
      const passing = this.filter.keep(
        rows.slice(from, to),
        (row) =>
          cutoff.count === 0 ||
          compareKeys(words, offsets[from + row], offsets[from + row + 1], cutoff.words, 0, cutoff.offsets[1]) < 0,
      );
      if (passing.rowCount === 0) continue;
      const packer = sorter.packerOf(this.gatherers.rows.gather(passing, context.kept, context.keepsWidths));
      for (const [index, row] of this.filter.latest.entries())
        packer.pack(sorter.block, words, offsets[from + row], offsets[from + row + 1], index);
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

  private noteMisfits(batch: Batch, positions: readonly number[], events: Events): void {
    const [{ row, part }] = this.keys.misfits;
    const describe = () => {
      const [text, { meaning }] = [batch.text(row, positions[part]), this.settings.parts[part]];
      const { expected, hint } = describeMisfit(meaning, text);
      const message = `${quoted(text)} in column ${quoted(meaning.name)} is not ${expected}, so it is sorted after the values`;
      return { line: batch.origins.line(row), message, hint };
    };
    events.count('unsorted-value', batch.origins.file, describe, this.keys.misfits.length);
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
    for (const { part } of keyed) if (!part.isNatural && !part.ignoresCase) checkOrderable(part.meaning);
    const columns = keyed.map(({ column }) => column);
    const wanted = unique || uniqueBy !== undefined ? Infinity : Math.max(skip + limit, 1);
    const settings = { columns, parts: keyed.map(({ part }) => part), wanted };
    yield { settings, reads: columns, blocks: true, holds: true, needsPlaces: true };
  },
  create: (settings, context) => new Sort(settings, context),
};
