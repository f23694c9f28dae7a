import { Kind } from '../base/table/batch.js';
import { JSON_NUMBER } from '../base/text.js';
import { numberStyle } from '../values/infer.js';
import { Numeral } from '../values/number.js';
import { numberParser } from '../values/parsers/number.js';
import type { NumberOptions, SeparatorOptions } from './column.js';
import { misfit, unwritable, withFormat } from './misfit.js';
import type { Codec } from './spec.js';

/** Between a locale's spelling of a number and JSON's, digit for digit. */
function digitsCodec(type: 'number' | 'integer', options: SeparatorOptions): Codec<string> {
  const style = numberStyle(options);
  const { decimalChar, groupChar } = style;
  const parser = withFormat(() => numberParser({ type, ...style }));
  const numeral = new Numeral(style);
  const isGroupedWell = (cell: Buffer): boolean => numeral.scan(cell, 0, cell.length) && numeral.isGroupedWell;
  return {
    decode(text) {
      const value = parser.parse(text);
      // Groups must be where a locale puts them: with commas between thousands, `1,5` is not 15.
      const fits = !groupChar || !text.includes(groupChar) || isGroupedWell(Buffer.from(text.trim()));
      return value?.kind === Kind.Number && fits ? value.text : misfit(text, parser.expected);
    },
    encode(digits) {
      const text = decimalChar === '.' ? digits : digits.replace('.', () => decimalChar);
      return groupChar ? text.replace(/\d+/, (whole) => whole.replace(/\B(?=(?:\d{3})+$)/g, () => groupChar)) : text;
    },
  };
}

/** `String` drops the sign of zero. */
export const numberText = (value: number): string => (Object.is(value, -0) ? '-0' : String(value));

export function numberCodec(options: NumberOptions): Codec<number> {
  const digits = digitsCodec('number', options);
  const spellings = new Map([
    [Number.NaN, options.nan],
    [Infinity, options.infinity],
    [-Infinity, options.negativeInfinity],
  ]);
  const specials = new Map([...spellings].map(([value, text]) => [text, value]));
  const hasSpecials = [...spellings.values()].some((text) => text !== undefined);
  return {
    decode(text) {
      const special = hasSpecials ? specials.get(text) : undefined;
      if (special !== undefined) return special;
      const plain = digits.decode(text);
      const value = Number(plain);
      const isLost = value === 0 ? /^[^e]*[1-9]/i.test(plain) : !Number.isFinite(value);
      const isRounded =
        !Number.isSafeInteger(value) &&
        /^-?\d+$/.test(plain) &&
        (isLost || BigInt(plain) !== BigInt(value)) &&
        String(value) !== plain;
      if (isLost || isRounded) misfit(text, 'a number that a double holds', 'column.decimal() keeps every digit');
      return value;
    },
    encode(value) {
      if (Number.isFinite(value)) return digits.encode(numberText(value));
      const hint = 'the options nan, infinity and negativeInfinity of column.number() give spellings';
      return spellings.get(value) ?? unwritable(value, 'a finite number', typeof value === 'number' ? hint : undefined);
    },
  };
}

export function integerCodec(options: SeparatorOptions): Codec<number> {
  const digits = digitsCodec('integer', options);
  return {
    decode(text) {
      const value = Number(digits.decode(text));
      return Number.isSafeInteger(value) ? value : misfit(text, 'a safe integer', 'column.bigint() takes any size');
    },
    encode: (value) =>
      Number.isSafeInteger(value) ? digits.encode(String(value)) : unwritable(value, 'a safe integer'),
  };
}

export function bigintCodec(options: SeparatorOptions): Codec<bigint> {
  const digits = digitsCodec('integer', options);
  return {
    decode: (text) => BigInt(digits.decode(text)),
    encode: (value) => (typeof value === 'bigint' ? digits.encode(String(value)) : unwritable(value, 'a bigint')),
  };
}

export function decimalCodec(options: SeparatorOptions): Codec<string> {
  const { decode, encode } = digitsCodec('number', options);
  const fits = (value: unknown): boolean => typeof value === 'string' && JSON_NUMBER.test(value);
  return { decode, encode: (value) => (fits(value) ? encode(value) : unwritable(value, "a decimal such as '12.50'")) };
}
