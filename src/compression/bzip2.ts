import bzip2 from 'unbzip2-stream/lib/bzip2.js';
import { grownBuffer } from '../base/bytes.js';
import { yieldToEventLoop } from '../base/event-loop.js';
import type { Lookahead } from '../base/io/lookahead.js';
import { damagedArchive, TRAILING_BYTES, TRUNCATED } from './damaged.js';

// The package's own stream needs Node, unpacks all that it is given at once, and can take a cut for the end.

const BLOCK_UNIT = 100_000;
/** A block does not state its packed size. It is tried with this many bytes at hand, and then with twice as many. */
const FIRST_TRY = 256 * 1024;
const OUT_OF_BITS = Symbol('out of bits');

/** Reads bits, the highest first. It is made anew for each try. */
function bitReader(bytes: Buffer, firstBit: number): { read(count: number | null): number; position(): number } {
  let position = firstBit;
  const end = bytes.length * 8;
  function read(count: number | null): number {
    if (count === null) return read(-position & 7);
    if (count > 24) return (read(count - 16) << 16) | read(16);
    if (position + count > end) throw OUT_OF_BITS;
    const at = position >> 3;
    const word = (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
    const value = count === 0 ? 0 : (word << (position & 7)) >>> (32 - count);
    position += count;
    return value;
  }
  return { read, position: () => position };
}

/** The content of all the streams in `source`. */
export async function* bzip2Blocks(source: Lookahead, file: string): AsyncGenerator<Uint8Array> {
  const work = new Int32Array(9 * BLOCK_UNIT);
  let output: Buffer = Buffer.allocUnsafe(work.length);
  let [size, firstBit, wanted] = [0, 0, FIRST_TRY];
  function put(byte: number): void {
    if (size === output.length) output = grownBuffer(output, size, size + 1);
    output[size++] = byte;
  }

  async function step<T>(decode: (bits: (count: number | null) => number) => T): Promise<T> {
    for (let isRetry = false; ; isRetry = true) {
      if (isRetry) await source.fetchMore();
      await source.fill(wanted, () => true);
      const bits = bitReader(source.bytes, firstBit);
      try {
        size = 0;
        const result = decode(bits.read);
        source.skip(bits.position() >> 3);
        firstBit = bits.position() & 7;
        return result;
      } catch (error) {
        if (error !== OUT_OF_BITS) throw damagedArchive(file, 'bzip2', 'is corrupt', error);
        if (source.ended) throw damagedArchive(file, 'bzip2', TRUNCATED);
        if (source.bytes.length >= wanted) wanted *= 2;
      }
    }
  }

  for (let magic = await source.fill(3); magic.length > 0; magic = await source.fill(3)) {
    if (!'BZh'.startsWith(magic.toString('latin1'))) throw damagedArchive(file, 'bzip2', TRAILING_BYTES);
    const blockSize = BLOCK_UNIT * (await step((bits) => bzip2.header(bits)));
    for (let checksum: number | null = 0; checksum !== null; ) {
      const before: number = checksum;
      checksum = await step((bits) => bzip2.decompress(bits, put, work, blockSize, before));
      yield output.subarray(0, size);
      await yieldToEventLoop();
    }
  }
}
