import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { Events } from '../../src/base/events.js';
import { numberedOrigins } from '../../src/base/table/batch.js';
import { BatchBuilder } from '../../src/base/table/batch-builder.js';
import { compilePattern } from '../../src/validate/patterns/pattern.js';
import { cellCheck } from '../../src/validate/rules/cells.js';
import { FastCheck } from '../../src/validate/rules/fast-check.js';
import { validateInputs } from '../../src/validate/validate.js';
import { loadTableSchema } from '../../src/values/schema/load.js';
import { folder, ROOT } from '../support/cli.js';
import { usingKernels } from '../support/kernels.js';
import { check } from '../support/property.js';

const NUMBERS = ['0', '-7', '100', '-999', '12345678', '123456789', '9007199254740993', '1'.repeat(40)];
const DECIMALS = [...NUMBERS, '99.999999999', '100.000000001', '-0.5', '0.000000001', '2,5', '1.5e-3', '1E5'];
const DAYS = ['2024-02-28', '2023-02-28', '2024-12-31', '2024-04-30', '0001-01-01', '2024-01-10', '2024-06-15'];
const MOMENTS = DAYS.flatMap((day) => [`${day}T23:59:59`, `${day}T00:00:00.5Z`, `${day}T20:10:00-13:30`]);
const TEXTS = ['ab', 'abc', 'NA', 'é😀', '😀😀😀', 'é'.repeat(17), 'x'.repeat(31), 'x'.repeat(32)];

/** Fields, each with cells that are, or are close to, values of it. */
const FIELDS = [
  [{ type: 'integer' }, NUMBERS],
  [{ type: 'integer', constraints: { minimum: -7, exclusiveMaximum: '9007199254740993' } }, NUMBERS],
  [{ type: 'integer', missingValues: ['-999', ''], constraints: { required: true, maximum: 12345678 } }, NUMBERS],
  [{ type: 'integer', constraints: { enum: [0, 100] } }, NUMBERS],
  [{ type: 'number' }, DECIMALS],
  [{ type: 'number', constraints: { exclusiveMinimum: 0, maximum: 100 } }, DECIMALS],
  [{ type: 'number', constraints: { minimum: -0.5, maximum: 'NaN' } }, DECIMALS],
  [{ type: 'number', decimalChar: ',', groupChar: '.', bareNumber: false, constraints: { maximum: 3 } }, DECIMALS],
  [{ type: 'boolean' }, ['true', 'False', '0']],
  [{ type: 'date' }, DAYS],
  [{ type: 'date', format: 'any', constraints: { minimum: '2024-01-10', exclusiveMaximum: '2024-12-31' } }, DAYS],
  [{ type: 'date', format: '%d%m%y' }, ['280223', '311200', '300424']],
  [{ type: 'date', format: '%m/%d' }, ['02/28', '12/31']],
  [{ type: 'time' }, ['23:59:59', '10:00:00.25+01:00']],
  [{ type: 'time', format: '%H:%M', constraints: { maximum: '12:00' } }, ['23:59', '11:00']],
  [{ type: 'datetime' }, MOMENTS],
  [{ type: 'datetime', format: 'any' }, MOMENTS],
  [
    { type: 'datetime', constraints: { minimum: '2024-01-11T12:00:00Z', maximum: '2024-06-16T01:00:00+14:00' } },
    MOMENTS,
  ],
  [{ type: 'datetime', format: '%Y-%m-%dT%H:%M:%S.%f%z' }, MOMENTS],
  [{ type: 'datetime', format: '%d.%m.%Y %H:%M' }, ['28.02.2023 23:59', '30.11.0001 00:00']],
  [{ type: 'string', missingValues: ['NA', ''], constraints: { required: true } }, TEXTS],
  [{ type: 'string', constraints: { minLength: 3, maxLength: 17 } }, TEXTS],
  [{ type: 'string', constraints: { pattern: '[a-x]+' } }, TEXTS],
  [{ type: 'string', constraints: { pattern: '^(\\d+|-?\\d*\\.\\d{1,3})$', maxLength: 4 } }, DECIMALS],
  [{ constraints: { pattern: '(?i)AB.?|\\bx+\\b|[^a]*', required: true }, missingValues: ['NA', ''] }, TEXTS],
  [{ constraints: { pattern: '.*\\d.{9}' } }, MOMENTS],
];

