import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../../support/property.js';
import { convertTable, readTable } from '../../support/tables.js';

const text = (...lines) => `${lines.join('\n')}\n`;
const RULE = '+----+-----+';
const MYSQL = text(RULE, '| id | v   |', RULE, '|  1 | a|b |', '|  2 | C++ |', RULE, '2 rows in set (0.00 sec)');
const PSQL = text(' id |  v  ', '----+-----', '  1 | a|b', '  2 | C++', '(2 rows)', '');
const DUCKDB = [
  '┌───────┬─────────┐',
  '│  id   │    v    │',
  '│ int32 │ varchar │',
  '├───────┼─────────┤',
  '│     1 │ a|b     │',
];
const CSV = 'id,v\n1,a|b\n2,C++\n';

test.each([
  ['mysql', MYSQL, CSV],
  ['psql', PSQL.replaceAll('\n', '\r\n'), CSV],
  [
    'DuckDB',
    text(...DUCKDB, '│     2 │ C++     │', '├───────┴─────────┤', '│ 2 rows  2 cols  │', '└─────────────────┘'),
    CSV,
  ],
  ['UTF-16', Buffer.from(`\ufeff${text(...DUCKDB, '│     2 │ C++     │', '└───────┴─────────┘')}`, 'utf16le'), CSV],
  ['Spark', text('+--+---+', '|id|  v|', '+--+---+', '| 1|a|b|', '| 2|C++|', '+--+---+'), CSV],
  ['Org', text('| id | v   |', '|----+-----|', '|  1 | a|b |', '|  2 | C++ |'), CSV],
  ['one column', text(' v ', '---', ' a', ' ', '(2 rows)'), 'v\na\n""\n'],
  ['no rows', text(RULE, '| id | v   |', RULE, RULE), 'id,v\n'],
  ['dashes as values', text(RULE, '| id | v   |', RULE, '| -- | --- |', RULE), 'id,v\n--,---\n'],
  ["psql's line breaks", text(' a | b ', '---+---', ' x+| y+', ' z | w', ' 1 | +'), 'a,b\n"x\nz","y\nw"\n1,+\n'],
  ["mysql's line breaks", text(RULE, '| id | v   |', RULE, '|  1 | a', 'b |', RULE), 'id,v\n1,"a\nb"\n'],
  [
    'a grid',
    text(RULE, '| id | v   |', '+====+=====+', '|  1 | a   |', '|    | b   |', RULE, '|  2 | c   |', RULE),
    'id,v\n1,"a\nb"\n2,c\n',
  ],
  [
    'a total',
    text(RULE, '| id | v   |', RULE, '|  1 | 2   |', '|  2 | 3   |', RULE, '|    | 5   |', RULE),
    'id,v\n1,2\n2,3\n,5\n',
  ],
])('%s is detected and read', async (_name, content, csv) => {
  for (const chunkSize of [1, Infinity]) {
    expect(await convertTable(content, {}, { chunkSize })).toMatchObject({ text: csv, notices: [], error: undefined });
  }
});

test.each([
  ['skipped-lines', `mysql> select * from t;\n${MYSQL}`],
  ['clipped-table', text(...DUCKDB, '│     · │    ·    │', '│     2 │ C++     │', '└───────┴─────────┘')],
  ['cut-table', text(...DUCKDB, '│     2 │ C++     │')],
  ['row-count', PSQL.replace('2 rows', '3 rows')],
  ['several-tables', `${text(' n ', '---', ' 1', '(1 row)', '')}${PSQL}`],
])('the notice %s', async (code, content) => {
  expect(await convertTable(content)).toMatchObject({ text: CSV, notices: [{ code }] });
});

test('a table that is cut inside a row is an error', async () => {
  expect((await convertTable(MYSQL.slice(0, 60))).error).toMatchObject({ code: 'source-error', line: 5 });
});

test.each([text('Notes', '-----', 'one', 'two'), text('id,art', `1,"\n${MYSQL}"`)])(
  '%j is not boxed',
  async (content) => {
    expect((await readTable(content)).header[0]).toBe(content.split(/[,\n]/)[0]);
  },
);

test("csvjet's own tables are read back, also where their frame widens", async () => {
  const cell = fc.constantFrom('', 'a', '-', '---', '1.5', 'x │ y', 'a|b', '東京', '😀', 'C++', 'two  words');
  await check(
    fc.asyncProperty(
      fc.array(fc.tuple(cell, cell), { maxLength: 8 }),
      fc.constantFrom(1, 1000),
      async (rows, sample) => {
        const content = [['k', 'v'], ...rows].map((row) => JSON.stringify(row)).join('\n');
        const drawn = await convertTable(content, { from: 'jsonl', to: 'table', sample });
        expect(await readTable(drawn.text)).toMatchObject({ header: ['k', 'v'], rows, notices: [], error: undefined });
      },
    ),
  );
});

test('any mix of rules and bars gives a table or an error, whatever the chunks', () => {
  const unit = fc.constantFrom(
    ...'|│+- \na山',
    '\n',
    RULE,
    ...DUCKDB.map((line) => `${line}\n`),
    '\n---+---\n',
    '└─┘',
    '(1 row)',
  );
  return check(
    fc.asyncProperty(fc.string({ unit, maxLength: 25 }), async (content) => {
      const [whole, pieces] = [
        await readTable(content, { from: 'table' }),
        await readTable(content, { from: 'table' }, { chunkSize: 2 }),
      ];
      expect([pieces.rows, pieces.error?.message]).toEqual([whole.rows, whole.error?.message]);
      await readTable(content);
    }),
  );
});
