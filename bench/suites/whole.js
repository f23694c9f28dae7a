// Sorting, grouping, joining and comparing, beside DuckDB, Polars and qsv.
import assert from 'node:assert/strict';
import { execSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { cached, csvFile } from '../lib/data.js';
import { accountsFile, editedFile, ownersFile } from '../lib/keyed-tables.js';
import { CSVJET, duckdb, polars, word } from '../lib/tools.js';

const AIRPORTS = join(import.meta.dirname, '../node_modules/vega-datasets/data/airports.csv');

const csv = (path) => `read_csv(${path.startsWith('$') ? path : `'${path.replaceAll("'", "''")}'`})`;
const NUMBERED = `(SELECT row_number() OVER () AS line, * FROM ${csv('$IN')})`;

/**
 * A check that the output has the rows of the DuckDB query `wanted`. Each of `lists` names values that must go together,
 * and `n` is the row's place. Values are compared, since the peers respell them.
 */
function sameRows(name, wanted, ...lists) {
  const sums = lists.map((list) => `sum(hash(${list}))`);
  const fingerprint = (rows, IN) =>
    execSync(duckdb(`SELECT count(*), ${sums} FROM (SELECT row_number() OVER () AS n, * FROM ${rows})`), {
      env: { ...process.env, IN },
      encoding: 'utf8',
    });
  return async (output, input) => {
    const memo = await cached(`rows-${name}-${basename(input)}.json`, (path) =>
      writeFileSync(path, fingerprint(`(${wanted})`, input)),
    );
    assert.equal(fingerprint(csv('$IN'), output), readFileSync(memo, 'utf8'), 'the rows are not those wanted');
  };
}

/** csvjet's rows must also come in their promised order, which the peers are spared. qsv is slow, and gets a `slice`. */
function race(title, input, { words, status, wanted, cells, order, goal, sql = wanted, frame, qsv, slice }) {
  const name = title.replace(/\W+/g, '-');
  const peer = { atLeast: goal, check: sameRows(name, wanted, cells, ...(order ? [`n, ${order}`] : [])) };
  const tools = [
    {
      name: 'csvjet',
      command: `${CSVJET} ${words} >"$OUT"`,
      status,
      check: sameRows(`${name}-ordered`, wanted, `n, ${cells}`),
    },
    { ...peer, name: 'DuckDB', command: duckdb(`COPY (${sql}) TO $OUT (FORMAT csv)`) },
    frame && { ...peer, name: 'Polars', needs: 'polars', command: polars(`pl.scan_csv(IN).${frame}.sink_csv(OUT)`) },
    qsv && { name: 'qsv', needs: 'qsv', input: slice, command: `qsv ${qsv} >"$OUT"`, check: peer.check },
  ];
  return { title, input, runs: 3, extension: '.csv', tools: tools.filter(Boolean) };
}

const FLIGHT = 'date, delay, distance, origin, destination';
const MEASUREMENT = 'id, x, y, token, amount';

export default async function* jobs({ megabytes }) {
  const flights = await csvFile('flights', megabytes);
  yield race('sort flights by delay', flights, {
    words: 'sort delay "$IN"',
    wanted: `FROM ${NUMBERED} ORDER BY delay, line`,
    cells: FLIGHT,
    order: 'delay',
    goal: 1.5,
    sql: `FROM ${csv('$IN')} ORDER BY delay`,
    frame: "sort('delay')",
    qsv: 'sort -N -s delay "$IN"',
    slice: await csvFile('flights', megabytes / 10),
  });
  yield race('sort measurements by the hex text', await csvFile('measurements', megabytes), {
    words: 'sort token "$IN"',
    wanted: `FROM ${NUMBERED} ORDER BY token, line`,
    cells: MEASUREMENT,
    order: 'token',
    goal: 1.2,
    sql: `FROM ${csv('$IN')} ORDER BY token`,
    frame: "sort('token')",
    qsv: 'sort -s token "$IN"',
    slice: await csvFile('measurements', megabytes / 10),
  });
  yield race('the ten largest delays', flights, {
    words: `sort 'delay desc' --limit 10 "$IN"`,
    wanted: `FROM ${csv('$IN')} ORDER BY delay DESC LIMIT 10`,
    cells: 'delay',
    goal: 2,
    frame: "sort('delay', descending=True).head(10)",
  });
  const totals = 'origin, count(*) AS count, sum(delay)::BIGINT AS total, avg(delay) AS mean';
  yield race('count, sum and mean by origin', flights, {
    words: `group origin --agg 'count(*), sum(delay) as total, avg(delay) as mean' "$IN"`,
    wanted: `SELECT ${totals} FROM ${NUMBERED} GROUP BY origin ORDER BY min(line)`,
    cells: 'origin, count, total, mean::FLOAT',
    goal: 2,
    sql: `SELECT ${totals} FROM ${csv('$IN')} GROUP BY origin`,
    frame: "group_by('origin').agg(count=pl.len(), total=pl.col('delay').sum(), mean=pl.col('delay').mean())",
  });
  const airport = 'name, city, state, country, latitude, longitude';
  yield race('join flights to airports', flights, {
    words: `join "$IN" ${word(AIRPORTS)} --on origin=iata`,
    wanted: `FROM ${NUMBERED} LEFT JOIN ${csv(AIRPORTS)} ON origin = iata ORDER BY line`,
    cells: `${FLIGHT}, ${airport}`,
    goal: 1.5,
    sql: `SELECT ${FLIGHT}, ${airport} FROM ${csv('$IN')} LEFT JOIN ${csv(AIRPORTS)} ON origin = iata`,
    frame: `join(pl.scan_csv(${JSON.stringify(AIRPORTS)}), left_on='origin', right_on='iata', how='left')`,
    qsv: `join --left origin "$IN" iata ${word(AIRPORTS)}`,
    slice: await csvFile('flights', megabytes / 10),
  });

  const accounts = await accountsFile(megabytes);
  const keys = `${(megabytes * 10_000).toLocaleString('en')} keys`;
  yield race(`a sum for each of ${keys}`, accounts, {
    words: `group id --agg 'sum(amount) as total' "$IN"`,
    wanted: `SELECT id, sum(amount) AS total FROM ${NUMBERED} GROUP BY id ORDER BY min(line)`,
    cells: 'id, total',
    goal: 1,
    sql: `SELECT id, sum(amount) AS total FROM ${csv('$IN')} GROUP BY id`,
    frame: "group_by('id').agg(total=pl.col('amount').sum())",
  });
  const owners = await ownersFile(megabytes);
  yield race(`join two tables of ${keys}`, accounts, {
    words: `join "$IN" ${word(owners)} --on id`,
    wanted: `FROM ${NUMBERED} LEFT JOIN ${csv(owners)} USING (id) ORDER BY line`,
    cells: `${MEASUREMENT}, u, v, owner, credit`,
    goal: 1,
    sql: `FROM ${csv('$IN')} LEFT JOIN ${csv(owners)} owners USING (id)`,
    frame: `join(pl.scan_csv(${JSON.stringify(owners)}), on='id', how='left')`,
  });
  yield race(`--unique-by, ${keys}`, accounts, {
    words: 'convert --unique-by id "$IN"',
    wanted: `FROM ${csv('$IN')}`,
    cells: MEASUREMENT,
    goal: 1,
    sql: `SELECT DISTINCT ON (id) * FROM ${csv('$IN')}`,
    frame: "unique('id', keep='first')",
    qsv: 'extdedup -s id --memory-limit 1000 "$IN"',
    slice: await accountsFile(megabytes / 10),
  });

  const edited = await editedFile(megabytes);
  const differs = '(old.x, old.y, old.token, old.amount) IS DISTINCT FROM (new.x, new.y, new.token, new.amount)';
  const changes = `FROM ${csv('$IN')} old FULL JOIN ${csv(edited)} new USING (id) WHERE ${differs}`;
  const sides = `SELECT id, unnest([old.amount, new.amount]) AS amount ${changes}`;
  yield {
    title: `compare two tables of ${keys}`,
    input: accounts,
    runs: 3,
    perByte: false,
    extension: '.csv',
    tools: [
      {
        name: 'csvjet',
        command: `${CSVJET} diff "$IN" ${word(edited)} --key id >"$OUT"`,
        status: 1,
        check: sameRows('diff-rows', `FROM (${sides}) WHERE amount IS NOT NULL`, 'id, amount'),
      },
      {
        name: 'DuckDB',
        command: duckdb(`COPY (SELECT * ${changes}) TO $OUT (FORMAT csv)`),
        check: sameRows('diff-keys', `SELECT id ${changes}`, 'id'),
        atLeast: 1.5,
      },
    ],
  };
}
