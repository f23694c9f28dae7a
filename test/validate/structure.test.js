import { expect, test } from 'vitest';
import { briefly, faults, validate } from './support.js';

const csv = { delimiter: ',', quote: '"', skipLines: 0 };

test.each([
  ['short and long rows', 'a,b\n1\n2,3\n4,5,6\n7,8,\n', ['missing-cell 2:2', 'extra-cell 4:3', 'extra-cell 5:3']],
  ['blank and repeated labels', 'a,,a, \n1,2,3,4\n', ['blank-label 1:2', 'duplicate-label 1:3', 'blank-label 1:4']],
  ['an unclosed quote, and what follows', 'a,b\n1,"open\n2,x\n3\n', ['unclosed-quote 2:2', 'missing-cell 4:2']],
  ['a quote that a later row seems to close', 'a,b\n1,"open\n2,"x"\n3\n', ['stray-quote 2:2', 'missing-cell 4:2']],
  [
    'a stray quote in a value of several lines',
    'a,b\n1,"one\nsay "hi" now\nend"\n2\n',
    ['stray-quote 2:2', 'missing-cell 5:2'],
  ],
  [
    'stray quotes in rows that follow each other',
    'a,b\n1,"a"b\n2,"c"d\n3\n4,"e"\n',
    ['stray-quote 2:2', 'stray-quote 3:2', 'missing-cell 4:2'],
  ],
  ['a quote fault in the header', 'a,"b\n1,2\n', ['unclosed-quote 1:2']],
  ['empty input', '', ['source-error :']],
  ['a header alone', 'a,b\n', []],
])('%s', async (_, content, expected) => {
  for (const chunkSize of [1, 7, Infinity]) {
    expect(briefly(await validate(content, {}, { options: { ...csv, sample: 4 }, chunkSize }))).toEqual(expected);
  }
});

test('it carries on after bytes that are not UTF-8', async () => {
  const content = Buffer.from('a,b\n1,\xff\n2\n', 'latin1');
  expect(await faults(content, undefined, { encoding: 'utf-8' })).toEqual(['encoding-error 2:2', 'missing-cell 3:2']);
});

test('a record past the size limit, and binary data, are findings', async () => {
  expect(await faults(`a,b\n1,${'x'.repeat(99)}\n`, undefined, { maxRecordSize: 20 })).toMatchObject([
    expect.stringMatching(/^record-too-large 2/),
  ]);
  expect((await validate(Buffer.from('\x89PNG\r\n\x1a\n\0\0\0\rIHDR', 'latin1'))).errorCount).toBe(1);
});

test('a bare quote is a warning, and an error under strict', async () => {
  const content = 'part,size\npipe,3" wide\nrod,5" long\n';
  expect(await validate(content)).toMatchObject({
    valid: true,
    warnings: [{ code: 'stray-quote', line: 2, count: 2 }],
  });
  expect(await faults(content, undefined, { strict: true })).toEqual(['stray-quote 2:2', 'stray-quote 3:2']);
  expect((await validate(content.replaceAll(',', '\t'))).warnings).toEqual([]);
});

test('--fields and --skip-empty-rows say which rows are sound', async () => {
  expect(await faults('a,b\n1\n1,2,3\n1,2,3,4\n', undefined, { ...csv, fields: { min: 2, max: 3 } })).toEqual([
    'missing-cell 2:2',
    'extra-cell 4:4',
  ]);
  expect(await faults('a,b,c\n,\n1,2,3\n', undefined, { skipEmptyRows: true })).toEqual([]);
});

const INTEGERS = { fields: ['a', 'b'].map((name) => ({ name, type: 'integer' })) };
const MIXED = 'a,b\n1,2\nx,y\n3\n4,z\n5,"6\n7,8,9';

test('errors are listed in the order of the input, and all are counted', async () => {
  const report = await validate(MIXED, { schema: INTEGERS, maxErrors: 3 }, { options: csv });
  expect(briefly(report)).toEqual(['type-error 3:1', 'type-error 3:2', 'missing-cell 4:2']);
  expect(report).toMatchObject({ rows: 6, errorCount: 6, errorCounts: { 'type-error': 3, 'extra-cell': 1 } });
  expect(await validate(MIXED, { maxErrors: 0 }, { options: csv })).toMatchObject({
    valid: false,
    errorCount: 3,
    errors: [],
  });
});

test('failFast gives the first error alone', async () => {
  const report = await validate(MIXED, { schema: INTEGERS, failFast: true }, { options: csv });
  expect(report).toMatchObject({ rows: 2, errorCount: 1, errors: [{ line: 3, column: 1 }] });
});

test('each bad row is rejected once, in order and as it was written', async () => {
  let rejects = '';
  const reject = (raw) => {
    rejects += Buffer.from(raw);
  };
  await validate(MIXED, { schema: INTEGERS, maxErrors: 1 }, { options: csv, reject });
  expect(rejects).toBe('x,y\n3\n4,z\n5,"6\n7,8,9\n');
  rejects = '';
  await validate('{"a":1,"b":2}\n{"b":"x","a":3}\n', { schema: INTEGERS }, { reject });
  expect(rejects).toMatch(/^.*"x".*\n$/);
});

test('other formats are checked too, and carry on after a bad row', async () => {
  expect(await faults('{"b":1,"a":null}\n{"a":1.5,"b":2}\n', INTEGERS)).toEqual(['type-error 2:2']);
  expect(await faults('[["a","b"],\n[1],\n[1,2,3],\n[1,"x"]]', INTEGERS)).toEqual([
    'missing-cell 2:2',
    'extra-cell 3:3',
    'type-error 4:2',
  ]);
  expect(await faults('{"a":1,"b":2}\n{"a":}\n{"a":"x","b":2}\n', INTEGERS)).toMatchObject([
    expect.stringMatching(/ 2:/),
    'type-error 3:1',
  ]);
});