function batchOf(cells, width) {
  const builder = new BatchBuilder({ width });
  for (const [index, cell] of cells.entries()) {
    builder.addText(cell);
    if ((index + 1) % width === 0) builder.endRow();
  }
  return builder.finish(numberedOrigins('test', 1));
}

const fieldsOf = (...fields) => loadTableSchema({ fields: fields.map((field) => ({ name: 'v', ...field })) }).fields;
const edit = fc.tuple(fc.nat(40), fc.nat(1), fc.constantFrom('', ...'0123456789-+.,:/eZT é\0'));
const edited = (text, [at, removed, added]) => [...text].toSpliced(at % (text.length + 1), removed, added).join('');

async function expectSameFaults(fields, batch, path = 'check') {
  const [plain, fast] = await Promise.all(['plain', 'fast'].map((engine) => cellCheck(fields, { engine })));
  const found = (checkBatch) =>
    checkBatch(batch)
      .map(({ code, row, column }) => `${code} ${row} ${column}`)
      .join();
  // The second time, the memo is in use.
  expect(await usingKernels(path, () => [found(fast), found(fast)])).toEqual([found(plain), found(plain)]);
}

test.each(FIELDS)('the kernel agrees with the plain rules on %j', (field, samples) => {
  const cell = fc
    .tuple(fc.constantFrom('', ...samples), fc.array(edit, { maxLength: 2 }))
    .map(([text, edits]) => edits.reduce(edited, text));
  const cells = fc.array(cell, { minLength: 600, maxLength: 600 });
  return check(
    fc.asyncProperty(cells, (texts) => expectSameFaults(fieldsOf(field, field), batchOf(texts, 2))),
    6,
  );
});

test.each([
  [{ type: 'integer' }, ['0', '-7', '12345678', '-1234567']],
  [{ type: 'integer', constraints: { minimum: -7, exclusiveMaximum: 100 } }, ['0', '-6', '99', '10']],
  [{ type: 'number' }, ['0', '-0.5', '12345678.25', `0.${'1'.repeat(28)}`]],
  [{ type: 'number', constraints: { minimum: -2.5, maximum: 100 } }, ['-1.9', '98.999', '10', '0.5']],
  [{ type: 'number', decimalChar: ',', constraints: { exclusiveMinimum: 0 } }, ['2,5', '10', '20,01']],
  [{ type: 'date' }, ['2024-02-28', '2023-04-30', '1000-12-31', '2024-01-10']],
  [{ type: 'time', format: '%H:%M' }, ['23:59', '00:00', '10:04']],
  [{ type: 'datetime', format: 'at %H:%M:%S on %d/%m/%Y' }, ['at 23:59:59 on 30/11/2001', 'at 20:00:00 on 28/02/1000']],
  [{ constraints: { pattern: '[A-T]{2}-[1-8]{3}', required: true } }, ['AT-118', 'TA-818']],
  [{ constraints: { pattern: '[0-7]+', minLength: 3, maxLength: 4 } }, ['007', '123']],
])('they agree on long runs of usual cells, with a few others, for %j', (field, samples) => {
  const edits = fc.oneof({ weight: 12, arbitrary: fc.constant([]) }, fc.array(edit, { maxLength: 2 }));
  const cell = fc.tuple(fc.constantFrom(...samples), edits).map(([text, chosen]) => chosen.reduce(edited, text));
  const cells = fc.array(cell, { minLength: 3000, maxLength: 3000 });
  return check(
    fc.asyncProperty(cells, (texts) => expectSameFaults(fieldsOf(field, field), batchOf(texts, 2), 'check-runs')),
    4,
  );
});

