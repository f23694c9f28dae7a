import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../../support/property.js';
import { convertTable, readTable } from '../../support/tables.js';

const PIECES = [
  ',',
  ',',
  ',',
  '\n',
  '\n',
  '\r\n',
  '\r',
  '"',
  '""',
  '\\',
  '#',
  ' ',
  '\t',
  'a',
  'bc',
  'é',
  '\ufeff',
  '😀',
];
const piece = fc.oneof(
  { weight: 30, arbitrary: fc.constantFrom(...PIECES).map((text) => Buffer.from(text)) },
  { weight: 2, arbitrary: fc.nat(70).map((length) => Buffer.alloc(length, 'x')) },
  { weight: 1, arbitrary: fc.uint8Array({ maxLength: 2 }) },
);
const noise = fc.array(piece, { maxLength: 60, size: 'max' }).map((pieces) => Buffer.concat(pieces));

const value = fc
  .array(fc.constantFrom(...PIECES, 'a long stretch of text'), { maxLength: 4 })
  .map((parts) => parts.join(''));
const field = fc.oneof(
  fc.stringMatching(/^[a-z0-9]{0,20}$/),
  value.map((text) => `"${text.replaceAll('"', '""')}"`),
);

/** Mostly quoted with nothing special inside, for which the fast parser has a short way. */
const wrappedField = fc.oneof(
  { weight: 60, arbitrary: fc.stringMatching(/^"[a-z]{0,12}"$/) },
  { weight: 5, arbitrary: fc.constantFrom('', 'x') },
  { weight: 1, arbitrary: fc.constantFrom('","', '"a,b"', '"a"",""b"', '"\n"', '"', 'xy', '"x', 'x"') },
);
const fieldStyle = fc.constantFrom(field, field, wrappedField);

/** Regular rows, which the fast parser takes, with noise dropped in at a few places. */
const damagedTable = fc
  .tuple(fc.integer({ min: 1, max: 5 }), fc.constantFrom('\n', '\r\n', '\r'), fieldStyle)
  .chain(([width, newline, style]) =>
    fc.tuple(
      fc.array(fc.array(style, { minLength: width, maxLength: width }), { maxLength: 40, size: 'max' }),
      fc.array(fc.tuple(fc.nat(), piece), { maxLength: 3 }),
      fc.constant(newline),
    ),
  )
  .map(([rows, damage, newline]) =>
    damage.reduce(
      (bytes, [place, extra]) => {
        const at = place % (bytes.length + 1);
        return Buffer.concat([bytes.subarray(0, at), extra, bytes.subarray(at)]);
      },
      Buffer.from(rows.map((row) => row.join(',') + newline).join('')),
    ),
  );

const options = fc.record(
  {
    delimiter: fc.constantFrom(',', ',', ',', '\t'),
    encoding: fc.constant('utf-8'),
    from: fc.constant('csv'),
    onError: fc.constantFrom('skip', 'skip', 'fail'),
    strict: fc.boolean(),
    header: fc.boolean(),
    quote: fc.constantFrom('"', false),
    escape: fc.constant('\\'),
    comment: fc.constant('#'),
    lazyQuotes: fc.boolean(),
    fields: fc.constantFrom('any', undefined, undefined, { min: 2, max: 3 }),
    columns: fc.constantFrom('@1', '@-1,@1,@1', undefined),
    limit: fc.constantFrom(3, undefined),
    skipFooter: fc.constantFrom(2, undefined, undefined),
    maxRecordSize: fc.constantFrom(40, undefined, undefined),
    sample: fc.constantFrom(1, 50),
  },
  { requiredKeys: ['delimiter', 'encoding', 'from', 'onError'] },
);

async function outcome(bytes, given, setting) {
  const rejects = [];
  const reject = given.onError === 'skip' ? (raw) => rejects.push(Buffer.from(raw).toString('latin1')) : undefined;
  const { error, ...rest } = await readTable(bytes, given, { ...setting, reject });
  return { ...rest, rejects, error: error && { ...error, message: error.message } };
}

