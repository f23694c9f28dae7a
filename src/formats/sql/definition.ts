// A table's definition depends on all its rows, since each type must hold every value of its column.

import { CsvjetError, usageError } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import { option } from '../../base/mention.js';
import type { Options } from '../../base/options.js';
import type { Batch, Kind } from '../../base/table/batch.js';
import { uniqueNames } from '../../base/table/names.js';
import type { Table, TableShape } from '../../base/table/table.js';
import { quoted } from '../../base/text.js';
import { inputName, typeFlag } from '../../values/advice.js';
import { originOf } from '../../values/marks.js';
import { planTypes } from '../../values/typed-table.js';
import { type ColumnRule, Typer } from '../../values/typer.js';
import { refuseNul } from '../common/escaping-encoder.js';
import { ColumnSurvey, type Values } from './column-survey.js';
import { DIALECTS, type SqlDialect } from './dialects.js';
import { columnNames, tableName } from './names.js';

export interface Column {
  /** Quoted for the database. */
  name: string;
  type: string;
  /** Whether its cells are written as the input has them, as text. If not, `rule` gives them their kinds. */
  isText: boolean;
  rule: ColumnRule;
}

export interface Definition {
  dialect: SqlDialect;
  /** Quoted for the database. */
  name: string;
  columns: Column[];
}

/** What has been seen of a table. Its surveys go on growing while other pieces of the same output are read. */
interface Surveyed {
  shape: TableShape;
  rules: readonly ColumnRule[];
  surveys: ColumnSurvey[];
}

function surveyBatch(source: Batch, typed: Batch, surveys: ColumnSurvey[]): void {
  const { offsets } = source;
  const [texts, kinds] = [typed.texts(), typed.kinds as Uint8Array];
  for (let row = 0, cell = 0; row < source.rowCount; row++) {
    for (let column = 0, width = source.rowWidth(row); column < width; column++, cell++) {
      surveys[column] ??= new ColumnSurvey('string');
      const each = surveys[column];
      each.longestBytes = Math.max(each.longestBytes, offsets[cell + 1] - offsets[cell]);
      each.add(kinds[cell] as Kind, texts[cell]);
    }
  }
}

/** What of `values` a database has no type for. */
function obstacle(values: Values): string {
  if (!('zone' in values)) return 'numbers of so many digits';
  if (!values.isOnCalendar) return 'leap seconds, 24:00 or years outside 1 to 9999';
  return values.zone === 'none' ? 'fractions of a microsecond' : 'times with such zones';
}

const dialectOf = ({ sqlDialect = 'sqlite' }: Options): SqlDialect => DIALECTS[sqlDialect];

/**
 * Reads all of `table`. `keep` gets each batch as the input has it. The pieces of a split pass the same `byName`, so that
 * a column has one type in all of them.
 */
export async function surveyTable(
  table: Table,
  options: Options,
  events: Events,
  keep?: (batch: Batch) => void,
  byName = new Map<string, ColumnSurvey>(),
): Promise<Surveyed> {
  if (options.outTable === '') throw usageError(`${option('outTable')} needs a name`);
  const { file, format, header, hasHeader, typed } = table;
  const dialect = dialectOf(options);
  const { rules, types, batches } = await planTypes(table, options, events);
  const names = uniqueNames(header);
  const typer = new Typer(rules, names, options, events);
  const surveys = names.map((name, column) => {
    const survey = byName.get(name) ?? new ColumnSurvey(types[column].type);
    byName.set(name, survey);
    return survey;
  });
  for await (const batch of batches) {
    const refusal = dialect.holdsNul ? undefined : refuseNul(batch, dialect.title);
    if (refusal) throw refusal.error;
    surveyBatch(batch, typer.type(batch), surveys);
    keep?.(batch);
  }
  if (surveys.length > dialect.mostColumns) {
    const message = `a table in ${dialect.title} has at most ${dialect.mostColumns} columns, and this has ${surveys.length}`;
    throw new CsvjetError('limit-exceeded', message, { file, hint: `${option('columns')} picks fewer` });
  }
  return { shape: { file, format, header, hasHeader, typed, types: table.types }, rules, surveys };
}

/** Gives each column a name that the database takes, and a type that holds all that has been seen of it. */
export function defineTable({ shape, rules, surveys }: Surveyed, options: Options, events: Events): Definition {
  const { file, header } = shape;
  const dialect = dialectOf(options);
  const labels = surveys.map((_, position) => header[position] ?? '');
  const columns = columnNames(labels, file, dialect, events).map((name, position): Column => {
    const { values, isMixed, longestBytes } = surveys[position];
    const type = values && dialect.type(values);
    // Inference has told of a cell that spoils its column.
    if (values ? !type : isMixed && originOf(shape, position) !== 'text') {
      const reason = values
        ? `${dialect.title} has no type for ${obstacle(values)}`
        : 'its values are of several types';
      events.count('widened-to-text', file, () => ({
        message: `column ${quoted(name)} is written as text: ${reason}`,
        hint: `${typeFlag(inputName(labels[position] || name, options), 'string')} confirms that`,
      }));
    }
    const rule = type ? (rules[position] ?? 'given') : 'given';
    return { name: dialect.name(name), type: type ?? dialect.textType(longestBytes), isText: !type, rule };
  });
  return { dialect, name: dialect.name(tableName(file, dialect, options, events)), columns };
}

/** Empty for a table without columns, which no database has. */
export function createTable({ dialect, name, columns }: Definition): string {
  if (columns.length === 0) return '';
  const lines = columns.map((column) => `  ${column.name} ${column.type}`);
  return `CREATE TABLE ${name} (\n${lines.join(',\n')}\n)${dialect.tableOptions ?? ''};\n`;
}
