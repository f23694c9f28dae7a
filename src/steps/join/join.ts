// `--join`: adds the columns of a second table to the rows whose keys it has. The second table is read first, and its
// size decides which of the two ways of joining is used. Both give the same rows in the same order.

import { CsvjetError, usageError } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import { host } from '../../base/host.js';
import { option } from '../../base/mention.js';
import type { Batch } from '../../base/table/batch.js';
import { ColumnFinder } from '../../base/table/column-finder.js';
import { uniqueNames } from '../../base/table/names.js';
import { splitList } from '../../base/table/selector.js';
import type { TableShape } from '../../base/table/table.js';
import { quoted } from '../../base/text.js';
import { EqualKeys } from '../../keys/equal-keys.js';
import { EMPTY_MARK } from '../../keys/key-list.js';
import { type IndexedRows, KeyedRows } from '../../spill/keyed-rows.js';
import type { MarkedType } from '../../values/marks.js';
import type { Loader, NewColumn, SecondInput, StepContext, StepModule, StepScope, StepTraits } from '../step.js';
import { HashJoin } from './hash-join.js';
import { MergeJoin, type SortedRows } from './merge-join.js';
import { type KnownKeys, someKeys } from './notices.js';
import { type JoinSettings, rightCells } from './settings.js';

/** One of the two is set once the right table has been read. */
type Settings = JoinSettings & { indexed?: IndexedRows; sorted?: SortedRows };

/** With more matches for one key, the joined rows of a few left ones would make too large a batch. */
const MOST_MATCHES = 4096;
/** A right row counts towards a batch's size as one row for each so many bytes. */
const USUAL_ROW_SIZE = 256;

const unquoted = (name: string): string => /^"(.*)"$/s.exec(name)?.[1].replaceAll('""', '"') ?? name;

/** The left and the right column of each item of `--on`, which is a name that both have, or two names around `=`. */
function resolveKey(on: string, { finder, table }: StepScope, right: TableShape): [number, number][] {
  const rightFinder = new ColumnFinder(uniqueNames(right.header));
  const find = (from: ColumnFinder, name: string, file: string): number => {
    const column = from.one(name) ?? from.one(unquoted(name.trim()));
    if (column !== undefined) return column;
    const { message, hint } = from.unknown(unquoted(name.trim()), file);
    throw new CsvjetError('unknown-column', `${option('on')}: ${message}`, {
      file,
      hint: `${hint}; LEFT=RIGHT pairs two names`,
    });
  };
  return (finder.exact(on) === undefined ? splitList(on, ',') : [on]).map((item) => {
    const [left, other = left, ...more] = finder.exact(item) === undefined ? splitList(item, '=') : [item];
    if (more.length > 0)
      throw usageError(
        `${option('on')}: ${quoted(item)} has more than one =`,
        'a name with = in it goes in double quotes',
      );
    const isSwapped =
      finder.one(left) === undefined && finder.one(other) !== undefined && rightFinder.one(left) !== undefined;
    if (isSwapped) {
      const hint = `the main table's name comes first: ${option('on', `${other.trim()}=${left.trim()}`)}`;
      throw new CsvjetError('unknown-column', `${option('on')}: no column matches ${quoted(left.trim())}`, {
        file: table.file,
        hint,
      });
    }
    return [find(finder, left, table.file), find(rightFinder, other, right.file)];
  });
}

/** The right table's columns as they are added. A name that is taken gets a number. */
function addedColumns(
  columns: readonly number[],
  { names }: StepScope,
  right: SecondInput,
  events: Events,
): NewColumn[] {
  const rightNames = uniqueNames(right.header);
  const given = uniqueNames([...names, ...columns.map((column) => rightNames[column])]).slice(names.length);
  const renamed = columns.filter((column, index) => given[index] !== rightNames[column]);
  if (renamed.length > 0) {
    const [name, newName] = [rightNames[renamed[0]], given[columns.indexOf(renamed[0])]];
    const message = `both tables have a column ${quoted(name)}, so this table's is named ${quoted(newName)}`;
    events.tell(
      { code: 'renamed-column', file: right.file, message, hint: `${option('rename')} gives it another name` },
      renamed.length,
    );
  }
  return columns.map((column, index) => ({
    name: given[index],
    type: right.typed ? (right.types?.[column] ?? { type: 'any', isOpen: true }) : undefined,
    meaning: () => ({ ...right.meaningOf(column), name: given[index] }),
  }));
}

