import { host } from '../host.js';
import type { ScratchFile } from './file-system.js';
import type { Input, RandomAccess } from './input.js';

const BLOCK_SIZE = 256 * 1024;

/**
 * Bytes that are put aside to be read back by offset. They wait in memory, and move to a scratch file whenever
 * `budget` bytes have gathered, so a small spool never touches the disk. A host without files keeps them all.
 */
export class Spool implements RandomAccess {
  size = 0;
  private file?: ScratchFile;
  /** The bytes that are not in the file yet, which are the latest. The blocks are reused once they have been moved. */
  private blocks: Buffer[] = [];
  private held = 0;

  /** `name` is that of the input whose data it holds, for errors. */
  constructor(
    private readonly name: string,
    private readonly budget = BLOCK_SIZE,
  ) {}

  /** Copies the parts to the end, and returns the offset of the first. */
  append(...parts: Uint8Array[]): number {
    const start = this.size;
    for (const bytes of parts) {
      const file = this.held + bytes.length > this.budget ? this.moveToFile() : undefined;
      if (file && bytes.length > this.budget) file.append(bytes);
      else this.hold(bytes);
      this.size += bytes.length;
    }
    return start;
  }

  readAt(into: Uint8Array, position: number): number {
    const count = Math.max(Math.min(into.length, this.size - position), 0);
    const stored = this.size - this.held;
    let done = position < stored ? (this.file?.readAt(into.subarray(0, stored - position), position) ?? 0) : 0;
    while (done < count) {
      const offset = position + done - stored;
      const start = offset % BLOCK_SIZE;
      const part = this.blocks[(offset - start) / BLOCK_SIZE].subarray(start, start + count - done);
      into.set(part, done);
      done += part.length;
    }
    return count;
  }

  /** A copy of the bytes from `start` up to `end`. It has a buffer of its own, so typed arrays can be laid over it. */
  read(start: number, end: number): Buffer {
    const bytes = Buffer.allocUnsafeSlow(end - start);
    return bytes.subarray(0, this.readAt(bytes, start));
  }

  /** Frees the memory and the file. A second call does nothing. */
  close(): void {
    this.blocks = [];
    this.file?.close();
  }

  private hold(bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length; ) {
      const start = this.held % BLOCK_SIZE;
      const block = (this.held - start) / BLOCK_SIZE;
      const part = bytes.subarray(done, done + BLOCK_SIZE - start);
      this.blocks[block] ??= Buffer.allocUnsafeSlow(BLOCK_SIZE);
      // `fill` is a plain copy, where `set` reads shared memory a word at a time.
      this.blocks[block].fill(part, start, start + part.length);
      this.held += part.length;
      done += part.length;
    }
  }

  /** Empties the memory into the file, and returns that, if the host has files. */
  private moveToFile(): ScratchFile | undefined {
    this.file ??= host().files.scratch?.(this.name);
    if (!this.file) return undefined;
    for (let start = 0; start < this.held; start += BLOCK_SIZE) {
      this.file.append(this.blocks[start / BLOCK_SIZE].subarray(0, this.held - start));
    }
    this.held = 0;
    return this.file;
  }
}

/** An input's bytes, to be read by offset. */
export interface Seekable extends RandomAccess {
  /** Frees the spooled copy, if there is one. The input is still to be closed. A second call does nothing. */
  close(): void;
}

/** The input's own file if it can be read by offset, else a private copy, which uses up `input.source`. */
export async function seekable({ file, name, source }: Input): Promise<Seekable> {
  if (file) return { size: file.size, readAt: (into, position) => file.readAt(into, position), close() {} };
  const copy = new Spool(name);
  try {
    const chunk = Buffer.allocUnsafe(BLOCK_SIZE);
    for (let count = await source.read(chunk); count > 0; count = await source.read(chunk)) {
      copy.append(chunk.subarray(0, count));
    }
    return copy;
  } catch (error) {
    copy.close();
    throw error;
  }
}
