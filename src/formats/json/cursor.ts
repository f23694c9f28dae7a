import type { ErrorDetails } from '../../base/errors.js';
import { excerptAt } from '../../base/text.js';

export const LF = 0x0a;

/** The bytes on either side of a fault that an excerpt may need. */
export const EXCERPT_MARGIN = 64;

function countLineFeeds(bytes: Buffer, from: number, to: number): number {
  const part = bytes.subarray(from, to);
  let count = 0;
  for (let at = part.indexOf(LF); at >= 0; at = part.indexOf(LF, at + 1)) count++;
  return count;
}

/** The part of a JSON text that is at hand, and where it lies in the whole. Offsets are into `input`. */
export class TextCursor {
  input: Buffer = Buffer.alloc(0);
  /** Whether the text ends with `input`. */
  isLast = false;
  /** Where the bytes that are still needed start. */
  mark = 0;
  countLines = countLineFeeds;
  /** The offset whose line is `line`. It follows the questions, so that lines are counted only once. */
  private lineOffset = 0;

  constructor(
    readonly file: string,
    /** The offset of `input` in the whole text. */
    public byte = 0,
    private line = 1,
  ) {}

  /** The bytes before this offset may be dropped. */
  get at(): number {
    return Math.max(this.mark - EXCERPT_MARGIN, 0);
  }

  /** Numbers the input anew: it starts at offset `byte` of the whole text, on `line`. */
  placeAt(byte: number, line: number): void {
    [this.byte, this.line, this.lineOffset] = [byte, line, 0];
  }

  /** Must come before the bytes up to `at` are dropped. */
  prepareToDrop(): void {
    this.lineAt(this.at);
  }

  /** Replaces the input with one that lacks its first `dropped` bytes and may go on further. */
  show(input: Buffer, dropped: number, isLast: boolean): void {
    this.input = input;
    this.isLast = isLast;
    this.byte += dropped;
    this.mark -= dropped;
    this.lineOffset -= dropped;
  }

  lineAt(offset: number): number {
    const { input, lineOffset } = this;
    if (offset >= lineOffset) this.line += this.countLines(input, lineOffset, offset);
    else this.line -= this.countLines(input, offset, lineOffset);
    this.lineOffset = offset;
    return this.line;
  }

  locate(offset: number): ErrorDetails {
    const { file, byte, input } = this;
    return { file, line: this.lineAt(offset), byte: byte + offset, excerpt: excerptAt(input, offset) };
  }

  /** A cursor over a copy of a range, whose offsets count from `from`. */
  copy(from: number, to: number): TextCursor {
    const cursor = new TextCursor(this.file, this.byte + from, this.lineAt(from));
    cursor.show(Buffer.from(this.input.subarray(from, to)), 0, true);
    return cursor;
  }
}
