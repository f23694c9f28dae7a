import type { Cursor } from './cursor.js';

export const WINDOW_SIZE = 1024 * 1024;
const LEAST_SPACE = WINDOW_SIZE / 4;

/** A buffer that an earlier window has released. A new one for each small file would keep the collector busy. */
let idle: Buffer | undefined;

/** Holds the unread input for a cursor: in the usual buffer, or in a larger one while a record needs that. */
export class InputWindow {
  private buffer: Buffer;

  constructor(
    private readonly cursor: Pick<Cursor, 'input' | 'at' | 'isLast' | 'show'>,
    private usual: Buffer = Buffer.alloc(0),
  ) {
    this.buffer = usual;
  }

  /** Whether the cursor's input is at the start of `buffer`. */
  isIn(buffer: Buffer): boolean {
    return this.buffer === buffer;
  }

  /** Uses `buffer`, which has `WINDOW_SIZE` bytes, from now on, or as soon as the unread bytes fit. */
  adopt(buffer: Buffer): void {
    this.usual = buffer;
    if (this.cursor.input.length - this.cursor.at <= buffer.length) this.moveTo(buffer);
  }

  /** Takes a short text as the whole input, where it lies. That spares a small parse the cost of a window. */
  showWhole(text: Buffer): void {
    this.buffer = text;
    this.cursor.show(text, 0, true);
  }

  /** Where the next bytes go, `most` at most. It drops what has been read, so the last batch is no longer valid. */
  space(most = WINDOW_SIZE): Buffer {
    const unread = this.cursor.input.length - this.cursor.at;
    if (this.usual.length === 0) [this.usual, idle] = [idle ?? Buffer.allocUnsafeSlow(WINDOW_SIZE), undefined];
    if (unread <= WINDOW_SIZE - LEAST_SPACE) this.moveTo(this.usual);
    else this.moveTo(this.buffer.length >= unread + LEAST_SPACE ? this.buffer : Buffer.allocUnsafeSlow(2 * unread));
    return this.buffer.subarray(unread, unread + Math.min(most, WINDOW_SIZE));
  }

  /** Takes in `count` bytes that were put in the `space`. 0 ends the input. */
  commit(count: number): void {
    this.cursor.show(this.buffer.subarray(0, this.cursor.input.length + count), 0, count === 0);
  }

  /** Leaves its own buffer to the next window. It must have adopted none, and is not used again. */
  release(): void {
    if (this.usual.length > 0) idle = this.usual;
  }

  private moveTo(target: Buffer): void {
    const { input, at, isLast } = this.cursor;
    if (at > 0 || target !== this.buffer) input.copy(target, 0, at);
    this.buffer = target;
    this.cursor.show(target.subarray(0, input.length - at), at, isLast);
  }
}
