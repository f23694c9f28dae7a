import type { ErrorCode } from '../../base/errors.js';
import { JSON_NUMBER, quoted } from '../../base/text.js';
import { TextCursor } from './cursor.js';

export const MAX_DEPTH = 256;

/** The tokens up to `Array` have the numbers of the `Kind` of their cell, and those up to `Object` start a value. */
export const Token = {
  String: 0,
  Number: 1,
  Boolean: 2,
  Null: 3,
  Array: 4,
  Object: 5,
  Close: 6,
  Key: 7,
  /** Ask again when more input has come. */
  More: 8,
  End: 9,
  Fault: 10,
} as const;
export type Token = (typeof Token)[keyof typeof Token];

export interface Fault {
  code: ErrorCode;
  message: string;
  at: number;
  hint?: string;
}

type Expected = 'value' | 'value or end' | 'key' | 'key or end' | 'colon' | 'comma or end';

const [QUOTE, BACKSLASH, COMMA, COLON, OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('"\\,:[]{}');
const [MINUS, POINT, ZERO] = Buffer.from('-.0');
const ESCAPE = /^\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/;
const ESCAPE_START = /^\\(?:u[\da-fA-F]{0,3})?$/;
const ENDS_WORD = new Uint8Array(256);
for (const byte of Buffer.from(' \t\r\n",:[]{}')) ENDS_WORD[byte] = 1;

export const isBlank = (byte: number): boolean => byte === 0x20 || byte === 0x0a || byte === 0x0d || byte === 0x09;

/** Tells most numbers without making a string of them: those that have neither a leading zero nor an exponent. */
function isPlainNumber(bytes: Buffer, start: number, end: number): boolean {
  const first = bytes[start] === MINUS ? start + 1 : start;
  let hasPoint = false;
  for (let at = first; at < end; at++) {
    if (bytes[at] === POINT && !hasPoint && at > first && at < end - 1) hasPoint = true;
    else if (bytes[at] < ZERO || bytes[at] > ZERO + 9) return false;
  }
  return first < end && bytes[first] !== ZERO;
}

/** Splits a series of JSON values into tokens and checks their grammar. It can stop and resume at any byte. */
export class Lexer extends TextCursor {
  /** Where the latest token starts. */
  start = 0;
  /** Where it ends, or how far it has been scanned. */
  position = 0;
  /** Whether the latest string or key holds a backslash. */
  isEscaped = false;
  /** Set by `Token.Fault`. */
  fault: Fault = { code: 'source-error', message: '', at: 0 };
  /** The closing bracket of each open array and object. */
  private readonly closers: number[] = [];
  private expected: Expected = 'value';
  private isInToken = false;

  get depth(): number {
    return this.closers.length;
  }

  /** What stands between here and the next value: nothing, a comma, or something else (undefined). */
  get separator(): '' | ',' | undefined {
    if (this.isInToken) return undefined;
    return this.expected === 'comma or end' ? ',' : this.expected.startsWith('value') ? '' : undefined;
  }

  override show(input: Buffer, dropped: number, isLast: boolean): void {
    super.show(input, dropped, isLast);
    this.start -= dropped;
    this.position -= dropped;
    this.fault.at -= dropped;
  }

  /** Goes on at `offset`, as if a value had ended there with `depth` brackets still open. */
  resumeAt(offset: number, depth = this.depth): void {
    this.closers.length = depth;
    this.mark = this.start = this.position = offset;
    this.isInToken = false;
    this.endValue();
  }

  /** Passes the white space before the next token, and returns the offset after it. Call it between tokens. */
  skipBlanks(): number {
    while (this.position < this.input.length && isBlank(this.input[this.position])) this.position++;
    return this.position;
  }

  next(): Token {
    const { input, closers } = this;
    while (!this.isInToken) {
      let at = this.position;
      while (at < input.length && isBlank(input[at])) at++;
      this.start = this.position = at;
      if (at === input.length) {
        if (!this.isLast) return Token.More;
        return closers.length === 0 ? Token.End : this.unexpected();
      }
      const { expected } = this;
      const byte = input[at];
      this.position++;
      const mayEnd = expected === 'comma or end' || expected === 'value or end' || expected === 'key or end';
      if (mayEnd && byte === closers[closers.length - 1]) {
        closers.pop();
        this.endValue();
        return Token.Close;
      }
      if (expected === 'colon' || expected === 'comma or end') {
        if (byte !== (expected === 'colon' ? COLON : COMMA)) return this.unexpected();
        this.expected = byte === COMMA && closers[closers.length - 1] === CLOSE_OBJECT ? 'key' : 'value';
        continue;
      }
      if (byte !== QUOTE) {
        if (this.expectsKey) return this.unexpected();
        if (byte === OPEN_ARRAY || byte === OPEN_OBJECT) return this.open(byte);
        if (ENDS_WORD[byte]) return this.unexpected();
      }
      this.isInToken = true;
      this.isEscaped = false;
    }
    return input[this.start] === QUOTE ? this.scanString() : this.scanWord();
  }

  private get expectsKey(): boolean {
    return this.expected === 'key' || this.expected === 'key or end';
  }

  private endValue(): void {
    this.expected = this.closers.length === 0 ? 'value' : 'comma or end';
  }

  private open(bracket: number): Token {
    if (this.closers.length === MAX_DEPTH) {
      return this.fail(`JSON nested more than ${MAX_DEPTH} deep, which is the limit`, this.start, 'limit-exceeded');
    }
    const isArray = bracket === OPEN_ARRAY;
    this.closers.push(isArray ? CLOSE_ARRAY : CLOSE_OBJECT);
    this.expected = isArray ? 'value or end' : 'key or end';
    return isArray ? Token.Array : Token.Object;
  }

  private scanString(): Token {
    const { input } = this;
    let at = this.position;
    for (; at < input.length && input[at] !== QUOTE; at++) {
      if (input[at] >= 0x20 && input[at] !== BACKSLASH) continue;
      this.position = at;
      if (input[at] === 0x0a || input[at] === 0x0d) return this.fail('this string is not closed on its line');
      if (input[at] < 0x20) return this.fail('a control character in a string must be escaped', at);
      const text = input.toString('latin1', at, at + 6);
      if (!ESCAPE.test(text)) {
        if (!this.isLast && ESCAPE_START.test(text)) return Token.More;
        return this.fail('not an escape that JSON knows: a backslash itself is written \\\\', at);
      }
      this.isEscaped = true;
      at++;
    }
    this.position = at;
    if (at === input.length) return this.isLast ? this.fail('the input ends inside this string') : Token.More;
    this.position++;
    this.isInToken = false;
    const isKey = this.expectsKey;
    if (isKey) this.expected = 'colon';
    else this.endValue();
    return isKey ? Token.Key : Token.String;
  }

  private scanWord(): Token {
    const { input } = this;
    while (this.position < input.length && !ENDS_WORD[input[this.position]]) this.position++;
    if (this.position === input.length && !this.isLast) return Token.More;
    this.isInToken = false;
    this.endValue();
    if (isPlainNumber(input, this.start, this.position)) return Token.Number;
    const word = input.toString('utf8', this.start, this.position);
    if (word === 'null') return Token.Null;
    if (word === 'true' || word === 'false') return Token.Boolean;
    return JSON_NUMBER.test(word) ? Token.Number : this.fail(`${quoted(word)} is not a JSON value`);
  }

  private unexpected(): Token {
    const closer = `"${String.fromCharCode(this.closers[this.closers.length - 1])}"`;
    if (this.start === this.input.length) return this.fail(`the input ends before the closing ${closer}`);
    const words = { value: 'a value', key: 'a key in double quotes', colon: '":"', comma: '","', end: closer };
    const wanted = this.expected.replace(/value|key|colon|comma|end/g, (name) => words[name as keyof typeof words]);
    return this.fail(`not valid JSON: expected ${wanted}`);
  }

  private fail(message: string, at = this.start, code: ErrorCode = 'source-error'): Token {
    this.fault = { code, message, at };
    return Token.Fault;
  }
}
