import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { cached, csvFile } from '../lib/data.js';
import { SHAPES } from '../lib/tables.js';
import { NODE, word } from '../lib/tools.js';

const SCRIPT = join(import.meta.dirname, '../peers/rows.js');

/** All rows at once must fit the default heap, for every library. */
const LARGEST_WHOLE = 50;

const tool = (name, reader, more) => ({ name, command: `${NODE} ${word(SCRIPT)} ${reader} "$IN" >"$OUT"`, ...more });

/** The counts of rows, cells and characters must be Papa Parse's. */
async function check(output, input) {
  const wanted = await cached(`rows-of-${basename(input)}.json`, (path) =>
    writeFileSync(path, execFileSync(process.execPath, [SCRIPT, 'papaparse', input])),
  );
  const [found, expected] = [output, wanted].map((path) => readFileSync(path, 'utf8').trim());
  if (found !== expected) throw new Error(`it saw ${found}; Papa Parse saw ${expected}`);
}

/** csvjet makes one string for a short value that recurs. Here none does. */
const UNIQUE = {
  name: 'unique',
  change: ([header, ...rows]) => [header, ...rows.map((row, number) => row.map((cell) => `${cell}#${number}`))],
};

export default async function* jobs({ megabytes }) {
  const small = Math.min(megabytes, LARGEST_WHOLE);
  const kinds = Object.entries(SHAPES).map(([shape, { about }]) => ({ shape, about, atLeast: 1.3 }));
  kinds.push({ shape: 'flights', about: 'changed so that no value repeats', variant: UNIQUE });
  for (const { shape, about, variant, atLeast } of kinds) {
    const slice = await csvFile(shape, small, variant);
    yield {
      title: `library: stream all rows of ${shape} (${about})`,
      input: await csvFile(shape, megabytes, variant),
      check,
      tools: [
        tool('csvjet, by batch', 'csvjet-batches'),
        tool('csvjet, by row', 'csvjet-rows'),
        tool('uDSV', 'udsv', { atLeast }),
        tool('Papa Parse', 'papaparse'),
        tool('csv-parse', 'csv-parse', { input: slice }),
      ],
    };
    yield {
      title: `library: hold all rows of ${shape} (${about})`,
      input: slice,
      check,
      tools: [
        tool('csvjet, from bytes', 'csvjet-whole'),
        tool('csvjet, from a string', 'csvjet-whole-text'),
        tool('uDSV', 'udsv-whole', { atLeast }),
        tool('Papa Parse', 'papaparse-whole'),
        tool('csv-parse', 'csv-parse-whole'),
      ],
    };
  }
  const sized = async (size) =>
    tool(`${size} MB`, 'csvjet-rows', { input: await csvFile('flights', size), memoryUnder: 160 });
  yield {
    title: 'library: memory by size, streaming the rows of flights',
    check,
    runs: 3,
    tools: [await sized(megabytes), await sized(megabytes / 10)],
  };
  // These measure something else than a whole process's time, and print their own lines.
  const show = (script, ...args) =>
    execFileSync(process.execPath, [join(import.meta.dirname, script), ...args], { stdio: 'inherit' });
  show('../lib/bundle.js');
  const slices = [];
  for (const { shape, variant } of kinds) slices.push(await csvFile(shape, small, variant));
  show('../peers/core.js', ...slices);
  if (existsSync('/usr/bin/chromium')) show('../peers/browser.js', ...slices);
}
