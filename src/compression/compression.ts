import { host } from '../base/host.js';
import type { Lookahead } from '../base/io/lookahead.js';
import { type ByteSource, iterableSource } from '../base/io/source.js';

export interface Decompressed {
  compression: 'gzip' | 'zstd';
  /** Closing it closes the compressed source. */
  source: ByteSource;
}

/** Unpacks `source` if its first bytes say that it is compressed. */
export async function decompress(source: Lookahead, name: string): Promise<Decompressed | undefined> {
  const magic = (await source.fill(4, (bytes) => bytes.includes(0x0a))).toString('latin1');
  if (magic.startsWith('\x1f\x8b')) {
    return { compression: 'gzip', source: (await host().codecs()).gunzipSource(source, name) };
  }
  // A frame, or a skippable frame, with which parallel compressors start.
  if (!/^(?:\(\xb5\/\xfd|[P-_]\*M\x18)/.test(magic)) return undefined;
  const blocks = (await import('./zstd/unpack.js')).zstdBlocks(source, name);
  return { compression: 'zstd', source: iterableSource(blocks, () => source.close()) };
}
