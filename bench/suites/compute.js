import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { csvFile } from '../lib/data.js';
import { CSVJET, duckdb, polars, word } from '../lib/tools.js';

/** These files have no quotes, so awk can count the rows that pass a test on their fields. */
const count = (file, test) =>
  execFileSync('awk', ['-F,', `NR > 1 && (${test}) { n++ } END { print n }`, file], { encoding: 'utf8' });

/** A check that each row of the output passes `test`, and that there are as many as pass `wanted` in the input. */
const everyRow =
  (test, wanted = '1') =>
  (output, input) => {
    const expected = count(input, wanted);
    assert.deepEqual([count(output, '1'), count(output, test)], [expected, expected]);
  };

/** Each function once, on columns of the flights. */
const COSTS = [
  'delay / distance',
  'delay % 7',
  'abs(delay)',
  'floor(delay * 0.1)',
  'amount(distance)',
  'coalesce(delay, 0)',
  'nullif(delay, 0)',
  'greatest(delay, distance)',
  "case when delay > 0 then 'late' else 'early' end",
  'upper(origin)',
  'trim(origin)',
  'length(origin)',
  'substr(date, 1, 4)',
  "lpad(distance, 6, '0')",
  "replace(date, '-', '/')",
  "split_part(date, ' ', 2)",
  "regexp_replace(origin, '[AEIOU]', '_')",
  "regexp_extract(date, '[0-9]+:[0-9]+')",
  'sha256(origin)',
  'year(date)',
  'date + 7',
  "date_trunc('month', date)",
  "date_diff('day', date, '2002-01-01')",
  "strftime(date, '%d.%m.%Y')",
  "strptime(date, '%Y-%m-%d %H:%M:%S')",
];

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
  yield job(flights, "--set 'late = delay * 60 + distance'", everyRow('$6 == $2 * 60 + $3'), 1.5, {
    method: "with_columns(late=pl.col('delay') * 60 + pl.col('distance'))",
    query: `SELECT *, delay * 60 + distance AS late FROM ${allFlights}`,
  });
  yield job(flights, `--set "route = lower(origin) || '-' || destination"`, everyRow('$6 == tolower($4) "-" $5'), 1.5, {
    method: "with_columns(route=pl.col('origin').str.to_lowercase() + '-' + pl.col('destination'))",
    query: `SELECT *, lower(origin) || '-' || destination AS route FROM ${allFlights}`,
  });
  // The peers round doubles, and so miss some halves by a cent.
  yield job(
    measurements,
    "--set 'gross = round(amount * 1.19, 2)'",
    everyRow('($6 - $5 * 1.19) ^ 2 < 0.0051 ^ 2'),
    1.2,
    {
      method: "with_columns(gross=(pl.col('amount') * 1.19).round(2))",
      query: 'SELECT *, round(amount * 1.19, 2) AS gross FROM read_csv($IN)',
    },
  );
  yield job(flights, "--where 'delay * 10 > distance'", everyRow('$2 * 10 > $3', '$2 * 10 > $3'), 2.5, {
    method: "filter(pl.col('delay') * 10 > pl.col('distance'))",
    query: `SELECT * FROM ${allFlights} WHERE delay * 10 > distance`,
  });
  yield {
    title: 'what each function costs, beside a copy: flights',
    input: flights,
    runs: 1,
    check: everyRow('NF >= 5'),
    tools: [
      { name: 'a copy', command: `${CSVJET} convert "$IN" >"$OUT"` },
      ...COSTS.map((expression) => ({
        name: expression,
        command: `${CSVJET} convert --set ${word(`result = ${expression}`)} "$IN" >"$OUT"`,
        atMost: /^(?:sha256|regexp)/.test(expression) ? undefined : 10,
      })),
    ],
  };
}
