import { checkRules, checkValue, isBytes, oneOf, rule, STRING, STRINGS } from '../base/rules.js';
import { asBuffer } from '../base/text.js';
import { createValueParser, FALSE_VALUES, TRUE_VALUES } from '../values/parsers/parser.js';
import { dateCodec } from './dates.js';
import { misfit, unwritable, withFormat } from './misfit.js';
import { bigintCodec, decimalCodec, integerCodec, numberCodec } from './numbers.js';
import type { Codec, Column } from './spec.js';
import { isCodec, SpecColumn } from './spec-column.js';

/** How a locale writes numbers. */
export interface SeparatorOptions {
  /** Default: a point. */
  decimalChar?: string;
  /** What stands between thousands. By default nothing may. */
  groupChar?: string;
}

export interface NumberOptions extends SeparatorOptions {
  /** The spellings of values that are not finite. One that has no spelling is refused, in reading and in writing. */
  nan?: string;
  infinity?: string;
  negativeInfinity?: string;
}

export interface BooleanOptions {
  /** The first is the one that is written. Default: true, True, TRUE and 1. */
  trueValues?: readonly string[];
  /** Default: false, False, FALSE and 0. */
  falseValues?: readonly string[];
}

export interface DateOptions {
  /** `iso` (the default), `epoch-seconds`, `epoch-milliseconds`, or a strptime pattern. Without a zone, time is UTC. */
  format?: 'iso' | 'epoch-seconds' | 'epoch-milliseconds' | (string & {});
}

/** The makers of a row spec's columns. */
export interface ColumnMakers {
  string(): Column<string>;
  number(options?: NumberOptions): Column<number>;
  /** A whole number that a `number` holds exactly. */
  integer(options?: Pick<SeparatorOptions, 'groupChar'>): Column<number>;
  bigint(options?: Pick<SeparatorOptions, 'groupChar'>): Column<bigint>;
  /** A number with every digit kept, as a string in JSON's spelling: `1.234,50` can become `'1234.50'`. */
  decimal(options?: SeparatorOptions): Column<string>;
  boolean(options?: BooleanOptions): Column<boolean>;
  date(options?: DateOptions): Column<Date>;
  bytes(options?: { encoding?: 'base64' | 'base64url' | 'hex' }): Column<Uint8Array>;
  /** A column whose text the caller's own functions read and write. */
  custom<Value>(codec: Codec<Value>): Column<Value>;
}

const GROUPING = { groupChar: STRING };
const SEPARATORS = { ...GROUPING, decimalChar: STRING };
const SPELLINGS = rule(
  'an array of one or more strings',
  (value) => STRINGS.fits(value) && (value as string[]).length > 0,
);

function booleanCodec({ trueValues, falseValues }: BooleanOptions): Codec<boolean> {
  const parser = withFormat(() => createValueParser({ type: 'boolean', trueValues, falseValues }));
  const read = (text: string): string | undefined => parser.parse(text)?.text;
  // A default spelling may have been given the other meaning.
  const yes = (trueValues ?? TRUE_VALUES).find((text) => read(text) === 'true');
  const no = (falseValues ?? FALSE_VALUES).find((text) => read(text) === 'false');
  return {
    decode: (text) => (read(text) ?? misfit(text, parser.expected)) === 'true',
    encode: (value) => (value === true ? yes : value === false ? no : undefined) ?? unwritable(value, 'a boolean'),
  };
}

function bytesCodec(encoding: 'base64' | 'base64url' | 'hex'): Codec<Uint8Array> {
  const canonical = (text: string): string => (encoding === 'hex' ? text.toLowerCase() : text.replace(/={1,2}$/, ''));
  return {
    decode(text) {
      // Node passes over whatever it cannot decode, which only the way back shows.
      const bytes = Buffer.from(text, encoding);
      return canonical(bytes.toString(encoding)) === canonical(text) ? new Uint8Array(bytes) : misfit(text, encoding);
    },
    encode: (value) => (isBytes(value) ? asBuffer(value).toString(encoding) : unwritable(value, 'bytes')),
  };
}

export const column: ColumnMakers = {
  string: () =>
    new SpecColumn<string>({
      decode: (text) => text,
      encode: (value) => (typeof value === 'string' ? value : unwritable(value, 'a string')),
    }),
  number(options = {}) {
    checkRules('column.number', options, { ...SEPARATORS, nan: STRING, infinity: STRING, negativeInfinity: STRING });
    return new SpecColumn(numberCodec(options), { isNumeric: true });
  },
  integer(options = {}) {
    checkRules('column.integer', options, GROUPING);
    return new SpecColumn(integerCodec(options), { isNumeric: true });
  },
  bigint(options = {}) {
    checkRules('column.bigint', options, GROUPING);
    return new SpecColumn(bigintCodec(options), { isNumeric: true });
  },
  decimal(options = {}) {
    checkRules('column.decimal', options, SEPARATORS);
    return new SpecColumn(decimalCodec(options), { isNumeric: true });
  },
  boolean(options = {}) {
    checkRules('column.boolean', options, { trueValues: SPELLINGS, falseValues: SPELLINGS });
    return new SpecColumn(booleanCodec(options));
  },
  date(options = {}) {
    checkRules('column.date', options, { format: STRING });
    return new SpecColumn(dateCodec(options.format ?? 'iso'));
  },
  bytes(options = {}) {
    checkRules('column.bytes', options, { encoding: oneOf('base64', 'base64url', 'hex') });
    return new SpecColumn(bytesCodec(options.encoding ?? 'base64'));
  },
  custom(codec) {
    checkValue('a codec', codec, rule('an object with the functions decode and encode', isCodec));
    return new SpecColumn(codec);
  },
};
