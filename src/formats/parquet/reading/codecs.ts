import type { CompressionCodec } from 'hyparquet';
import { readVarInt } from 'hyparquet/src/thrift.js';
import { viewOf } from '../../../base/bytes.js';
import { host } from '../../../base/host.js';
import type { Options } from '../../../base/options.js';
import { snappyUnpacker } from '../snappy.js';
import { unpackHadoopLz4, unpackRawLz4 } from './lz4.js';

/** Unpacks a page that claims to hold `size` bytes, and never takes much more memory than that. It may use `room`. */
export type Unpack = (packed: Uint8Array, size: number, room?: () => Buffer) => Uint8Array;

const WRONG_SIZE = 'a page does not unpack to the size that it states';

async function loadSnappy(options: Options): Promise<Unpack> {
  const uncompress = snappyUnpacker(options);
  return (packed, size, room) => {
    if (readVarInt({ view: viewOf(packed), offset: 0 }) !== size) throw new Error(WRONG_SIZE);
    return uncompress(packed, size, room?.());
  };
}

const LOADERS: Partial<Record<CompressionCodec, (options: Options) => Promise<Unpack>>> = {
  UNCOMPRESSED: async () => (packed) => packed,
  SNAPPY: loadSnappy,
  ZSTD: async () => (await import('../../../compression/zstd/unpack.js')).loadZstdUnpacker(),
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
export async function loadCodecs(names: Iterable<CompressionCodec>, options: Options): Promise<PageCodecs> {
  const unpackers = new Map<CompressionCodec, Unpack>();
  for (const name of new Set(names)) {
    const unpack = await LOADERS[name]?.(options);
    if (!unpack) continue;
    unpackers.set(name, (packed, size, room) => {
      const page = size === 0 ? new Uint8Array(0) : unpack(packed, size, room);
      if (page.length !== size) throw new Error(WRONG_SIZE);
      return page;
    });
  }
  return { unpackers, crc32: (await host().codecs()).crc32 };
}
