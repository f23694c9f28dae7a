import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { csvFile } from '../lib/data.js';
import { CSVJET, duckdb, polars } from '../lib/tools.js';

/** The flights have no quotes, so awk is right on them. */
const sameAsAwk = (test) => (output, input) => {
  const expected = execFileSync('awk', ['-F,', `NR == 1 || (${test})`, input], { maxBuffer: 1 << 30 });
  assert.ok(readFileSync(output).equals(expected), 'the rows differ from those that awk keeps');
};

export default async function* jobs({ megabytes }) {
  const input = await csvFile('flights', megabytes);
  const copy = (where) =>
    duckdb(`COPY (SELECT * FROM read_csv($IN, types = {date: 'VARCHAR'}) WHERE ${where}) TO $OUT (FORMAT csv)`);
  const filter = (test) => polars(`pl.scan_csv(IN).filter(${test}).sink_csv(OUT)`);
  yield {
    title: 'keep rows by a number and a text: flights',
    input,
    check: sameAsAwk('$2 > 60 && $4 == "SFO"'),
    tools: [
      {
        name: 'csvjet',
        command: `${CSVJET} convert --where 'delay > 60' --where 'origin = SFO' "$IN" >"$OUT"`,
        memoryUnder: 160,
      },
      {
        name: 'Polars',
        needs: 'polars',
        command: filter("(pl.col('delay') > 60) & (pl.col('origin') == 'SFO')"),
        atLeast: 3,
      },
      { name: 'DuckDB', command: copy("delay > 60 AND origin = 'SFO'"), atLeast: 3 },
    ],
  };
  yield {
    title: 'keep rows by a pattern: flights',
    input,
    check: sameAsAwk('$4 ~ /^S.[OC]/'),
    tools: [
      { name: 'csvjet', command: `${CSVJET} convert --where "origin ~ '^S.[OC]'" "$IN" >"$OUT"`, memoryUnder: 160 },
      { name: 'Polars', needs: 'polars', command: filter("pl.col('origin').str.contains('^S.[OC]')") },
      { name: 'DuckDB', command: copy("regexp_matches(origin, '^S.[OC]')") },
    ],
  };
}
