import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { csvFile } from '../lib/data.js';
import { CSVJET, duckdb } from '../lib/tools.js';

const RANGE = 'NR == 2 { low = high = $2 } NR > 1 { if ($2 < low) low = $2; if ($2 > high) high = $2; sum += $2 }';
const figures = new Map();

/** The least, the greatest and the mean of the second column, by awk. These tables have no quotes. */
function figuresOf(input) {
  const program = `${RANGE} END { printf "%.17g %.17g %.17g", low, high, sum / (NR - 1) }`;
  if (!figures.has(input))
    figures.set(input, execFileSync('awk', ['-F,', program, input], { encoding: 'utf8' }).split(' ').map(Number));
  return figures.get(input);
}

/** `read` finds those three in a tool's output. qsv rounds to four decimals. */
const sameFigures = (read) => (output, input) => {
  const found = read(readFileSync(output, 'utf8')).map(Number);
  for (const [index, figure] of figuresOf(input).entries())
    assert.ok(Math.abs(found[index] - figure) < 1e-4, `${found}`);
};

function ofQsv(text) {
  const [header, , second] = text.split('\n').map((line) => line.split(','));
  return ['min', 'max', 'mean'].map((name) => second[header.indexOf(name)]);
}

export default async function* jobs({ megabytes }) {
  for (const [shape, numbers, atLeast] of [
    ['flights', ['delay', 'distance'], 2],
    ['measurements', ['x', 'y', 'amount', 'id']],
  ]) {
    const [second, ...others] = numbers;
    const aggregates = `min(${second}), max(${second}), avg(${second}), ${others.map((name) => `avg(${name})`)},
      count(COLUMNS(*)), approx_count_distinct(COLUMNS(*)), min(COLUMNS(*)), max(COLUMNS(*))`;
    yield {
      title: `statistics of every column: ${shape}`,
      input: await csvFile(shape, megabytes),
      check: sameFigures((text) => ['min', 'max', 'mean'].map((name) => JSON.parse(text).fields[1].stats[name])),
      tools: [
        { name: 'csvjet', command: `${CSVJET} sniff --stats "$IN" >"$OUT"`, memoryUnder: 200 },
        {
          name: 'qsv stats',
          needs: 'qsv',
          command: 'qsv stats --force --cache-threshold 0 "$IN" >"$OUT"',
          check: sameFigures(ofQsv),
          atLeast,
        },
        {
          name: 'DuckDB',
          command: `${duckdb(`SELECT ${aggregates} FROM read_csv($IN)`)} >"$OUT"`,
          check: sameFigures((text) => JSON.parse(text)[0]),
          atLeast,
        },
      ],
    };
  }
}
