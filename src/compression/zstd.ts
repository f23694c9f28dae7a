import { Decompress } from 'fzstd';
import { CsvjetError } from '../base/errors.js';
import type { Lookahead } from '../base/io/lookahead.js';
import { damagedArchive, TRAILING_BYTES, TRUNCATED } from './damaged.js';
import { Xxh64 } from './xxh64.js';

// The frames (RFC 8878) are walked here and fzstd is given one block at a time. By itself it unpacks all that it is
// given at once, allocates any window up to 2 GB, and checks neither the checksum, the size nor the dictionary.

const FRAME_MAGIC = 0xfd2fb528;
const SKIPPABLE_MAGIC = 0x184d2a5;
const MAX_BLOCK_SIZE = 128 * 1024;
/** The most that the zstd command takes without being told to. */
const MAX_WINDOW_SIZE = 128 * 1024 * 1024;
const RUN_BLOCK = 1;

interface FrameHeader {
  bytes: Buffer;
  contentSize?: number;
  hasChecksum: boolean;
}

const littleEndian = (bytes: Buffer): number => bytes.reduceRight((value, byte) => value * 256 + byte, 0);

class FrameReader {
  constructor(
    private readonly source: Lookahead,
    private readonly file: string,
  ) {}

  async *blocks(): AsyncGenerator<Uint8Array> {
    while ((await this.source.fill(1)).length > 0) {
      const magic = await this.take(4);
      if (magic.readUInt32LE() === FRAME_MAGIC) yield* this.frame(await this.header(magic));
      else if (magic.readUInt32LE() >>> 4 === SKIPPABLE_MAGIC) await this.skipFrame();
      else throw this.damaged(TRAILING_BYTES);
    }
  }

  private damaged(fault: string, cause?: unknown): CsvjetError {
    return damagedArchive(this.file, 'zstd', fault, cause);
  }

  private async take(count: number): Promise<Buffer> {
    const bytes = Buffer.from(await this.source.fill(count));
    if (bytes.length < count) throw this.damaged(TRUNCATED);
    this.source.skip(count);
    return bytes;
  }

  private async skipFrame(): Promise<void> {
    for (let left = littleEndian(await this.take(4)); left > 0; left -= MAX_BLOCK_SIZE) {
      await this.take(Math.min(left, MAX_BLOCK_SIZE));
    }
  }

  private async header(magic: Buffer): Promise<FrameHeader> {
    const { file } = this;
    const descriptor = await this.take(1);
    const [flags] = descriptor;
    const isOneSegment = (flags & 0x20) !== 0;
    const window = await this.take(isOneSegment ? 0 : 1);
    const dictionary = await this.take([0, 1, 2, 4][flags & 3]);
    const size = await this.take([Number(isOneSegment), 2, 4, 8][flags >> 6]);
    const contentSize = size.length === 0 ? undefined : littleEndian(size) + (size.length === 2 ? 256 : 0);
    const windowSize = isOneSegment ? littleEndian(size) : 2 ** (10 + (window[0] >> 3)) * (1 + (window[0] & 7) / 8);
    if (littleEndian(dictionary) !== 0) {
      const hint = 'unpack it in a pipe: zstd -dc -D DICTIONARY';
      throw new CsvjetError('source-error', 'the zstd data needs a dictionary', { file, hint });
    }
    if (windowSize > MAX_WINDOW_SIZE) {
      const hint = 'unpack it in a pipe: zstd -dc --long=31';
      throw new CsvjetError('limit-exceeded', 'the zstd data needs a window over the limit of 128 MiB', { file, hint });
    }
    const bytes = Buffer.concat([magic, descriptor, window, dictionary, size]);
    return { bytes, contentSize, hasChecksum: (flags & 4) !== 0 };
  }

  private async *frame({ bytes, contentSize, hasChecksum }: FrameHeader): AsyncGenerator<Uint8Array> {
    const unpacked: Uint8Array[] = [];
    const hash = hasChecksum ? new Xxh64() : undefined;
    let size = 0;
    const decoder = new Decompress((block) => {
      hash?.update(block);
      size += block.length;
      unpacked.push(block);
    });
    for (let isLast = false, opening = [bytes]; !isLast; opening = []) {
      const header = await this.take(3);
      const bits = littleEndian(header);
      isLast = (bits & 1) === 1;
      if (bits >> 3 > MAX_BLOCK_SIZE) throw this.damaged('is corrupt (a block is too large)');
      const body = await this.take(((bits >> 1) & 3) === RUN_BLOCK ? 1 : bits >> 3);
      const checksum = await this.take(isLast && hasChecksum ? 4 : 0);
      try {
        decoder.push(plainBytes(Buffer.concat([...opening, header, body, checksum])), isLast);
      } catch (error) {
        throw this.damaged(`is corrupt (${(error as Error).message})`, error);
      }
      if (isLast && size !== (contentSize ?? size)) throw this.damaged('is corrupt (its size is not the stated one)');
      if (isLast && hash && hash.low32() !== checksum.readUInt32LE()) throw this.damaged('is corrupt (wrong checksum)');
      yield* unpacked.splice(0);
    }
  }
}

/** fzstd counts on `slice` to copy, which a Buffer's does not. */
const plainBytes = (bytes: Buffer): Uint8Array => new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);

/** The content of all the frames in `source`, a block at a time. */
export function zstdBlocks(source: Lookahead, name: string): AsyncGenerator<Uint8Array> {
  return new FrameReader(source, name).blocks();
}