test.each([
  ['arbitrary bytes', noise],
  ['damaged tables', damagedTable],
])('both parsers agree on %s, at any chunk size', (_, input) =>
  check(
    fc.asyncProperty(
      input,
      options,
      fc.constantFrom(1, 2, 3, 7, 64, 100, Infinity),
      async (bytes, given, chunkSize) => {
        const reference = await outcome(bytes, given, { engine: 'plain' });
        expect(await outcome(bytes, given, { engine: 'fast', chunkSize })).toEqual(reference);
        expect(await outcome(bytes, given, { engine: 'plain', chunkSize })).toEqual(reference);
      },
    ),
    600,
  ),
);

test('both writers write the same bytes', () => {
  const output = fc.record({
    outDelimiter: fc.constantFrom(',', '\t', 'a', ' '),
    outQuote: fc.constantFrom('"', '#'),
    outNewline: fc.constantFrom('\n', '\r\n', '\r'),
    quoteStyle: fc.constantFrom('minimal', 'all'),
  });
  return check(
    fc.asyncProperty(damagedTable, output, async (bytes, given) => {
      const all = { ...given, from: 'csv', strict: true, onError: 'skip', header: false };
      const [plain, fast] = await Promise.all(['plain', 'fast'].map((engine) => convertTable(bytes, all, { engine })));
      expect(fast.text).toBe(plain.text);
    }),
    400,
  );
});

test('rows that the scanner joins into lines come out as the plain writer writes them', () => {
  const output = fc.record({ outNewline: fc.constantFrom('\n', '\r\n', '\r') });
  const chunkSizes = fc.constantFrom(7, 100, Infinity);
  return check(
    fc.asyncProperty(damagedTable, options, output, chunkSizes, async (commas, input, given, chunkSize) => {
      const bytes = commas.map((byte) => (byte === 0x2c ? input.delimiter.charCodeAt(0) : byte));
      const all = { ...input, ...given, limit: undefined };
      const plain = await convertTable(bytes, all, { engine: 'plain' });
      const fast = await convertTable(bytes, all, { engine: 'fast', chunkSize });
      expect([fast.text, fast.notices, fast.error]).toEqual([plain.text, plain.notices, plain.error]);
    }),
    600,
  );
});

test.each([
  ['needless quotes', 'a,b\n"1",""\n', 'a,b\n1,\n'],
  ['needed quotes', 'a,b\n"1,2","x""y"\n"\n","z"\n', 'a,b\n"1,2","x""y"\n"\n",z\n'],
  ['a byte order mark', 'a,b\n1,é\n\ufeff2,3\n', 'a,b\n1,é\n"\ufeff2",3\n'],
  ['a quote between tabs', 'a\tb\n"x""y"\t"""z"\n', 'a\tb\nx"y\t"""z"\n'],
])('joined lines are minimally quoted: %s', async (_, input, output) => {
  expect((await convertTable(input, { encoding: 'utf-8' }, { engine: 'fast' })).text).toBe(output);
});

test('both parsers agree on inputs of many stretches and more than one window', () => {
  const rows = fieldStyle.chain((style) =>
    fc.array(fc.array(style, { minLength: 3, maxLength: 3 }), { minLength: 5, maxLength: 30 }),
  );
  const damage = fc.array(fc.tuple(fc.noBias(fc.nat()), piece), { maxLength: 20 });
  const newlines = fc.constantFrom('\n', '\r\n', '\r');
  return check(
    fc.asyncProperty(rows, newlines, damage, fc.constantFrom(50_000, 1_200_000), async (block, newline, hits, size) => {
      const bytes = Buffer.alloc(size, block.map((row) => row.join(',') + newline).join(''));
      for (const [place, extra] of hits) Buffer.from(extra).copy(bytes, place % size);
      const given = { from: 'csv', delimiter: ',', encoding: 'utf-8', header: false, onError: 'skip' };
      const [plain, fast] = await Promise.all(
        ['plain', 'fast'].map((engine) => convertTable(bytes, given, { engine })),
      );
      expect(fast.bytes.equals(plain.bytes)).toBe(true);
      expect([fast.notices, fast.error]).toEqual([plain.notices, plain.error]);
    }),
    12,
  );
});
