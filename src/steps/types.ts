// `--type`, `--schema`, `--null` and `--bare-null`, by the input's own column names.
import type { Options } from '../base/options.js';
import type { Batch } from '../base/table/batch.js';
import { CellGatherer } from '../base/table/gather.js';
import { uniqueNames } from '../base/table/names.js';
import { project } from '../base/table/project.js';
import { RowFilter } from '../base/table/row-filter.js';
import { errorAction } from '../base/table/row-notices.js';
import { deriveTable, type Table, type TableShape } from '../base/table/table.js';
import { layoutOf, View } from '../base/table/view.js';
import { quoted } from '../base/text.js';
import { type Conversion, Converter, type Misfit, numberMarker } from '../values/converter.js';
import { type Declaration, readDeclarations } from '../values/declarations.js';
import { declaredAdvice } from '../values/declared-advice.js';
import { DeclaredReader, takesAnyText } from '../values/declared-reader.js';
import { declaredType, type MarkedType } from '../values/marks.js';
import { settleMisfits } from '../values/misfits.js';
import { isTextType, type ValueFormat } from '../values/parsers/field.js';
import { createValueParser } from '../values/parsers/parser.js';
import type { Field } from '../values/schema/schema.js';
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
  { isBareOnly, marksNumbers, isTyped }: Pick<Settings, 'isBareOnly' | 'marksNumbers' | 'isTyped'>,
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

function misfitFault(batch: Batch, { row, column }: Misfit, name: string, format: ValueFormat) {
  const [text, parser] = [batch.text(row, column), createValueParser(format)];
  const fault = parser.parse(text)?.isGuess ? 'could have its day or its month first' : `is not ${parser.expected}`;
  const message = `${quoted(text)} in column ${quoted(name)} ${fault}`;
  return {
    ...batch.origins.locate(row, column),
    code: 'type-error',
    message,
    hint: declaredAdvice(text, name, format),
  } as const;
}

/** A table with the types of a schema's fields, by column. A cell that does not fit stays as it is. */
export function declaredTable(table: Table, fields: readonly (Field | undefined)[]): Table {
  if (!fields.some(Boolean)) return table;
  const settings = { isBareOnly: false, marksNumbers: false, isTyped: table.typed };
  const conversions = Array.from(fields, (field) =>
    conversionOf(field && { format: field, missingValues: field.missingValues }, settings, []),
  );
  async function* rows(): AsyncGenerator<Batch> {
    const converter = new Converter(conversions);
    for await (const batch of table.read()) yield converter.convert(batch).batch;
  }
  const types = table.header.map((_, column) => markType(table, column, fields[column]));
  return deriveTable(table, { typed: true, types, read: (request) => project(rows(), request?.columns) });
}

export const types: StepModule<Settings> = {
  *plan({ table, inputs, output }, options, events) {
    const declarations = readDeclarations(table, options, events, inputs);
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
        const describe = (index: number) => {
          const column = columns[misfits[index].column];
          return misfitFault(source, misfits[index], names[column], (declarations.get(column) as Declaration).format);
        };
        const policy = { onError, repair: 'kept a cell as it was' };
        const dropped = settleMisfits(
          source,
          misfits.map(({ row }) => row),
          describe,
          policy,
          events,
        );
        return filter.keep(converted, (row) => !dropped.has(row));
      },
    };
  },
};
