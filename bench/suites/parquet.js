import { execSync } from 'node:child_process';
import { cached, csvFile } from '../lib/data.js';
import { SHAPES } from '../lib/tables.js';
import { CSVJET, duckdb, polars } from '../lib/tools.js';

const MEMORY_GOAL = 160;

function query(sql, input, output = '') {
  return JSON.parse(execSync(duckdb(sql), { env: { ...process.env, IN: input, OUT: output }, encoding: 'utf8' }));
}

/**
 * The number of rows and a sum of their hashes, as DuckDB reads a file. Values are compared, not spellings: the two
 * tools write `7.0`, `1.50` and timestamps differently, and only csvjet takes `Jun 12 1998` for a date and tells an empty
 * string from null.
 */
function fingerprint(path) {
  const cell = 'COLUMNS(*)::VARCHAR';
  const date = `if(length(${cell}) = 11, try_strptime(${cell}, '%b %d %Y')::DATE::VARCHAR, NULL)`;
  const text = `regexp_replace(nullif(coalesce(${date}, ${cell}), ''), '\\.0+$|(\\.\\d*[1-9])0+$', '\\1')`;
  const dataset = "(SELECT date, delay, distance, origin, destination FROM read_parquet($IN || '/*/*.parquet'))";
  const source = path.endsWith('.dataset')
    ? dataset
    : path.endsWith('.parquet')
      ? 'read_parquet($IN)'
      : 'read_csv($IN)';
  return query(`SELECT count(*), sum(hash(t)) FROM (SELECT ${text} FROM ${source}) t`, path).join();
}

const inputFingerprints = new Map();

function check(output, input) {
  if (!inputFingerprints.has(input)) inputFingerprints.set(input, fingerprint(input));
  const [found, wanted] = [fingerprint(output), inputFingerprints.get(input)];
  if (found !== wanted) throw new Error(`the output has rows and hash ${found}; the input has ${wanted}`);
}

export default async function* jobs({ megabytes }) {
  const toParquet = 'COPY (FROM read_csv($IN)) TO $OUT (FORMAT parquet)';
  for (const shape of Object.keys(SHAPES)) {
    const csv = await csvFile(shape, megabytes);
    yield {
      title: `CSV to Parquet: ${shape}`,
      input: csv,
      extension: '.parquet',
      check,
      tools: [
        { name: 'csvjet', command: `${CSVJET} convert -q --to parquet "$IN" >"$OUT"`, memoryUnder: MEMORY_GOAL },
        { name: 'DuckDB', command: duckdb(toParquet), atLeast: shape === 'flights' ? 1.5 : undefined },
        {
          name: 'Polars',
          needs: 'polars',
          command: polars('pl.scan_csv(IN).sink_parquet(OUT)'),
          atLeast: shape === 'measurements' ? 1 : undefined,
        },
      ],
    };
    yield {
      title: `Parquet to CSV: ${shape}`,
      input: await cached(`${shape}-${megabytes}.parquet`, (path) => query(toParquet, csv, path)),
      check,
      tools: [
        { name: 'csvjet', command: `${CSVJET} convert "$IN" >"$OUT"`, memoryUnder: MEMORY_GOAL },
        { name: 'DuckDB', command: duckdb('COPY (FROM read_parquet($IN)) TO $OUT (FORMAT csv)'), atLeast: 1.5 },
        {
          name: 'Polars',
          needs: 'polars',
          command: polars('pl.scan_parquet(IN).sink_csv(OUT)'),
          atLeast: shape === 'measurements' ? 1 : undefined,
        },
      ],
    };
  }
  yield {
    title: 'CSV to a Parquet file for each origin: 500,000 flights',
    input: await csvFile('flights', 18),
    extension: '.dataset',
    check,
    tools: [
      {
        name: 'csvjet',
        command: `${CSVJET} convert "$IN" --split-by origin -c '!origin' -o "$OUT/origin={}/d.parquet"`,
      },
      {
        name: 'DuckDB',
        command: duckdb('COPY (FROM read_csv($IN)) TO $OUT (FORMAT parquet, PARTITION_BY origin)'),
        atLeast: 1,
      },
    ],
  };
}
