// A record is a key and a payload, after the size of the two together and the size of the key.
import { viewOf } from '../base/bytes.js';
import type { RandomAccess } from '../base/io/input.js';
import { SLACK } from '../keys/key-list.js';

/** A size below this takes one byte. A larger one is this byte and four more. */
export const LONG_SIZE = 0xff;

export function writeSize(bytes: Uint8Array, words: DataView, at: number, size: number): number {
  bytes[at] = Math.min(size, LONG_SIZE);
  if (size < LONG_SIZE) return at + 1;
  words.setUint32(at + 1, size, true);
  return at + 5;
}

export function sizeAt(bytes: Uint8Array, words: DataView, at: number): number {
  return bytes[at] < LONG_SIZE ? bytes[at] : words.getUint32(at + 1, true);
}

export const afterSize = (bytes: Uint8Array, at: number): number => (bytes[at] < LONG_SIZE ? at + 1 : at + 5);

/** Copies bytes a word at a time, so both sides need slack. Returns the offset after the copy. */
export function copyWords(source: DataView, start: number, end: number, target: DataView, at: number): number {
  if (end - start > 256) {
    const bytes = new Uint8Array(source.buffer, source.byteOffset + start, end - start);
    new Uint8Array(target.buffer, target.byteOffset + at, end - start).set(bytes);
  } else {
    for (let from = start, to = at; from < end; from += 8, to += 8) {
      target.setInt32(to, source.getInt32(from, true), true);
      target.setInt32(to + 4, source.getInt32(from + 4, true), true);
    }
  }
  return at + end - start;
}

/** Points at one record at a time. */
export class RecordCursor {
  bytes: Buffer = Buffer.alloc(0);
  words = viewOf(this.bytes);
  start = 0;
  keyStart = 0;
  /** The payload starts where the key ends. */
  keyEnd = 0;
  end = 0;

  /** Goes to the record at `start`, of which at least the sizes are at hand. */
  moveTo(start: number): void {
    const { bytes, words } = this;
    const at = afterSize(bytes, start);
    this.start = start;
    this.keyStart = afterSize(bytes, at);
    this.keyEnd = this.keyStart + sizeAt(bytes, words, at);
    this.end = this.keyStart + sizeAt(bytes, words, start);
  }
}

/** A stretch of a spool that holds records. */
export interface RunSpan {
  start: number;
  end: number;
}

/** Reads the records of a stretch in order, through a buffer. */
export class RunReader extends RecordCursor {
  /** The offset in the spool of the buffer's first byte, and how many bytes the buffer holds. */
  private position: number;
  private held = 0;

  constructor(
    private readonly spool: RandomAccess,
    private readonly span: RunSpan,
    private readonly bufferSize: number,
  ) {
    super();
    this.position = span.start;
  }

  /** Goes to the next record. False if there is none. */
  next(): boolean {
    const { end } = this;
    if (end < this.held) {
      this.moveTo(end);
      // The sizes may have been read from beyond what is held, and then the key seems to start beyond it too.
      if (this.end <= this.held) return true;
    }
    this.position += end;
    if (this.position >= this.span.end) return false;
    this.fill(this.bufferSize);
    if (this.end > this.held) this.fill(this.end);
    return true;
  }

  private fill(size: number): void {
    const wanted = Math.min(size, this.span.end - this.position);
    if (wanted + SLACK > this.bytes.length) {
      this.bytes = Buffer.allocUnsafeSlow(wanted + SLACK);
      this.words = viewOf(this.bytes);
    }
    this.held = this.spool.readAt(this.bytes.subarray(0, wanted), this.position);
    this.moveTo(0);
  }
}
