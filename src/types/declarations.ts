import type { Context } from '../context.js';
import { CsvjetError, usageError } from '../errors.js';
import type { Options } from '../options.js';
import { uniqueNames } from '../table/names.js';
import { ColumnFinder } from '../table/selector.js';
import type { Table } from '../table/table.js';
import { quoted } from '../text.js';
import { numberStyle } from './infer.js';
import type { TableSchema } from './schema/schema.js';
import { type FieldType, FormatFault, type ValueFormat, type ValueParser } from './values/field.js';
import { createValueParser } from './values/parser.js';

/** What `--type` or `--schema` says of a column. */
export interface Declaration {
  format: ValueFormat;
  parser: ValueParser;
  /** The texts that mean no value, besides those of `--null`. */
  missingValues: readonly string[];
  /** Whether an empty cell stays empty text, as it does in any text column, whatever its format. */
  keepsEmpty: boolean;
}

function parserFor(format: ValueFormat, flag: string): ValueParser {
  try {
    return createValueParser(format);
  } catch (error) {
    throw error instanceof FormatFault ? usageError(`${flag}: ${error.message}`, error.hint) : error;
  }
}

/** The separators of the options serve a field that has none of its own. */
function declare(field: ValueFormat, missingValues: readonly string[], options: Options, flag: string): Declaration {
  const hasStyle = field.decimalChar !== undefined || field.groupChar !== undefined;
  const format = hasStyle ? field : { ...field, ...numberStyle(options) };
  const keepsEmpty = field.type === 'string' || field.type === 'any';
  const parser = parserFor(format, flag);
  return { format, parser, missingValues: missingValues.filter((text) => text !== '' || !keepsEmpty), keepsEmpty };
}

/** The column of each field: by name, or by position in a table without a header. */
function matchFields(
  schema: TableSchema,
  table: Table,
  finder: ColumnFinder,
  options: Options,
): (number | undefined)[] {
  const mayLack = options.ignoreMissing || schema.fieldsMatch === 'superset' || schema.fieldsMatch === 'partial';
  return schema.fields.map(({ name }, position) => {
    const isInPlace = position < table.header.length && (!table.hasHeader || table.header[position] === name);
    const column = isInPlace && table.hasHeader ? position : (finder.exact(name) ?? (isInPlace ? position : undefined));
    if (column !== undefined || mayLack || table.header.length === 0) return column;
    throw new CsvjetError('unknown-column', `the schema's field ${quoted(name)} matches no column`, {
      file: table.file,
      hint: `${finder.unknown(name, table.file).hint}; --ignore-missing passes over such fields`,
    });
  });
}

/** The declarations by column. `--type` wins over `--schema`. */
export async function readDeclarations(table: Table, { options, notices }: Context): Promise<Map<number, Declaration>> {
  parserFor({ type: 'number', decimalChar: numberStyle(options).decimalChar }, '--decimal-char');
  parserFor({ type: 'number', ...numberStyle(options) }, '--group-char');
  const finder = new ColumnFinder(uniqueNames(table.header));
  const declarations = new Map<number, Declaration>();
  if (options.schema !== undefined) {
    const schema = (await import('./schema/load.js')).loadTableSchema(options.schema, notices);
    for (const [position, column] of matchFields(schema, table, finder, options).entries()) {
      const field = schema.fields[position];
      if (column !== undefined) declarations.set(column, declare(field, field.missingValues, options, '--schema'));
    }
  }
  for (const [name, declared] of options.types ?? []) {
    const [type, format] = declared.split(/:(.*)/s);
    const declaration = declare({ type: type as FieldType, format }, [''], options, '--type');
    const column = finder.one(name);
    if (column !== undefined) declarations.set(column, declaration);
    else if (!options.ignoreMissing && table.header.length > 0) throw finder.unknown(name, table.file);
  }
  return declarations;
}
