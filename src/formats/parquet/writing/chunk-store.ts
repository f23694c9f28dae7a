import { grownBuffer } from '../../../base/bytes.js';
import type { ScratchFile } from '../../../base/io/file-system.js';
import type { Chunk } from './chunk.js';

/** Where a chunk lies in the store, and the sizes of its parts. */
export interface StoredChunk {
  position: number;
  rows: number;
  entries: number;
  textSize: number;
}

const bytesOf = (array: ArrayBufferView): Uint8Array =>
  new Uint8Array(array.buffer, array.byteOffset, array.byteLength);

/** Holds chunks in a scratch file until the last row has had its say on the types. */
export class ChunkStore {
  private size = 0;
  private buffer: Buffer = Buffer.allocUnsafeSlow(0);

  constructor(private readonly scratch: ScratchFile) {}

  put({ offsets, ids, kinds, bytes }: Chunk): StoredChunk {
    const position = this.size;
    for (const part of [offsets, ids, kinds, bytes]) {
      this.scratch.append(bytesOf(part));
      this.size += part.byteLength;
    }
    return { position, rows: ids.length, entries: kinds.length, textSize: bytes.length };
  }

  /** The result is valid until the next call. */
  get({ position, rows, entries, textSize }: StoredChunk): Chunk {
    const idsAt = 4 * (2 * entries + 1);
    const kindsAt = idsAt + 2 * rows;
    const bytesAt = kindsAt + entries;
    this.buffer = grownBuffer(this.buffer, 0, bytesAt + textSize);
    const whole = this.buffer.subarray(0, bytesAt + textSize);
    this.scratch.readAt(whole, position);
    return {
      offsets: new Int32Array(whole.buffer, 0, 2 * entries + 1),
      ids: new Uint16Array(whole.buffer, idsAt, rows),
      kinds: new Uint8Array(whole.buffer, kindsAt, entries),
      bytes: whole.subarray(bytesAt),
    };
  }
}
