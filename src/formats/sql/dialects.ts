// How SQLite, PostgreSQL and MySQL spell names, text and types. A script is read first by the database's own client,
// which drops a CR before a line feed and stops at a NUL, so no control character is ever written raw in a value.
import type { SqlDialectName } from '../../base/options.js';
import type { NumberRange, Values } from './column-survey.js';

export interface SqlDialect {
  /** The database's name, for messages. */
  title: string;
  /** Statements that make the session read the script as it is meant, whatever the server's defaults. */
  settings: string;
  /** Whether `CREATE TABLE` commits the transaction that it is in. */
  commitsOnCreate?: boolean;
  tableOptions?: string;
  mostColumns: number;
  holdsNul: boolean;
  /** The characters that a name cannot have. */
  unfitInName: RegExp;
  /** The names that the database keeps for itself. */
  reservedColumn?: RegExp;
  reservedTable?: RegExp;
  isTooLong(name: string): boolean;
  /** Equal for two names that the database takes for one. */
  fold(name: string): string;
  name(name: string): string;
  text(text: string): string;
  /** The type that holds all these values. Undefined if only text does. */
  type(values: Values): string | undefined;
  textType(longestBytes: number): string;
}

const enclose = (text: string, mark: string): string =>
  mark + (text.includes(mark) ? text.replaceAll(mark, mark + mark) : text) + mark;

const CONTROL = /[\0-\x1f\x7f]/;
const ESCAPED = /[\0-\x1f\x7f\\]/g;
const ESCAPES: Record<string, string> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r' };

/** The digits of a second that PostgreSQL and MySQL keep. They round away any more. */
const FINEST_FRACTION = 6;

/** SQLite refuses an expression that is 1,000 operators deep, so a long chain is split in halves. */
function concatenate(parts: readonly string[]): string {
  if (parts.length <= 64) return parts.join('||');
  const half = parts.length >> 1;
  return `(${concatenate(parts.slice(0, half))})||(${concatenate(parts.slice(half))})`;
}

const sqlite: SqlDialect = {
  title: 'SQLite',
  settings: '',
  mostColumns: 2000,
  holdsNul: true,
  // On Windows, its client stops reading at Ctrl-Z.
  unfitInName: /[\0\x1a]|\r(?=\n)/g,
  reservedTable: /^sqlite_/i,
  isTooLong: () => false,
  fold: (name) => name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase()),
  name: (name) => enclose(name, '"'),
  text(text) {
    if (!CONTROL.test(text)) return enclose(text, "'");
    const spell = (part: string, at: number): string =>
      at % 2 === 1 ? `char(${Buffer.from(part).join(',')})` : enclose(part, "'");
    const parts = text.split(/([\0-\x1f\x7f]{1,64})/).map(spell);
    return concatenate(parts.filter((part) => part !== "''"));
  },
  type(values) {
    if (values.kind === 'number') return values.isInt64 ? 'INTEGER' : values.isDouble ? 'REAL' : undefined;
    // It stores these as ISO 8601 text, which its date functions read.
    return { boolean: 'BOOLEAN', date: 'DATE', time: 'TIME', datetime: 'DATETIME', json: 'TEXT' }[values.kind];
  },
  textType: () => 'TEXT',
};

const postgres: SqlDialect = {
  title: 'PostgreSQL',
  settings: "SET client_encoding = 'UTF8';\n",
  mostColumns: 1600,
  holdsNul: false,
  unfitInName: /\0/g,
  reservedColumn: /^(?:tableoid|xmin|xmax|cmin|cmax|ctid)$/,
  isTooLong: (name) => Buffer.byteLength(name) > 63,
  fold: (name) => name,
  name: (name) => enclose(name, '"'),
  text(text) {
    const escaped = text.replace(ESCAPED, (found) => ESCAPES[found] ?? `\\x${Buffer.from(found).toString('hex')}`);
    // A backslash in E'…' means the same under any setting of standard_conforming_strings.
    return (escaped.length > text.length ? 'E' : '') + enclose(escaped, "'");
  },
  type(values) {
    if (values.kind === 'boolean' || values.kind === 'json') return values.kind.toUpperCase();
    if (values.kind === 'number') {
      if (values.isInt64) return 'BIGINT';
      return values.wholeDigits <= 131_072 && values.scale <= 16_383 ? 'NUMERIC' : undefined;
    }
    const { kind, zone, fraction, isOnCalendar } = values;
    if (!isOnCalendar || fraction > FINEST_FRACTION) return undefined;
    if (zone === 'none') return { date: 'DATE', time: 'TIME', datetime: 'TIMESTAMP' }[kind];
    return zone === 'utc' && kind === 'datetime' ? 'TIMESTAMPTZ' : undefined;
  },
  textType: () => 'TEXT',
};

function mysqlNumber({ isInt64, isDouble, hasExponent, wholeDigits, scale }: NumberRange): string | undefined {
  if (isInt64) return 'BIGINT';
  // Room is left for the larger numbers of a later load.
  const precision = [18, 38, 65].find((digits) => digits >= wholeDigits + scale);
  if (precision && scale <= 30 && !hasExponent) return `DECIMAL(${precision},${scale})`;
  // It reads a literal without an exponent as a decimal, and cuts that to 65 digits.
  return isDouble && (hasExponent || precision) ? 'DOUBLE' : undefined;
}

const MYSQL_ESCAPES: Record<string, string> = { ...ESCAPES, '\0': '\\0', '\x1a': '\\Z' };

const mysql: SqlDialect = {
  title: 'MySQL',
  // The mode lets a backslash escape, and refuses a value that would be cut.
  settings: "SET NAMES utf8mb4;\nSET sql_mode = 'TRADITIONAL';\n",
  commitsOnCreate: true,
  tableOptions: ' ENGINE=InnoDB DEFAULT CHARSET=utf8mb4',
  mostColumns: 1017,
  holdsNul: true,
  // Its client reads a backslash at the end of a line as a command.
  unfitInName: /[\0\x1a\u{10000}-\u{10ffff}]|[\r\\](?=\r?\n)|[ \t-\r]$/gu,
  reservedColumn: /^(?:db_row_id|db_trx_id|db_roll_ptr|fts_doc_id)$/i,
  isTooLong: (name) => name.length > 64,
  fold: (name) => name.toUpperCase().toLowerCase().replaceAll('\u0307', ''),
  name: (name) => enclose(name, '`'),
  text: (text) =>
    enclose(
      text.replace(ESCAPED, (found) => MYSQL_ESCAPES[found] ?? found),
      "'",
    ),
  type(values) {
    if (values.kind === 'boolean') return 'BOOLEAN';
    if (values.kind === 'number') return mysqlNumber(values);
    // Its JSON type would reorder keys and round numbers.
    if (values.kind === 'json') return this.textType(values.longestBytes);
    const { kind, zone, fraction, isOnCalendar } = values;
    if (!isOnCalendar || fraction > FINEST_FRACTION || zone !== 'none') return undefined;
    return kind.toUpperCase() + (fraction > 0 ? `(${FINEST_FRACTION})` : '');
  },
  textType: (bytes) => (bytes < 2 ** 16 ? 'TEXT' : bytes < 2 ** 24 ? 'MEDIUMTEXT' : 'LONGTEXT'),
};

export const DIALECTS: Record<SqlDialectName, SqlDialect> = { sqlite, postgres, mysql };
