import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Events } from '../../../src/base/events.js';
import { compareNumbers } from '../../../src/values/parsers/decimal.js';
import { check } from '../../support/property.js';
import { batchOf, evaluatorFor, judge } from './rows.js';

const column = (...cells) => [['a'], ...cells.map((cell) => [cell])];
const pairs = (...rows) => [['a', 'b'], ...rows.map((row) => row.split('|'))];

describe('undeclared columns', () => {
  test.each([
    ['a > 4', column('10', '4.0', '', 'n/a', '007', '5e0'), 'TF?FTT'],
    ['a != 4', column('4', '5', '', 'x'), 'FT?F'],
    ['not a > 4', column('10', '1', ''), 'FT?'],
    ['4 < a', column('10', '4', '1'), 'TFF'],
    ['a = 0', column('-0', '0.0', '0e5', '1e-999'), 'TTTF'],
    ['a = 9007199254740993', column('9007199254740992', '9007199254740993', '9.007199254740993e15'), 'FTT'],
    ["a > '4'", column('10', '5', ''), 'FTF'],
    ['a=00420', column('00420', '420'), 'TF'],
    ["a != 'done'", column('done', ''), 'FT'],
    ["a > '\uffff'", column('😀', 'z'), 'TF'],
    ["a = 'O''Hare'", column("O'Hare"), 'T'],
    ['a in (OR, IN) AND NOT a = OR', column('OR', 'IN', 'WA'), 'FTF'],
    ['a in (3, 1, 2.0, x)', column('1', '2', '3', '4', 'x', ''), 'TTTFT?'],
    ['a not in (3, 1)', column('1', '2', '', 'x'), 'FT?F'],
    ['a between -1 and 2', column('-1', '2', '2.1', ''), 'TTF?'],
    ['a not between 1 and 2', column('0', '2', '3', ''), 'TFT?'],
    ['a >= 2031-02-01', column('2031-01-31', '2031-02-01'), 'FT'],
    ['a is null', column('', ' '), 'TF'],
    ['a Is Not Null', column('', ' '), 'FT'],
    ["a like 'a_c%'", column('aéc', 'a\ncd', 'Abc', 'ac', ''), 'TTFFF'],
    ["a not like '%.'", column('a.', 'ab', ''), 'FTT'],
    ["a ilike 'É%'", column('école', 'ecole'), 'TF'],
    ["a like '%!%' escape '!'", column('5%', '5'), 'TF'],
    ["a ~ 'b+c'", column('abbcd', 'ac'), 'TF'],
    ["a !~* '^B'", column('bc', 'ab'), 'FT'],
    ['a < b', pairs('9|10', '9|10x', 'a|b', '|1', '1|', '1'), 'TFT???'],
    ['a < b', pairs('9|10', '007|10', '1|n/a'), 'TTF'],
    ['a = b', pairs('7|007', '1|2', 'n/a|n/a'), 'TFT'],
    ['a = b', pairs('7|007', 'x|x', 'y|z'), 'FTF'],
    ['a = 7', column('007', 'A1', 'B2', '7'), 'FFFT'],
    ['a > 00009', column('00010', '8'), 'TF'],
    ['a > 2', column('inf', '-Infinity', '3'), 'TFT'],
    ["a >= '2031-02-01'", column('24/01/2031', '03/02/2031', '', 'n/a'), 'FT?F'],
    ["a < '1.2.2031'", column('24.01.2031', '03.02.2031'), 'TF'],
    ["a != '2031-02-01'", column('2031-02-01 00:00', '2031-02-01T01:00:00+01', '2031-02-02', ''), 'FFTT'],
    ["a = '03/02/2031'", column('03/02/2031', '02/03/2031'), 'TF'],
    ["a >= '2031'", column('2030-12-31', '2031-01-01'), 'FT'],
    ['a >= 2031-02', column('2031-01-31', '2031-02-01'), 'FT'],
    ['2031-02-01 <= a', column('Jan 31, 2031', 'Feb 1, 2031'), 'FT'],
    ['a < b', pairs('24/01/2031|2031-01-24T00:00:01', '25/01/2031|2031-01-24'), 'TF'],
    ['a <= current_date', column('2999-01-01', '2001-01-01'), 'FT'],
    ['a < 10:00', column('9:05:00', '10:00:00'), 'TF'],
    ['a != true', column('TRUE', 'False', '', 'true', 'maybe'), 'FTTFT'],
    ['a and not b', pairs('TRUE|false', 'true|', 'false|false'), 'T?F'],
    ['a < b/2', pairs('10|100', '90|100', '1|'), 'TF?'],
    ['a*2 >= b -1', pairs('2|5', '1|5'), 'TF'],
    ['a = b-1', pairs('b-1|2', 'x|2'), 'TF'],
    ['a = 12345-6789', column('5556', '1', '2', '12345-6789'), 'FFFT'],
    ['a in (A+, 50%, /usr/bin, -) or a = B- and a != *', column('A+', '50%', '/usr/bin', '-', 'B-', 'x'), 'TTTTTF'],
    ["lower(a) || b = 'xy'", pairs('X|y', 'X|Y'), 'TF'],
    ['(a + 1) * 2 between 4 and 6', column('1', '3', ''), 'TF?'],
    ['case when a > 1 then b else 0 end = 5', pairs('2|5.0', '1|5'), 'TF'],
    ['A < B', pairs('9|10', '9|8'), 'TF'],
    ['@2 = a', pairs('1|1.0'), 'T'],
    ['a = 1 or b = 1 and a = 2', pairs('1|0', '2|1', '3|1', '|0'), 'TTF?'],
    ["'x' in (a, b)", pairs('x|', '|x', '|'), 'TTF'],
  ])('%s', (text, table, truths) => expect(judge(text, table)).toBe(truths));

  test('numbers are read in the style of their column', () => {
    const values = { a: { style: { decimalChar: ',', groupChar: '.' }, missing: ['NA'] } };
    expect(judge('a > 1.25', column('1,5', '1.200', '1,2', '1.5', 'NA'), values)).toBe('TTFF?');
    expect(judge('a = b', pairs('1,5|1.5', '1,5|1,5'), values)).toBe('TT');
  });

  test('numbers compare as their exact values do', () => {
    const number = fc.stringMatching(/^-?(0|[19][019]{0,18})(\.[019]{1,18})?(e-?[012]{1,3})?$/);
    const property = fc.property(number, number, fc.boolean(), (a, other, isNear) => {
      const b = isNear
        ? a.replace(/(\.\d+)?(e.*)?$/, (_, tail = '.', power = '') => `${tail}0${other.length % 2}${power}`)
        : other;
      const expected = ['TFF', 'FTF', 'FFT'][Math.sign(compareNumbers(a, b)) + 1];
      expect([...'<=>'].map((op) => judge(`a ${op} ${b}`, column(a))).join('')).toBe(expected);
      expect([...'<=>'].map((op) => judge(`a ${op} b`, pairs(`${a}|${b}`))).join('')).toBe(expected);
    });
    check(property, 1000);
  });
});

