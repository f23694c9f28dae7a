import { CsvjetError } from '../base/errors.js';
import type { Events } from '../base/events.js';
import type { Options } from '../base/options.js';
import type { Batch } from '../base/table/batch.js';
import { uniqueNames } from '../base/table/names.js';
import { errorAction } from '../base/table/row-notices.js';
import { type ColumnType, deriveTable, type ReadRequest, type Table } from '../base/table/table.js';
import { quoted } from '../base/text.js';
import { declaredAdvice } from '../values/advice.js';
import { type Conversion, Converter, type Misfit } from '../values/converter.js';
import { type Declaration, readDeclarations } from '../values/declarations.js';
import type { MarkedType } from '../values/marks.js';
import type { FieldType } from '../values/parsers/field.js';

const COLUMN_TYPES: Record<FieldType, ColumnType['type']> = {
  string: 'string',
  number: 'number',
  integer: 'integer',
  boolean: 'boolean',
  object: 'json',
  array: 'json',
  list: 'json',
  datetime: 'datetime',
  date: 'date',
  time: 'time',
  year: 'integer',
  yearmonth: 'string',
  duration: 'string',
  geopoint: 'json',
  geojson: 'json',
  any: 'any',
};

function markType(table: Table, column: number, declaration: Declaration | undefined): MarkedType {
  const type = declaration && COLUMN_TYPES[declaration.format.type];
  if (type && type !== 'any') return { type, origin: 'declared' };
  if (table.typed) return table.types?.[column] ?? { type: 'any', isOpen: true };
  return type ? { type: 'string', origin: 'declared' } : { type: 'string', origin: 'text', isOpen: true };
}

/** Whether the output shows numbers differently, and goes by the kinds of a table that has any. */
function setsNumbersApart({ to = 'csv', quoteStyle }: Options): boolean {
  return to === 'csv' || to === 'tsv' ? quoteStyle === 'nonnumeric' : ['table', 'markdown', 'html'].includes(to);
}

function misfitError(batch: Batch, misfit: Misfit, name: string, { format, parser }: Declaration): CsvjetError {
  const { row, column, isAmbiguous } = misfit;
  const fault = isAmbiguous ? 'could have its day or its month first' : `is not ${parser.expected}`;
  const remedy = declaredAdvice(batch.text(row, column), name, format);
  return new CsvjetError('type-error', `${quoted(batch.text(row, column))} in column ${quoted(name)} ${fault}`, {
    ...batch.origins.locate(row, column),
    hint: `${remedy}; --on-error skip drops such rows`,
  });
}

/** Yields `converted` without the rows that have misfits, or up to the first of them, as `--on-error` says. */
function* settleMisfits(
  source: Batch,
  converted: Batch,
  misfits: readonly Misfit[],
  describe: (misfit: Misfit) => CsvjetError,
  options: Options,
  events: Events,
): Generator<Batch> {
  const onError = errorAction(options, events);
  const note = (misfit: Misfit, code: string, outcome: string, hint: string): void =>
    events.count(code, source.origins.file, () => {
      const { message, line } = describe(misfit);
      return { line, message: `${outcome}: ${message}`, hint };
    });
  let next = 0;
  for (const misfit of misfits) {
    const { row } = misfit;
    if (onError === 'repair')
      note(misfit, 'kept-misfit', 'kept a cell as it was', '--on-error fail stops at such cells');
    if (onError === 'repair' || row < next) continue;
    if (row > next) yield converted.slice(next, row);
    if (onError === 'fail') throw describe(misfit);
    note(
      misfit,
      'skipped-misfit',
      'left out a bad row',
      events.reject ? '--rejects holds them' : '--rejects FILE saves such rows',
    );
    events.reject?.(source.origins.raw(row) ?? Buffer.from(`${JSON.stringify(source.row(row))}\n`));
    next = row + 1;
  }
  if (next < converted.rowCount) yield converted.slice(next);
}

/** Applies `--type`, `--schema` and `--null`, by the input's own column names. Called only if a type option is set. */
export async function applyDeclaredTypes(table: Table, options: Options, events: Events): Promise<Table> {
  const { nulls = [] } = options;
  const declarations = await readDeclarations(table, options, events);
  if (declarations.size === 0 && nulls.length === 0) return table;
  const names = uniqueNames(table.header);
  const marksNumbers = !table.typed && setsNumbersApart(options);
  const conversionOf = (declaration?: Declaration): Conversion => {
    const missing = [...nulls, ...(declaration?.missingValues ?? [])].map((text) => Buffer.from(text));
    return { declaration, missing, marksNumbers };
  };

  async function* read(request: ReadRequest = {}): AsyncGenerator<Batch> {
    const columns = request.columns ?? [...names.keys()];
    const conversions = columns.map((column) => conversionOf(declarations.get(column)));
    const converter = new Converter(conversions, conversionOf());
    let left = request.limit ?? Infinity;
    if (left <= 0) return;
    // Rows may be dropped here, so the source cannot be held to the limit.
    const mayDrop = options.onError === 'skip' || events.reject !== undefined;
    for await (const source of table.read(mayDrop ? { columns: request.columns } : request)) {
      const { batch, misfits } = converter.convert(source);
      const describe = (misfit: Misfit): CsvjetError => {
        const column = columns[misfit.column];
        return misfitError(source, misfit, names[column], declarations.get(column) as Declaration);
      };
      for (const part of settleMisfits(source, batch, misfits, describe, options, events)) {
        yield part;
        left -= part.rowCount;
        if (left <= 0) return;
      }
    }
  }

  const types = names.map((_, column) => markType(table, column, declarations.get(column)));
  return deriveTable(table, { typed: true, types, read });
}
