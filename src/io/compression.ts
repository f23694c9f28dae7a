import type { Lookahead } from './lookahead.js';
import type { Sink } from './sink.js';
import { type ByteSource, iterableSource } from './source.js';

export interface Decompressed {
  compression: 'gzip' | 'zstd';
  /** Closing it closes the compressed source. */
  source: ByteSource;
}

/** Unpacks `source` if its first bytes say that it is compressed. */
export async function decompress(source: Lookahead, name: string): Promise<Decompressed | undefined> {
  const magic = (await source.fill(4, (bytes) => bytes.includes(0x0a))).toString('latin1');
  if (magic.startsWith('\x1f\x8b')) {
    return { compression: 'gzip', source: (await import('./gzip.js')).gunzipSource(source, name) };
  }
  // A frame, or a skippable frame, with which parallel compressors start.
  if (!/^(?:\(\xb5\/\xfd|[P-_]\*M\x18)/.test(magic)) return undefined;
  const blocks = (await import('./zstd.js')).zstdBlocks(source, name);
  return { compression: 'zstd', source: iterableSource(blocks, () => source.close()) };
}

/** A sink that writes one gzip member to `sink`. */
export async function gzipSink(sink: Sink): Promise<Sink> {
  return (await import('./gzip.js')).compressingSink(sink);
}