describe('declared columns', () => {
  const day = { type: 'date', format: '%d/%m/%Y' };
  test.each([
    [day, "a >= '2031-02-01'", column('31/01/2031', '01/03/2031', '', 'soon'), 'FT?F'],
    [day, "a in ('31/01/2031', 2031-03-01)", column('31/01/2031', '1/3/2031', '2/3/2031'), 'TTF'],
    [day, 'a < b', pairs('31/01/2031|01/03/2031'), 'T'],
    [day, "a = ''", column('', '31/01/2031'), 'TF'],
    [{ type: 'datetime' }, "a = '2031-01-01T01:00:00+01:00'", column('2031-01-01T00:00:00.0Z'), 'T'],
    [{ type: 'datetime' }, "a > '2031-01-01'", column('2031-01-01T00:00:00', '2031-01-01T00:00:00.1'), 'FT'],
    [{ type: 'time' }, 'a < 9:30', column('09:29:59', '10:00:00'), 'TF'],
    [{ type: 'integer' }, "a > '9'", column('010', '9', '1.5'), 'TFF'],
    [{ type: 'integer' }, 'a < 1.5', column('+1', '2'), 'TF'],
    [{ type: 'number' }, 'a > 1', column('INF', '-INF', 'NaN'), 'TFF'],
    [{ type: 'number' }, 'a > b', pairs('INF|5', '010|9', '1|x'), 'TTF'],
    [{ type: 'string' }, 'a > 4', column('10', '5'), 'FT'],
    [{ type: 'string' }, 'a = b', pairs('1|1.0'), 'F'],
    [{ type: 'boolean' }, 'a = TRUE', column('1', 'true', '0', ''), 'TTF?'],
    [{ type: 'duration' }, 'a > PT59M', column('PT1H', 'PT60S'), 'TF'],
    [{ type: 'array' }, "a != '[1, 2]'", column('[1.0,2]', '[2]'), 'FT'],
  ])('%j: %s', (format, text, table, truths) => expect(judge(text, table, { a: { format } })).toBe(truths));

  test('a day is its midnight beside a date and time', () => {
    const values = { a: { format: day }, b: { format: { type: 'datetime' } } };
    expect(judge('a < b', pairs('01/03/2031|2031-03-01T00:00:00', '01/03/2031|2031-03-01T00:00:01'), values)).toBe(
      'FT',
    );
  });

  test('a value that is not of the type is a usage error', () => {
    expect(() => evaluatorFor("a > 'May'", [['a']], { a: { format: day } })).toThrow(/"May" is not a date/);
  });
});

test('one notice counts the rows whose outcome a cell that is no number took part in', () => {
  const notices = [];
  const events = new Events({ notice: (notice) => notices.push(notice) });
  const evaluator = evaluatorFor("a = 'x' and b between 1 and 9", [['a', 'b']]);
  const batch = batchOf(pairs('y|?', 'x|n/a', 'x|2', 'x|-').slice(1));
  evaluator.evaluate(batch);
  evaluator.report(batch, events);
  events.flush();
  expect(notices).toMatchObject([{ code: 'not-comparable', count: 2, hint: expect.stringMatching(/^--null n\/a /) }]);
});
