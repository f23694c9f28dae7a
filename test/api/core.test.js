// `csvjet/core` is held to the main entry point.
import { createRequire } from 'node:module';
import { gzipSync } from 'node:zlib';
import * as main from 'csvjet';
import * as core from 'csvjet/core';
import { build } from 'esbuild';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { RecordParser } from '../../src/formats/csv/parser.js';
import { ROOT } from '../support/cli.js';
import { check } from '../support/property.js';
import { collect, thrown } from './support.js';

const pieces = [
  'a',
  'é',
  '😀',
  ' ',
  ',',
  ',',
  ';',
  '"',
  '"x,""y"',
  '"\n"',
  '\n',
  '\n',
  '\r\n',
  '\r',
  '#',
  '\\',
  'z'.repeat(90),
];
const text = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 30, size: 'max' });
const maybe = (...values) => fc.constantFrom(undefined, undefined, ...values);

/** Each of these is given, so that the main entry point guesses at nothing. */
const PINNED = { comment: '#', skipLines: 0, skipInitialSpace: false, escape: '"' };
const readingOptions = fc
  .record({
    delimiter: fc.constantFrom(',', ',', ';', ', '),
    quote: fc.constantFrom('"', '"', false),
    escape: fc.constantFrom('"', '"', '\\'),
    header: maybe(false),
    trim: maybe(true),
    lazyQuotes: maybe(true),
    strict: maybe(true),
    fields: maybe('any', 2),
    skipEmptyRows: maybe(true),
    limit: maybe(2),
    onError: maybe('skip'),
  })
  .map((options) => ({ ...PINNED, ...options }));

function outcome(action) {
  try {
    return action();
  } catch ({ code, line, field, byte }) {
    return { code, line, field, byte };
  }
}

test('is at most 15 KB gzipped, in a bundle for browsers that is not split', async () => {
  const stdin = { contents: "export * from 'csvjet/core';", resolveDir: ROOT };
  const { outputFiles } = await build({ stdin, bundle: true, minify: true, format: 'esm', write: false });
  expect(gzipSync(outputFiles[0].contents).length).toBeLessThanOrEqual(15_000);
});

test('exports these names to import and to require', () => {
  const names = ['CsvjetError', 'createWebParseStream', 'createWebStringifyStream', 'parse', 'stringify'];
  for (const each of [core, createRequire(import.meta.url)('csvjet/core')])
    expect(Object.keys(each).sort()).toEqual(names);
});

test('parses as the main entry point does, from text and from bytes', () => {
  const seen = (library, input, options) =>
    outcome(() => {
      const { header, rows, records, errors } = library.parse(input, options);
      return {
        header,
        rows,
        records,
        errors:
          options.onError && errors.map(({ action, code, line, row, text }) => ({ action, code, line, row, text })),
      };
    });
  check(
    fc.property(text, readingOptions, (body, options) => {
      const input = `\ufeffk${options.delimiter}v\n1${options.delimiter}2\n${body}`;
      const expected = seen(main, input, options);
      expect(seen(core, input, options)).toEqual(expected);
      expect(seen(core, Buffer.from(input), options)).toEqual(expected);
    }),
  );
});

test.each([
  ['a;b\n1,5;2,5\n', {}],
  ['1,5;2,5\n3,5;4,5\n', { header: false }],
  ['id,tags\n1,a|b|c\n2,d;e\n', {}],
  ['"a,b"\t"c"\n1\t2\n', {}],
  ['name\nx;y\n\nz\n', {}],
  ['sep=|\r\na,b|c\r\n1|2\r\n', {}],
  ['A title, and more\na|b\n1|2\n', { skipLines: 1 }],
  ['a,b\nc,d\n1,2\n', { headerRows: 2 }],
  ['1,2\n3\n', { header: false, names: ['x', 'y'] }],
  ['__proto__,a,a\n1,2,3', {}],
  ['', {}],
])('finds the delimiter and the header of %j', (input, options) => {
  const [found, expected] = [core, main].map((library) => library.parse(input, options));
  expect([found.dialect.delimiter, found.header, found.records]).toEqual([
    expected.dialect.delimiter,
    expected.header,
    expected.records,
  ]);
});

test('a stream gives what parse does, however it is cut', async () => {
  const cases = fc.sample(fc.tuple(text, readingOptions, fc.integer({ min: 1, max: 7 }), fc.boolean()), {
    seed: 1,
    numRuns: 300,
  });
  for (const [body, given, size, isText] of cases) {
    const [input, heard] = [`\ufeffk${given.delimiter}v\n${body}`, []];
    const options = { ...given, onError: 'skip' };
    const whole = isText ? input : Buffer.from(input);
    const chunks = Array.from({ length: Math.ceil(whole.length / size) }, (_, n) =>
      whole.slice(n * size, (n + 1) * size),
    );
    const stream = core.createWebParseStream({ ...options, as: 'records', onBadRow: (row) => heard.push(row) });
    const { records, errors } = core.parse(input, options);
    expect([await collect(ReadableStream.from(chunks).pipeThrough(stream)), heard]).toEqual([records, errors]);
  }
});

