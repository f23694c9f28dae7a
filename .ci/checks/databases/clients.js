// The three databases, each behind its own command-line client. databases.sh has pointed those at its servers.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';

export function run([command, ...args], input, env) {
  const options = { input, env: { ...process.env, ...env }, encoding: 'utf8', maxBuffer: 1 << 28 };
  const { status, stdout, stderr } = spawnSync(command, args, options);
  return { status, out: stdout, err: stderr };
}

/** The rows of a query whose cells are hexadecimal UTF-8 after an `x`, or `-` for null. No client can garble those. */
function query(client, sql) {
  const { status, out, err } = run(client, sql);
  assert.equal(status, 0, err);
  const decode = (cell) => (cell === '-' ? null : Buffer.from(cell.slice(1), 'hex').toString());
  return out
    .split('\n')
    .slice(0, -1)
    .map((line) => line.split(/[|\t]/).map(decode));
}

function database({ client, hex, mark, tables, columns, ...rest }) {
  const name = (text) => mark + text.replaceAll(mark, mark + mark) + mark;
  const select = (cells, from) =>
    query(client, `select ${cells.map((cell) => `coalesce(${hex(cell)}, '-')`)} from ${from};`);
  const self = {
    ...rest,
    select,
    tables: () => select(['name'], `(${tables}) as t`).flat(),
    /** Each column's name and type. */
    columns: (table) =>
      select(['tab', 'name', 'type'], `(${columns}) as c order by place`).flatMap(([owner, ...column]) =>
        owner === table ? [column] : [],
      ),
    rows: (table) => {
      const names = self.columns(table).map(([column]) => name(column));
      return select(names, `${name(table)} as t order by t.${names[0]}`);
    },
    drop: (table) => query(client, `drop table if exists ${name(table)};`),
  };
  return self;
}

const MYSQL = ['mysql', '--skip-column-names'];

export const DATABASES = [
  database({
    dialect: 'sqlite',
    load: (script) => run(['sqlite3', '-bail', 'check.db'], script),
    client: ['sqlite3', '-bail', 'check.db'],
    mark: '"',
    hex: (cell) => `case when ${cell} is not null then 'x' || hex(${cell}) end`,
    tables: 'select name from sqlite_schema',
    columns: 'select s.name tab, c.name, c.type, cid place from sqlite_schema s, pragma_table_info(s.name) c',
  }),
  database({
    dialect: 'postgres',
    // These are the settings under which a careless script goes wrong.
    load: (script) =>
      run(['psql', '-Xq', '-v', 'ON_ERROR_STOP=1'], script, {
        PGCLIENTENCODING: 'LATIN1',
        PGOPTIONS: '-c standard_conforming_strings=off -c datestyle=dmy -c timezone=Asia/Tokyo',
      }),
    client: ['env', 'PGTZ=UTC', 'psql', '-XqAt', '-v', 'ON_ERROR_STOP=1'],
    mark: '"',
    hex: (cell) => `'x' || encode(convert_to(${cell}::text, 'UTF8'), 'hex')`,
    tables: "select tablename as name from pg_tables where schemaname = 'public'",
    columns: `select table_name tab, column_name as name, udt_name as type, ordinal_position place
      from information_schema.columns where table_schema = 'public'`,
  }),
  database({
    dialect: 'mysql',
    load: (script) => run([...MYSQL, '--default-character-set=latin1', '--show-warnings'], script),
    client: [...MYSQL, '--default-character-set=utf8mb4'],
    mark: '`',
    hex: (cell) => `concat('x', hex(cast(${cell} as char)))`,
    tables: "select table_name name from information_schema.tables where table_schema = 'app'",
    columns: `select table_name tab, column_name name, column_type type, ordinal_position place
      from information_schema.columns where table_schema = 'app'`,
  }),
];
