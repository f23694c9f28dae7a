import { CsvjetError } from '../../base/errors.js';
import { damagedArchive, TRAILING_BYTES, TRUNCATED } from '../damaged.js';
import { NO_WEBASSEMBLY } from '../wasm.js';
import { MAX_BLOCK_SIZE, ZstdDecoder } from './decoder.js';

const FRAME_MAGIC = 0xfd2fb528;
const SKIPPABLE_MAGIC = 0x184d2a5;
/** The most that the zstd command takes without being told to. */
const MAX_WINDOW_SIZE = 128 * 1024 * 1024;
const RUN_BLOCK = 1;

type PlainDecoder = typeof import('./plain-decoder.js');
export type Decoder = ZstdDecoder | PlainDecoder;

/** libzstd, or the plain decoder where that cannot start. */
export async function startDecoder(): Promise<Decoder> {
  return (await ZstdDecoder.start()) ?? import('./plain-decoder.js');
}

/** Yields a number to ask for that many bytes, which are passed to `next`, and yields bytes that it has unpacked. */
type Steps<Result = void> = Generator<number | Uint8Array, Result, Buffer>;

const littleEndian = (bytes: Buffer): number => bytes.reduceRight((value, byte) => value * 256 + byte, 0);

/** Walks frames (RFC 8878) and gives the decoder a block at a time, so that little is unpacked at once. It does no I/O. */
export class FrameWalker {
  constructor(
    private readonly decoder: Decoder,
    private readonly file: string,
  ) {}

  /** One frame, of either kind. */
  *frame(): Steps {
    const magic = yield* this.take(4);
    if (magic.readUInt32LE() === FRAME_MAGIC) return yield* this.dataFrame(magic);
    if (magic.readUInt32LE() >>> 4 !== SKIPPABLE_MAGIC) throw this.damaged(TRAILING_BYTES);
    for (let left = littleEndian(yield* this.take(4)); left > 0; left -= MAX_BLOCK_SIZE) {
      yield* this.take(Math.min(left, MAX_BLOCK_SIZE));
    }
  }

  private damaged(fault: string, cause?: unknown): CsvjetError {
    return damagedArchive(this.file, 'zstd', fault, cause);
  }

  private *take(count: number): Steps<Buffer> {
    const bytes = count === 0 ? Buffer.alloc(0) : yield count;
    if (bytes.length < count) throw this.damaged(TRUNCATED);
    return bytes;
  }

  private checkWindow(size: number): void {
    const { decoder, file } = this;
    const hint = 'unpack it in a pipe: zstd -dc --long=31';
    if (size > MAX_WINDOW_SIZE) {
      throw new CsvjetError('limit-exceeded', 'the zstd data needs a window over the limit of 128 MiB', { file, hint });
    }
    if (decoder instanceof ZstdDecoder || size <= decoder.MAX_PLAIN_WINDOW) return;
    throw new CsvjetError('io-error', `cannot unpack zstd with a window over 32 MiB: ${NO_WEBASSEMBLY}`, {
      file,
      hint,
    });
  }

  private *dataFrame(magic: Buffer): Steps {
    const { decoder, file } = this;
    const descriptor = yield* this.take(1);
    const [flags] = descriptor;
    const [isOneSegment, hasChecksum] = [(flags & 0x20) !== 0, (flags & 4) !== 0];
    const window = yield* this.take(isOneSegment ? 0 : 1);
    const dictionary = yield* this.take([0, 1, 2, 4][flags & 3]);
    const size = yield* this.take([Number(isOneSegment), 2, 4, 8][flags >> 6]);
    const contentSize = size.length === 0 ? undefined : littleEndian(size) + (size.length === 2 ? 256 : 0);
    if (littleEndian(dictionary) !== 0) {
      const hint = 'unpack it in a pipe: zstd -dc -D DICTIONARY';
      throw new CsvjetError('source-error', 'the zstd data needs a dictionary', { file, hint });
    }
    this.checkWindow(isOneSegment ? littleEndian(size) : 2 ** (10 + (window[0] >> 3)) * (1 + (window[0] & 7) / 8));
    const push =
      decoder instanceof ZstdDecoder ? decoder.push.bind(decoder) : decoder.plainFrameDecoder(contentSize, hasChecksum);
    for (let isLast = false, opening = [magic, descriptor, window, dictionary, size]; !isLast; opening = []) {
      const header = yield* this.take(3);
      const bits = littleEndian(header);
      isLast = (bits & 1) === 1;
      if (bits >> 3 > MAX_BLOCK_SIZE) throw this.damaged('is corrupt (a block is too large)');
      const body = yield* this.take(((bits >> 1) & 3) === RUN_BLOCK ? 1 : bits >> 3);
      const checksum = yield* this.take(isLast && hasChecksum ? 4 : 0);
      let unpacked: Uint8Array;
      try {
        unpacked = push(Buffer.concat([...opening, header, body, checksum]), isLast);
      } catch (error) {
        throw this.damaged(`is corrupt (${(error as Error).message})`, error);
      }
      yield unpacked;
    }
  }
}