test('a stream gives the rows before an error, and then stops its source', async () => {
  const [rows, cancel] = [[], vi.fn()];
  const source = new ReadableStream({ pull: (controller) => controller.enqueue('a,b\n1,2\n1,2,3\n'), cancel });
  await expect(async () => {
    for await (const row of source.pipeThrough(core.createWebParseStream())) rows.push(row);
  }).rejects.toMatchObject({
    message: 'input:3: row 2 has 3 fields, the header has 2',
    options: ['fields', 'onError'],
  });
  expect(rows).toEqual([['1', '2']]);
  await vi.waitFor(() => expect(cancel).toHaveBeenCalled());
});

test('bytes that are not UTF-8 are never read in silence', () => {
  const bytes = Buffer.from('a\n\xc3\xa9\n\xe9\n\xc3\xa8\n', 'latin1');
  expect(thrown(() => core.parse(bytes))).toMatchObject({ code: 'encoding-error', line: 3 });
  expect(core.parse(bytes, { onError: 'skip' }).rows).toEqual([['é'], ['è']]);
  expect(thrown(() => core.parse('a\n\ud800')).code).toBe('encoding-error');
});

test.each([{ onError: 'repair' }, { encoding: 'windows-1252' }, { types: { a: 'integer' } }, { header: 'infer' }])(
  'throws for %j, and names the entry point that has it',
  (options) =>
    expect(thrown(() => core.parse('a', options))).toMatchObject({
      code: 'usage',
      hint: expect.stringContaining("from 'csvjet'"),
    }),
);

test('writes as the main entry point does, whole and as a stream', async () => {
  const value = fc.oneof(
    text,
    fc.constantFrom(null, 1.5, 7n, true, '', '=A1', new Date(0), Number.NaN, [1], Uint8Array.of(255)),
  );
  const rows = fc.oneof(
    fc.array(fc.array(value, { maxLength: 3 }), { maxLength: 3 }),
    fc.array(fc.record({ a: value, b: fc.record({ c: value }) }, { requiredKeys: ['a'] }), { maxLength: 3 }),
  );
  const options = fc.record({
    delimiter: maybe(';', '::'),
    escape: maybe('\\'),
    header: maybe(['a', 'b.c', 'd']),
    omitHeader: maybe(true),
    fields: maybe('any'),
    quoteStyle: maybe('all', 'nonnumeric'),
    quoteColumns: maybe([0]),
    excel: maybe(true),
  });
  check(
    fc.property(rows, options, (table, given) => {
      expect(outcome(() => core.stringify(table, given))).toEqual(outcome(() => main.stringify(table, given)));
    }),
  );
  const stream = ReadableStream.from([{ a: 'é' }, { a: 2 }]).pipeThrough(core.createWebStringifyStream());
  expect(await new Response(stream).text()).toBe('a\né\n2\n');
  expect(core.stringify(core.parse('a;b\n1;2\n'), { header: true })).toBe('a,b\n1,2\n');
});

test("the parser's shortcut gives the records that it gives without", () => {
  const shortcut = vi.spyOn(RecordParser.prototype, 'parseUsualFields');
  function records(input, dialect, isLast, hasShortcut) {
    const parser = new RecordParser(dialect);
    parser.hasShortcut &&= hasShortcut;
    const [{ record }, found] = [parser, []];
    for (let at = 0; at < input.length && parser.parse(input, at, input.length, isLast); at = record.end) {
      const { contentEnd, end, fault, bareQuoteAt, width } = record;
      const marks = [...record.fieldStarts.subarray(0, width), ...record.quoted.subarray(0, width)];
      found.push({ cells: record.cells(), contentEnd, end, fault, bareQuoteAt, marks });
    }
    return [found, parser.openQuoteAt];
  }
  const dialects = fc.record({
    delimiter: fc.constant(','),
    quote: fc.constantFrom('"', undefined),
    lazyQuotes: fc.boolean(),
    strictQuotes: fc.boolean(),
  });
  check(
    fc.property(text, fc.nat(20), dialects, fc.boolean(), (body, fields, dialect, isLast) => {
      const input = Buffer.from('f,'.repeat(fields) + body);
      expect(records(input, dialect, isLast, true)).toEqual(records(input, dialect, isLast, false));
    }),
  );
  expect(shortcut).toHaveReturnedWith(true);
});
