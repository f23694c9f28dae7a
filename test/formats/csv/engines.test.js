import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  damagedTable,
  fieldStyle,
  noise,
  piece,
  readingOptions,
  writingOptions,
} from '../../support/damaged-tables.js';
import { usingKernels } from '../../support/kernels.js';
import { check } from '../../support/property.js';
import { convertTable, readTable } from '../../support/tables.js';

const withMessage = (error) => error && { ...error, message: error.message };
const constants = fc.constantFrom(
  undefined,
  undefined,
  [['k', 'x']],
  [['k', '\ufeffx']],
  [
    ['k', 'a,"b"\t|| '],
    ['e', ''],
  ],
);

async function outcome(bytes, given, setting) {
  const rejects = [];
  const reject = given.onError !== 'fail' ? (raw) => rejects.push(Buffer.from(raw).toString('latin1')) : undefined;
  const { error, ...rest } = await readTable(bytes, given, { ...setting, reject });
  return { ...rest, rejects, error: withMessage(error) };
}

async function written(bytes, options, setting) {
  const { text, notices, error } = await convertTable(bytes, options, setting);
  return { text, notices, error: withMessage(error) };
}

test.each([
  [
    'arbitrary bytes',
    noise.map((bytes) =>
      Object.assign(() => bytes, { [fc.toStringMethod]: () => JSON.stringify(bytes.toString('latin1')) }),
    ),
  ],
  ['damaged tables', damagedTable],
])('both parsers agree on %s, at any chunk size', (_, input) => {
  const chunkSizes = fc.constantFrom(1, 2, 3, 7, 64, 100, Infinity, Infinity);
  const property = fc.asyncProperty(
    input,
    readingOptions,
    constants,
    chunkSizes,
    async (table, options, add, chunkSize) => {
      const [bytes, given] = [table(options.delimiter), { ...options, add }];
      const reference = await outcome(bytes, given, { engine: 'plain' });
      expect(await outcome(bytes, given, { engine: 'fast', chunkSize })).toEqual(reference);
      expect(await outcome(bytes, given, { engine: 'plain', chunkSize })).toEqual(reference);
    },
  );
  return usingKernels(['scan', 'scan-loose', 'scan-whole'], () => check(property, 700));
});

test('both parsers agree on regular rows of short cells, bare or padded, with any line end', () => {
  const cell = fc.constantFrom('', '', '7', 'ab', ' é ', '2001-01-01 00:01', 'x'.repeat(40));
  const rows = fc
    .integer({ min: 1, max: 9 })
    .chain((width) =>
      fc.array(fc.array(cell, { minLength: width, maxLength: width }), { minLength: 2, maxLength: 300 }),
    );
  const options = fc.constantFrom({}, {}, { trim: true }, { skipInitialSpace: true }, { delimiter: '||' });
  const property = fc.asyncProperty(rows, fc.constantFrom('\n', '\r\n', '\r'), options, async (cells, end, chosen) => {
    const given = { delimiter: ',', from: 'csv', onError: 'fail', ...chosen };
    const bytes = Buffer.from(cells.map((row) => row.join(given.delimiter) + end).join(''));
    expect(await outcome(bytes, given, { engine: 'fast' })).toEqual(await outcome(bytes, given, { engine: 'plain' }));
  });
  return usingKernels('scan-whole', () => check(property, 120));
});

test('both parsers agree where a dialect has a line end of its own', () => {
  const ends = fc.constantFrom('|', '\r', '\0', 'é', '||', '|\n', '\n\n', ',\n', ',a,', ',bc', '|=-', '\r\r\n');
  const chunkSizes = fc.constantFrom(7, 100, Infinity, Infinity);
  const property = fc.asyncProperty(
    damagedTable,
    readingOptions,
    ends,
    chunkSizes,
    async (table, options, newline, chunkSize) => {
      const [bytes, given] = [table(options.delimiter, newline), { ...options, newline }];
      fc.pre(newline !== options.delimiter);
      expect(await outcome(bytes, given, { engine: 'fast', chunkSize })).toEqual(
        await outcome(bytes, given, { engine: 'plain' }),
      );
    },
  );
  return usingKernels(['scan', 'scan-loose', 'scan-whole'], () => check(property, 500));
});

test.each([
  ['|', 'scan-whole'],
  ['\r', 'scan-whole'],
  [',\n', 'scan-whole'],
  ['~~', 'scan-loose'],
])('the scanner takes the line end %j by default, and LF is text beside it', async (newline, path) => {
  const rows = Array.from({ length: 30_000 }, (_, row) => `${row},a${row % 7 ? '' : '\nb'},c${newline}`);
  const [bytes, options] = [
    Buffer.from(`x,y,z${newline}${rows.join('')}1,2,3,4${newline}`),
    { newline, delimiter: ',' },
  ];
  const fast = await usingKernels(path, () => written(bytes, options, {}));
  expect(fast).toEqual(await written(bytes, options, { engine: 'plain' }));
  expect(fast.error?.line ?? fast.notices[0].line).toBe(34_288);
  expect(fast.text).toContain('29995,"a\nb",c\n');
});

test('bare cells of any length are joined whole, whether the first row has short ones or not', () => {
  const cell = fc
    .oneof(fc.nat(8), fc.nat(8), fc.nat(170))
    .map((length) => Array.from({ length }, (_, at) => (at % 36).toString(36)).join(''));
  const rows = fc.array(fc.array(cell, { minLength: 4, maxLength: 4 }), { minLength: 2, maxLength: 200 });
  const property = fc.asyncProperty(rows, fc.constantFrom('b,d', 'c,a', 'd,a,b'), async (cells, columns) => {
    const bytes = Buffer.from(`a,b,c,d\n${cells.map((row) => `${row}\n`).join('')}`);
    const options = { from: 'csv', strict: true, columns };
    expect(await written(bytes, options, { engine: 'fast' })).toEqual(
      await written(bytes, options, { engine: 'plain' }),
    );
  });
  return usingKernels(['scan-short', 'scan-lines'], () => check(property, 60));
});

