import { csvFile, jsonLinesFile } from '../lib/data.js';
import { sameValues } from '../lib/digest.js';
import { SHAPES } from '../lib/tables.js';
import { CSVJET, duckdb, polars } from '../lib/tools.js';

const TO_JSON_GOALS = { flights: 4, measurements: 2 };
const TO_CSV_GOALS = { flights: 3 };

export default async function* jobs({ megabytes }) {
  for (const shape of Object.keys(SHAPES)) {
    const slice = await csvFile(shape, megabytes / 10);
    yield {
      title: `CSV to JSON Lines: ${shape}`,
      input: await csvFile(shape, megabytes),
      check: sameValues('jsonl'),
      tools: [
        { name: 'csvjet', command: `${CSVJET} read "$IN" >"$OUT"`, memoryUnder: 160 },
        {
          name: 'Polars',
          needs: 'polars',
          command: polars('pl.scan_csv(IN).sink_ndjson(OUT)'),
          atLeast: TO_JSON_GOALS[shape],
        },
        { name: 'DuckDB', command: duckdb('COPY (FROM read_csv($IN)) TO $OUT (FORMAT json)') },
        { name: 'Miller', needs: 'mlr', input: slice, command: `mlr --icsv --ojsonl cat "$IN" >"$OUT"` },
      ],
    };
    yield {
      title: `JSON Lines to CSV: ${shape}`,
      input: await jsonLinesFile(shape, megabytes),
      check: sameValues('csv'),
      tools: [
        { name: 'csvjet', command: `${CSVJET} write "$IN" >"$OUT"`, memoryUnder: 160 },
        {
          name: 'Polars',
          needs: 'polars',
          command: polars('pl.scan_ndjson(IN).sink_csv(OUT)'),
          atLeast: TO_CSV_GOALS[shape],
        },
        { name: 'DuckDB', command: duckdb('COPY (FROM read_json($IN)) TO $OUT (FORMAT csv)') },
      ],
    };
  }
}
