import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Kind } from '../../../src/base/table/batch.js';
import { compareNumbers, isMultipleOf, numberKey } from '../../../src/values/parsers/decimal.js';
import { createValueParser } from '../../../src/values/parsers/parser.js';
import { check } from '../../support/property.js';

const POLYGON = (last) => `{"type":"Polygon","coordinates":[[[0,0],[1,0],[1,1],${last}]]}`;
const UUID = '123e4567-E89B-12d3-a456-426614174000';

/** A field, what some cells become, and some misfits. */
const CASES = [
  [
    { type: 'integer' },
    { '007': '7', '+3': '3', ' -12 ': '-12', '9007199254740993': '9007199254740993' },
    ['1.0', '1e3', '', '-', 'NaN', '１'],
  ],
  [{ type: 'integer', groupChar: '.' }, { '1.000': '1000' }, ['.1', '1.', '1..0']],
  [
    { type: 'number' },
    { '1.50': '1.50', '.5': '0.5', '5.': '5', '+01E-3': '1E-3', nan: 'NaN', '-Inf': '-INF' },
    ['.', 'e5', '1e', '0x1F', '1,5', 'Infinity'],
  ],
  [{ type: 'number', groupChar: ',' }, { '1,250.50': '1250.50', '1,00,000': '100000' }, ['1.234,56', ',1']],
  [{ type: 'number', decimalChar: ',', groupChar: ' ' }, { '1 250,5': '1250.5' }, ['1.5']],
  [
    { type: 'number', bareNumber: false },
    { '-$5.10': '-5.10', 'EUR -3': '-3', '$.50': '0.50', 'Rs.50': '50', '95%': '95' },
    ['%', '1 to 2'],
  ],
  [{ type: 'boolean' }, { TRUE: 'true', 0: 'false' }, ['tRUE', 'yes']],
  [{ type: 'boolean', trueValues: ['0'] }, { 0: 'true', false: 'false' }, ['1', 'true']],
  [
    { type: 'date' },
    { '2000-02-29': '2000-02-29' },
    ['1900-02-29', '2024-04-31', '2024-1-01', '0000-01-01', '2024-01-01 '],
  ],
  [
    { type: 'date', format: '%d/%m/%y' },
    { '1/2/68': '2068-02-01', '01/02/69': '1969-02-01' },
    ['30/02/24', '01/13/24'],
  ],
  [{ type: 'date', format: 'fmt:%a %-d %B %Y' }, { 'mon  1 MAY 2023': '2023-05-01' }, ['Monday 1 May 2023']],
  [{ type: 'date', format: '%Y.%j' }, { 2024.366: '2024-12-31' }, ['2023.366', '2024x001']],
  [{ type: 'date', format: '%G-W%V-%u' }, { '2020-W53-7': '2021-01-03', '2025-W01-1': '2024-12-30' }, []],
  [{ type: 'date', format: '%Y %U %w' }, { '2024 01 0': '2024-01-07', '2024 00 1': '2024-01-01' }, []],
  [
    { type: 'date', format: 'any' },
    { 'Tuesday, March 3rd 2020': '2020-03-03', '25.12.2020': '2020-12-25', 20200131: '2020-01-31' },
    ['31/31/2020', 'soon', '12'],
  ],
  [{ type: 'time' }, { '23:59:59.5+05:30': '23:59:59.5+05:30' }, ['24:00:00', '9:00:00', '10:00:60', '10:00:00+15:00']],
  [{ type: 'time', format: '%I:%M %p' }, { '12:05 am': '00:05:00', '12:05 PM': '12:05:00' }, ['13:05 pm']],
  [
    { type: 'datetime' },
    { '2023-12-31T24:00:00Z': '2024-01-01T00:00:00Z' },
    ['2024-01-01 10:00:00', '2024-01-01', '2023-02-30T24:00:00'],
  ],
  [
    { type: 'datetime', format: '%F %T.%f%z' },
    { '2024-01-02 03:04:05.060-0130': '2024-01-02T03:04:05.060-01:30' },
    ['2024-01-02 03:04:05Z'],
  ],
  [
    { type: 'datetime', format: 'any' },
    { '2 Jan 2024 3:04 pm UTC': '2024-01-02T15:04:00Z', '2024-01-02T03:04:05.5+01:00': '2024-01-02T03:04:05.5+01:00' },
    ['10:00'],
  ],
  [{ type: 'year' }, { '0987': '987', '-0044': '-44' }, ['24', '02024', '0000']],
  [{ type: 'yearmonth' }, { '2024-12': '2024-12' }, ['2024-13', '2024-1']],
  [{ type: 'duration' }, { '-P1DT0.5S': '-P1DT0.5S' }, ['P', 'PT', 'P1DT', 'P1.5Y', 'P1S']],
  [
    { type: 'object' },
    { '{ "a b": 1.50 }': '{"a b":1.50}' },
    ['[]', 'null', '{', `${'{"a":'.repeat(300)}1${'}'.repeat(300)}`],
  ],
  [{ type: 'list', itemType: 'integer', delimiter: ';' }, { '1;02': '[1,2]' }, ['1;x', '1;', '1,2']],
  [{ type: 'geopoint' }, { '-180, 45.50': '[-180,45.50]' }, ['180.0000000000000000001,0', '1,2,3', 'NaN,0']],
  [
    { type: 'geopoint', format: 'object' },
    { '{"lat":1,"lon":2.0}': '[2.0,1]' },
    ['{"lat":"1","lon":2}', '{"lat":1,"lon":2,"z":3}'],
  ],
  [
    { type: 'geojson' },
    { [POLYGON('[0,0]')]: POLYGON('[0,0]') },
    [POLYGON('[0,1]'), '{"type":"Point","coordinates":[1]}'],
  ],
  [
    { type: 'string', format: 'email' },
    { 'åse+x@exämple.org': 'åse+x@exämple.org' },
    ['a@b', 'a..b@c.d', 'a b@c.d', 'a@-b.c'],
  ],
  [{ type: 'string', format: 'uri' }, { 'urn:isbn:1': 'urn:isbn:1' }, ['/path', 'http://a b', 'http://a/%zz']],
  [{ type: 'string', format: 'uuid' }, { [UUID]: UUID }, [UUID.slice(1), `${UUID}\n`]],
];

