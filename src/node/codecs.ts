import { brotliDecompressSync, crc32, gunzipSync, gzipSync } from 'node:zlib';
import type { Codecs } from '../base/io/codecs.js';
import { gunzipSource, gzipSink } from './gzip.js';

export const codecs: Codecs = {
  gunzipSource,
  gzipSink,
  gunzip: (packed, maxOutputLength) => gunzipSync(packed, { maxOutputLength }),
  unbrotli: (packed, maxOutputLength) => brotliDecompressSync(packed, { maxOutputLength }),
  gzip: (bytes) => gzipSync(bytes),
  crc32,
};
