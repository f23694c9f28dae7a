// Reads a file's rows as arrays of strings with one library, and prints a summary of what it saw.
// Usage: node rows.js READER FILE
import { createReadStream, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const [name, path] = process.argv.slice(2);
const seen = { rows: 0, cells: 0, characters: 0 };

function take(row) {
  seen.rows++;
  seen.cells += row.length;
  for (let column = 0; column < row.length; column++) seen.characters += row[column].length;
}

const csvjet = () => require('../../dist/lib/index.cjs');
const textStream = () => createReadStream(path, 'utf8');

/** Each leaves out the header. The `whole` ones hold all rows at once. */
const READERS = {
  async 'csvjet-batches'() {
    for await (const batch of (await csvjet().openReader({ path })).batches()) batch.forEach(take);
  },
  async 'csvjet-rows'() {
    for await (const row of await csvjet().openReader({ path })) take(row);
  },
  'csvjet-whole': () => csvjet().parse(readFileSync(path)).rows.forEach(take),
  'csvjet-whole-text': () => csvjet().parse(readFileSync(path, 'utf8')).rows.forEach(take),
  async udsv() {
    const { inferSchema, initParser } = require('udsv');
    let parser;
    for await (const chunk of textStream()) {
      parser ??= initParser(inferSchema(chunk, { encl: '"' }));
      parser.chunk(chunk, parser.stringArrs, take);
    }
    parser.end();
  },
  'udsv-whole'() {
    const { inferSchema, initParser } = require('udsv');
    const text = readFileSync(path, 'utf8');
    initParser(inferSchema(text)).stringArrs(text).forEach(take);
  },
  papaparse: () =>
    new Promise((complete, error) => {
      let headerRows = 1;
      const chunk = ({ data }) => data.slice(headerRows-- > 0 ? 1 : 0).forEach(take);
      require('papaparse').parse(textStream(), { delimiter: ',', skipEmptyLines: true, chunk, complete, error });
    }),
  'papaparse-whole': () =>
    require('papaparse')
      .parse(readFileSync(path, 'utf8'), { delimiter: ',', skipEmptyLines: true })
      .data.slice(1)
      .forEach(take),
  'csv-parse': () =>
    new Promise((resolve, reject) => {
      const parser = require('csv-parse').parse({ from: 2 });
      createReadStream(path).pipe(parser).on('data', take).on('end', resolve).on('error', reject);
    }),
  'csv-parse-whole': () => require('csv-parse/sync').parse(readFileSync(path), { from: 2 }).forEach(take),
};

await READERS[name]();
console.log(JSON.stringify(seen));
