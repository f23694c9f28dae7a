// Compares the library's `convert` with that of another build, whose folder is the argument.
import { deepStrictEqual } from 'node:assert';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { Writable } from 'node:stream';
import fc from 'fast-check';
import { damagedTable, readingOptions, writingOptions } from '../../../test/support/damaged-tables.js';

const [released, current] = [process.argv[2], '.'].map((folder) => createRequire(import.meta.url)(resolve(folder)));

const isFirstRelease = process.argv[2].endsWith('e242778');

/** Bytes whose reading docs/upgrading.md lists as corrected: CR CR LF, a mark at the start of a line, and Ctrl-Z. */
const CORRECTED = /\r\r\n|[\r\n]\xef\xbb\xbf|\x1a/;

/** The notices that follow from single rows. Detection has gained others. */
const ROW_NOTICES = [
  'short-row',
  'surplus-cells',
  'skipped-row',
  'skipped-misfit',
  'escaped-formula',
  'missing-column',
];

async function outcome(library, sources, options) {
  const [chunks, notices, rejects, layout] = [[], [], [], []];
  const stream = new Writable({ write: (chunk, _, done) => done(void chunks.push(chunk)) }).on('error', () => {});
  function onNotice({ code, line, count, message }) {
    if (ROW_NOTICES.includes(code)) notices.push([code, code === 'escaped-formula' ? 0 : line, count]);
    if (/^(?:empty-column|mended-header|guessed-)/.test(code)) layout.push([code, /\d+/.exec(message)]);
  }
  const onReject = options.onError === 'skip' ? (raw) => rejects.push(Buffer.from(raw).toString('latin1')) : undefined;
  const error = await library.convert(sources, stream, { ...options, onNotice, onReject }).catch((thrown) => thrown);
  if (error) return { layout, error: [error.code, error.row, error.row && error.line] };
  // The release reported rows from outside a range, and ordered the rejects by the size of its batches.
  const isExact = options.skip === undefined && options.limit === undefined;
  return {
    layout,
    out: Buffer.concat(chunks).toString('latin1'),
    ...(isExact && { notices: notices.sort(), rejects: rejects.join('').split('').sort().join('') }),
  };
}

const tally = { compared: 0, succeeded: 0, unlike: 0 };
async function compare(sources, options) {
  const expected = await outcome(released, sources, options);
  const found = await outcome(current, sources, options);
  // No option rules out a spare column, a mended header or an escape, and each build says when it finds one.
  const isMended = String(expected.layout).includes('mended');
  if (isMended || String(found.layout) !== String(expected.layout)) return void tally.unlike++;
  deepStrictEqual(found, expected);
  tally.compared++;
  if (!expected.error) tally.succeeded++;
}

const seldom = (...values) => fc.constantFrom(...values, ...Array(3 * values.length).fill(undefined));
const formats = fc.record({
  to: fc.constantFrom('csv', 'tsv', 'jsonl', 'json'),
  infer: fc.constant(false),
  arrays: seldom(true),
});
const settings = { seed: Number(process.env.SEED ?? 11), numRuns: Number(process.env.RUNS ?? 2000) };

// The dialect is pinned, since detection has changed on purpose. Repeating the rows brings in the kernels.
await fc.assert(
  fc.asyncProperty(
    fc.array(damagedTable, { minLength: 1, maxLength: 2 }),
    fc.constantFrom(1, 12),
    readingOptions,
    writingOptions,
    formats,
    async (tables, times, reading, writing, format) => {
      const sources = tables.map((table) => Buffer.concat(Array(times).fill(table(reading.delimiter))));
      fc.pre(!sources.some((bytes) => CORRECTED.test(bytes.toString('latin1'))) && reading.onError !== 'repair');
      await compare(sources, { ...reading, strict: true, ...writing, ...format });
      await compare(sources, {
        quote: '"',
        skipLines: 0,
        skipInitialSpace: false,
        headerRows: reading.header === false ? undefined : 1,
        ...JSON.parse(JSON.stringify(reading)),
        ...writing,
        ...format,
      });
    },
  ),
  settings,
);

// Ordinary tables, with nothing pinned, through inference, declared types and every text format.
const KINDS = [
  fc.integer({ min: -999, max: 99_999 }).map(String),
  fc.double({ min: 0.01, max: 1e6, noNaN: true }).map(String),
  fc.constantFrom('true', 'false', 'TRUE'),
  fc.constantFrom('2024-02-29', '1999-12-31', '2031-01-02'),
  fc.constantFrom('Zürich', 'New York', 'a, b', 'say "hi"', 'two\nlines', '007'),
];
const ordinary = fc
  .array(fc.constantFrom(...KINDS), { minLength: 1, maxLength: 5 })
  .chain((kinds) =>
    fc.array(
      fc.tuple(
        KINDS[0],
        ...kinds.map((kind) => fc.oneof({ weight: 9, arbitrary: kind }, { weight: 1, arbitrary: fc.constant('') })),
      ),
      { minLength: 3, maxLength: 300 },
    ),
  );
const laterChoices = {
  where: seldom('id > 100', 'name1 is not null', "name1 like '%e%' or id < 0", "name1 = '007'"),
  uniqueBy: seldom('name1'),
  tail: seldom(3),
  rowNumber: seldom('row'),
  cleanNames: seldom(true),
  add: seldom({ more: 'x' }),
  outNull: seldom('NULL'),
  outDecimalChar: seldom(','),
};
const choices = fc.record({
  ...(!isFirstRelease && laterChoices),
  to: fc.constantFrom('csv', 'tsv', 'json', 'jsonl', 'markdown', 'html'),
  columns: seldom('name1,id', '!id', '2-'),
  rename: seldom({ id: 'key' }),
  types: seldom({ id: 'integer' }, { id: 'string' }, { name1: 'number' }),
  nulls: seldom(['007']),
  onError: seldom('skip', 'repair'),
  skip: seldom(2),
  limit: seldom(50),
  omitEmpty: seldom(true),
  sourceColumn: seldom('file'),
  trim: seldom(true),
});
await fc.assert(
  fc.asyncProperty(
    ordinary,
    fc.constantFrom(',', ';', '\t', '|'),
    fc.constantFrom('csv', 'csv', 'jsonl'),
    choices,
    async (rows, delimiter, from, options) => {
      const header = rows[0].map((_, column) => (column === 0 ? 'id' : `name${column}`));
      const text =
        from === 'csv'
          ? released.stringify(rows, { header, delimiter })
          : rows
              .map((row) => `${JSON.stringify(Object.fromEntries(row.map((cell, at) => [header[at], cell])))}\n`)
              .join('');
      await compare([Buffer.from(text)], options);
    },
  ),
  { ...settings, numRuns: settings.numRuns / 2 },
);

if (tally.unlike > tally.compared / 20) throw new Error(`detection decided ${tally.unlike} runs`);
if (tally.succeeded < tally.compared / 3) throw new Error('too few of the runs got to the end of their input');
console.log(
  `${tally.compared} runs agree with the release; ${tally.succeeded} of them wrote a whole table; ${tally.unlike} more rest on detection`,
);
