import fc from 'fast-check';
import { expect, test } from 'vitest';
import { survivesDouble, survivesPrinting } from '../../src/values/double.js';
import { NumberForm, numberForm, plainSpelling } from '../../src/values/number.js';
import { check } from '../support/property.js';
import { numberLike } from './cells.js';

/** With digits on both sides, which must not be taken for part of the cell. */
const formOf = (text) => numberForm(Buffer.from(`1${text}1`), 1, text.length + 1);

test.each([
  ['Integer', ['0', '-5', '9007199254740991']],
  ['Decimal', ['1.50', '-0', '1e5', '1E-7', '0.30000000000000004', '5e-324', '0e999', '9007199254740992']],
  ['Decimal', ['1.000000000000000000000000', '0.000000000000000000000000001', '100000000000000000000']],
  ['Lossy', ['9007199254740993', '0.10000000000000001', '1e309', '1e-400', '3e-324', '1.7976931348623159e308']],
  ['Lossy', ['1152921504606846976', '1152921504606847000', '9'.repeat(400)]],
  ['None', ['', '-', '007', '-01', '+3', '0x1F', '.5', '5.', 'NaN', 'Infinity', '1e', '1e+', '1.e3', ' 1', '1,5']],
])('%s: %j', (form, texts) => {
  expect(texts.map(formOf)).toEqual(texts.map(() => NumberForm[form]));
});

test('a number is what JSON calls one', () =>
  check(
    fc.property(numberLike, (text) => {
      expect(formOf(text) !== NumberForm.None).toBe(/^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/.test(text));
    }),
    3000,
  ));

test('the arithmetic on long numbers agrees with printing them', () =>
  check(
    fc.property(fc.noBias(fc.double({ min: 1, max: 10, noNaN: true })), (mantissa) => {
      const wrong = [];
      for (let exponent = -9; exponent < 19; exponent++) {
        for (const value of [mantissa * 10 ** exponent, 2 ** (3 * exponent), 10 ** exponent]) {
          for (const printed of [15, 16, 17, 18].map((digits) => value.toPrecision(digits))) {
            for (const text of [...'0123456789'].map((digit) => printed.replace(/\d(?=e|$)/, digit))) {
              if (survivesDouble(Buffer.from(text), 0, text.length) !== survivesPrinting(text)) wrong.push(text);
            }
          }
        }
      }
      expect(wrong).toEqual([]);
    }),
    30,
  ));

test.each([
  ['1,250.50', '.', ',', '1250.50'],
  ['-1.234.567,8', ',', '.', '-1234567.8'],
  ['12,34,567', '.', ',', '1234567'],
  ['1\u202f000', ',', '\u202f', '1000'],
  ['1,5', '.', ',', undefined],
  ['1 000,000', '.', ' ', undefined],
  ['1.5', ',', undefined, undefined],
])('%s with %j and %j is %s', (text, decimalChar, groupChar, plain) => {
  expect(plainSpelling(text, { decimalChar, groupChar })).toBe(plain);
});
