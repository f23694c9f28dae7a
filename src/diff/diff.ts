// Compares two tables in any two formats. Both are read whole before there is a result, since a key that repeats in the
// last row means that there is none.
import { yieldToEventLoop } from '../base/event-loop.js';
import type { Events } from '../base/events.js';
import type { InputSpec } from '../base/io/input.js';
import { DEFAULT_MEMORY } from '../base/memory.js';
import { option } from '../base/mention.js';
import type { DiffOptions, Options } from '../base/options.js';
import type { Batch } from '../base/table/batch.js';
import { uniqueNames } from '../base/table/names.js';
import { project } from '../base/table/project.js';
import type { Table } from '../base/table/table.js';
import { quoted } from '../base/text.js';
import { openTable, type PlannedTable } from '../engine/open.js';
import { EqualKeys } from '../keys/equal-keys.js';
import type { DiffExample, DiffSummary } from '../reports/diff-summary.js';
import { SORTED_SHARE } from '../spill/keyed-rows.js';
import type { MarkedType } from '../values/marks.js';
import { CellComparer, type MeaningPair } from './cells.js';
import { type MatchedColumns, matchColumns } from './columns.js';
import { Differences } from './differences.js';
import { type Matching, RowMatcher } from './matcher.js';
import { noteSpellings } from './notices.js';

/** The outcome of a comparison. Read either `table` or the `examples`, and then close the table. */
export interface Comparison {
  /** Without examples. */
  summary: DiffSummary;
  /** The column `change`, and then the compared ones. */
  table: Table;
  examples(most: number): Promise<DiffExample[]>;
}

/** The items of long synchronous work, with turns for signals where it yields undefined. */
async function* withTurns<T>(work: Iterable<T | undefined>, { signal }: Events): AsyncGenerator<T> {
  for (const item of work) {
    if (item === undefined) await yieldToEventLoop();
    else yield item;
    signal?.throwIfAborted();
  }
}

function matchingOf(
  old: PlannedTable,
  current: PlannedTable,
  { columns, key, inNew }: MatchedColumns,
  comparer: CellComparer,
): Matching {
  const positions = key.map((name) => columns.indexOf(name));
  const parts = positions.map((position) => ({
    declared: (current.types?.[inNew[position]] as MarkedType | undefined)?.format,
  }));
  const keys = new EqualKeys(parts);
  return {
    shape: { width: columns.length, files: [...new Set([...old.files, ...current.files])] },
    key: positions,
    keyNames: key,
    oldKeys: (batch) => (key.length > 0 ? keys.encode(batch, positions) : comparer.oldKeys.encode(batch)),
    newKeys: (batch) => (key.length > 0 ? keys.encode(batch, positions) : comparer.newKeys.encode(batch)),
  };
}

async function compare(
  old: PlannedTable,
  current: PlannedTable,
  options: Options & DiffOptions,
  events: Events,
): Promise<Comparison> {
  const matched = matchColumns(old, current, options, events);
  const { inOld, inNew, ...names } = matched;
  const isByText = options.exact || inOld.length !== inNew.length;
  const meanings = names.columns.map(
    (_, column): MeaningPair =>
      isByText ? undefined : [old.meaningOf(inOld[column]), current.meaningOf(inNew[column])],
  );
  const comparer = new CellComparer(meanings, old.format === current.format && old.delimiter === current.delimiter);
  const [matching, memory] = [matchingOf(old, current, matched, comparer), options.memory ?? DEFAULT_MEMORY];
  const differences = new Differences(names.columns, matching.shape, comparer, (SORTED_SHARE * memory) / 2, events);
  const matcher = new RowMatcher(matching, differences, memory);
  try {
    for await (const batch of old.read({ columns: inOld })) matcher.addOld(batch);
    matcher.endOld();
    for await (const batch of current.read({ columns: inNew })) matcher.addNew(batch);
    for await (const _ of withTurns(matcher.finish(events), events));
  } catch (error) {
    differences.close();
    throw error;
  } finally {
    matcher.close();
  }

  const { counts, changedByColumn } = differences;
  const summary: DiffSummary = {
    old: old.file,
    new: current.file,
    same:
      counts.added + counts.removed + counts.changed + names.columnsAdded.length + names.columnsRemoved.length === 0,
    ...counts,
    ...names,
    changedByColumn: Object.fromEntries(names.columns.map((name, column) => [name, changedByColumn[column]])),
    examples: [],
  };
  if (!options.exact) noteSpellings([old, current], matched, summary, events);
  const typed = old.typed && current.typed;
  async function* rows(): AsyncGenerator<Batch> {
    if (header[0] !== 'change' && header.length > 0) {
      const message = `the tables have a column "change", so that of the result is named ${quoted(header[0])}`;
      events.tell({ code: 'renamed-column', file, message, hint: `${option('rename')} gives theirs another name` });
    }
    for await (const batch of withTurns(differences.rows(), events)) yield typed ? batch : batch.withoutKinds();
  }
  const { file, format, delimiter, hasHeader } = current.header.length > 0 ? current : old;
  // A column that has this name already keeps it.
  const header =
    names.columns.length > 0 ? [uniqueNames([...names.columns, 'change']).at(-1) as string, ...names.columns] : [];
  const close = async (): Promise<void> => differences.close();
  return {
    summary,
    table: {
      file,
      format,
      delimiter,
      hasHeader,
      header,
      typed,
      read: (request) => project(rows(), request?.columns),
      close,
    },
    async examples(most) {
      const examples: DiffExample[] = [];
      for await (const example of withTurns(differences.examples(most), events)) examples.push(example);
      return examples;
    },
  };
}

/** Reads and closes the two inputs. The reading options hold for both. */
export async function compareInputs(
  oldSpec: InputSpec,
  newSpec: InputSpec,
  options: Options & DiffOptions,
  events: Events,
): Promise<Comparison> {
  // A renamed column is in only one of the two.
  const ignoreMissing = options.ignoreMissing || options.rename !== undefined;
  const reading = { ...options, columns: undefined, to: undefined, ignoreMissing, samples: true };
  const old = await openTable([oldSpec], reading, events);
  try {
    const current = await openTable([newSpec], reading, events);
    return await compare(old, current, options, events).finally(() => current.close());
  } finally {
    await old.close();
  }
}
