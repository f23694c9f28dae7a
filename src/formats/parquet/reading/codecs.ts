import type { CompressionCodec } from 'hyparquet';
import { readVarInt } from 'hyparquet/src/thrift.js';
import { host } from '../../../base/host.js';
import { asBuffer } from '../../../base/text.js';
import { viewOf } from '../bytes.js';
import { snappyUnpacker } from '../snappy.js';
import { unpackHadoopLz4, unpackRawLz4 } from './lz4.js';

/** Unpacks a page that claims to hold `size` bytes, and never takes much more memory than that. */
export type Unpack = (packed: Uint8Array, size: number) => Uint8Array;

const WRONG_SIZE = 'a page does not unpack to the size that it states';

async function loadSnappy(): Promise<Unpack> {
  const uncompress = snappyUnpacker();
  return (packed, size) => {
    if (readVarInt({ view: viewOf(packed), offset: 0 }) !== size) throw new Error(WRONG_SIZE);
    return uncompress(packed, size);
  };
}

/** The size that a zstd frame states for its content, if it does (RFC 8878, section 3.1.1.1). */
function zstdContentSize(frame: Buffer): number | undefined {
  const flags = frame.readUInt8(4);
  const singleSegment = (flags >> 5) & 1;
  const length = [singleSegment, 2, 4, 6][flags >> 6];
  const at = 6 - singleSegment + [0, 1, 2, 4][flags & 3];
  return length === 0 ? undefined : frame.readUIntLE(at, length) + (length === 2 ? 256 : 0);
}

async function loadZstd(): Promise<Unpack> {
  const { decompress } = await import('fzstd');
  return (packed, size) => {
    if ((zstdContentSize(asBuffer(packed)) ?? size) !== size) throw new Error(WRONG_SIZE);
    // Without a buffer, fzstd would take as much memory as the frame asks for.
    return decompress(packed, new Uint8Array(size));
  };
}

const LOADERS: Partial<Record<CompressionCodec, () => Promise<Unpack>>> = {
  UNCOMPRESSED: async () => (packed) => packed,
  SNAPPY: loadSnappy,
  ZSTD: loadZstd,
  GZIP: async () => (await host().codecs()).gunzip,
  BROTLI: async () => (await host().codecs()).unbrotli,
  LZ4: async () => unpackHadoopLz4,
  LZ4_RAW: async () => unpackRawLz4,
};

export interface PageCodecs {
  unpackers: ReadonlyMap<CompressionCodec, Unpack>;
  crc32(bytes: Uint8Array): number;
}

/** Loads the codecs among `names` that there is a decoder for. */
export async function loadCodecs(names: Iterable<CompressionCodec>): Promise<PageCodecs> {
  const unpackers = new Map<CompressionCodec, Unpack>();
  for (const name of new Set(names)) {
    const unpack = await LOADERS[name]?.();
    if (!unpack) continue;
    unpackers.set(name, (packed, size) => {
      const page = size === 0 ? new Uint8Array(0) : unpack(packed, size);
      if (page.length !== size) throw new Error(WRONG_SIZE);
      return page;
    });
  }
  return { unpackers, crc32: (await host().codecs()).crc32 };
}
