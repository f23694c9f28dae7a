// Times `csvjet/core` and Papa Parse in one process, on the first 100 and 100,000 rows of each file. Both find the
// delimiter themselves. Usage: node bench/peers/core.js FILE...
import { deepEqual } from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';

const require = createRequire(import.meta.url);
const [core, papa] = [require('../../dist/core/index.cjs'), require('papaparse')];

const JOBS = {
  parse: [
    ({ text }) => core.parse(text, { header: false }).rows,
    ({ text }) => papa.parse(text, { skipEmptyLines: true }).data,
  ],
  stringify: [({ rows }) => core.stringify(rows), ({ rows }) => `${papa.unparse(rows, { newline: '\n' })}\n`],
};

/** The median milliseconds of each function, which take turns. */
function race(runners, input, turns) {
  const times = runners.map(() => []);
  for (let turn = 0; turn < turns; turn++) {
    for (const [index, run] of runners.entries()) {
      const start = performance.now();
      run(input);
      times[index].push(performance.now() - start);
    }
  }
  return times.map((list) => list.sort((a, b) => a - b)[turns >> 1]);
}

for (const path of process.argv.slice(2)) {
  const all = core.parse(readFileSync(path), { header: false, limit: 100_000 }).rows;
  for (const rows of [all.slice(0, 100), all]) {
    const input = { rows, text: Buffer.from(core.stringify(rows)).toString() };
    for (const [job, runners] of Object.entries(JOBS)) {
      for (const run of runners) deepEqual(job === 'parse' ? run(input) : JOBS.parse[1]({ text: run(input) }), rows);
      const [ours, theirs] = race(runners, input, rows.length > 100 ? 5 : 501);
      const figures = `${ours.toPrecision(3)} ms, Papa Parse ${theirs.toPrecision(3)} ms: ${(theirs / ours).toFixed(2)}× as fast`;
      console.log(`csvjet/core, ${job} ${rows.length} rows of ${basename(path)}: ${figures} (goal: 1)`);
    }
  }
}
