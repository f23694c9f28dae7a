import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { cached, csvFile } from '../lib/data.js';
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

function ofCsvjet(text) {
  const { min, max, mean } = JSON.parse(text).fields[1].stats;
  return [min, max, mean];
}

function ofQsv(text) {
  const [header, , second] = text.split('\n').map((line) => line.split(','));
  return ['min', 'max', 'mean'].map((name) => second[header.indexOf(name)]);
}

const WIDTH = 100_000;

/** Integers, amounts and words by turns. */
function wideFile(rows) {
  const cell = (number) => [number % 99_991, (number % 9973) / 100, `w${number % 9967}`];
  const line = (make) => `${Array.from({ length: WIDTH }, (_, column) => make(column))}\n`;
  return cached(`wide-${rows}-rows.csv`, (path) => {
    writeFileSync(
      path,
      line((column) => `c${column}`),
    );
    for (let row = 1; row <= rows; row++)
      writeFileSync(
        path,
        line((column) => cell(7919 * row * (row + column))[column % 3]),
        { flag: 'a' },
      );
  });
}

async function wideJob() {
  const command = `${CSVJET} sniff --stats "$IN" >"$OUT"`;
  return {
    title: 'statistics of 100,000 columns',
    runs: 0,
    check: sameFigures(ofCsvjet),
    tools: [
      { name: '12 rows', command, input: await wideFile(12), memoryUnder: 550 },
      { name: '48 rows', command, input: await wideFile(48), memoryUnder: 550 },
    ],
  };
}

export default async function* jobs({ megabytes }) {
  for (const [shape, numbers, atLeast] of [
    ['flights', ['delay', 'distance'], 2],
    ['measurements', ['x', 'y', 'amount', 'id'], 1],
  ]) {
    const [second, ...others] = numbers;
    const aggregates = `min(${second}), max(${second}), avg(${second}), ${others.map((name) => `avg(${name})`)},
      count(COLUMNS(*)), approx_count_distinct(COLUMNS(*)), min(COLUMNS(*)), max(COLUMNS(*))`;
    yield {
      title: `statistics of every column: ${shape}`,
      input: await csvFile(shape, megabytes),
      check: sameFigures(ofCsvjet),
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
  yield await wideJob();
}
