// Cuts a table into the pieces of a split, by their size or by a column's values.
import type { Events } from '../../base/events.js';
import type { InputSpec } from '../../base/io/input.js';
import { option, optionTaking } from '../../base/mention.js';
import type { Options } from '../../base/options.js';
import { type Batch, Kind } from '../../base/table/batch.js';
import { cleanNames, uniqueNames } from '../../base/table/names.js';
import { ColumnFinder } from '../../base/table/selector.js';
import type { Table } from '../../base/table/table.js';
import { quoted } from '../../base/text.js';
import { originOf } from '../../values/marks.js';
import { sampleRows } from '../../values/sample.js';
import { MAX_PIECES, tooManyPieces } from './piece-names.js';
import { RowSpool, withRows } from './row-spool.js';
import { sharedBy } from './shared-types.js';

/** One of several outputs. Its table must be read whole before the next piece is asked for. */
export interface Piece {
  name: string;
  table: Table;
  /** Set if its rows have no value in the column that they are split by. */
  isNull?: boolean;
  /** Where its notices go, if not to the run's own events. */
  events?: Events;
  /** The input, if the piece is all of it. */
  input?: InputSpec;
}

/** A piece for each `size` rows, numbered from 1. A table without rows is one piece. */
export async function* piecesOfSize(table: Table, size: number, options: Options): AsyncGenerator<Piece> {
  const { sample, batches: rows } = await sampleRows(table, options);
  const shared = sharedBy(table, [{ shape: table, sample, columns: [...table.header.keys()] }], options);
  const batches = rows[Symbol.asyncIterator]();
  let rest: Batch | undefined;
  const peek = async (): Promise<Batch | undefined> => {
    rest ??= (await batches.next()).value;
    return rest;
  };
  async function* take(): AsyncGenerator<Batch> {
    for (let left = size; left > 0; ) {
      const batch = await peek();
      if (!batch) return;
      const count = Math.min(left, batch.rowCount);
      rest = count < batch.rowCount ? batch.slice(count) : undefined;
      left -= count;
      yield batch.slice(0, count);
    }
  }
  for (let number = 1; number === 1 || (await peek()); number++) {
    if (number > MAX_PIECES) throw tooManyPieces(table.file, `give ${option('split')} more rows for each`);
    yield { name: String(number), table: { ...withRows(table, take), shared } };
  }
}

/** The column may be given by its name in the input, or as it is written. */
function keyColumn({ header, file }: Table, name: string, options: Options): number {
  const finder = new ColumnFinder(uniqueNames(header));
  const renamed = typeof options.rename === 'function' ? undefined : options.rename?.find(([old]) => old === name)?.[1];
  const column = finder.one(renamed ?? name) ?? (options.cleanNames ? finder.one(cleanNames([name])[0]) : undefined);
  if (column === undefined) throw finder.unknown(name, file);
  return column;
}

const RECENT_TEXTS = 4096;

/** Gives the same string again for a cell of ASCII that has been seen, since making one takes most of a split's time. */
class RecentTexts {
  private readonly texts = new Array<string>(RECENT_TEXTS).fill('');

  of(batch: Batch, cell: number): string {
    const { bytes, offsets } = batch;
    const start = offsets[cell];
    const length = offsets[cell + 1] - start;
    let hash = 0;
    for (let at = 0; at < length; at++) hash = (Math.imul(hash, 31) + bytes[start + at]) | 0;
    const slot = hash & (RECENT_TEXTS - 1);
    const known = this.texts[slot];
    let same = 0;
    while (same < length && bytes[start + same] < 0x80 && known.charCodeAt(same) === bytes[start + same]) same++;
    if (same < length || known.length > length) this.texts[slot] = batch.cellText(cell);
    return this.texts[slot];
  }
}

/**
 * A piece for each value of a column, in order of first sight. All rows are spooled first, so no output waits open.
 * With `tellsNulls`, a null and a typed input's empty text are two values.
 */
export async function* piecesByValue(
  table: Table,
  name: string,
  tellsNulls: boolean,
  options: Options,
): AsyncGenerator<Piece> {
  if (table.header.length === 0) return;
  // Beside a selector, the planner has put the column first.
  const isExtra = options.columns !== undefined;
  const column = isExtra ? 0 : keyColumn(table, name, options);
  const groups = new Map<string | null, number>();
  const hasEmptyText = tellsNulls && (originOf(table, column) !== 'text' || options.bareNull);
  const texts = new RecentTexts();
  function groupOf(batch: Batch, row: number): number {
    const text = column < batch.rowWidth(row) ? texts.of(batch, batch.firstCell(row) + column) : '';
    const value = text !== '' || (hasEmptyText && batch.kind(row, column) === Kind.String) ? text : null;
    const group = groups.get(value) ?? groups.set(value, groups.size).size - 1;
    if (group < MAX_PIECES) return group;
    throw tooManyPieces(
      table.file,
      `${quoted(name)} has too many values: ${optionTaking('split', 'N')} makes pieces of N rows`,
    );
  }
  const { sample, batches } = await sampleRows(table, options);
  const spool = await RowSpool.fill({ ...table, read: () => batches }, groupOf, Number(isExtra));
  const columns = [...table.header.keys()].slice(Number(isExtra));
  const shared = sharedBy(spool.shape, [{ shape: table, sample, columns }], options);
  try {
    for (const [value, group] of groups)
      yield { name: value ?? '', isNull: value === null, table: { ...spool.table(group), shared } };
  } finally {
    spool.close();
  }
}