/** The most rows that one key has. A key with an empty cell matches nothing, and so does not count. */
function mostMatches({ keys: { size, bytes, offsets }, byKey }: IndexedRows): number {
  let most = 1;
  for (let key = 0; byKey && key < size; key++) {
    const count = byKey.starts[key + 1] - byKey.starts[key];
    if (count > most && !bytes.subarray(offsets[key], offsets[key + 1]).includes(EMPTY_MARK)) most = count;
  }
  return most;
}

function load(settings: Settings, context: StepContext): Loader<Settings> {
  const { type, parts, file } = settings;
  const [cells, keys] = [rightCells(settings, context.kept, context.width), new EqualKeys(parts)];
  const shape = { width: cells.columns.length, files: [file, ...context.files] };
  const traits = { isShared: host().threads !== undefined, keepsPlaces: type === 'full' };
  const rows = new KeyedRows(shape, (batch) => keys.encode(batch, cells.key), context.memory, traits);
  let known: KnownKeys | undefined;
  function spill(): void {
    known = rows.keys && someKeys(rows.keys);
    rows.spill();
  }
  function add(batch: Batch): void {
    rows.add(batch);
    if (rows.isFull) spill();
  }
  function finish(): StepTraits & { settings: Settings } {
    const indexed = rows.index();
    const matches = !indexed || type === 'semi' || type === 'anti' ? 1 : mostMatches(indexed);
    const growth = matches * Math.ceil((rows.longestRow + 1) / USUAL_ROW_SIZE);
    if (indexed && matches <= MOST_MATCHES) return { settings: { ...settings, indexed }, growth };
    if (indexed) spill();
    return {
      settings: { ...settings, sorted: { sorter: rows.sorter, known } as SortedRows },
      blocks: true,
      remembers: true,
    };
  }
  return { columns: cells.columns, add, finish, abort: () => rows.sorter?.close() };
}

export const join: StepModule<Settings> = {
  *plan(scope, { on = [], joinType = 'left' }, events) {
    for (const [index, right] of scope.secondInputs.entries()) {
      const { table, names } = scope;
      if (table.header.length === 0) return;
      if (right.header.length === 0)
        throw new CsvjetError('source-error', 'the table to join is empty', { file: right.file });
      const types = [joinType].flat();
      const type = types[index] ?? types[0];
      const pairs = resolveKey([on].flat()[index], scope, right);
      const [leftKey, rightKey] = [pairs.map(([left]) => left), pairs.map(([, other]) => other)];
      const added =
        type === 'semi' || type === 'anti'
          ? []
          : [...right.header.keys()].filter((column) => !rightKey.includes(column));
      const parts = leftKey.map((column) => ({ declared: (table.types?.[column] as MarkedType | undefined)?.format }));
      yield {
        settings: {
          type,
          file: right.file,
          leftKey,
          rightKey,
          parts,
          keyNames: leftKey.map((column) => names[column]),
          added,
        },
        secondInput: index,
        reads: leftKey,
        adds: addedColumns(added, scope, right, events),
        shape: { typed: table.typed || (right.typed && added.length > 0) },
        changesRows: true,
        remembers: type === 'full',
        holds: true,
      };
    }
  },
  load,
  create: (settings, context) =>
    settings.indexed
      ? new HashJoin(settings, settings.indexed, context)
      : new MergeJoin(settings, settings.sorted as SortedRows, context),
};
