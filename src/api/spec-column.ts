import { usageError } from '../base/errors.js';
import { checkValue, isObject, isPlainObject, NAME_OR_INDEX, STRINGS, shown } from '../base/rules.js';
import { quoted } from '../base/text.js';
import type { Codec, Column, RowSpec, StandardSchema } from './spec.js';

interface Traits {
  /** The column's name or position, if that is not its property's name. */
  readonly place?: string | number;
  /** Whether a table may lack it. Its cells then count as empty. */
  readonly mayBeAbsent?: boolean;
  /** Whether its values are numbers, although they are held as strings. */
  readonly isNumeric?: boolean;
}

export class SpecColumn<Value> implements Column<Value> {
  readonly decode: (text: string) => Value;
  readonly encode: (value: Value) => string;

  constructor(
    codec: Codec<Value>,
    readonly traits: Traits = {},
  ) {
    this.decode = codec.decode.bind(codec);
    this.encode = codec.encode.bind(codec);
  }

  at(place: string | number): Column<Value> {
    checkValue('a column', place, NAME_OR_INDEX);
    return new SpecColumn<Value>(this, { ...this.traits, place });
  }

  nullable(...given: string[]): Column<Value | null> {
    checkValue('the spellings of null', given, STRINGS);
    const spellings = given.length > 0 ? given : [''];
    const encode = (value: Value | null): string => {
      if (value === null) return spellings[0];
      const text = this.encode(value);
      if (text !== '' && spellings.includes(text)) throw new Error(`${quoted(text)} would be read back as null`);
      return text;
    };
    return new SpecColumn(
      { decode: (text) => (spellings.includes(text) ? null : this.decode(text)), encode },
      this.traits,
    );
  }

  optional(): Column<Value | undefined> {
    return this.withFallback(undefined);
  }

  default(value: Value): Column<Value> {
    return this.withFallback(value);
  }

  private withFallback<Fallback>(fallback: Fallback): Column<Value | Fallback> {
    return new SpecColumn<Value | Fallback>(
      {
        decode: (text) => (text === '' ? fallback : this.decode(text)),
        encode: (value) => (value === undefined ? '' : this.encode(value as Value)),
      },
      { ...this.traits, mayBeAbsent: true },
    );
  }
}

export function isStandardSchema(value: unknown): value is StandardSchema {
  return (isObject(value) || typeof value === 'function') && '~standard' in value;
}

export function isCodec(value: unknown): value is Codec<unknown> {
  return isObject(value) && typeof value.decode === 'function' && typeof value.encode === 'function';
}

/** One cell of a row spec. */
export interface Leaf extends Traits {
  /** The properties that lead to it in a row. */
  readonly path: readonly string[];
  readonly place: string | number;
  readonly rule: Codec<unknown> | StandardSchema;
}

export function leavesOf(spec: RowSpec, above: readonly string[] = []): Leaf[] {
  return Object.entries(spec).flatMap(([property, rule]): Leaf[] => {
    const path = [...above, property];
    if (isStandardSchema(rule) || isCodec(rule)) {
      const traits = rule instanceof SpecColumn ? rule.traits : {};
      return [{ ...traits, path, place: traits.place ?? path.join('.'), rule }];
    }
    if (isPlainObject(rule)) return leavesOf(rule, path);
    throw usageError(
      `${path.join('.')} in a row spec must be a column, a Standard Schema validator or a nested spec, not ${shown(rule)}`,
      'make a column with a call such as column.string()',
    );
  });
}
