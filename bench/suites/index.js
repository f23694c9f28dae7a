import { execFileSync } from 'node:child_process';
import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { csvFile } from '../lib/data.js';
import { CSVJET, word } from '../lib/tools.js';

/** The first cell of the last line, in a file without quotes. */
function lastRowStart(path) {
  const [fd, tail] = [openSync(path, 'r'), Buffer.alloc(256)];
  readSync(fd, tail, 0, tail.length, statSync(path).size - tail.length);
  closeSync(fd);
  return tail.toString().trimEnd().split('\n').at(-1).split(',')[0];
}

function check(output, input) {
  const [found, wanted] = [readFileSync(output, 'utf8').trimEnd(), lastRowStart(input)];
  if (found !== wanted) throw new Error(`it printed ${found}; the cell is ${wanted}`);
}

/** Fetches a cell of the last row. Counting the rows builds the index. */
async function lastCell(megabytes, flags, goals) {
  const input = await csvFile('flights', megabytes);
  const rows = Number(execFileSync('sh', ['-c', `${CSVJET} read --count --index ${word(input)}`]));
  const name = `${megabytes} MB, ${flags || 'no index'}`;
  return { name, input, command: `${CSVJET} read --cell ${rows},1 ${flags} "$IN" >"$OUT"`, ...goals };
}

export default async function* jobs({ megabytes }) {
  const [small, large] = [megabytes / 10, megabytes * 10];
  yield {
    title: 'index: one cell of the last row of flights',
    perByte: false,
    runs: 31,
    check,
    tools: [
      await lastCell(small, '--index'),
      await lastCell(large, '--index', { atMost: 1.15 }),
      await lastCell(small, ''),
    ],
  };
}
