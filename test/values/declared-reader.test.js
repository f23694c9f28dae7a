import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { Kind } from '../../src/base/table/batch.js';
import { DateParser } from '../../src/values/dates/parser.js';
import { DeclaredReader } from '../../src/values/declared-reader.js';
import { NumberForm, numberForm, plainSpelling } from '../../src/values/number.js';
import { NumberReader } from '../../src/values/number-reader.js';
import { createValueParser } from '../../src/values/parsers/parser.js';
import { MISFIT, RESPELL } from '../../src/values/reading.js';
import { check } from '../support/property.js';

/** Reads a cell that stands between digits, which must not be taken for part of it. */
function read(reader, text, kind) {
  const [bytes, target] = [Buffer.from(`1${text}1`), Buffer.alloc(200)];
  const found = reader.kindOf(bytes, 1, bytes.length - 1, kind);
  if (found === MISFIT) return undefined;
  const end = found & RESPELL ? reader.respell(bytes, 1, bytes.length - 1, target, 0) : undefined;
  return { kind: found & ~RESPELL, text: end === undefined ? text : target.toString('utf8', 0, end) };
}

const PIECES = ['', '00', '.5', ...'0123469+-.,: TZeé\u202f'];
const nearby = (good) =>
  fc
    .array(fc.tuple(fc.nat(good.length), fc.constantFrom(...PIECES), fc.nat(1)), { maxLength: 3 })
    .map((edits) => edits.reduce((so, [at, piece, cut]) => so.slice(0, at) + piece + so.slice(at + cut), good));

test.each([
  [{ type: 'integer' }, '-90071992547409931'],
  [{ type: 'integer' }, '+007'],
  [{ type: 'integer', decimalChar: ',', groupChar: '.' }, '1.234.567'],
  [{ type: 'number' }, '1.50e3'],
  [{ type: 'number', decimalChar: ',' }, '-0,25'],
  [{ type: 'number', decimalChar: ',', groupChar: '\u202f' }, '12\u202f345,6'],
  [{ type: 'number', groupChar: ',' }, '1,250.50'],
  [{ type: 'boolean' }, 'TRUE'],
  [{ type: 'boolean', trueValues: ['0'] }, '0'],
  [{ type: 'year' }, '2031'],
  [{ type: 'string' }, 'é'],
  [{ type: 'date' }, '2024-02-29'],
  [{ type: 'date', format: 'any' }, '2024-02-29 10:30'],
  [{ type: 'date', format: '%d %b %y' }, '9 MAR 24'],
  [{ type: 'date', format: '%Y%j' }, '2024366'],
  [{ type: 'time' }, '23:59:59.1234567890+02:00'],
  [{ type: 'time', format: '%I:%M %p' }, '12:05\u202fam'],
  [{ type: 'datetime' }, '2024-02-29T23:00:00Z'],
  [{ type: 'datetime', format: 'any' }, '2024-02-29 10:30:15,5-0330'],
  [{ type: 'datetime', format: '%Y-%m-%d %H:%M:%S' }, '2024-02-20 10:50:50'],
  [{ type: 'datetime', format: '%d.%m.%YT%H%M%S.%f%z' }, '20.02.2024T105050.25+0100'],
])('%j reads %j on bytes, and all text as its parser does', (format, good) => {
  const parser = createValueParser(format);
  const parse = vi.fn(parser.parse);
  const reader = new DeclaredReader(format, { ...parser, parse });
  const value = parser.parse(good);
  parse.mockClear();
  expect(read(reader, good)).toEqual(value);
  expect(read(reader, value.text, value.kind)).toEqual(value);
  if (format.type !== 'year') expect(parse).not.toHaveBeenCalled();
  const property = fc.property(nearby(good), (text) => {
    const expected = parser.parse(text);
    expect(read(reader, text)).toEqual(expected?.isGuess ? undefined : expected);
  });
  check(property, 400);
});

test.each([
  [{ decimalChar: '.', groupChar: ',' }, '-1,23,456.75'],
  [{ decimalChar: ',', groupChar: '.' }, '1.234,5'],
  [{ decimalChar: '·', groupChar: '\u202f' }, '1\u202f234·5'],
])('numbers in the style %j are read on bytes as they are from strings', (style, good) => {
  const property = fc.property(nearby(good), (cell) => {
    const text = plainSpelling(cell, style) ?? '';
    const isNumber = numberForm(Buffer.from(text), 0, Buffer.byteLength(text)) >= NumberForm.Integer;
    expect(read(new NumberReader(style), cell)).toEqual(isNumber ? { kind: Kind.Number, text } : undefined);
  });
  check(property, 1000);
});

test.each([
  ['%Y-%m-%d %H:%M:%S', '2024-02-20 10:50:50'],
  ['%d.%m.%YT%H%M%S', '20.02.2024T105050'],
  ['default', '2024-02-20T10:50:50'],
])('a padded date in the form %s is read at fixed places', (format, text) => {
  const stepwise = vi.spyOn(DateParser.prototype, 'parseSteps');
  expect(read(new DeclaredReader({ type: 'datetime', format }), text).text).toBe('2024-02-20T10:50:50');
  expect(stepwise).not.toHaveBeenCalled();
  stepwise.mockRestore();
});
