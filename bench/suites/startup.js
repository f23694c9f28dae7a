import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { cached, csvFile } from '../lib/data.js';
import { CSVJET, NODE } from '../lib/tools.js';

const firstLines = (path, count) => `${readFileSync(path, 'utf8').split('\n', count).join('\n')}\n`;

export default async function* jobs() {
  const input = await cached('small.csv', async (path) =>
    writeFileSync(path, firstLines(await csvFile('flights', 1), 101)),
  );
  yield {
    title: 'start-up: head of a file of 100 rows',
    input,
    runs: 61,
    tools: [
      {
        name: 'node -e 0',
        command: `${NODE} -e 0 >"$OUT"`,
        check(output) {
          if (statSync(output).size > 0) throw new Error('it printed something');
        },
      },
      {
        name: 'csvjet head',
        command: `${CSVJET} head "$IN" >"$OUT"`,
        atMost: 1.4,
        check(output) {
          if (readFileSync(output, 'utf8') !== firstLines(input, 11))
            throw new Error('these are not the first ten rows');
        },
      },
    ],
  };
}
