import { snappyUncompress } from 'hyparquet/src/snappy.js';
import { snappyCompress } from 'hyparquet-writer/src/snappy.js';
import { snappyCompressor, snappyUncompressor } from 'hysnappy';

export function snappyPacker(): (page: Uint8Array) => Uint8Array {
  try {
    return snappyCompressor();
  } catch {
    return snappyCompress;
  }
}

export function snappyUnpacker(): (packed: Uint8Array, size: number) => Uint8Array {
  try {
    return snappyUncompressor();
  } catch {
    return (packed, size) => {
      const page = new Uint8Array(size);
      snappyUncompress(packed, page);
      return page;
    };
  }
}
