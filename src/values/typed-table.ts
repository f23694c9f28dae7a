import type { Events } from '../base/events.js';
import type { Options } from '../base/options.js';
import type { Batch } from '../base/table/batch.js';
import { uniqueNames } from '../base/table/names.js';
import { type ColumnType, deriveTable, type Rows, type Table } from '../base/table/table.js';
import { inferReadings } from './infer.js';
import { isPlainInteger } from './integers.js';
import { typeOfKinds } from './kinds.js';
import { knownType, type MarkedType, originOf } from './marks.js';
import type { Profile } from './profile.js';
import type { Reading } from './reading.js';
import { ColumnSample, sampleRows } from './sample.js';
import { type ColumnRule, ruleFor, Typer } from './typer.js';

function typeFromKinds(cells: ColumnSample, { types }: Table): ColumnType {
  // A computed column has its expression's type although it has no value so far.
  const { type: planned = 'any', origin }: Partial<MarkedType> = types?.[cells.column] ?? {};
  if (origin === 'declared' && planned !== 'any' && cells.isEmpty) return { type: planned };
  let kindBits = 0;
  for (const batch of cells.batches) {
    for (let row = 0; row < batch.rowCount; row++) kindBits |= 1 << batch.kind(row, cells.column);
  }
  const type = typeOfKinds(kindBits);
  return { type: type === 'number' && cells.every(isPlainInteger) ? 'integer' : type };
}

function planColumn(table: Table, cells: ColumnSample, reading: Reading, profile?: Profile): [ColumnRule, ColumnType] {
  const rule = ruleFor(reading);
  if (reading.as === 'number') return [rule, { type: reading.beganWhole ? 'integer' : 'number' }];
  if (reading.as === 'boolean') return [rule, { type: 'boolean' }];
  if (originOf(table, cells.column) !== 'text' && rule === 'given') {
    return [rule, knownType(table, cells.column) ?? typeFromKinds(cells, table)];
  }
  // Dates with an offset from UTC stay text, since neither xlsx nor Parquet can hold the offset.
  const pattern = profile?.dates.pattern;
  return pattern && !pattern.format.endsWith('%z') ? [pattern, { type: pattern.type }] : [rule, { type: 'string' }];
}

export interface TypePlan {
  rules: readonly ColumnRule[];
  types: readonly ColumnType[];
  /** The rows as the source gives them. */
  batches: Rows;
}

/** The first half of `typeTable`, for a writer that applies the rules itself. It starts to read `table`. */
export async function planTypes(table: Table, options: Options, events: Events): Promise<TypePlan> {
  const shared = await table.shared?.('types', async (whole, all) => {
    const { rules, types } = await planTypes(whole, all, events);
    return rules.map((rule, column) => ({ rule, type: types[column] }));
  });
  if (shared) {
    const types = table.header.map((_, column) => shared[column].type);
    return { rules: shared.map(({ rule }) => rule), types, batches: table.read() };
  }
  const infers = options.infer !== false;
  const { header, typed, types } = table;
  if (infers && typed && types && header.every((_, column) => knownType(table, column))) {
    return { rules: header.map(() => 'given'), types, batches: table.read() };
  }
  const { sample, batches } = await sampleRows(table, options);
  const profiles: Profile[] = [];
  const plans = inferReadings(table, sample, options, events, profiles).map((reading, column) =>
    planColumn(table, new ColumnSample(sample, column), reading, profiles[column]),
  );
  return { rules: plans.map(([rule]) => rule), types: plans.slice(0, header.length).map(([, type]) => type), batches };
}

/**
 * The table with a `types` entry for each column and a kind for each cell, for xlsx and Parquet: the source's own if
 * it has them, else inferred from a sample, dates included. Values are in their kind's spelling. A later cell that
 * does not fit its inferred column is a `Kind.String`, with a notice, but a fraction in an `integer` column is still a
 * number. Cells from a typed source keep their kinds, and their numbers may hold more digits than a double.
 * It starts to read `table`, so the result must be read whole, with no request.
 */
export async function typeTable(table: Table, options: Options, events: Events): Promise<Table> {
  const { rules, types, batches } = await planTypes(table, options, events);
  const typer = new Typer(rules, uniqueNames(table.header), options, events);
  return deriveTable(table, {
    typed: true,
    types,
    async *read(): AsyncGenerator<Batch> {
      for await (const batch of batches) yield typer.type(batch);
    },
  });
}