describe.each(CASES)('%j', (field, fits, misfits) => {
  test('reads what fits and refuses the rest', () => {
    const parser = createValueParser(field);
    expect(Object.fromEntries(Object.keys(fits).map((cell) => [cell, parser.parse(cell)?.text]))).toEqual(fits);
    expect(misfits.filter((cell) => parser.parse(cell))).toEqual([]);
  });
});

test('a true number, boolean or date fits whatever the format says', () => {
  const parse = (field, text, kind) => createValueParser(field).parse(text, kind)?.text;
  expect(parse({ type: 'number', decimalChar: ',' }, '1.5', Kind.Number)).toBe('1.5');
  expect(parse({ type: 'integer' }, '2.0', Kind.Number)).toBe('2');
  expect(parse({ type: 'integer' }, '2.5', Kind.Number)).toBeUndefined();
  expect(parse({ type: 'boolean', trueValues: ['y'] }, 'true', Kind.Boolean)).toBe('true');
  expect(parse({ type: 'date', format: '%d/%m/%Y' }, '2024-01-02', Kind.Date)).toBe('2024-01-02');
  expect(parse({ type: 'date' }, '2024-01-02T10:00:00', Kind.DateTime)).toBeUndefined();
});

test('the format any says when it had to guess the month', () => {
  const { parse } = createValueParser({ type: 'date', format: 'any' });
  expect(['01/02/2024', '13/02/2024', '02/02/2024'].map((cell) => parse(cell).isGuess)).toEqual([
    true,
    undefined,
    undefined,
  ]);
});

test.each([
  ['datetime', '2024-01-01T01:00:00+01:00', '2024-01-01T00:00:00.0Z', 0],
  ['datetime', '2024-01-01T00:00:00.1234567891', '2024-01-01T00:00:00.123456789', 1],
  ['duration', 'P1Y', 'P12M', 0],
  ['duration', 'P1M', 'P30D', Number.NaN],
  ['duration', 'P1M', 'P32D', -1],
  ['duration', '-PT0.5S', 'PT0S', -1],
  ['yearmonth', '2024-02', '10000-01', -1],
  ['number', 'INF', '1e999', 1],
  ['number', 'NaN', '1', Number.NaN],
])('%s: %s against %s', (type, a, b, order) => {
  const { compare, key = String } = createValueParser({ type });
  expect(compare(a, b)).toBe(order);
  expect(key(a) === key(b)).toBe(order === 0);
});

test('JSON values are equal whatever their order and spelling, and exact', () => {
  const { key } = createValueParser({ type: 'object' });
  expect(key('{"a":1.0,"b":"\\u0041"}')).toBe(key('{"b":"A","a":1}'));
  expect(key('{"a":9007199254740993}')).not.toBe(key('{"a":9007199254740992}'));
  expect(key('{"a":1}')).not.toBe(key('{"a":"1"}'));
});

test('numbers compare, divide and key as big integers do', () => {
  const near = fc.tuple(fc.constantFrom(0n, 2n ** 53n, -(10n ** 25n)), fc.bigInt(-20n, 20n)).map(([a, b]) => a + b);
  const number = fc.tuple(near, fc.integer({ min: -2, max: 2 }), fc.constantFrom('', '.0', '.00'));
  const text = ([digits, exponent, zeros]) => `${digits}${zeros}${exponent ? `e${exponent}` : ''}`;
  const exact = ([digits, exponent]) => digits * 10n ** BigInt(exponent + 2);
  return check(
    fc.property(number, number, (a, b) => {
      expect(compareNumbers(text(a), text(b))).toBe(Math.sign(Number(exact(a) - exact(b))));
      expect(numberKey(text(a)) === numberKey(text(b))).toBe(exact(a) === exact(b));
      if (exact(b) > 0n) expect(isMultipleOf(text(a), text(b))).toBe(exact(a) % exact(b) === 0n);
    }),
    3000,
  );
});
