// Loads what `--to sql` writes into each database, and compares what the database then holds with the input.
import assert from 'node:assert/strict';
import { DATABASES, run } from './clients.js';

const csv = (rows) => rows.map((row) => `${row.map((cell) => `"${String(cell).replaceAll('"', '""')}"`)}\n`).join('');

function script({ dialect }, input, ...flags) {
  return run(['csvjet', 'convert', '--to', 'sql', '--sql-dialect', dialect, '--out-table', 't', ...flags], input);
}

/** Loads a table, and returns its columns, its rows and csvjet's notices. No other table may come or go. */
function load(database, input, ...flags) {
  const { status, out, err } = script(database, input, ...flags);
  assert.equal(status, 0, err);
  assert.deepEqual(database.load(out), { status: 0, out: '', err: '' });
  const [table, ...others] = database.tables().filter((name) => name !== 'kept');
  assert.deepEqual([others, database.tables().includes('kept')], [[], true]);
  const found = { table, columns: database.columns(table), rows: database.rows(table), err };
  database.drop(table);
  return found;
}

const STATEMENTS = [
  "'); drop table kept; --",
  '"); drop table kept; --',
  '`); drop table kept; --',
  "\\'); drop table kept; -- ",
];
const CLIENT_COMMANDS = [
  '\n.print x\n',
  '\n\\echo x\n',
  '\ngo\n',
  '\n/\n',
  '\ndelimiter x\n',
  '\\g',
  ':USER',
  ":'USER'",
];
const MARKS = ["'", '"', '`', '\\', ';', '--', '/*', '#', '$$', '?', '%s', '\\N', '\\.', 'NULL', 'é', '日本'];

function checkValues(database) {
  const controls = [
    '\n',
    '\r',
    '\r\n',
    '\t',
    '\x1a',
    '\x1b',
    '\x7f',
    ...(database.dialect === 'postgres' ? [] : ['\0']),
  ];
  const pieces = ['', ' ', '12', '😀', '\ufeff', ...STATEMENTS, ...CLIENT_COMMANDS, ...MARKS, ...controls];
  const values = [...pieces.flatMap((first) => pieces.map((second) => first + second)), 'a\n'.repeat(40_000), null];
  const input = values.map((v, id) => `${JSON.stringify({ id, v })}\n`).join('');
  const { rows, err } = load(database, input);
  assert.deepEqual([rows, err], [values.map((value, id) => [String(id), value]), '']);
  return values.length;
}

function checkNames(database) {
  const names = [
    'id',
    'select',
    '1',
    'two\nlines',
    ' a',
    ...[...STATEMENTS, ...CLIENT_COMMANDS, ...MARKS].map((name) => `${name}x`),
    'x\\',
  ];
  const row = names.map((_, column) => `v${column}`);
  for (const name of [STATEMENTS[1], STATEMENTS[2], 'a.b é\\']) {
    const { table, columns, rows, err } = load(database, csv([names, row]), '--strict', '--out-table', name);
    assert.deepEqual([table, columns.map(([column]) => column), rows, err], [name, names, [row], '']);
  }

  const long = 'é'.repeat(70);
  const unfit = [
    'id',
    'ID',
    'id',
    '',
    'xmin',
    'DB_ROW_ID',
    'É',
    'é',
    'İ',
    'i',
    `${long}a`,
    `${long}b`,
    'end ',
    '😀',
    'a\r\nb',
    'a\\\nb',
    'n\0l',
  ];
  const cells = unfit.map((_, column) => `v${column}`);
  const input = JSON.stringify([unfit, cells]);
  const { columns, rows, err } = load(database, input, '--out-table', 'sqlite_x');
  const written = script(database, input).out;
  assert.deepEqual(rows, [cells]);
  assert.match(err, /\[column-renamed\]/);
  // The database has changed none of the names that it was given.
  for (const [name] of columns) assert.ok(written.includes(`"${name}"`) || written.includes(`\`${name}\``), name);
}

/** The cells of a column, and then for SQLite, PostgreSQL and MySQL its type, and its values if they are spelt otherwise. */
const COLUMNS = [
  [['9', '10', ''], ['INTEGER'], ['int8'], ['bigint']],
  [['1.50', '-20.25', ''], ['REAL', '1.5'], ['numeric'], ['decimal(18,2)']],
  [
    ['1e-7', '2.5', ''],
    ['REAL', '1.0e-07'],
    ['numeric', '0.0000001'],
    ['double', '0.0000001'],
  ],
  [
    ['true', 'FALSE', ''],
    ['BOOLEAN', '1', '0'],
    ['bool', 'true', 'false'],
    ['tinyint(1)', '1', '0'],
  ],
  [['0001-02-03', '9999-12-31', ''], ['DATE'], ['date'], ['date']],
  [['25.03.2031', '01.02.2031', ''], ...['DATE', 'date', 'date'].map((type) => [type, '2031-03-25', '2031-02-01'])],
  [['23:59:59', '00:00:00', ''], ['TIME'], ['time'], ['time']],
  [
    ['2031-02-01T03:04:05.000006', '', ''],
    ['DATETIME'],
    ['timestamp', '2031-02-01 03:04:05.000006'],
    ['datetime(6)', '2031-02-01 03:04:05.000006'],
  ],
  [['2031-02-01T03:04:05Z', '', ''], ['DATETIME'], ['timestamptz', '2031-02-01 03:04:05+00'], ['text']],
  [['2031-02-01T03:04:05.123456789', '', ''], ['TEXT'], ['text'], ['text']],
  [['00420', '90210', ''], ['TEXT'], ['text'], ['text']],
  [['12345678901234567890123', '1', ''], ['TEXT'], ['text'], ['text']],
];

function checkTypes(database, position) {
  const lines = [0, 1, 2].map((row) => [row, ...COLUMNS.map(([cells]) => cells[row])]);
  const { columns, rows } = load(database, csv([lines[0].map((_, column) => `c${column}`), ...lines]));
  for (const [at, [cells, ...outcomes]] of COLUMNS.entries()) {
    const [type, ...spelt] = outcomes[position];
    const values = cells.map((cell, row) => spelt[row] ?? (cell === '' && !/text/i.test(type) ? null : cell));
    assert.deepEqual([columns[at + 1][1], ...rows.map((row) => row[at + 1])], [type, ...values]);
  }

  const exact = [
    '-9223372036854775808',
    '9223372036854775808',
    '0.1234567890123456789012',
    '9'.repeat(70),
    '[1.0,"\\u0000"]',
  ];
  const typed = load(database, `{${exact.map((value, column) => `"c${column}":${value}`)}}`);
  assert.deepEqual(typed.rows, [exact]);
  const types = [
    ['INTEGER', 'TEXT', 'TEXT', 'TEXT', 'TEXT'],
    ['int8', 'numeric', 'numeric', 'numeric', 'json'],
    ['bigint', 'decimal(38,0)', 'decimal(38,22)', 'text', 'text'],
  ];
  assert.deepEqual(
    typed.columns.map(([, type]) => type),
    types[position],
  );

  const fine = load(database, 'a\n2031-02-01T03:04:05.123456789\n', '--type', 'a=datetime');
  assert.deepEqual(fine.rows, [['2031-02-01T03:04:05.123456789']]);
  assert.equal(fine.err.includes('[widened-to-text]'), database.dialect !== 'sqlite');

  const late = [...Array.from({ length: 30_000 }, (_, id) => [String(id), `${id},50`]), ['30000', 'n/a']];
  assert.deepEqual(load(database, `id;price\n${late.map((row) => `${row.join(';')}\n`).join('')}`).rows, late);
}

function checkFailures(database) {
  const rows = `a,b\n${'1,some text\n'.repeat(30_000)}`;
  const rowCount = () => (database.tables().includes('t') ? database.rows('t').length : 0);
  const failed = script(database, `${rows}1,2,3\n`);
  database.load(failed.out);
  assert.deepEqual([failed.status, database.tables()], [1, ['kept']]);

  const { out } = script(database, rows);
  for (const end of [out.lastIndexOf('COMMIT'), out.lastIndexOf('INSERT'), out.lastIndexOf(',\n'), out.length - 20]) {
    database.load(out.slice(0, end));
    assert.equal(rowCount(), 0);
    database.drop('t');
  }

  assert.equal(database.load(out).status, 0);
  assert.notEqual(database.load(out).status, 0);
  assert.equal(rowCount(), 30_000);
  assert.equal(database.load(script(database, 'b,a\nmore,2\n', '--omit-header').out).status, 0);
  assert.deepEqual(database.rows('t').at(-1), ['2', 'more']);
  database.drop('t');
}

for (const [position, database] of DATABASES.entries()) {
  assert.equal(database.load('create table kept (a int);').status, 0);
  const count = checkValues(database);
  checkNames(database);
  checkTypes(database, position);
  checkFailures(database);
  database.drop('kept');
  console.log(
    `${database.dialect}: ${count} awkward values, names and types load unchanged, and a failed run loads no row`,
  );
}
