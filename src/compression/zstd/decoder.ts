import wasm from '../../kernel/built/zstd-decoder.js';
import { countWork } from '../../kernel/kernel.js';
import { type Memory, startCodec } from '../wasm.js';

export const MAX_BLOCK_SIZE = 128 * 1024;

interface Libzstd {
  memory: Memory;
  malloc(size: number): number;
  free(address: number): void;
  ZSTD_createDCtx(): number;
  ZSTD_decompress(output: number, capacity: number, input: number, size: number): number;
  ZSTD_decompressStream(context: number, output: number, input: number): number;
}

/** libzstd returns its error codes negated. */
const FAULTS: Record<number, string> = { 22: 'wrong checksum', 64: 'not enough memory', 70: 'its size is wrong' };

function checked(result: number): number {
  if (result < 0) throw new Error(FAULTS[-result] ?? 'a block is invalid or has the wrong size');
  return result;
}

/** libzstd's own decoder. It throws a plain `Error` with the cause if the data is corrupt. */
export class ZstdDecoder {
  private readonly context: number;
  /** The addresses of a `ZSTD_inBuffer` and a `ZSTD_outBuffer` (three words each), and of the bytes that they stand for. */
  private readonly cursors: number;
  private readonly input: number;
  private readonly output: number;

  private constructor(private readonly zstd: Libzstd) {
    this.context = zstd.ZSTD_createDCtx();
    [this.cursors, this.input, this.output] = [24, 2 * MAX_BLOCK_SIZE, 2 * MAX_BLOCK_SIZE].map((n) => zstd.malloc(n));
  }

  /** Undefined where WebAssembly cannot start. */
  static async start(): Promise<ZstdDecoder | undefined> {
    const zstd = await startCodec<Libzstd>(wasm, { env: { emscripten_notify_memory_growth() {} } });
    return zstd && new ZstdDecoder(zstd);
  }

  /** Takes the next block of a frame, with any header before it and checksum after it. The result lasts until the next. */
  push(block: Uint8Array): Uint8Array {
    const { zstd, context, cursors, input, output } = this;
    const words = (): Uint32Array => new Uint32Array(zstd.memory.buffer, cursors, 6);
    new Uint8Array(zstd.memory.buffer).set(block, input);
    words().set([input, block.length, 0, output, 2 * MAX_BLOCK_SIZE, 0]);
    checked(zstd.ZSTD_decompressStream(context, cursors + 12, cursors));
    const [, , taken, , , size] = words();
    if (taken < block.length) throw new Error('a block is too large');
    countWork('zstd', 1);
    return new Uint8Array(zstd.memory.buffer, output, size);
  }

  /** Unpacks whole frames of at most `size` bytes in all. */
  unpack(packed: Uint8Array, size: number): Uint8Array {
    const { zstd } = this;
    const input = packed.length + size < 2 ** 31 ? zstd.malloc(packed.length + size) : 0;
    if (input === 0) throw new Error('not enough memory');
    try {
      const output = input + packed.length;
      new Uint8Array(zstd.memory.buffer).set(packed, input);
      const count = checked(zstd.ZSTD_decompress(output, size, input, packed.length));
      countWork('zstd', 1);
      return new Uint8Array(zstd.memory.buffer, output, count).slice();
    } finally {
      zstd.free(input);
    }
  }
}
