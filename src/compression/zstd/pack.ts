import { CsvjetError } from '../../base/errors.js';
import type { Sink } from '../../base/io/sink.js';
import wasm from '../../kernel/built/zstd-encoder.js';
import { growTo, type Memory, NO_WEBASSEMBLY, startCodec } from '../wasm.js';
import { Xxh64 } from './xxh64.js';

/** The zstd command's default. */
const LEVEL = 3;
/** Twice that level's window, so that starting afresh costs little. */
const FRAME_SIZE = 4 * 1024 * 1024;
const [DESCRIPTOR_OFFSET, HAS_CHECKSUM] = [4, 4];

/** libzstd's exports, under the short names that the pinned version of @bokuweb/zstd-wasm gives them. */
interface ShortNames {
  f: Memory;
  g(): void;
  i(size: number): number;
  m(output: number, capacity: number, input: number, size: number, level: number): number;
  s(size: number): number;
  t(address: number): void;
}

function abort(): never {
  throw new Error('libzstd gave up');
}

/** Gives a function that packs bytes into one frame, which states their size. */
export async function loadZstdPacker(): Promise<(bytes: Uint8Array) => Uint8Array> {
  const resizeHeap = (size: number): boolean => growTo(memory, size >>> 0);
  const zstd = await startCodec<ShortNames>(wasm, { a: { a: abort, b: abort, c: abort, d: abort, e: resizeHeap } });
  if (!zstd) throw new CsvjetError('io-error', `cannot write zstd: ${NO_WEBASSEMBLY}`, { hint: 'gzip works without' });
  const { f: memory, g: initialize, i: compressBound, m: compress, s: malloc, t: free } = zstd;
  initialize();
  return (bytes) => {
    const capacity = compressBound(bytes.length);
    const input = malloc(bytes.length + capacity);
    const output = input + bytes.length;
    if (input !== 0) new Uint8Array(memory.buffer).set(bytes, input);
    const size = input === 0 ? -1 : compress(output, capacity, input, bytes.length, LEVEL);
    const frame = size < 0 ? undefined : new Uint8Array(memory.buffer, output, size).slice();
    free(input);
    if (!frame) throw new CsvjetError('io-error', 'cannot write zstd: not enough memory');
    return frame;
  };
}

/** A sink that writes zstd frames to `sink`, each with a checksum. */
export async function zstdSink(sink: Sink): Promise<Sink> {
  const pack = await loadZstdPacker();
  const held = Buffer.allocUnsafeSlow(FRAME_SIZE);
  let size = 0;
  async function flush(): Promise<void> {
    const content = held.subarray(0, size);
    const [frame, hash, checksum] = [pack(content), new Xxh64(), Buffer.alloc(4)];
    // This build of libzstd has no call that adds the checksum.
    frame[DESCRIPTOR_OFFSET] |= HAS_CHECKSUM;
    hash.update(content);
    checksum.writeUInt32LE(hash.low32());
    size = 0;
    await sink.write(Buffer.concat([frame, checksum]));
  }
  return {
    async write(bytes) {
      for (let taken = 0; taken < bytes.length; ) {
        if (size === FRAME_SIZE) await flush();
        const part = bytes.subarray(taken, taken + FRAME_SIZE - size);
        held.set(part, size);
        size += part.length;
        taken += part.length;
      }
    },
    async end() {
      await flush();
      await sink.end();
    },
  };
}
