import type { Sink } from './sink.js';
import type { ByteSource } from './source.js';

/** The compression that a host has built in. */
export interface Codecs {
  /** All the members in `source`, unpacked. Closing the result closes `source`. `name` is for errors, `packedSize` a hint. */
  gunzipSource(source: ByteSource, name: string, packedSize?: number): ByteSource;
  /** A sink that writes one gzip member to `sink`. */
  gzipSink(sink: Sink): Sink;
  /** Unpacks raw deflate into chunks that stay valid. It throws if the data is corrupt or cut short. */
  inflate(packed: Iterable<Uint8Array>): AsyncIterable<Buffer>;
  /** A sink that writes raw deflate to `sink`. `level` is from 1 to 9. */
  deflateSink(sink: Sink, level: number): Sink;
  /** These throw if the data is corrupt, or would unpack to more than `maxSize` bytes. */
  gunzip(packed: Uint8Array, maxSize: number): Uint8Array;
  unbrotli(packed: Uint8Array, maxSize: number): Uint8Array;
  gzip(bytes: Uint8Array): Uint8Array;
  /** Goes on from `checksum`, that of the bytes before. */
  crc32(bytes: Uint8Array | string, checksum?: number): number;
}
