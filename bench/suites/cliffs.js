// What the files and flags that people bring cost, beside the same job without them.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cached, csvFile } from '../lib/data.js';
import { digest, sameValues } from '../lib/digest.js';
import { SHAPES } from '../lib/tables.js';
import { CSVJET, word } from '../lib/tools.js';

const memoryUnder = 120;

/** Two hundred rows side by side. */
function widen([header, ...rows]) {
  const wide = [Array.from({ length: 200 }, (_, copy) => header.map((name) => `${name}${copy}`)).flat()];
  for (let at = 0; at + 200 <= rows.length; at += 200) wide.push(rows.slice(at, at + 200).flat());
  return wide;
}

const addStrayQuotes = (rows) => rows.map((row, index) => (index % 1000 === 999 ? row.with(3, `${row[3]}"`) : row));

/** A file with each of its lines changed. Flights has no quotes, so a line is a row. */
function rewritten(input, name, change) {
  return cached(`${name}-${input.split('/').at(-1)}`, (path) => {
    const text = readFileSync(input);
    writeFileSync(path, '');
    for (let [start, number] = [0, 0]; start < text.length; ) {
      const end = text.indexOf('\n', Math.min(start + 2 ** 24, text.length - 1)) + 1;
      const lines = text.toString('utf8', start, end - 1).split('\n');
      writeFileSync(path, change(lines, number), { flag: 'a' });
      [start, number] = [end, number + lines.length];
    }
  });
}

const byLine = (change) => (lines, first) => `${lines.map((line, index) => change(line, first + index)).join('\n')}\n`;

/** A folder with the rows of a file in `count` files. */
function scattered(input, count) {
  return cached(`${count}-files-${input.split('/').at(-1)}`, (folder) => {
    const text = readFileSync(input);
    const header = text.subarray(0, text.indexOf('\n') + 1);
    mkdirSync(folder);
    for (let [start, number] = [header.length, 0]; start < text.length; number++) {
      const end = text.indexOf('\n', Math.min(start + Math.ceil(text.length / count), text.length - 1)) + 1;
      writeFileSync(
        join(folder, `${String(number).padStart(4, '0')}.csv`),
        Buffer.concat([header, text.subarray(start, end)]),
      );
      start = end;
    }
  });
}

async function* select(megabytes) {
  const { pick } = SHAPES.flights;
  const input = await csvFile('flights', megabytes);
  const run = `${CSVJET} select-columns ${pick}`;
  const asPlain = (output) => sameValues('csv', pick)(output, input);
  const flag = (flags, atMost, more) => ({
    name: `\`${flags}\``,
    command: `${run} ${flags} "$IN" >"$OUT"`,
    atMost,
    memoryUnder,
    ...more,
  });
  const file = (name, path, atMost, flags = '') => ({ ...flag(flags, atMost), name, input: path, check: asPlain });
  const footed = await cached(`footed-flights-${megabytes}.csv`, (path) =>
    writeFileSync(path, Buffer.concat([readFileSync(input), Buffer.from('the end\n')])),
  );
  yield {
    title: 'cliffs: select two columns of flights',
    input,
    perByte: false,
    check: asPlain,
    tools: [
      { name: 'plain', command: `${run} "$IN" >"$OUT"`, memoryUnder },
      flag('--trim', 2),
      flag('--on-error repair', 2),
      file(
        'a space after each comma',
        await rewritten(
          input,
          'spaced',
          byLine((line) => line.replaceAll(',', ', ')),
        ),
        2,
      ),
      flag('--skip-footer 1', 2, { input: footed }),
      flag('--skip-empty-rows', 2),
      {
        name: 'the same rows in 100 files',
        command: `${run} ${word(await scattered(input, 100))}/*.csv >"$OUT"`,
        atMost: 2,
        memoryUnder,
      },
      file(
        'two bars as the delimiter',
        await rewritten(
          input,
          'bars',
          byLine((line) => line.replaceAll(',', '||')),
        ),
        3,
        "-d '||' -D ,",
      ),
      file(
        'every other row short',
        await rewritten(
          input,
          'short',
          byLine((line, number) => (number % 2 ? line.replace(/,[^,]*$/, '') : line)),
        ),
        3,
      ),
      file(
        'a bar as the line end',
        await rewritten(input, 'bar-ended', (lines) => `${lines.join('|')}|`),
        3,
        "--newline '|'",
      ),
      file(
        'two tildes as the line end',
        await rewritten(input, 'tilde-ended', (lines) => `${lines.join('~~')}~~`),
        3,
        "--newline '~~'",
      ),
      { name: 'from a pipe', command: `cat "$IN" | ${run} >"$OUT"`, atMost: 3, memoryUnder },
    ],
  };
  const variant = async (name, shape) => ({ ...flag('', 2), name, input: await csvFile('flights', megabytes, shape) });
  yield {
    title: 'cliffs: select two columns of flights in other shapes, for each byte',
    input,
    check: sameValues('csv', pick),
    tools: [
      { name: 'plain', command: `${run} "$IN" >"$OUT"` },
      await variant('CRLF', { name: 'crlf', newline: '\r\n' }),
      await variant('1,000 columns', { name: 'wide', change: widen }),
      await variant('a stray quote every 1,000 rows', { name: 'stray', special: /,/, change: addStrayQuotes }),
    ],
  };
}

