// Snappy takes a third of the time in writing, so it has a kernel, which is faster than hysnappy's. Its plain twins are
// hyparquet's.
import { snappyUncompress } from 'hyparquet/src/snappy.js';
import { snappyCompress } from 'hyparquet-writer/src/snappy.js';
import type { Options } from '../../base/options.js';
import wasm from '../../kernel/built/snappy.js';
import { countWork, Kernel } from '../../kernel/kernel.js';
import { writeVarInt } from './hybrid.js';
import { Room } from './room.js';

/** See kernel/assembly/snappy.ts. */
interface SnappyExports {
  TABLE_SIZE: { value: number };
  pack(from: number, size: number, to: number): number;
  unpack(from: number, end: number, to: number, size: number): number;
}

/** Between the input and the output, for vectors that reach past the first. */
const GAP = 64;

function startKernel({ engine }: Options): Kernel<SnappyExports> | undefined {
  return engine === 'plain' ? undefined : Kernel.start<SnappyExports>(wasm);
}

/** The result of the function is valid until its next call. */
export function snappyPacker(options: Options): (page: Uint8Array) => Uint8Array {
  const kernel = startKernel(options);
  if (!kernel) return snappyCompress;
  kernel.reserve(kernel.exports.TABLE_SIZE.value);
  const room = new Room(kernel);
  return (page) => {
    const size = page.length;
    const to = room.start + size + GAP;
    room.fit(2 * size + Math.ceil(size / 6) + 2 * GAP).set(page);
    const end = kernel.exports.pack(room.start, size, writeVarInt(kernel.bytes, to, size));
    countWork('snappy-pack', 1);
    return kernel.bytes.subarray(to, end);
  };
}

/** The function takes a page whose stated length has been found to be `size`. */
export function snappyUnpacker(options: Options): (packed: Uint8Array, size: number, page?: Buffer) => Uint8Array {
  const kernel = startKernel(options);
  const room = kernel && new Room(kernel);
  return (packed, size, page = Buffer.allocUnsafe(size)) => {
    if (!room) {
      snappyUncompress(packed, page);
      return page;
    }
    room.fit(packed.length + GAP + size).set(packed);
    const [from, end] = [room.start + packed.findIndex((byte) => byte < 0x80) + 1, room.start + packed.length];
    if (!kernel.exports.unpack(from, end, end + GAP, size)) throw new Error('a page is not valid Snappy');
    countWork('snappy-unpack', 1);
    page.set(kernel.bytes.subarray(end + GAP, end + GAP + size));
    return page;
  };
}