test('they agree on every month and day, on a full memo, and on a row too large for the kernel', async () => {
  const two = (number) => String(number).padStart(2, '0');
  const days = Array.from({ length: 800 }, (_, index) => `2023-${two(index % 20)}-${two(Math.floor(index / 20))}`);
  await expectSameFaults(fieldsOf({ type: 'date' }), batchOf(days, 1));
  const years = Array.from({ length: 12_000 }, (_, year) => String(year));
  await expectSameFaults(fieldsOf({ type: 'year' }), batchOf(years, 1));
  await expectSameFaults(fieldsOf({ type: 'integer' }), batchOf(['x', `${'1'.repeat(300_000)}x`, '2', 'y'], 1));
});

test('the kernel passes ordinary cells by itself', () => {
  const fields = fieldsOf(
    FIELDS[1][0],
    FIELDS[5][0],
    FIELDS[10][0],
    FIELDS[15][0],
    FIELDS[19][0],
    FIELDS[21][0],
    {
      type: 'boolean',
    },
    { constraints: { pattern: '[A-Z]{2}-\\d+' } },
  );
  const patterns = fields.map(({ constraints: { pattern } }) => pattern && compilePattern(pattern, 'xml'));
  const batch = batchOf(
    ['-3', '2.5', '2024-03-31', '2024-01-01T10:00:00.5+01:00', '30.11.2001 23:00', 'é😀é', 'true', 'AB-12'],
    8,
  );
  const fast = FastCheck.start(fields, patterns);
  const doubted = [];
  for (let pass = 0; pass < 2; pass++) fast.check(batch, (cell) => doubted.push(cell) > 0);
  expect(doubted).toEqual([6]);
});

test('threads give the report of one thread', () => {
  const path = join(folder(), 'data.csv');
  const schema = {
    fields: [
      { name: 'a', type: 'integer' },
      { name: 'b', constraints: { pattern: '(?s)[a-z].*' } },
    ],
  };
  const line = fc.oneof(
    { weight: 12, arbitrary: fc.constantFrom('1,a\n', '22,"b\n3,c"\r\n', ',d\n') },
    fc.constantFrom('x,a\n', '1\n', '1,a,b\n', '1,a"\n', '1,"a\n', '\n', '1,2\n'),
  );
  const run = async (settings, split) => {
    const rejects = [];
    const options = { delimiter: ',', sample: 16, threads: split ? 2 : 1, chunking: split };
    const events = new Events({ reject: (raw) => rejects.push(String(raw)) });
    return { report: await validateInputs([{ path }], options, events, settings), rejects };
  };
  const lines = fc.array(line, { minLength: 100, maxLength: 300 });
  const settings = fc.record({ schema: fc.constantFrom(schema, undefined), maxErrors: fc.constantFrom(3, 1000) });
  return usingKernels('chunks', () =>
    check(
      fc.asyncProperty(lines, settings, fc.integer({ min: 5, max: 200 }), async (rows, chosen, chunkSize) => {
        writeFileSync(path, `a,b\n${rows.join('')}`);
        const split = { chunkSize, workerFile: join(ROOT, 'dist/cli/csvjet-worker.cjs'), workersOnly: true };
        expect(await run(chosen, split)).toEqual(await run(chosen));
      }),
      8,
    ),
  );
});