async function codePage(megabytes) {
  const { pick } = SHAPES.movies;
  const input = await csvFile('movies', megabytes, {
    name: 'western',
    change: (rows) => rows.map((row) => row.map((cell) => cell.replace(/[^\0-\x7f\xa0-\xff]/g, '?'))),
  });
  const command = `${CSVJET} select-columns ${pick} "$IN" >"$OUT"`;
  const western = await rewritten(input, 'windows-1252', (lines) => Buffer.from(`${lines.join('\n')}\n`, 'latin1'));
  return {
    title: 'cliffs: select two columns of movies',
    input,
    perByte: false,
    check: (output) => sameValues('csv', pick)(output, input),
    tools: [
      { name: 'UTF-8', command },
      { name: 'Windows-1252', command, input: western, atMost: 3, memoryUnder },
    ],
  };
}

async function* wholeRows(megabytes) {
  const input = await csvFile('flights', megabytes);
  const tool = (words, atMost, check) => ({
    name: `\`${words.replace(/ '.*/, '')}\``,
    // By its bare name, or the size of `--source-column`'s output would depend on where the checkout is.
    command: `cd "$(dirname "$IN")" && ${CSVJET} ${words} "$(basename "$IN")" >"$OUT"`,
    atMost,
    memoryUnder,
    check,
  });
  const sameAs = (wanted, format, columns, skipsHeader) => async (output) => {
    if ((await digest(output, format, columns, skipsHeader)) !== (await digest(wanted, 'csv', undefined, skipsHeader)))
      throw new Error('the values differ');
  };
  yield {
    title: 'cliffs: convert flights',
    input,
    check: sameValues('csv'),
    tools: [
      tool('convert'),
      tool('convert --excel', 2, sameAs(input, 'csv', undefined, true)),
      tool('convert --source-column file', 2, sameAs(input, 'csv', [2, 3, 4, 5, 6])),
    ],
  };
  const [text, integer] = ['string', 'integer'].map((type) => (name) => ({ name, type }));
  const fields = [
    { name: 'date', type: 'datetime', format: '%Y-%m-%d %H:%M:%S' },
    integer('delay'),
    integer('distance'),
    text('origin'),
    text('destination'),
  ];
  const schema = await cached('flights-datetime.schema.json', (path) =>
    writeFileSync(path, JSON.stringify({ fields })),
  );
  const iso = await rewritten(
    input,
    'iso',
    byLine((line) => line.replace(' ', 'T')),
  );
  yield {
    title: 'cliffs: read flights',
    input,
    check: sameValues('jsonl'),
    tools: [tool('read'), tool('read --null NA', 2), tool(`read --schema ${word(schema)}`, 3, sameAs(iso, 'jsonl'))],
  };
}

export default async function* jobs({ megabytes }) {
  yield* select(megabytes);
  yield await codePage(megabytes);
  yield* wholeRows(megabytes);
}
