import { copyBytes } from '../base/bytes.js';
import { Kind } from '../base/table/batch.js';
import { DateReader, TEMPORAL_KINDS } from './dates/reader.js';
import { ISO_SYNTAX, LOOSE_ISO_SYNTAX, strptimeSyntax } from './dates/syntax.js';
import { isPlainInteger } from './integers.js';
import { isNumberType, type ValueFormat, type ValueParser } from './parsers/field.js';
import { numeralFor } from './parsers/number.js';
import { createValueParser, FALSE_VALUES, TRUE_VALUES } from './parsers/parser.js';
import { type CellReader, MISFIT, RESPELL, RESPELL_GROWTH } from './reading.js';
import { isOneOf } from './span.js';

const MINUS = 0x2d;

/** Reads the usual cells of a declared type on bytes. Its `MISFIT` means only that the parser must decide. */
type QuickReader = Omit<CellReader, 'holds'>;

function quickNumbers(field: ValueFormat): QuickReader {
  const numeral = numeralFor(field);
  return {
    kindOf(bytes, start, end) {
      if (!numeral.scan(bytes, start, end) || (field.type === 'integer' && numeral.hasExponent)) return MISFIT;
      return numeral.isJson ? Kind.Number : Kind.Number | RESPELL;
    },
    respell: (_bytes, _start, _end, target, at) => numeral.write(target, at),
  };
}

function quickBooleans(
  { trueValues = TRUE_VALUES, falseValues = FALSE_VALUES }: ValueFormat,
  parser: ValueParser,
): QuickReader {
  const [yes, no] = ['true', 'false'].map((word) => ({
    word: Buffer.from(word),
    cells: [...trueValues, ...falseValues]
      .filter((text) => parser.parse(text)?.text === word)
      .map((text) => Buffer.from(text)),
  }));
  let latest = yes;
  return {
    kindOf(bytes, start, end) {
      latest = isOneOf(yes.cells, bytes, start, end) ? yes : no;
      return latest === yes || isOneOf(no.cells, bytes, start, end) ? Kind.Boolean | RESPELL : MISFIT;
    },
    respell: (_bytes, _start, _end, target, at) => copyBytes(latest.word, 0, latest.word.length, target, at),
  };
}

/** For types whose usual cells stay as they are. */
const unchanged = (kindOf: QuickReader['kindOf']): QuickReader => ({ kindOf, respell: copyBytes });

export function takesAnyText({ type, format }: ValueFormat): boolean {
  return type === 'any' || (type === 'string' && (!format || format === 'default'));
}

function quickReader(field: ValueFormat, parser: ValueParser): QuickReader | undefined {
  const { type } = field;
  const format = field.format?.replace(/^fmt:/, '') || 'default';
  if (type === 'date' || type === 'time' || type === 'datetime') {
    if (format === 'any' && type !== 'time') return new DateReader(LOOSE_ISO_SYNTAX, type);
    const isIso = format === 'default' || format === 'any';
    return new DateReader(isIso ? ISO_SYNTAX[type] : strptimeSyntax(format), type, isIso);
  }
  if (isNumberType(field)) return quickNumbers(field);
  if (type === 'boolean') return quickBooleans(field, parser);
  if (type === 'year')
    return unchanged((bytes, start, end) =>
      end - start === 4 && bytes[start] !== MINUS && isPlainInteger(bytes, start, end) ? Kind.Number : MISFIT,
    );
  return takesAnyText(field) ? unchanged(() => Kind.String) : undefined;
}

const KINDS: Partial<Record<ValueFormat['type'], Kind>> = {
  ...TEMPORAL_KINDS,
  integer: Kind.Number,
  number: Kind.Number,
  boolean: Kind.Boolean,
};

/** Reads a declared type. Only an unusual cell, or one of an unusual type, becomes a string for the type's parser. */
export class DeclaredReader implements CellReader {
  readonly holds: string;
  readonly keepsIntegers: boolean;
  room = 0;
  private readonly ofText?: QuickReader;
  /** For cells that have the type's own kind already, and so its default format. */
  private readonly ofValues?: QuickReader;
  private readonly kind?: Kind;
  /** What read the latest cell, or else the value that the parser made of it. */
  private latest?: QuickReader;
  private text = '';

  constructor(
    format: ValueFormat,
    private readonly parser = createValueParser(format),
  ) {
    this.holds = parser.expected;
    this.ofText = quickReader(format, parser);
    this.keepsIntegers = isNumberType(format);
    this.kind = KINDS[format.type];
    if (this.kind) this.ofValues = quickReader({ type: format.type }, createValueParser({ type: format.type }));
  }

  kindOf(bytes: Buffer, start: number, end: number, kind: Kind = Kind.String): number {
    if (kind === Kind.Null) return kind;
    const quick = kind === Kind.String ? this.ofText : kind === this.kind ? this.ofValues : undefined;
    const found = quick && start < end ? quick.kindOf(bytes, start, end) : MISFIT;
    if (found === MISFIT) return this.parse(bytes.toString('utf8', start, end), kind);
    if (found & RESPELL) {
      this.latest = quick;
      this.room = end - start + 2 * RESPELL_GROWTH;
    }
    return found;
  }

  respell(bytes: Buffer, start: number, end: number, target: Buffer, at: number): number {
    return this.latest ? this.latest.respell(bytes, start, end, target, at) : at + target.write(this.text, at);
  }

  private parse(cell: string, kind: Kind): number {
    const value = this.parser.parse(cell, kind);
    if (!value || value.isGuess) return MISFIT;
    this.latest = undefined;
    this.text = value.text;
    this.room = 3 * value.text.length;
    return value.text === cell ? value.kind : value.kind | RESPELL;
  }
}
