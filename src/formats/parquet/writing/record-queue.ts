import { grownBuffer } from '../../../base/bytes.js';
import { Spool } from '../../../base/io/spool.js';

/** A spool of records, which are taken in the order in which they were put. */
export class RecordQueue extends Spool {
  private readonly length = Buffer.alloc(4);
  private record: Buffer = Buffer.alloc(0);
  private position = 0;

  put(...parts: Uint8Array[]): void {
    this.length.writeUInt32LE(parts.reduce((sum, part) => sum + part.length, 0));
    this.append(this.length, ...parts);
  }

  /** The result is valid until the next call. */
  take(): Buffer {
    this.position += this.readAt(this.length, this.position);
    const size = this.length.readUInt32LE();
    this.record = grownBuffer(this.record, 0, size);
    this.position += this.readAt(this.record.subarray(0, size), this.position);
    return this.record.subarray(0, size);
  }
}
