import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { csvFile } from '../lib/data.js';
import { CSVJET, duckdb, polars, word } from '../lib/tools.js';

const awk = (program, file) => execFileSync('awk', ['-F,', program, file], { encoding: 'utf8', maxBuffer: 1 << 30 });
const rowCounts = new Map();

/** The number of rows that pass a test on their fields. These files have no quotes, so awk is right on them. */
function countRows(file, test) {
  const program = `NR > 1 && (${test}) { n++ } END { print n }`;
  if (!rowCounts.has(file + test)) rowCounts.set(file + test, Number(awk(program, file)));
  return rowCounts.get(file + test);
}

/** A check that the output has as many rows as pass `wanted` in the input, and that every 499th of them is right. */
const rowsAre =
  (isRight, wanted = '1') =>
  (output, input) => {
    const rows = awk('NR % 499 == 2 { print } END { print NR - 1 }', output).trimEnd().split('\n');
    assert.equal(Number(rows.pop()), countRows(input, wanted));
    for (const row of rows) assert.ok(isRight(row.split(',')), `this row is wrong: ${row}`);
  };

/** A check that the sixth cell of a flight is what `compute` makes of the others. */
const adds = (compute) =>
  rowsAre(([date, delay, distance, origin, destination, result]) => {
    const expected = compute({ date, delay: Number(delay), distance: Number(distance), origin, destination });
    return typeof expected === 'number' ? Math.abs(result - expected) < 1e-9 : result === expected;
  });

const DAY = 86_400_000;
const daysLater = (date, days) => new Date(Date.parse(`${date}Z`) + days * DAY).toISOString().slice(0, 19);

/** Each function once, on columns of the flights, and the same in JavaScript. */
const COSTS = {
  'delay / distance': ({ delay, distance }) => delay / distance,
  'delay % 7': ({ delay }) => delay % 7,
  'abs(delay)': ({ delay }) => Math.abs(delay),
  'floor(delay * 0.1)': ({ delay }) => Math.floor(delay / 10),
  'ceil(delay * 0.1)': ({ delay }) => Math.ceil(delay / 10),
  'amount(distance)': ({ distance }) => distance,
  "amount('$' || distance)": ({ distance }) => distance,
  'coalesce(delay, 0)': ({ delay }) => delay,
  'nullif(delay, 0)': ({ delay }) => String(delay || ''),
  'least(delay, distance)': ({ delay, distance }) => Math.min(delay, distance),
  'greatest(delay, distance)': ({ delay, distance }) => Math.max(delay, distance),
  "case when delay > 0 then 'late' else 'early' end": ({ delay }) => (delay > 0 ? 'late' : 'early'),
  'upper(origin)': ({ origin }) => origin,
  'trim(origin)': ({ origin }) => origin,
  'length(origin)': ({ origin }) => origin.length,
  'substr(date, 1, 4)': ({ date }) => date.slice(0, 4),
  "lpad(distance, 6, '0')": ({ distance }) => String(distance).padStart(6, '0'),
  "replace(date, '-', '/')": ({ date }) => date.replaceAll('-', '/'),
  "split_part(date, ' ', 2)": ({ date }) => date.slice(11),
  "regexp_replace(origin, '[AEIOU]', '_')": ({ origin }) => origin.replace(/[AEIOU]/g, '_'),
  "regexp_extract(date, '[0-9]+:[0-9]+')": ({ date }) => date.slice(11, 16),
  'sha256(origin)': ({ origin }) => createHash('sha256').update(origin).digest('hex'),
  'year(date)': ({ date }) => date.slice(0, 4),
  'month(date)': ({ date }) => Number(date.slice(5, 7)),
  'day(date)': ({ date }) => Number(date.slice(8, 10)),
  'date + 7': ({ date }) => daysLater(date, 7),
  "date_trunc('month', date)": ({ date }) => `${date.slice(0, 7)}-01T00:00:00`,
  "date_diff('day', date, '2002-01-01')": ({ date }) =>
    (Date.parse('2002-01-01') - Date.parse(date.slice(0, 10))) / DAY,
  "strftime(date, '%d.%m.%Y')": ({ date }) => date.slice(0, 10).split('-').reverse().join('.'),
  "strptime(date, '%Y-%m-%d %H:%M:%S')": ({ date }) => date.replace(' ', 'T'),
};

/** Thirty runs on the whole size would take minutes. This is still enough for threads to start. */
const MOST_COST_MEGABYTES = 200;

export default async function* jobs({ megabytes }) {
  const [flights, measurements] = [await csvFile('flights', megabytes), await csvFile('measurements', megabytes)];
  const job = (input, flags, check, atLeast, { method, query }) => ({
    title: `compute: ${flags}`,
    input,
    check,
    tools: [
      { name: 'csvjet', command: `${CSVJET} convert ${flags} "$IN" >"$OUT"`, memoryUnder: 160 },
      { name: 'Polars', needs: 'polars', command: polars(`pl.scan_csv(IN).${method}.sink_csv(OUT)`), atLeast },
      { name: 'DuckDB', command: duckdb(`COPY (${query}) TO $OUT (FORMAT csv)`), atLeast },
    ],
  });
  const allFlights = "read_csv($IN, types = {date: 'VARCHAR'})";
  yield job(
    flights,
    "--set 'late = delay * 60 + distance'",
    adds(({ delay, distance }) => delay * 60 + distance),
    1.5,
    {
      method: "with_columns(late=pl.col('delay') * 60 + pl.col('distance'))",
      query: `SELECT *, delay * 60 + distance AS late FROM ${allFlights}`,
    },
  );
  yield job(
    flights,
    `--set "route = lower(origin) || '-' || destination"`,
    adds(({ origin, destination }) => `${origin.toLowerCase()}-${destination}`),
    1.5,
    {
      method: "with_columns(route=pl.col('origin').str.to_lowercase() + '-' + pl.col('destination'))",
      query: `SELECT *, lower(origin) || '-' || destination AS route FROM ${allFlights}`,
    },
  );
  // The peers round doubles, and so miss some halves by a cent.
  yield job(
    measurements,
    "--set 'gross = round(amount * 1.19, 2)'",
    rowsAre((cells) => Math.abs(cells[5] - cells[4] * 1.19) < 0.0051),
    1.2,
    {
      method: "with_columns(gross=(pl.col('amount') * 1.19).round(2))",
      query: 'SELECT *, round(amount * 1.19, 2) AS gross FROM read_csv($IN)',
    },
  );
  yield job(
    flights,
    "--where 'delay * 10 > distance'",
    rowsAre(([, delay, distance]) => delay * 10 > distance, '$2 * 10 > $3'),
    2.5,
    {
      method: "filter(pl.col('delay') * 10 > pl.col('distance'))",
      query: `SELECT * FROM ${allFlights} WHERE delay * 10 > distance`,
    },
  );
  yield {
    title: 'what each function costs, beside a copy: flights',
    input: await csvFile('flights', Math.min(megabytes, MOST_COST_MEGABYTES)),
    runs: 1,
    check: rowsAre((cells) => cells.length === 5),
    tools: [
      { name: 'a copy', command: `${CSVJET} convert "$IN" >"$OUT"` },
      ...Object.entries(COSTS).map(([expression, compute]) => ({
        check: adds(compute),
        name: expression.replaceAll('|', '\\|'),
        command: `${CSVJET} convert --set ${word(`result = ${expression}`)} "$IN" >"$OUT"`,
        atMost: /^(?:sha256|regexp)/.test(expression) ? undefined : 10,
      })),
    ],
  };
}
