import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CsvjetError } from '../../../src/base/errors.js';
import { check } from '../../support/property.js';
import { batchOf, evaluatorFor, judge } from './rows.js';

const NAMES = ['a', 'legs', 'unit price'];

function faultOf(text) {
  try {
    const row = ['1', 'é', ''];
    evaluatorFor(text, [NAMES, row]).evaluate(batchOf([row]));
  } catch (error) {
    return error;
  }
}

// `^` marks where the caret must stand.
test.each([
  ['^', /expected a column, but the expression ends/],
  ['a >^', /expected a value/],
  ['^a', /expected a test/],
  ['(a = 1^', /closing bracket/],
  ['a = 1^)', /found "\)"/],
  ["a = 'é' and legs = ^'x", /never closed/],
  ['a = 1 ^&& legs = 2', /write and in place of &&/],
  ['a ^=> 1', /write >=/],
  ['unit ^price > 1', /"unit price"/],
  ['Unit ^Price (EUR) > 1', /"Unit Price \(EUR\)"/],
  ['a>1^,6', /write 1\.6/],
  ['a <= ^lgs', /no column matches "lgs".*"legs"/],
  ['a > ^1_000', /write the number as 1000/],
  ['a + ^lgs > 2', /"legs"/],
  ['a*^lgs > 2', /"legs"/],
  ['^unit-prize > 2', /"unit-prize".*"unit price"/],
  ['a < ^lgs*2', /"lgs".*"legs"/],
  ['cast(a ^as text) = x', /no casts/],
  ["current_date + interval ^'1 day' > a", /number of days/],
  ['a *^* 2 > 1', /no powers/],
  ["a ^+ 'x' > 1", /needs a number/],
  ['a = 1 || legs ^= 2', /write or in place of/],
  ['^lowr(a) = b', /nearest is lower/],
  ['^sum(a) > 1', /aggregate/],
  ['^round(a, 1, 2) > 1', /1 or 2 arguments/],
  ['year(^a) > 1', /needs a date.*strptime/],
  ["date_trunc(^'mnth', current_date) is null", /nearest is month/],
  ["regexp_extract(legs, 'a^(') = x", /never closed/],
  ['regexp_extract(legs, ^legs) = x', /single quotes/],
  ["strftime(current_date, ^'%Q') = x", /not a strftime directive/],
  ['case when a > 1 then 2^', /expected when, else or end/],
  ['a * ^1e1001 > 1', /1,000 digits/],
  ['a = New ^York', /single quotes/],
  ['a = ^‘x’', /single quotes/],
  ['a in (1,^)', /expected a value/],
  ['a between 1 ^or 2', /expected and/],
  ['a is ^5', /expected null/],
  ['a = 1^; drop table t', /found ";"/],
  ['^lgs > 4', /no column matches "lgs".*"legs"/],
  ['^2 > 4', /no column matches "2"/],
  ['a = ^"SFO"', /'SFO'/],
  ["^'legs' > 4", /double quotes/],
  ["a ~ 'it''s^(x'", /never closed/],
  ["a ~ '(a)^\\1'", /linear time/],
  ["a ~ '^(?=a)'", /linear time/],
  ["a ~ 'a^{1001}'", /1,000/],
  ["a ~ '^((){1000}){1000}'", /20,000 steps/],
  ["a ~ '^[z-a]'", /not a character/],
  ["a like ^'5!' escape '!'", /ends with its escape/],
])('%s is refused', (marked, words) => {
  const error = faultOf(marked.replace('^', ''));
  expect(error).toBeInstanceOf(CsvjetError);
  expect(`${error.message} ${error.hint}`).toMatch(words);
  expect(error.excerpt).toEqual({ text: marked.replace('^', ''), caret: marked.indexOf('^') });
});

test('nesting has a limit, and length has none', () => {
  const nested = (depth) => `${'(a = 2 or '.repeat(depth)}a = 1${')'.repeat(depth)}`;
  expect(judge(nested(256), [['a'], ['1']])).toBe('T');
  for (const text of [nested(257), `${'not '.repeat(50_000)}a = 1`, `a ~ '${'('.repeat(50_000)}'`]) {
    expect(faultOf(text).message).toMatch(/more than 256 deep/);
  }
  expect(faultOf(`a${' + 1'.repeat(50_000)} > 1`).message).toMatch(/1,000 operators/);
  expect(faultOf(`${'('.repeat(200)}a${' + 1'.repeat(9).concat(')').repeat(200)} > 1`).message).toMatch(/1,000 deep/);
  expect(faultOf(`${'('.repeat(40)}a > 1${') between false and true'.repeat(40)}`).message).toMatch(/200,000 parts/);
  expect(judge(`a${' + 1'.repeat(900)} = 901`, [['a'], ['1']])).toBe('T');
  const numbers = Array.from({ length: 20_000 }, (_, number) => number);
  expect(judge(numbers.map((number) => `a = ${number}`).join(' or '), [['a'], ['19999']])).toBe('T');
  expect(judge(`a in (${numbers})`, [['a'], ['19999'], ['20000']])).toBe('TF');
});

test('any text is a condition or a usage error with a caret', () => {
  const words =
    `a legs "unit price" @2 and or not in is null like ilike escape between ( ) , = != < >= ~ !~* ' " 'x' '%_'
    + - * / % || a+1 case when then else end lower( round( lpad( coalesce( least( year( strptime( '%d' current_date
    '(a|[b' '\\' 1 -2.5e3 007 constructor __proto__ é 😀 \0 & |`.split(/\s+/);
  const soup = fc.array(fc.oneof({ weight: 9, arbitrary: fc.constantFrom(...words) }, fc.string()), { maxLength: 9 });
  let accepted = 0;
  const property = fc.property(
    fc.constantFrom('', 'a ', 'a = ', 'a ~ '),
    soup,
    fc.constantFrom(' ', ''),
    (start, parts, gap) => {
      const error = faultOf(start + parts.join(gap));
      if (!error) return void accepted++;
      expect(['usage', 'unknown-column']).toContain(error.code);
      expect(error.excerpt.caret).toBeLessThanOrEqual(error.excerpt.text.length);
    },
  );
  check(property, 5000);
  expect(accepted).toBeGreaterThan(100);
});
