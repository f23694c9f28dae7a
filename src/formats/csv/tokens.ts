import { Trimmer } from '../../base/trim.js';
import type { Dialect } from './dialect.js';

export const LF = 0x0a;
export const CR = 0x0d;

/** A match that depends on bytes which have not come yet. */
export const UNDECIDED = -1;

const NONE = Buffer.alloc(0);
const bytesOf = (token: string | undefined): Buffer => (token === undefined ? NONE : Buffer.from(token));

/** Whether the four bytes from `at` on are all above CR, so that no line ends among them. */
const isAboveCr = (input: Uint8Array, at: number): boolean =>
  input[at] > CR && input[at + 1] > CR && input[at + 2] > CR && input[at + 3] > CR;

/** Recognises a dialect's tokens in some input. A match is a length: 0 for none, or `UNDECIDED`. */
export class Tokens {
  readonly delimiter: Buffer;
  readonly quote: Buffer;
  readonly escape: Buffer;
  readonly comment: Buffer;
  readonly trimmer?: Trimmer;
  /** 1 for each byte at which an unquoted field needs a closer look. */
  readonly stops = new Uint8Array(256);
  /** The most bytes past a record's content that decide where it ends. */
  readonly lookahead: number;

  input: Uint8Array = NONE;
  end = 0;
  /** Whether nothing follows `end`. */
  isLast = false;

  private readonly newline: Buffer;
  /** A program on Windows that writes CRLF to a file in text mode ends each line with CR CR LF. */
  private readonly takesCrCrLf: boolean;

  constructor(dialect: Dialect) {
    this.delimiter = bytesOf(dialect.delimiter);
    this.quote = bytesOf(dialect.quote);
    this.escape = bytesOf(dialect.escape);
    this.comment = bytesOf(dialect.comment);
    this.newline = bytesOf(dialect.newline);
    this.takesCrCrLf = !dialect.strictQuotes;
    this.trimmer = dialect.trim && new Trimmer(dialect.trim);
    for (const token of [this.delimiter, this.quote, this.escape, this.newline]) {
      if (token.length > 0) this.stops[token[0]] = 1;
    }
    if (dialect.newline === undefined) this.stops[LF] = this.stops[CR] = 1;
    this.lookahead = Math.max(this.delimiter.length, this.newline.length, this.comment.length) + 8;
  }

  lookAt(input: Uint8Array, end: number, isLast: boolean): void {
    this.input = input;
    this.end = end;
    this.isLast = isLast;
  }

  match(token: Uint8Array, at: number): number {
    for (let index = 0; index < token.length; index++) {
      if (at + index >= this.end) return this.isLast ? 0 : UNDECIDED;
      if (this.input[at + index] !== token[index]) return 0;
    }
    return token.length;
  }

  matchNewline(at: number): number {
    if (this.newline.length > 0) return this.match(this.newline, at);
    if (at >= this.end) return this.isLast ? 0 : UNDECIDED;
    if (this.input[at] !== CR) return this.input[at] === LF ? 1 : 0;
    if (at + 1 >= this.end) return this.isLast ? 1 : UNDECIDED;
    if (this.input[at + 1] !== CR || !this.takesCrCrLf) return this.input[at + 1] === LF ? 2 : 1;
    if (at + 2 >= this.end) return this.isLast ? 1 : UNDECIDED;
    return this.input[at + 2] === LF ? 3 : 1;
  }

  matchTrimmed(at: number): number {
    for (const character of this.trimmer?.characters ?? []) {
      const length = this.match(character, at);
      if (length !== 0) return length;
    }
    return 0;
  }

  /** The start of the first line end from `at` on, `end` if the input ends without one, or `UNDECIDED`. */
  findNewline(at: number): number {
    for (let position = at; position < this.end; position++) {
      if (!this.stops[this.input[position]]) continue;
      const length = this.matchNewline(position);
      if (length !== 0) return length === UNDECIDED ? UNDECIDED : position;
    }
    return this.isLast ? this.end : UNDECIDED;
  }

  /** The physical lines that end between two offsets. Those of a dialect with its own ending end at that, or at LF. */
  countLines(input: Uint8Array, from: number, to: number): number {
    const { newline } = this;
    let lines = 0;
    for (let at = from; at < to; at++) {
      if (newline.length === 0) while (at + 4 < to && isAboveCr(input, at)) at += 4;
      const byte = input[at];
      if (newline.length === 0) {
        if (byte <= CR && (byte === LF || (byte === CR && (at + 1 === to || input[at + 1] !== LF)))) lines++;
      } else if (byte === newline[0] && at + newline.length <= to && newline.every((b, i) => input[at + i] === b)) {
        lines++;
        at += newline.length - 1;
      } else if (byte === LF) lines++;
    }
    return lines;
  }
}
