import { brotliDecompressSync, crc32, gunzipSync, gzipSync } from 'node:zlib';
import type { Codecs } from '../base/io/codecs.js';
import { deflateSink, gunzipSource, gzipSink, inflate } from './gzip.js';

export const codecs: Codecs = {
  gunzipSource,
  gzipSink,
  inflate,
  deflateSink,
  gunzip: (packed, maxOutputLength) => gunzipSync(packed, { maxOutputLength }),
  unbrotli: (packed, maxOutputLength) => brotliDecompressSync(packed, { maxOutputLength }),
  gzip: (bytes) => gzipSync(bytes),
  crc32,
};
