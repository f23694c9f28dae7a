// Resolves rules against one table. Its cells are checked as they were written, so each column's meaning has the
// declared format and the missing values that a conversion would have applied.
import { Events } from '../../base/events.js';
import type { Options } from '../../base/options.js';
import type { Batch } from '../../base/table/batch.js';
import { ColumnFinder } from '../../base/table/column-finder.js';
import { uniqueNames } from '../../base/table/names.js';
import type { TableShape } from '../../base/table/table.js';
import { Converter } from '../../values/converter.js';
import { readDeclarations } from '../../values/declarations.js';
import type { ExpressionScope } from '../../values/expression/resolver.js';
import { declaredType } from '../../values/marks.js';
import { type InputSample, type Meaning, meaningOf, plainMeaning } from '../../values/meaning.js';
import type { Field } from '../../values/schema/schema.js';

export interface SampledShape extends TableShape {
  /** It must be called before the table is read, and uses no row up. */
  sample?(): Promise<InputSample>;
}

/** `names` are those of the table's columns, and then those of any fields that it lacks. */
export function ruleScope(
  table: TableShape,
  sample: InputSample | undefined,
  names: readonly string[],
  fields: readonly (Field | undefined)[],
  options: Options,
): ExpressionScope {
  const declarations = readDeclarations(table, { ...options, schema: undefined }, new Events());
  const [shape, labels] = [sample?.shape ?? table, uniqueNames(table.header)];
  const meanings = new Map<number, Meaning>();

  function meaningAt(column: number): Meaning {
    const field = fields[column];
    const format = declarations.get(column)?.format ?? field;
    const missing = [...(field?.missingValues ?? []), ...(options.nulls ?? [])];
    // A nested object that validation has joined again is no column of the source.
    const source = uniqueNames(shape.header).indexOf(labels[column]);
    if (source < 0)
      return { ...plainMeaning(names[column], format?.type ?? 'any'), declared: format, missing, isBlank: !format };
    const isDeclared = format !== undefined && format.type !== 'any';
    const types = isDeclared ? shape.header.map(() => declaredType(format)) : shape.types;
    const converter = new Converter(shape.header.map((_, each) => (each === source ? { missing } : {})));
    const withNulls = (batches: readonly Batch[] = []) => batches.map((batch) => converter.convert(batch).batch.keep());
    const own = { shape, batches: withNulls(sample?.batches), laterRows: () => withNulls(sample?.laterRows?.(source)) };
    return { ...meaningOf({ ...shape, types }, [own], source, options), missing };
  }

  return {
    names,
    finder: new ColumnFinder(names),
    meaningOf: (column) => meanings.get(column) ?? (meanings.set(column, meaningAt(column)).get(column) as Meaning),
  };
}
