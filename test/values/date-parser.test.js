import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DateParser } from '../../src/values/dates/parser.js';
import { momentReader } from '../../src/values/dates/spellings.js';
import { Part } from '../../src/values/dates/steps.js';
import { ISO_SYNTAX, inferredSyntax, LOOSE_ISO_SYNTAX, strptimeSyntax } from '../../src/values/dates/syntax.js';
import { check } from '../support/property.js';

const CASES = [
  [ISO_SYNTAX.date, '2024-02-29'],
  [ISO_SYNTAX.time, '23:59:01.250Z'],
  [ISO_SYNTAX.datetime, '2023-12-31T10:11:12.123456-05:30'],
  [LOOSE_ISO_SYNTAX, '2024-01-30 10:11+0100'],
  [inferredSyntax('%Y-%m-%d %H:%M:%S%z'), '2024-01-30 10:11:12.5+01:00'],
  [inferredSyntax('%H:%M:%S %d.%m.%Y'), '10:11:12 30.01.2024'],
  [strptimeSyntax('%d/%m/%y %I:%M %p'), '28/02/23 12:30 am'],
  [strptimeSyntax('%Y%m%d%H%M'), '202411121011'],
  [strptimeSyntax('%d %b %Y'), '30 Jan 2024'],
  [strptimeSyntax('%Y-%j'), '2024-366'],
  [strptimeSyntax('%Y-%m-%dT%H:%M:%Sh'), '2024-01-30T10:11:12h'],
];
const edits = fc.array(fc.tuple(fc.nat(40), fc.nat(2), fc.stringMatching(/^[0-39 .:TZ+-]{0,2}$/)), { maxLength: 2 });

const result = ({ parts, fractionStart, fractionEnd, isUnpadded }) => [
  [...parts.subarray(0, Part.Fraction)],
  [fractionStart, fractionEnd, isUnpadded],
];

test.each(CASES.map(([syntax, text]) => [text, syntax]))(
  'fixed places read dates like %s as the steps do',
  (text, syntax) => {
    const [fast, plain] = [new DateParser(syntax), new DateParser(syntax)];
    expect(fast.parseFixed(Buffer.from(text), 0, text.length)).toBe(true);
    check(
      fc.property(edits, (list) => {
        const cell = list.reduce((old, [at, cut, added]) => old.slice(0, at) + added + old.slice(at + cut), text);
        const place = [Buffer.from(`1${cell}1`), 1, 1 + cell.length];
        const fits = plain.parseSteps(...place);
        expect(fast.parse(...place)).toBe(fits);
        if (fits) expect(result(fast)).toEqual(result(plain));
      }),
      1000,
    );
  },
);

test('a moment that is read at fixed places is what the steps make of it', () => {
  const text = fc.stringMatching(/^2031-02-2[89][T ](09|9|12|24):[05]9(:[06]0([.,]5)?)?( ?(PM|Z|UTC|\+01|-0130))?$/);
  const property = fc.property(text, (cell) => {
    const [reader, bytes] = [momentReader('%Y-%m-%d'), Buffer.from(cell)];
    const read = (isMoment) => isMoment && [reader.moment(bytes), reader.hasTime];
    expect(read(reader.parse(bytes, 0, bytes.length))).toEqual(read(reader.parseSteps(bytes, 0, bytes.length)));
  });
  check(property, 500);
});
