import { byteSet } from './byte-set.js';

/** Markup to compare four bytes at a time. Its last word overlaps the one before, so that none is padded. */
export interface Literal {
  length: number;
  words: Int32Array;
  lastWord: number;
}

/** `text` has at least four characters. */
export function literal(text: string): Literal {
  const bytes = Buffer.from(text);
  const words = Int32Array.from({ length: (bytes.length - 1) >> 2 }, (_, at) => bytes.readInt32LE(4 * at));
  return { length: bytes.length, words, lastWord: bytes.readInt32LE(bytes.length - 4) };
}

const SPACES = byteSet(/[ \t\r\n]/);
const NAME_START = byteSet(/[a-z]/);
const NAME = byteSet(/[\w:]/);
const ATTRIBUTE_VALUE = byteSet(/[\w :.$-]/);
/** The rest may start markup, an entity, an `_xHHHH_` escape or a noncharacter, or are control characters. */
const PLAIN_TEXT = byteSet(/[^<>&_\0-\x08\x0b-\x1f\xef]/);
const ENTITIES = Object.entries({ '&amp;': '&', '&lt;': '<', '&gt;': '>', '&quot;': '"', '&apos;': "'" }).map(
  ([entity, character]) => ({ entity: literal(entity), byte: character.charCodeAt(0) }),
);
const [QUOTE, AMPERSAND, LESS, EQUALS, UNDERSCORE, LOWER_X] = Buffer.from('"&<=_x');

/**
 * Steps through XML as bytes. A method that returns false or -1 has met something irregular, and may have moved on.
 * The bytes must end in an end tag: its `<` stops every loop, which therefore needs no test of its own.
 */
export class ByteScanner {
  private readonly view: DataView;

  constructor(
    readonly bytes: Buffer,
    public at: number,
    readonly end: number,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, end);
  }

  /** Moves past `wanted` if it comes next, and else stays. */
  take({ length, words, lastWord }: Literal): boolean {
    const { view, at } = this;
    if (at + length > this.end || view.getInt32(at + length - 4, true) !== lastWord) return false;
    for (let word = 0; word < words.length; word++)
      if (view.getInt32(at + 4 * word, true) !== words[word]) return false;
    this.at = at + length;
    return true;
  }

  takeByte(byte: number): boolean {
    if (this.bytes[this.at] !== byte) return false;
    this.at++;
    return true;
  }

  skipSpaces(): void {
    this.skipAll(SPACES);
  }

  /** The value of one to nine digits that end an attribute. */
  takeQuotedNumber(): number {
    const { bytes, at: start } = this;
    let at = start;
    let value = 0;
    for (let digit = bytes[at] ^ 0x30; digit < 10; digit = bytes[++at] ^ 0x30) value = (10 * value + digit) | 0;
    this.at = at + 1;
    return at > start && at - start < 10 && bytes[at] === QUOTE ? value : -1;
  }

  /** The column, from 0, of one to three capital letters. */
  takeColumn(): number {
    const { bytes, at: start } = this;
    let at = start;
    let number = 0;
    for (; bytes[at] >= 0x41 && bytes[at] <= 0x5a && at - start < 3; at++) number = 26 * number + bytes[at] - 0x40;
    this.at = at;
    return number - 1;
  }

  /** Moves past `name="value"`. */
  skipAttribute(): boolean {
    if (!NAME_START[this.bytes[this.at]]) return false;
    this.skipAll(NAME);
    if (!this.takeByte(EQUALS) || !this.takeByte(QUOTE)) return false;
    this.skipAll(ATTRIBUTE_VALUE);
    return this.takeByte(QUOTE);
  }

  /** Copies text up to the next tag, with its entities undone, to offset `start` of `target`. Returns the offset after it. */
  copyText(target: Uint8Array, start: number): number {
    const { bytes } = this;
    let to = start;
    for (;;) {
      let { at } = this;
      let byte = bytes[at];
      for (; PLAIN_TEXT[byte]; byte = bytes[++at]) target[to++] = byte;
      this.at = at;
      if (byte === LESS) return to;
      const unescaped = this.takeSpecial(byte);
      if (unescaped < 0) return -1;
      target[to++] = unescaped;
    }
  }

  private takeSpecial(byte: number): number {
    if (byte === AMPERSAND) return ENTITIES.find(({ entity }) => this.take(entity))?.byte ?? -1;
    const next = this.bytes[++this.at];
    return (byte === UNDERSCORE && next !== LOWER_X) || (byte === 0xef && next !== 0xbf) ? byte : -1;
  }

  private skipAll(set: Uint8Array): void {
    const { bytes } = this;
    let { at } = this;
    while (set[bytes[at]]) at++;
    this.at = at;
  }
}
