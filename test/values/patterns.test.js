import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compilePattern } from '../../src/values/patterns/graph.js';
import { Matcher } from '../../src/values/patterns/matcher.js';
import { searchAll } from '../../src/values/patterns/search.js';
import { PatternFault } from '../../src/values/patterns/syntax.js';
import { check } from '../support/property.js';

const matcherFor = (source) => new Matcher(compilePattern(source));
const finds = (matcher, text) => matcher.test(Buffer.from(`<${text}>`), 1, Buffer.byteLength(text) + 1);

test('it finds what RegExp finds', () => {
  const { pattern } = fc.letrec((tie) => ({
    atom: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(...'a b é 😀 . \\. \\d \\W \\s [a-c] [^aé] \\p{Lu} \\x41'.split(' ')),
      tie('pattern').map((inner) => `(${inner})`),
    ),
    piece: fc.oneof(
      { weight: 4, arbitrary: fc.tuple(tie('atom'), fc.constantFrom('', '', '*', '+', '?', '{2}', '{0,2}', '{1,}?')) },
      fc.tuple(fc.constantFrom('^', '$', '\\b', '|')),
    ),
    pattern: fc.array(tie('piece'), { maxLength: 4 }).map((pieces) => pieces.flat().join('')),
  }));
  const texts = fc.array(fc.string({ unit: fc.constantFrom(...'abAéÉ😀1. \n'), maxLength: 6 }), { minLength: 8 });
  const property = fc.property(pattern, fc.constantFrom('', 'i', 's', 'm'), texts, (source, flag, samples) => {
    const [ours, theirs] = [
      matcherFor(`(?${flag})${source}`),
      new RegExp(source.replaceAll('\\W', '[^\\p{L}\\d_]'), `u${flag}`),
    ];
    expect(samples.map((text) => finds(ours, text))).toEqual(samples.map((text) => theirs.test(text)));
  });
  check(property, 1500);
});

test.each([
  ['^[[:upper:]]\\pL\\p{Greek}$', 'Aéλ', 'aéλ'],
  ['^[\\w-.]+\\@[]x]$', 'a-.@]', 'a,@x'],
  ['^\\w+[^\\W\\d]$', 'Malmö', 'Malm0'],
  ['^a[^]b', 'a\nb', 'ab'],
  ['(?i:a)b', 'Ab', 'AB'],
  ['\\Aa{,}\\x{e9}\\z', 'a{,}é', 'aé'],
  ['(?P<year>\\d{4})\\B', '20311', '2031'],
])('%s', (source, found, missed) => {
  expect([found, missed].map((text) => finds(matcherFor(source), text))).toEqual([true, false]);
});

test('patterns that make a backtracking engine hang end at once', () => {
  for (const source of ['^(a+)+$', '(a|aa)*b', `${'.*a'.repeat(30)}b`]) {
    expect(finds(matcherFor(source), `${'a'.repeat(200_000)}!`)).toBe(false);
  }
});

test('it stays right when it has more states than it remembers', () => {
  const noise = Array.from({ length: 2000 }, (_, n) => (n * 40_503).toString(2)).join('');
  const matcher = matcherFor('1[01]{16}$');
  expect(['1', '0'].map((digit) => finds(matcher, `${noise}${digit}${'0'.repeat(16)}`))).toEqual([true, false]);
});

test('any text is a pattern or a fault of one', () => {
  const property = fc.property(fc.string({ unit: fc.constantFrom(...'ap1,:-^$()[]{}\\|*+?<é') }), (source) => {
    try {
      finds(matcherFor(source), 'ap1é');
    } catch (error) {
      expect(error).toBeInstanceOf(PatternFault);
    }
  });
  check(property, 3000);
});

test('a search finds the matches and the groups that RegExp finds', () => {
  // A repeated part never matches the empty text here, and holds no group, since engines differ on those.
  const atom = fc.constantFrom('a', 'b', '.', '😀', '[^a]', '(?:a|ab)');
  const piece = fc.tuple(atom, fc.constantFrom('', '*', '+', '?', '*?', '+?', '{1,2}')).map((parts) => parts.join(''));
  const group = fc.array(piece, { minLength: 1, maxLength: 2 }).map((pieces) => `(${pieces.join('|')})`);
  const pattern = fc.array(fc.oneof(piece, group, fc.constantFrom('^', '$', '|')), { maxLength: 4 });
  const text = fc.string({ unit: fc.constantFrom(...'aab😀'), maxLength: 7 });
  const property = fc.property(pattern, text, (pieces, sample) => {
    const expected = Array.from(sample.matchAll(new RegExp(pieces.join(''), 'dgu')), ({ indices }) =>
      indices.flatMap((pair) => pair ?? [-1, -1]),
    );
    expect([...searchAll(compilePattern(pieces.join('')), sample)]).toEqual(expected);
  });
  check(property, 2000);
});

test('all the matches in a text take linear time together', () => {
  expect([...searchAll(compilePattern('a*b|a'), 'a'.repeat(200_000))]).toHaveLength(200_000);
});
