import { grownBuffer } from '../../../base/bytes.js';
import type { ScratchFile } from '../../../base/io/file-system.js';

const BLOCK_SIZE = 256 * 1024;
const LENGTH_SIZE = 4;

/** A queue of records in a scratch file. Small ones are written and read in blocks. */
export class Spool {
  private readonly pending = Buffer.allocUnsafeSlow(BLOCK_SIZE);
  private readonly length = Buffer.alloc(LENGTH_SIZE);
  private pendingSize = 0;
  private block: Buffer = Buffer.alloc(0);
  /** The part of `block` that is unread, and the offset in the file after it. */
  private unread = this.block;
  private position = 0;

  constructor(private readonly scratch: ScratchFile) {}

  /** Adds one record. */
  put(...parts: Uint8Array[]): void {
    this.length.writeUInt32LE(parts.reduce((sum, part) => sum + part.length, 0));
    for (const bytes of [this.length, ...parts]) {
      if (this.pendingSize + bytes.length > BLOCK_SIZE) this.flush();
      if (bytes.length > BLOCK_SIZE) this.scratch.append(bytes);
      else {
        this.pending.set(bytes, this.pendingSize);
        this.pendingSize += bytes.length;
      }
    }
  }

  /** The oldest record that has not been taken. It is valid until the next is. */
  take(): Buffer {
    return this.read(this.read(LENGTH_SIZE).readUInt32LE());
  }

  private read(size: number): Buffer {
    if (this.unread.length < size) {
      this.flush();
      this.position -= this.unread.length;
      this.block = grownBuffer(this.block, 0, Math.max(size, BLOCK_SIZE));
      const wanted = this.block.subarray(0, Math.max(size, BLOCK_SIZE / 4));
      this.unread = wanted.subarray(0, this.scratch.readAt(wanted, this.position));
      this.position += this.unread.length;
    }
    const bytes = this.unread.subarray(0, size);
    this.unread = this.unread.subarray(size);
    return bytes;
  }

  private flush(): void {
    if (this.pendingSize > 0) this.scratch.append(this.pending.subarray(0, this.pendingSize));
    this.pendingSize = 0;
  }
}
