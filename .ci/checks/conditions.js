// Compares conditions and statistics with DuckDB's. Each condition is made twice: for csvjet, and as the SQL that the
// manual's rules on empty cells stand for.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { Writable } from 'node:stream';
import { convert, sniff } from 'csvjet';
import fc from 'fast-check';

const { DuckDBInstance } = createRequire(new URL('../../bench/', import.meta.url))('@duckdb/node-api');
const database = await (await DuckDBInstance.create()).connect();
const query = async (sql) => (await database.runAndReadAll(sql)).getRowsJson();

const [TABLES, CONDITIONS] = [12, 250];
const sample = (arbitrary, seed, numRuns) => fc.sample(arbitrary, { seed, numRuns, unbiased: true });
const literal = (text) => `'${text.replaceAll("'", "''")}'`;
const letters = (alphabet, maxLength) => fc.string({ unit: fc.constantFrom(...alphabet), maxLength });

const number = fc.oneof(
  fc.integer({ min: -9, max: 9 }).map(String),
  fc.integer({ min: -40, max: 40 }).map((quarters) => (quarters / 4).toFixed(2)),
  fc.constantFrom('9007199254740992', '9007199254740993', '0.1', '0.10000000000000001', '25e-1', '-0'),
);
const text = letters("abAÉé😀 '%_", 3);
const day = fc
  .integer({ min: 0, max: 70 })
  .map((days) => new Date(Date.UTC(2031, 11, days)).toISOString().slice(0, 10));
const maybe = (cell) => fc.oneof({ arbitrary: cell, weight: 6 }, fc.constant(''));
const row = fc.tuple(...[number, number, text, text, day].map(maybe));

const asDecimal = (value) => `${literal(value)}::DECIMAL(38, 18)`;
const asDate = (value) => `${literal(value)}::DATE`;
const same = (words) => [words, words];
/** The same words around parts that each have two spellings. */
const joined = (...parts) =>
  [0, 1].map((side) => parts.map((part) => (Array.isArray(part) ? part[side] : part)).join(' '));

const comparison = fc.constantFrom('=', '!=', '<>', '<', '<=', '>', '>=');
const not = fc.constantFrom('', 'not', 'NOT');
const textColumn = fc.constantFrom('s', '"t t"').map((name) => [name, `coalesce(${name}, '')`]);

const valueTests = (column, value) => [
  fc.tuple(column, comparison, value),
  fc.tuple(value, comparison, column),
  fc.tuple(column, not, fc.constant('between'), value, fc.constant('and'), value),
  fc.tuple(
    column,
    not,
    fc
      .array(value, { minLength: 1, maxLength: 40 })
      .map((list) => joined('in (', ...list.flatMap((item) => [',', item]).slice(1), ')')),
  ),
];
// DuckDB's optimizer misreads anchors inside a pattern, so they stand only at its ends.
const regexBody = fc
  .array(fc.constantFrom('a', 'b+', 'É?', '.', '[^a ]', '(a|é)*', '\\pL{2}', '|', '\\b'), { maxLength: 4 })
  .map((parts) => parts.join(''));
const regex = fc
  .tuple(fc.constantFrom('', '^'), regexBody, fc.constantFrom('', '$'))
  .map((parts) => literal(parts.join('')));
const test = fc.oneof(
  ...valueTests(
    fc.constantFrom('x', 'y'),
    number.map((value) => [value, asDecimal(value)]),
  ),
  ...valueTests(
    textColumn,
    text.map((value) => same(literal(value))),
  ),
  ...valueTests(
    fc.constant('d'),
    day.map((value) => [literal(value), asDate(value)]),
  ),
  fc.tuple(fc.constant('x'), comparison, fc.constant('y')),
  fc.tuple(fc.constant('s'), comparison, fc.constant('"t t"')),
  fc.tuple(fc.constantFrom('x', 's', 'd'), fc.constant('is'), not, fc.constant('null')),
  fc.tuple(textColumn, not, fc.constantFrom('like', 'ilike'), letters('aAé%%_', 4).map(literal)),
  // DuckDB's own ~ asks for a match of the whole text.
  fc
    .tuple(textColumn, regex)
    .map(([[ours, theirs], pattern]) => [[`${ours} ~ ${pattern}`, `regexp_matches(${theirs}, ${pattern})`]]),
);
const { condition } = fc.letrec((tie) => ({
  condition: fc
    .oneof(
      { maxDepth: 3 },
      test,
      fc.tuple(fc.constant('not ('), tie('condition'), fc.constant(')')),
      fc.tuple(tie('condition'), fc.constantFrom('and', 'or', 'AND not'), tie('condition')),
    )
    .map((parts) => joined(...parts)),
}));

async function load(rows) {
  await query('CREATE OR REPLACE TABLE t (id INT, x DECIMAL(38, 18), y DECIMAL(38, 18), s TEXT, "t t" TEXT, d DATE)');
  const values = rows.map((cells, id) => `(${id}, ${cells.map((cell) => (cell === '' ? 'NULL' : literal(cell)))})`);
  await query(`INSERT INTO t VALUES ${values}`);
  return `id,x,y,s,t t,d\n${rows.map((cells, id) => `${id},${cells.map((cell) => `"${cell}"`)}\n`).join('')}`;
}

async function keptIds(csv, where) {
  let ids = '';
  const write = (bytes, _, done) => {
    ids += bytes;
    done();
  };
  await convert({ text: csv }, new Writable({ write }), { where, columns: ['id'], types: { d: 'date' }, strict: true });
  return ids.split('\n').slice(1, -1).map(Number);
}

async function checkStats(csv) {
  const { fields } = await sniff({ text: csv }, { stats: true, strict: true });
  for (const { name, stats } of fields.filter(({ name }) => !['x', 'y'].includes(name))) {
    const [found] = await query(
      `SELECT (count(*) - count("${name}"))::INT, count(DISTINCT "${name}")::INT, min("${name}"), max("${name}") FROM t`,
    );
    assert.deepEqual([stats.empty, stats.distinct, stats.min, stats.max], found, name);
  }
}

let telling = 0;
for (let seed = 1; seed <= TABLES; seed++) {
  // The small tables go through plain code, and the large ones through the kernel.
  const rows = sample(row, seed, seed % 2 ? 40 : 400);
  const csv = await load(rows);
  await checkStats(csv);
  for (const [where, sql] of sample(condition, seed, CONDITIONS)) {
    const expected = (await query(`SELECT id FROM t WHERE ${sql} ORDER BY id`)).flat();
    const found = await keptIds(csv, where);
    assert.deepEqual(found, expected, `seed ${seed}: ${where}`);
    if (expected.length > 0 && expected.length < rows.length) telling++;
  }
}
assert.ok(telling > (TABLES * CONDITIONS) / 2, 'most conditions keep some rows and drop others');
console.log(`${TABLES * CONDITIONS} conditions keep the rows that DuckDB keeps`);
