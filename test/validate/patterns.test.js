import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compilePattern } from '../../src/validate/patterns/pattern.js';
import { nativePattern } from '../../src/values/patterns/syntax.js';
import { check } from '../support/property.js';
import { validate } from './support.js';

test.each([
  ['xml', String.raw`^(?=^[^./~])(^((?!\.{2}).)*$).*$`, false, ['img/1.jpg'], ['a/../b', '/a']],
  ['xml', '.{1,2000}', false, ['é'.repeat(2000)], ['', 'x'.repeat(2001)]],
  ['xml', '(a{200}){200}', false, ['a'.repeat(40_000)], ['a'.repeat(39_999)]],
  ['xml', String.raw`(?i)(?P<x>\w)\-(?P=x)\Z`, false, ['é-É'], ['a-b']],
  ['xml', String.raw`\p{IsBasicLatin}+\P{IsBasicLatin}`, true, ['a1é'], ['éé', 'aa']],
  ['xml', String.raw`[\p{IsGreek}\p{IsLatin-1Supplement}-[α]]+`, true, ['βé'], ['α', 'a']],
  ['xml', '[a-z-[a-m-[e]]]', true, ['e', 'n'], ['a']],
  ['xml', String.raw`[\w-.]+@[.-\d]`, true, ['a-b.c@-'], ['a+b@1', 'a@/']],
  ['xml', String.raw`a{b}]\Q.*\E[[:digit:]]\pL`, true, ['a{b}].*1é'], ['a{b}]xx1é']],
  ['ecma', String.raw`^\S+$`, true, ['é'], ['a\u00a0b']],
  ['ecma', String.raw`^\w.$`, true, ['a😀'], ['éa', 'a\r']],
  ['ecma', String.raw`(?<!\d)\p{Script=Greek}`, false, ['aβ'], ['1β']],
  ['xml', String.raw`\i\cA[^\W\d]\p{Greek}`, true, ['a-Aéβ'], ['1-Aéβ', 'a-A1β']],
  ['xml', String.raw`(?U)(?<größe>a+)\h\p{Ascii}[[:space:]]`, true, ['aah1 '], ['aah1\u00a0', 'aahé ']],
  ['ecma', String.raw`(?i)^\P{Lu}\cj\i`, true, ['1\ni'], ['a\ni']],
  ['xml', '((a|b)(c|d)(e|f)(g|h)(i|j)){0,1000}', true, ['acegi'.repeat(1000)], ['acegi'.repeat(1001)]],
])('%s: %s', (flavour, source, isLinear, good, bad) => {
  const pattern = compilePattern(source, flavour);
  expect(pattern.linear !== undefined).toBe(isLinear);
  expect([...good, ...bad].filter(pattern.test)).toEqual(good);
});

test("the linear engine and JavaScript's read a pattern alike", () => {
  const atom = fc.constantFrom(...String.raw`a . \d \W \s \S [^\w-] [a\-é] (a|1) \. ^ $ \p{Lu}`.split(' '));
  const piece = fc
    .tuple(atom, fc.constantFrom('', '*', '?', '{2}'))
    .map(([text, count]) => (/^[$^]$/.test(text) ? text : text + count));
  const texts = fc.array(fc.string({ unit: fc.constantFrom(...'a1-.é É\r\n\u00a0٣😀'), maxLength: 3 }), {
    minLength: 30,
  });
  return check(
    fc.asyncProperty(
      fc.array(piece, { maxLength: 3 }),
      fc.constantFrom('xml', 'ecma'),
      texts,
      async (pieces, flavour, all) => {
        const { test: linear } = compilePattern(pieces.join(''), flavour);
        const native = nativePattern(pieces.join(''), flavour);
        expect(all.filter(linear)).toEqual(all.filter((text) => native.test(text)));
      },
    ),
    150,
  );
});

test('a pattern that backtracks without end is stopped at its row', async () => {
  const schema = { fields: [{ name: 'v', constraints: { pattern: '(?=a)(a+)+' } }] };
  const { errors } = await validate(`v\naa\n${`${'a'.repeat(60)}!\n`.repeat(50)}`, { schema });
  expect(errors).toMatchObject([{ code: 'limit-exceeded', line: 3 }]);
});
