// Records what a release does, for release.test.js to hold every later one to: `node test/release/record.js ROOT COMMIT`,
// where ROOT is a built copy of that commit. A record is written once, and never changed.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { INDEXED, NOTICES, RUNS, SAVED } from './cases.js';
import { codesIn } from './codes.js';
import { flagsOf, noticesOf, outcomeOf, run } from './observe.js';
import { typesOf } from './types.js';

const root = resolve(process.argv[2]);
const folder = join(import.meta.dirname, process.argv[3]);
mkdirSync(folder);

/** One line of JSON for each entry, so that a record is easy to search. */
function save(name, entries) {
  const lines = entries.map((entry) => `${JSON.stringify(entry)}\n`);
  writeFileSync(join(folder, `${name}.jsonl`), lines.join(''));
}

const notices = [];
for (const [name, given] of Object.entries(NOTICES)) notices.push([name, await noticesOf(root, given)]);
save('notices', notices);
save('codes', codesIn(root));
save('flags', Object.entries(flagsOf(root)));
save('types', Object.entries(typesOf(root)));
save(
  'runs',
  RUNS.map((script) => [script, outcomeOf(root, script)]),
);
save(
  'saved',
  SAVED.map(([saving, using]) => {
    const saved = run(root, saving).out;
    return [using, saved, outcomeOf(root, using, { saved })];
  }),
);
save(
  'indexes',
  INDEXED.map((words) => {
    const index = run(root, `csvjet ${words} --index >/dev/null; cat *.idx`).bytes.toString('base64');
    return [words, index, run(root, `csvjet ${words}`).out];
  }),
);
