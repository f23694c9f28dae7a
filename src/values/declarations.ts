// Turns the type options and a schema into a declared format for each column that they name.
import { CsvjetError, usageError } from '../base/errors.js';
import type { Events } from '../base/events.js';
import { option } from '../base/mention.js';
import type { Options } from '../base/options.js';
import { uniqueNames } from '../base/table/names.js';
import { ColumnFinder } from '../base/table/selector.js';
import type { TableShape } from '../base/table/table.js';
import { quoted } from '../base/text.js';
import { hasNumberStyle, numberStyle } from './number-facts.js';
import { type FieldType, FormatFault, type ValueFormat } from './parsers/field.js';
import { createValueParser } from './parsers/parser.js';
import { matchLabels } from './schema/labels.js';
import { loadTableSchema } from './schema/load.js';

/** What `--type` or `--schema` says of a column. */
export interface Declaration {
  format: ValueFormat;
  /** The texts that mean no value, besides those of `--null`. */
  missingValues: readonly string[];
}

function checkFormat(format: ValueFormat, flag: string): void {
  try {
    createValueParser(format);
  } catch (error) {
    throw error instanceof FormatFault ? usageError(`${flag}: ${error.message}`, error.hint) : error;
  }
}

/** The separators of the options serve a field that has none of its own. */
function declare(field: ValueFormat, missingValues: readonly string[], options: Options, flag: string): Declaration {
  const hasStyle = field.decimalChar !== undefined || field.groupChar !== undefined;
  const format = { ...field, ...(!hasStyle && numberStyle(options)), dateOrder: options.dateOrder };
  checkFormat(format, flag);
  return { format, missingValues };
}

/** The declarations of a schema by column, which are matched as in validation but may stand in any order. */
function readSchema(
  source: string | object,
  table: TableShape,
  finder: ColumnFinder,
  options: Options,
  events: Events,
) {
  const schema = loadTableSchema(source, events);
  const { columns } = matchLabels(table, schema);
  const mayLack = options.ignoreMissing || ['superset', 'partial'].includes(schema.fieldsMatch);
  return schema.fields.flatMap((field, position): [number, Declaration][] => {
    const column = columns[position];
    if (column !== undefined) return [[column, declare(field, field.missingValues, options, option('schema'))]];
    if (mayLack || table.header.length === 0) return [];
    throw new CsvjetError('unknown-column', `the schema's field ${quoted(field.name)} matches no column`, {
      file: table.file,
      hint: `${finder.unknown(field.name, table.file).hint}; ${option('ignoreMissing', true)} passes over such fields`,
    });
  });
}

/** Whether the inputs show decimal commas in a column, and none shows a point there or could have commas between thousands. */
function showsCommas(label: string, inputs: readonly TableShape[]): boolean {
  const has = (mark: 'commas' | 'points') => (input: TableShape) => input.decimalMarks?.[mark].includes(label);
  const mayHave = (input: TableShape): boolean => !!has('commas')(input) || (input.delimiter ?? ',') !== ',';
  return inputs.some(has('commas')) && !inputs.some(has('points')) && inputs.every(mayHave);
}

/** The declarations by column. `--type` wins over `--schema`, and keeps a decimal comma that was detected. */
export function readDeclarations(
  table: TableShape,
  options: Options,
  events: Events,
  inputs: readonly TableShape[] = [table],
): Map<number, Declaration> {
  checkFormat({ type: 'number', decimalChar: numberStyle(options).decimalChar }, option('decimalChar'));
  checkFormat({ type: 'number', ...numberStyle(options) }, option('groupChar'));
  const finder = new ColumnFinder(uniqueNames(table.header));
  const declarations = new Map(
    options.schema === undefined ? [] : readSchema(options.schema, table, finder, options, events),
  );
  for (const [name, declared] of options.types ?? []) {
    const [type, format] = declared.split(/:(.*)/s);
    const column = finder.one(name);
    const keepsComma = type === 'number' && !hasNumberStyle(options) && showsCommas(table.header[column ?? -1], inputs);
    const declaration = declare(
      { type: type as FieldType, format, ...(keepsComma && { decimalChar: ',' }) },
      [''],
      options,
      option('types'),
    );
    if (column !== undefined) declarations.set(column, declaration);
    else if (!options.ignoreMissing && table.header.length > 0) throw finder.unknown(name, table.file);
  }
  return declarations;
}
