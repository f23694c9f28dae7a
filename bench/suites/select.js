import { statSync } from 'node:fs';
import { csvFile } from '../lib/data.js';
import { sameValues } from '../lib/digest.js';
import { SHAPES } from '../lib/tables.js';
import { CSVJET, duckdb, polars } from '../lib/tools.js';

function sameSize(output, input) {
  if (statSync(output).size !== statSync(input).size) throw new Error('the copy has another size');
}

export default async function* jobs({ megabytes }) {
  for (const [shape, { about, pick }] of Object.entries(SHAPES)) {
    const input = await csvFile(shape, megabytes);
    const slice = await csvFile(shape, megabytes / 10);
    const check = sameValues('csv', pick);
    const csvjet = `${CSVJET} select-columns ${pick} "$IN"`;
    // Without -W, zsv would also trim each cell, which is more work than csvjet does.
    // zsv 1.4.3 writes the quotes around a header's names as part of them, so only its rows are checked.
    const zsv = (flags, atLeast) => ({
      name: `zsv ${flags}`,
      needs: 'zsv',
      command: `zsv select "$IN" ${flags} -W -n -- ${pick.join(' ')} >"$OUT"`,
      check: sameValues('csv', pick, { skipsHeader: true }),
      atLeast,
    });
    yield {
      title: `select two columns, one thread: ${shape} (${about})`,
      input,
      check,
      tools: [
        { name: 'csvjet --threads 1', command: `${csvjet} --threads 1 >"$OUT"`, memoryUnder: 160 },
        zsv('--parser fast', 2),
        { name: 'cat (copies it all)', command: 'cat "$IN" >"$OUT"', check: sameSize },
        // cut knows nothing of quotes, so it is right on the unquoted file only.
        ...(shape === 'flights' ? [{ name: 'cut', command: `cut -d, -f${pick} "$IN" >"$OUT"`, atLeast: 1 }] : []),
        { name: 'csvkit', needs: 'csvcut', input: slice, command: `csvcut -c ${pick} "$IN" >"$OUT"` },
      ],
    };
    const [header] = await SHAPES[shape].load();
    const names = pick.map((column) => header[column - 1]);
    const columns = names.map((name) => `"${name}"`).join(', ');
    yield {
      title: `select two columns, all cores: ${shape} (${about})`,
      input,
      check,
      tools: [
        { name: 'csvjet', command: `${csvjet} >"$OUT"`, memoryUnder: 160 },
        zsv('--parser fast --parallel', 2),
        {
          name: 'Polars',
          needs: 'polars',
          command: polars(`pl.scan_csv(IN, infer_schema=False).select(${JSON.stringify(names)}).sink_csv(OUT)`),
          atLeast: 2,
        },
        {
          name: 'DuckDB',
          command: duckdb(`COPY (SELECT ${columns} FROM read_csv($IN, all_varchar = true)) TO $OUT (FORMAT csv)`),
        },
        { name: 'Miller', needs: 'mlr', input: slice, command: `mlr --csv cut -o -f '${names}' "$IN" >"$OUT"` },
      ],
    };
  }
}
