import type { Lookahead } from './lookahead.js';
import type { Sink } from './sink.js';
import type { ByteSource } from './source.js';

export interface Decompressed {
  compression: 'gzip' | 'zstd';
  /** Closing it closes the compressed source. */
  source: ByteSource;
}

/** Unpacks `source` if its first bytes say that it is compressed. */
export async function decompress(_source: Lookahead, _name: string): Promise<Decompressed | undefined> {
  return undefined;
}

/** A sink that writes one gzip member to `sink`. */
export async function gzipSink(_sink: Sink): Promise<Sink> {
  throw new Error('gzip output is not supported yet');
}
