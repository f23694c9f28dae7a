import { isAscii } from 'node:buffer';
import { createDecoder } from './decoders.js';
import { iconv } from './libraries.js';
import { type Decoder, sequenceLength } from './utf8.js';

/**
 * The characters that a code page has: those that come back the same. iconv-lite writes `?` or a look-alike for the
 * others, and says nothing.
 */
export class Repertoire {
  readonly keepsAscii: boolean;
  private readonly decode: Decoder;
  /** 1 for each code point that is known to be held. */
  private readonly held = new Uint8Array(0x110000);

  constructor(readonly encoding: string) {
    this.decode = createDecoder(encoding);
    const ascii = Buffer.from(Array.from({ length: 128 }, (_, byte) => byte));
    this.keepsAscii = this.encode(ascii).equals(ascii) && this.holds(ascii);
  }

  /** Only for text in which nothing is lacking. */
  encode(utf8: Buffer): Buffer {
    return iconv().encode(utf8.toString(), this.encoding);
  }

  /** The first character of `utf8` that the code page lacks, and its offset. */
  findLacking(utf8: Buffer): { character: string; at: number } | undefined {
    const { held, keepsAscii } = this;
    if (keepsAscii && isAscii(utf8)) return undefined;
    for (let at = 0; at < utf8.length; at++) {
      const lead = utf8[at];
      if (lead < 0x80 && keepsAscii) continue;
      const length = sequenceLength(lead) || 1;
      let code = length === 1 ? lead : lead & (0x7f >> length);
      for (let next = 1; next < length; next++) code = (code << 6) | (utf8[at + next] & 0x3f);
      if (!held[code] && !this.holds(utf8.subarray(at, at + length))) {
        return { character: utf8.toString('utf8', at, at + length), at };
      }
      held[code] = 1;
      at += length - 1;
    }
    return undefined;
  }

  private holds(utf8: Buffer): boolean {
    return this.decode(this.encode(utf8), true).utf8.equals(utf8);
  }
}
