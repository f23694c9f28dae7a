// `--type`, `--schema`, `--null` and `--bare-null`, by the input's own column names.
import { CsvjetError } from '../base/errors.js';
import type { Events } from '../base/events.js';
import type { Options } from '../base/options.js';
import type { Batch } from '../base/table/batch.js';
import { CellGatherer } from '../base/table/gather.js';
import { uniqueNames } from '../base/table/names.js';
import { RowFilter } from '../base/table/row-filter.js';
import { errorAction } from '../base/table/row-notices.js';
import type { TableShape } from '../base/table/table.js';
import { layoutOf, View } from '../base/table/view.js';
import { quoted } from '../base/text.js';
import { type Conversion, Converter, type Misfit, numberMarker } from '../values/converter.js';
import { type Declaration, readDeclarations } from '../values/declarations.js';
import { declaredAdvice } from '../values/declared-advice.js';
import { DeclaredReader, takesAnyText } from '../values/declared-reader.js';
import { declaredType, type MarkedType } from '../values/marks.js';
import { isTextType, type ValueFormat } from '../values/parsers/field.js';
import { createValueParser } from '../values/parsers/parser.js';
import { setsNumbersApart } from './number-marks.js';
import type { StepModule } from './step.js';

interface Settings {
  names: string[];
  declarations: Map<number, Declaration>;
  /** Whether a quoted cell is never null. */
  isBareOnly: boolean;
  marksNumbers: boolean;
  /** Whether the input's cells have kinds of their own. */
  isTyped: boolean;
  onError: NonNullable<Options['onError']>;
}

function markType(table: TableShape, column: number, format: ValueFormat | undefined): MarkedType {
  if (format && format.type !== 'any') return declaredType(format);
  if (table.typed) return table.types?.[column] ?? { type: 'any', isOpen: true };
  return format ? { type: 'string', origin: 'declared' } : { type: 'string', origin: 'text', isOpen: true };
}

function conversionOf(
  declaration: Declaration | undefined,
  { isBareOnly, marksNumbers, isTyped }: Settings,
  nulls: readonly string[],
): Conversion {
  const missing = [...nulls, ...(isBareOnly ? [''] : [])];
  if (!declaration) return { reader: marksNumbers ? numberMarker : undefined, missing, isBareOnly };
  const { format, missingValues } = declaration;
  // An empty cell stays empty text in a text column, whatever its format.
  const readsEmpty = !isTextType(format);
  missing.push(...missingValues.filter((text) => text !== '' || readsEmpty));
  const reader = isTyped || !takesAnyText(format) ? new DeclaredReader(format) : undefined;
  return { reader, readsEmpty, missing, isBareOnly };
}

function misfitError(batch: Batch, { row, column }: Misfit, name: string, format: ValueFormat): CsvjetError {
  const [text, parser] = [batch.text(row, column), createValueParser(format)];
  const fault = parser.parse(text)?.isGuess ? 'could have its day or its month first' : `is not ${parser.expected}`;
  return new CsvjetError('type-error', `${quoted(text)} in column ${quoted(name)} ${fault}`, {
    ...batch.origins.locate(row, column),
    hint: `${declaredAdvice(text, name, format)}; --on-error skip drops such rows`,
  });
}

/** Deals with the misfits of a batch as `--on-error` says, and returns the rows to leave out. */
function settleMisfits(
  batch: Batch,
  misfits: readonly Misfit[],
  errorOf: (misfit: Misfit) => CsvjetError,
  onError: Settings['onError'],
  events: Events,
): Set<number> {
  if (onError === 'fail') throw errorOf(misfits[0]);
  const { origins } = batch;
  const note = (code: string, outcome: string, advice: string, count: number): void => {
    const describe = () => {
      const { line, message, hint = '' } = errorOf(misfits[0]);
      return { line, message: `${outcome}: ${message}`, hint: hint.replace(/--on-error skip .*$/, advice) };
    };
    events.count(code, origins.file, describe, count);
  };
  const rows = new Set(onError === 'skip' ? misfits.map(({ row }) => row) : []);
  if (onError === 'repair')
    note('kept-misfit', 'kept a cell as it was', '--on-error fail stops at such cells', misfits.length);
  else
    note(
      'skipped-misfit',
      'left out a bad row',
      events.reject ? '--rejects holds such rows' : '--rejects FILE saves such rows',
      rows.size,
    );
  for (const row of rows)
    events.reject?.(origins.raw(row) ?? Buffer.from(`${JSON.stringify(batch.row(row))}\n`), origins.number(row));
  return rows;
}

export const types: StepModule<Settings> = {
  *plan({ table, output }, options, events) {
    const declarations = readDeclarations(table, options, events);
    const isBareOnly = options.bareNull === true && !table.typed;
    if (declarations.size === 0 && !options.nulls?.length && !isBareOnly) return;
    const names = uniqueNames(table.header);
    const onError = errorAction(options, events);
    const marksNumbers = !table.typed && setsNumbersApart(output, options);
    yield {
      settings: { names, declarations, isBareOnly, marksNumbers, isTyped: table.typed, onError },
      checks: onError === 'skip' ? [...declarations.keys()] : [],
      changesRows: onError === 'skip' && declarations.size > 0,
      shape: {
        typed: true,
        types: names.map((_, column) => markType(table, column, declarations.get(column)?.format)),
      },
    };
  },

  create(settings, { given: columns, width, keepsWidths, options: { nulls = [] } }) {
    const { names, declarations, onError } = settings;
    const [gatherer, layout] = [new CellGatherer(), layoutOf(columns, width)];
    const conversions = columns.map((column) => conversionOf(declarations.get(column), settings, nulls));
    const [converter, filter] = [new Converter(conversions, conversionOf(undefined, settings, nulls)), new RowFilter()];
    return {
      apply(rows, events) {
        const source = gatherer.gather(rows, columns, keepsWidths);
        const { batch, misfits } = converter.convert(source);
        const converted = View.of(batch, layout);
        if (misfits.length === 0) return converted;
        const errorOf = (misfit: Misfit): CsvjetError => {
          const column = columns[misfit.column];
          return misfitError(source, misfit, names[column], (declarations.get(column) as Declaration).format);
        };
        const dropped = settleMisfits(source, misfits, errorOf, onError, events);
        return filter.keep(converted, (row) => !dropped.has(row));
      },
    };
  },
};
