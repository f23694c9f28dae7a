import { CsvjetError } from '../base/errors.js';
import type { Trait } from '../base/format.js';
import type { Options } from '../base/options.js';
import type { StageModule } from '../base/stage.js';
import type { Batch } from '../base/table/batch.js';
import { uniqueNames } from '../base/table/names.js';
import { RowFilter } from '../base/table/row-filter.js';
import { errorAction } from '../base/table/row-notices.js';
import type { ColumnType, TableShape } from '../base/table/table.js';
import { quoted } from '../base/text.js';
import { declaredAdvice } from '../values/advice.js';
import { type Conversion, Converter, type Misfit } from '../values/converter.js';
import { type Declaration, readDeclarations } from '../values/declarations.js';
import type { MarkedType } from '../values/marks.js';
import type { FieldType } from '../values/parsers/field.js';
import { createValueParser } from '../values/parsers/parser.js';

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

function markType(table: TableShape, column: number, declaration: Declaration | undefined): MarkedType {
  const type = declaration && COLUMN_TYPES[declaration.format.type];
  if (type && type !== 'any') return { type, origin: 'declared' };
  if (table.typed) return table.types?.[column] ?? { type: 'any', isOpen: true };
  return type ? { type: 'string', origin: 'declared' } : { type: 'string', origin: 'text', isOpen: true };
}

/** Whether the output shows numbers differently, and goes by the kinds of a table that has any. */
function setsNumbersApart(output: readonly Trait[], { quoteStyle }: Options): boolean {
  return output.includes('delimited') ? quoteStyle === 'nonnumeric' : output.includes('aligns-numbers');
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

interface Settings {
  names: string[];
  declarations: [column: number, Omit<Declaration, 'parser'>][];
  marksNumbers: boolean;
  onError: NonNullable<Options['onError']>;
}

/** Applies `--type`, `--schema` and `--null`, by the input's own column names. */
export const types: StageModule<Settings> = {
  plan({ table, written, output }, options, events) {
    const declared = readDeclarations(table, options, events);
    if (declared.size === 0 && !options.nulls?.length) return undefined;
    const names = uniqueNames(table.header);
    const onError = errorAction(options, events);
    const declarations = Array.from(declared, ([column, { parser: _, ...plain }]): Settings['declarations'][number] => [
      column,
      plain,
    ]);
    const reads = onError === 'skip' ? written.filter((column) => declared.has(column)) : [];
    return {
      settings: { names, declarations, marksNumbers: !table.typed && setsNumbersApart(output, options), onError },
      reads,
      drops: onError === 'skip' && declared.size > 0,
      shape: { typed: true, types: names.map((_, column) => markType(table, column, declared.get(column))) },
    };
  },

  create({ names, declarations, marksNumbers, onError }, columns, { nulls = [] }) {
    const declared = new Map(
      declarations.map(([column, plain]) => [column, { ...plain, parser: createValueParser(plain.format) }]),
    );
    const conversionOf = (declaration?: Declaration): Conversion => {
      const missing = [...nulls, ...(declaration?.missingValues ?? [])].map((text) => Buffer.from(text));
      return { declaration, missing, marksNumbers };
    };
    const conversions = columns.map((column) =>
      column < 0 ? { missing: [], marksNumbers } : conversionOf(declared.get(column)),
    );
    const [converter, filter] = [new Converter(conversions, conversionOf()), new RowFilter()];
    return {
      apply(source, events) {
        const { batch, misfits } = converter.convert(source);
        const { origins } = source;
        const dropped = new Set<number>();
        for (const misfit of misfits) {
          const column = columns[misfit.column];
          const error = (): CsvjetError =>
            misfitError(source, misfit, names[column], declared.get(column) as Declaration);
          const note = (code: string, outcome: string, hint: string): void =>
            events.count(code, origins.file, () => ({
              line: error().line,
              message: `${outcome}: ${error().message}`,
              hint,
            }));
          const { row } = misfit;
          if (onError === 'fail') throw error();
          if (onError === 'repair') note('kept-misfit', 'kept a cell as it was', '--on-error fail stops at such cells');
          if (onError === 'repair' || dropped.has(row)) continue;
          note(
            'skipped-misfit',
            'left out a bad row',
            events.reject ? '--rejects holds them' : '--rejects FILE saves such rows',
          );
          events.reject?.(origins.raw(row) ?? Buffer.from(`${JSON.stringify(source.row(row))}\n`), origins.number(row));
          dropped.add(row);
        }
        return dropped.size === 0 ? batch : filter.keep(batch, (row) => !dropped.has(row));
      },
    };
  },
};
