// What the cells of a column mean: its one type in a run, which conditions, expressions, sorting and statistics share.
// The type is declared, else given by the input's format, else inferred from the first rows. `ValueReader` reads by it.
import { usageError } from '../base/errors.js';
import type { TypeOptions } from '../base/options.js';
import { type Batch, Kind } from '../base/table/batch.js';
import { uniqueNames } from '../base/table/names.js';
import type { ColumnType, TableShape } from '../base/table/table.js';
import { quoted } from '../base/text.js';
import { type DateOrder, dayOrderOf } from './dates/spellings.js';
import type { MarkedType } from './marks.js';
import type { NumberStyle } from './number.js';
import { type NumberMarks, numberMarksOf } from './number-facts.js';
import type { FieldType, ValueFormat } from './parsers/field.js';
import { ColumnSample } from './sample.js';
import { Votes } from './votes.js';

/** How values are ordered. A `moment` is a date, maybe with a time of day; a `time` has no date. */
export type Order = 'number' | 'moment' | 'time' | 'boolean' | 'text';

/** The first rows of one input, in the united table's columns and after declared types. `shape` is the input's own. */
export interface InputSample {
  shape: TableShape;
  batches: readonly Batch[];
}

/** How one input spells a column's values. Cells that have a kind other than `String` are in that kind's spelling. */
export interface Spelling extends NumberStyle, NumberMarks {
  /** The `strptime` pattern of its days, where that is not ISO 8601, which is always read too. */
  day?: string;
}

/** A column's type and spelling. It is plain data, so it can go to a thread. */
export interface Meaning {
  name: string;
  order: Order;
  /** Set if `--type` or a schema declared the type. */
  declared?: ValueFormat;
  /** The spelling of the first input. Any column has one, since arithmetic reads any column as numbers. */
  spelling: Spelling;
  /** The spellings by file name, where the inputs differ. */
  spellings?: Map<string, Spelling>;
  /** Of moments: whether some have a time of day. Of numbers: whether some are not whole. */
  hasParts?: boolean;
  /** A cell such as `03/02/2031`, if neither the cells nor `--date-order` say which number is the day. */
  ambiguousDate?: string;
  /** Whether an empty cell is null only if it has that kind, as under `--bare-null`. */
  keepsEmptyText?: boolean;
  /** Set if the cells have not been converted to their declared type: the texts that mean no value. */
  missing?: readonly string[];
}

const DECLARED_ORDERS: Partial<Record<FieldType | ColumnType['type'], Order>> = {
  integer: 'number',
  number: 'number',
  year: 'number',
  date: 'moment',
  datetime: 'moment',
  time: 'time',
  boolean: 'boolean',
};

/** The meaning of a column whose values are in their kinds' spellings, as those that a step computes are. */
export function plainMeaning(name: string, type: FieldType | ColumnType['type'], decimalChar = '.'): Meaning {
  const hasParts = type === 'datetime' || type === 'number';
  return { name, order: DECLARED_ORDERS[type] ?? 'text', spelling: { decimalChar }, hasParts };
}

/** An input that does not show which number is the day follows those that do, if they agree. */
function sharedDayOrder(votes: readonly Votes[]): DateOrder | undefined {
  const shown = new Set(votes.flatMap((each) => dayOrderOf(each.day()) ?? []));
  return shown.size === 1 ? [...shown][0] : undefined;
}

/** The meaning of a column of `table`, which is the table as the types leave it. */
export function meaningOf(
  table: TableShape,
  samples: readonly InputSample[],
  column: number,
  options: TypeOptions,
): Meaning {
  const name = uniqueNames(table.header)[column];
  const { type = 'any', format, origin }: Partial<MarkedType> = table.types?.[column] ?? {};
  const keepsEmptyText = options.bareNull || undefined;
  const inputs = samples.length > 0 ? samples : [{ shape: table, batches: [] }];
  const spellings: Spelling[] = inputs.map(({ shape, batches }) => numberMarksOf(shape, batches, column, options));
  const meaning = { ...plainMeaning(name, format?.type ?? type), spelling: spellings[0], keepsEmptyText };
  if (format) meaning.declared = format;
  else if (options.infer === false) meaning.order = 'text';
  else if (meaning.order === 'text' && origin !== 'declared') {
    const votes = inputs.map(({ batches }, input) => {
      const each = new Votes(spellings[input]);
      new ColumnSample(batches, column).find((bytes, start, end, kind) =>
        each.add(bytes, start, end, spellings[input].isUntyped ? Kind.String : kind),
      );
      return each;
    });
    const { order } = Object.assign(meaning, Votes.outcome(votes));
    const dateOrder = options.dateOrder ?? sharedDayOrder(votes);
    for (const [input, each] of order === 'moment' ? votes.entries() : []) {
      spellings[input].day = each.day(dateOrder);
      if (spellings[input].day === undefined) meaning.ambiguousDate ??= each.ambiguousDate;
    }
  }
  const differ = spellings.some((spelling) => JSON.stringify(spelling) !== JSON.stringify(spellings[0]));
  if (differ) meaning.spellings = new Map(inputs.map(({ shape }, input) => [shape.file, spellings[input]]));
  return meaning;
}

/** Throws a usage error if a column's dates cannot be ordered or computed with. */
export function checkOrderable({ name, ambiguousDate }: Meaning): void {
  if (ambiguousDate === undefined) return;
  throw usageError(
    `column ${quoted(name)} has dates such as ${quoted(ambiguousDate)}, and none shows which number is the day`,
    '--date-order dmy reads the day first, and --date-order mdy the month',
  );
}
