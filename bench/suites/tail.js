import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { csvFile } from '../lib/data.js';
import { CSVJET } from '../lib/tools.js';

/** Flights has no quotes, so the system's `head` and `tail` give its rows. */
const hasRowsOf = (program, count) => (output, input) => {
  const lines = (name, number) => execFileSync(name, ['-n', String(number), input], { encoding: 'utf8' });
  const wanted = (program === 'tail' ? lines('head', 1) : '') + lines(program, count);
  if (readFileSync(output, 'utf8') !== wanted) throw new Error(`these are not the rows that ${program} gives`);
};

export default async function* jobs({ megabytes }) {
  yield {
    title: 'the first and the last ten rows of flights',
    input: await csvFile('flights', megabytes * 10),
    runs: 31,
    tools: [
      { name: '`head`', command: `${CSVJET} head "$IN" >"$OUT"`, check: hasRowsOf('head', 11) },
      {
        name: '`--tail 10`',
        command: `${CSVJET} convert --tail 10 "$IN" >"$OUT"`,
        check: hasRowsOf('tail', 10),
        atMost: 1.5,
      },
    ],
  };
}
