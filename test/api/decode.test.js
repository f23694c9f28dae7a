import { column, openReader, parse, stringify } from 'csvjet';
import fc from 'fast-check';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { check } from '../support/property.js';
import { collect, thrown } from './support.js';

const TEXT = 'id,name,at.city,at.zip\n1,Ann,Oslo,0150\n2,Bo,Rome,\n';
const PEOPLE = [
  { id: 1, name: 'Ann', at: { city: 'Oslo', zip: '0150' } },
  { id: 2, name: 'Bo', at: { city: 'Rome', zip: null } },
];
const SPEC = {
  id: column.integer(),
  name: column.string(),
  at: { city: column.string(), zip: column.string().nullable() },
};
const zip = (text) => text || null;

describe.each([
  ['a table', async (text, decoder, options) => parse(text).decode(decoder, options)],
  ['a reader', async (text, decoder, options) => collect((await openReader({ text })).decode(decoder, options))],
])('%s', (_, decode) => {
  test.each([
    ['a row spec', SPEC],
    ['a row spec with validators in it', { ...SPEC, id: z.coerce.number(), name: v.string() }],
    [
      'zod',
      z.object({
        id: z.coerce.number(),
        name: z.string(),
        at: z.object({ city: z.string(), zip: z.string().transform(zip) }),
      }),
    ],
    [
      'valibot',
      v.object({
        id: v.pipe(v.string(), v.transform(Number), v.number()),
        name: v.string(),
        at: v.object({ city: v.string(), zip: v.pipe(v.string(), v.transform(zip)) }),
      }),
    ],
  ])('decodes by %s, and names the cell that does not fit', async (_, decoder) => {
    expect(await decode(TEXT, decoder)).toEqual(PEOPLE);
    await expect(decode(`${TEXT}x,Cy,Bern,1\n`, decoder)).rejects.toMatchObject({
      code: 'type-error',
      message: expect.stringMatching(/^input:4: column "id": ./),
      ...{ line: 4, row: 3, field: 1, byte: TEXT.length },
    });
  });

  test('takes columns by another name or by position, and does without optional ones', async () => {
    const spec = {
      town: column.string().at('at.city'),
      key: column.bigint().at(0),
      age: column.integer().optional(),
      zip: column.string().default('none').at(3),
    };
    expect(await decode(TEXT, spec)).toEqual([
      { town: 'Oslo', key: 1n, age: undefined, zip: '0150' },
      { town: 'Rome', key: 2n, age: undefined, zip: 'none' },
    ]);
  });

  test('refuses a spec that does not fit the table', async () => {
    await expect(decode(TEXT, { nam: column.string() })).rejects.toMatchObject({ code: 'unknown-column' });
    await expect(decode(TEXT, { x: column.string().at(4) })).rejects.toMatchObject({ code: 'missing-cell' });
    await expect(decode(TEXT, { id: column.integer })).rejects.toMatchObject({ code: 'usage' });
    expect(await decode('', SPEC)).toEqual([]);
  });

  test('shapes the records that a validator gets', async () => {
    const flat = z.object({ 'at.zip': z.string().optional() });
    expect(await decode(TEXT, flat, { nest: false, omitEmpty: true })).toEqual([{ 'at.zip': '0150' }, {}]);
    await expect(decode(TEXT, flat.required())).rejects.toMatchObject({
      field: 4,
      hint: expect.stringContaining('nest'),
    });
    const [row] = await decode('a,a.b,No.,__proto__.x\n1,2,3,4\n', z.any());
    expect(JSON.stringify(row)).toBe('{"a":"1","a.b":"2","No.":"3","__proto__":{"x":"4"}}');
    expect({}.x).toBeUndefined();
  });
});

test('only a reader awaits a validator', async () => {
  const schema = z.object({ name: z.string().refine(async (name) => name === 'Ann') });
  const rows = (await openReader({ text: TEXT })).decode(schema);
  expect((await rows.next()).value).toEqual({ name: 'Ann' });
  await expect(rows.next()).rejects.toMatchObject({ code: 'type-error', line: 3, field: 2 });
  expect(thrown(() => parse(TEXT).decode(schema)).code).toBe('usage');
});

test('a row spec encodes what it decodes, with its names and positions', () => {
  expect(stringify(PEOPLE, { spec: SPEC })).toBe(TEXT);
  expect(stringify(PEOPLE, { spec: SPEC, header: ['at.city', 'id'] })).toBe('at.city,id\nOslo,1\nRome,2\n');
  const placed = { id: column.integer().at(2), name: column.string().at('Name') };
  expect(stringify(PEOPLE, { spec: placed })).toBe('Name,,id\nAnn,,1\nBo,,2\n');
  expect(thrown(() => stringify([{ id: '1' }], { spec: SPEC }))).toMatchObject({
    code: 'unwritable-value',
    message: 'output: column "id": "1" is not a safe integer',
    row: 1,
  });
});