test('threads find the repeats and the strays that one thread finds', () => {
  const path = join(folder(), 'data.csv');
  const schema = {
    fields: ['id', 'parent'].map((name) => ({ name, type: 'integer' })),
    primaryKey: 'id',
    foreignKeys: [{ fields: 'parent', reference: { fields: 'id' } }],
  };
  const change = fc.tuple(
    fc.nat(299),
    fc.constantFrom('7,', '007,1', '250,', '1000,999', '-1,', '5000000000,', 'x,1', '1'),
  );
  const run = (chunking) =>
    validateInputs([{ path }], { sample: 16, threads: chunking ? 2 : 1, chunking }, new Events(), { schema });
  return check(
    fc.asyncProperty(fc.array(change, { maxLength: 6 }), fc.constantFrom(1, 7), async (changes, step) => {
      const rows = Array.from({ length: 300 }, (_, row) => `${(row * step) % 300},${row % 3 ? row : ''}`);
      for (const [row, text] of changes) rows.splice(row, 0, text);
      writeFileSync(path, `id,parent\n${rows.join('\n')}\n`);
      const chunking = { chunkSize: 100, workerFile: join(ROOT, 'dist/cli/csvjet-worker.cjs'), workersOnly: true };
      expect(await usingKernels('chunks', () => run(chunking))).toEqual(await run());
    }),
    6,
  );
});

test('small files that share a decoder get the reports that they get alone', () => {
  const root = folder();
  const fields = [{ name: 'id', type: 'integer' }, { name: 'name' }, { name: 'n', type: 'number' }];
  const body = ['1,bolt,5', '2,"nut, M4",6.5', '3,clé,7', '4,pin,8'];
  const odd = [
    '1,again,5',
    'x,a,1',
    '9',
    'Total,,26.5',
    '5,3" pipe,1',
    '6,"open,1',
    'id,name,n',
    '',
    '# note',
    '7,a,0',
    '<<<<<<< HEAD',
    ',,',
    '8,\0\0,1',
    '8,"1,5",2',
    '8,="007",1',
    '--- | ---',
  ];
  const file = fc.record({
    top: fc.constantFrom('', '', '', '', '\ufeff', 'Report\n\n'),
    header: fc.constantFrom(...Array(6).fill('id,name,n'), 'id,name,', 'n,name,id'),
    rows: fc.shuffledSubarray(body),
    last: fc.oneof({ weight: 3, arbitrary: fc.constant([]) }, fc.constantFrom(...odd.map((row) => [row]))),
    end: fc.constantFrom('\n', '\n', '\r\n'),
    isClosed: fc.boolean(),
    encoding: fc.constantFrom('utf8', 'utf8', 'utf8', 'latin1'),
  });
  const settings = fc.constantFrom({}, { schema: { fields, primaryKey: 'id' }, rules: ['n > 0'] });
  const property = fc.asyncProperty(
    fc.array(file, { minLength: 20, maxLength: 20 }),
    settings,
    async (files, chosen) => {
      const contents = files.map(({ top, header, rows, last, end, isClosed, encoding }) =>
        Buffer.from(top + [header, ...rows, ...last].join(end) + (isClosed ? end : ''), encoding),
      );
      // Each follows a sound one, which it may be taken to be like.
      const specs = contents
        .flatMap((content) => [`id,name,n\n${body.join('\n')}\n`, content])
        .map((content, index) => {
          writeFileSync(join(root, `${index}.csv`), content);
          return { path: join(root, `${index}.csv`) };
        });
      const run = (engine) => validateInputs(specs, { engine }, new Events(), chosen).catch(({ code }) => code);
      expect(await usingKernels('small-files', run)).toEqual(await run('plain'));
    },
  );
  return usingKernels('like-model', () => check(property, 12));
});

test('the small members of a zip are passed as quickly as small files, and its faults are still found', async () => {
  const content = (index) =>
    Buffer.from(`id,name\n1,a\n${index === 70 ? '2,b,c' : '2,b'}\n${'3,c\n'.repeat(index === 90 ? 20_000 : 1)}`);
  const members = Object.fromEntries(Array.from({ length: 120 }, (_, index) => [`${index}.csv`, content(index)]));
  const specs = [{ path: join(folder({ 'many.zip': Buffer.from(zipSync(members)) }), 'many.zip') }];
  const run = (engine) => validateInputs(specs, { engine }, new Events(), {});
  const report = await usingKernels('small-files', run);
  expect(report).toEqual(await run('plain'));
  expect(report.files.filter(({ valid }) => !valid)).toHaveLength(1);
});
