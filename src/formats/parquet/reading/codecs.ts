import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import type { CompressionCodec } from 'hyparquet';
import { readVarInt } from 'hyparquet/src/thrift.js';
import { snappyUncompressor } from 'hysnappy';
import { viewOf } from '../bytes.js';

/** Unpacks a page that claims to hold `size` bytes, and never takes much more memory than that. */
export type Unpack = (packed: Uint8Array, size: number) => Uint8Array;

const WRONG_SIZE = 'a page does not unpack to the size that it states';
const GUARD = Buffer.from('8f1b5ad3c4e97260', 'hex');

async function loadSnappy(): Promise<Unpack> {
  const uncompress = snappyUncompressor();
  return (packed, size) => {
    if (readVarInt({ view: viewOf(packed), offset: 0 }) !== size) throw new Error(WRONG_SIZE);
    return uncompress(packed, size);
  };
}

async function loadZstd(): Promise<Unpack> {
  const { decompress } = await import('fzstd');
  return (packed, size) => {
    // Given a buffer, fzstd stays within it but does not say how much it wrote. Guards on both sides of the end do.
    const page = Buffer.alloc(size + GUARD.length);
    const inner = size - GUARD.length;
    page.set(GUARD, size);
    if (inner >= 0) page.set(GUARD, inner);
    const isOneFrame = decompress(packed, page) === page;
    const isShort = inner >= 0 && GUARD.equals(page.subarray(inner, size));
    if (!isOneFrame || isShort || !GUARD.equals(page.subarray(size))) throw new Error(WRONG_SIZE);
    return page.subarray(0, size);
  };
}

const LOADERS: Partial<Record<CompressionCodec, () => Promise<Unpack>>> = {
  UNCOMPRESSED: async () => (packed) => packed,
  SNAPPY: loadSnappy,
  ZSTD: loadZstd,
  GZIP: async () => (packed, size) => gunzipSync(packed, { maxOutputLength: size }),
  BROTLI: async () => (packed, size) => brotliDecompressSync(packed, { maxOutputLength: size }),
  LZ4: async () => (await import('hyparquet-compressors')).decompressLz4,
  LZ4_RAW: async () => (await import('hyparquet-compressors')).decompressLz4Raw,
};

/** Loads the codecs among `names` that there is a decoder for. */
export async function loadCodecs(names: Iterable<CompressionCodec>): Promise<Map<CompressionCodec, Unpack>> {
  const codecs = new Map<CompressionCodec, Unpack>();
  for (const name of new Set(names)) {
    const unpack = await LOADERS[name]?.();
    if (!unpack) continue;
    codecs.set(name, (packed, size) => {
      const page = size === 0 ? new Uint8Array(0) : unpack(packed, size);
      if (page.length !== size) throw new Error(WRONG_SIZE);
      return page;
    });
  }
  return codecs;
}