describe('a column', () => {
  const german = { decimalChar: ',', groupChar: '.' };
  const specials = column.number({ nan: 'nan', infinity: '+∞', negativeInfinity: '-∞' });
  const moment = new Date('2024-02-29T13:05:09Z');
  const point = column.custom({ decode: (text) => text.split(' ').map(Number), encode: (xy) => xy.join(' ') });

  test.each([
    [column.number(), '-1.5', -1.5],
    [column.number(german), '1.234,5', 1234.5],
    [specials, 'nan', Number.NaN],
    [specials, '+∞', Infinity],
    [specials, '-∞', -Infinity],
    [column.integer({ groupChar: ',' }), '-1,234,567', -1234567],
    [column.bigint(), '9007199254740993', 9007199254740993n],
    [column.decimal(german), '12.345.678.901.234.567,890', '12345678901234567.890'],
    [column.boolean(), 'false', false],
    [column.boolean({ trueValues: ['ja', 'j'], falseValues: ['nein'] }), 'ja', true],
    [column.date(), '2024-02-29T13:05:09.000Z', moment],
    [column.date({ format: 'epoch-seconds' }), '1709211909', moment],
    [column.date({ format: 'epoch-seconds' }), '-0.001', new Date(-1)],
    [column.date({ format: 'epoch-milliseconds' }), '1709211909000', moment],
    [column.date({ format: '%a %-d %b %Y, %-I:%M:%S %p %%' }), 'Thu 29 Feb 2024, 1:05:09 PM %', moment],
    [column.bytes(), '/wA=', Uint8Array.of(255, 0)],
    [column.bytes({ encoding: 'hex' }), 'ff00', Uint8Array.of(255, 0)],
    [column.integer().nullable('NULL', '-'), 'NULL', null],
    [column.integer().optional(), '', undefined],
    [point, '1 2', [1, 2]],
  ])('goes both ways: %#', (codec, text, value) => {
    expect([codec.decode(text), codec.encode(value)]).toEqual([value, text]);
  });

  test.each([
    ['2024-02-29', '2024-02-29T00:00:00.000Z'],
    ['0001-01-01T00:00:00.5-00:30', '0001-01-01T00:30:00.500Z'],
    ['2024-02-29 13:05', '2024-02-29T13:05:00.000Z'],
    ['2024-02-29T13:05:09,120000+0130', '2024-02-29T11:35:09.120Z'],
  ])('reads %s as ISO 8601', (text, iso) => {
    expect(column.date().decode(text).toISOString()).toBe(iso);
  });

  test.each([
    [column.number(), ['', 'NaN', 'INF', '0x10', '1e999', '1e-999', '9007199254740993']],
    [column.number({ groupChar: ',' }), ['1,5']],
    [column.integer(), ['1.5', '9007199254740992']],
    [column.decimal(german), ['1.5']],
    [column.boolean(), ['yes']],
    [column.date(), ['2023-02-29', '01/02/2024', '2024-01-01T00:00:00.0001Z']],
    [column.date({ format: 'epoch-milliseconds' }), ['', '1.5', '1'.repeat(20)]],
    [column.bytes(), ['a b', 'a']],
  ])('refuses text that it would have to change: %#', (codec, texts) => {
    for (const text of texts) expect(thrown(() => codec.decode(text)).code, text).toBe('type-error');
  });

  test.each([
    [column.number(), Number.NaN],
    [column.number({ nan: 'NaN' }), Infinity],
    [column.string(), null],
    [column.decimal(), '1,5'],
    [column.date(), '2024-01-01'],
    [column.string().nullable('NULL'), 'NULL'],
  ])('refuses a value that it cannot write: %#', (codec, value) => {
    expect(thrown(() => stringify([{ value }], { spec: { value: codec } })).code).toBe('unwritable-value');
  });

  test('refuses bad options', () => {
    const makers = [
      () => column.date({ format: 'dd/MM/yyyy' }),
      () => column.date({ format: '%Q' }),
      () => column.number({ decimalChar: ',', groupChar: ',' }),
      () => column.integer({ decimalChar: ',' }),
      () => column.custom({ decode: Number }),
    ];
    for (const make of makers) expect(thrown(make).code).toBe('usage');
  });

  test('keeps any number and any date', () => {
    const patterns = [
      '%F %T.%f%z',
      '%Y %j %r.%f',
      '%G-W%V-%u %X.%f',
      '%Y %U %w %T.%f',
      '%Y %W %A %T.%f',
      '%e %B %Y %T.%f %Z',
    ];
    const dates = ['iso', 'epoch-seconds', ...patterns].map((format) => column.date({ format }));
    const date = fc.date({ min: new Date('0100-01-01'), max: new Date('9998-01-01'), noInvalidDate: true });
    const numbers = [specials, column.number({ ...german, nan: 'a', infinity: 'b', negativeInfinity: 'c' })];
    check(
      fc.property(date, fc.double(), (when, number) => {
        for (const codec of dates) expect(codec.decode(codec.encode(when))).toEqual(when);
        for (const codec of numbers) expect(codec.decode(codec.encode(number))).toBe(number);
      }),
    );
  });
});