test('both writers write the same bytes, in every style', () => {
  const extras = fc.record({
    outNull: fc.constantFrom(undefined, undefined, '', '1'),
    fields: fc.constantFrom(undefined, 'any'),
  });
  const property = fc.asyncProperty(damagedTable, writingOptions, extras, async (table, output, more) => {
    const all = { ...output, ...more, from: 'csv', strict: true, onError: 'skip', header: false };
    expect(await written(table(','), all, { engine: 'fast' })).toEqual(
      await written(table(','), all, { engine: 'plain' }),
    );
  });
  return usingKernels(['write-csv', 'write-csv-styled'], () => check(property, 360));
});

test('both writers agree on what a spreadsheet would run', () => {
  const text = fc
    .array(fc.constantFrom(...'+-=@.,eE%10 \t\rxあ\u00a0\u3000＝'), { maxLength: 6 })
    .map((parts) => parts.join(''));
  const property = fc.asyncProperty(fc.array(text, { minLength: 20, maxLength: 40 }), async (texts) => {
    const bytes = `a,b\n${texts.map((value) => `"${value}",1\n`).join('')}`;
    const options = { from: 'csv', strict: true, escapeFormulas: true };
    expect(await written(bytes, options, { engine: 'fast' })).toEqual(
      await written(bytes, options, { engine: 'plain' }),
    );
  });
  return usingKernels('write-csv-styled', () => check(property));
});

test('rows that the scanner joins into lines come out as the plain writer writes them', () => {
  const output = fc.record({
    outNewline: fc.constantFrom('\n', '\r\n', '\r'),
    escapeFormulas: fc.boolean(),
    add: constants,
  });
  const property = fc.asyncProperty(
    damagedTable,
    readingOptions,
    output,
    fc.constantFrom(7, 100, Infinity),
    async (table, input, given, chunkSize) => {
      const [bytes, all] = [table(input.delimiter), { ...input, ...given }];
      expect(await written(bytes, all, { engine: 'fast', chunkSize })).toEqual(
        await written(bytes, all, { engine: 'plain' }),
      );
    },
  );
  return usingKernels('scan-lines', () => check(property, 420));
});

test.each([
  ['needless quotes', 'a,b\n"1",""\n', 'a,b\n1,\n'],
  ['needed quotes', 'a,b\n"1,2","x""y"\n"\n","z"\n', 'a,b\n"1,2","x""y"\n"\n",z\n'],
  ['a byte order mark', 'a,b\n1,é\n3,\ufeff2\n', 'a,b\n1,é\n3,"\ufeff2"\n'],
  ['a quote between tabs', 'a\tb\n"x""y"\t"""z"\n', 'a\tb\nx"y\t"""z"\n'],
])('joined lines are minimally quoted: %s', async (_, input, output) => {
  expect((await convertTable(input, { encoding: 'utf-8' }, { engine: 'fast' })).text).toBe(output);
});

test('a constant beside bare cells is quoted only if it must be', async () => {
  const joined = async (text) =>
    (await convertTable('a,b\n1,2\n3,4\n', { add: [['k', text]] }, { engine: 'fast' })).text;
  const lines = (field) => `a,b,k\n1,2,${field}\n3,4,${field}\n`;
  for (const [text, field] of [
    ['é', 'é'],
    ['', ''],
    ['x,"y"', '"x,""y"""'],
  ])
    expect(await usingKernels('scan-lines', () => joined(text))).toBe(lines(field));
  expect(await joined('\ufeffx')).toBe(lines('"\ufeffx"'));
});

test('both parsers agree on inputs of many stretches and more than one window', () => {
  const rows = fieldStyle.chain((style) =>
    fc.array(fc.array(style, { minLength: 2, maxLength: 3 }), { minLength: 5, maxLength: 30 }),
  );
  const damage = fc.array(fc.tuple(fc.noBias(fc.nat()), piece), { maxLength: 20 });
  const options = fc.record({
    delimiter: fc.constantFrom(',', ',', '||'),
    trim: fc.boolean(),
    skipFooter: fc.constantFrom(undefined, 3),
    add: constants,
  });
  const sizes = fc.constantFrom(50_000, 50_000, 1_200_000);
  const property = fc.asyncProperty(
    rows,
    fc.constantFrom('\n', '\r\n', '\r'),
    damage,
    sizes,
    options,
    async (block, newline, hits, size, more) => {
      const bytes = Buffer.alloc(
        size,
        [['a', 'b', 'c'], ...block].map((row) => row.join(more.delimiter) + newline).join(''),
      );
      for (const [place, extra] of hits) Buffer.from(extra).copy(bytes, place % size);
      const given = { ...more, from: 'csv', encoding: 'utf-8', header: false, onError: 'skip' };
      const [plain, fast] = [
        await convertTable(bytes, given, { engine: 'plain' }),
        await convertTable(bytes, given, { engine: 'fast' }),
      ];
      expect(fast.bytes.equals(plain.bytes)).toBe(true);
      expect([fast.notices, fast.error]).toEqual([plain.notices, plain.error]);
    },
  );
  return usingKernels('scan-loose', () => check(property, 16));
});
