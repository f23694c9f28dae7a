// A zip of many small members, beside the folder that it was made of.
import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { cached, csvFile } from '../lib/data.js';
import { CSVJET } from '../lib/tools.js';

const [MEMBERS, ROWS] = [4000, 25];

export default async function* jobs() {
  const [header, ...lines] = readFileSync(await csvFile('flights', 18), 'utf8').split('\n', 1 + MEMBERS * ROWS);
  const textOf = (rows) => `${[header, ...rows].join('\n')}\n`;
  const members = Array.from({ length: MEMBERS }, (_, index) => [
    `${String(index).padStart(4, '0')}.csv`,
    Buffer.from(textOf(lines.slice(ROWS * index, ROWS * (index + 1)))),
  ]);
  const folder = await cached('members', (path) => {
    mkdirSync(path);
    for (const [name, bytes] of members) writeFileSync(join(path, name), bytes);
  });
  const zip = await cached('members.zip', (path) => writeFileSync(path, zipSync(Object.fromEntries(members))));
  const job = (words, check) => ({
    title: `${words.split(' ')[0]} 4,000 small files`,
    perByte: false,
    check: (output) => check(readFileSync(output, 'utf8')),
    tools: [
      { name: 'a folder', input: folder, command: `${CSVJET} ${words} "$IN" >"$OUT"` },
      { name: 'a zip', input: zip, command: `${CSVJET} ${words} "$IN" >"$OUT"`, atMost: 1.15 },
    ],
  });
  yield job('validate --report json', (text) =>
    assert.deepEqual(
      JSON.parse(text).files.map(({ valid, rows }) => valid && rows),
      Array(MEMBERS).fill(ROWS),
    ),
  );
  yield job("convert --member '*'", (text) => assert.ok(text === textOf(lines), 'the rows differ'));
}
