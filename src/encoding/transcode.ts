import type { ByteSource } from '../base/io/source.js';
import type { Decoder } from './utf8.js';

const CHUNK_SIZE = 256 * 1024;

/** `source` as UTF-8. */
export function transcodedSource(source: ByteSource, decode: Decoder): ByteSource {
  const chunk = Buffer.allocUnsafeSlow(CHUNK_SIZE);
  let undecoded: Buffer = chunk.subarray(0, 0);
  let ready: Buffer = undecoded;
  let isEnded = false;
  return {
    async read(into) {
      while (ready.length === 0 && !isEnded) {
        const kept = undecoded.copy(chunk);
        const count = await source.read(chunk.subarray(kept));
        isEnded = count === 0;
        const { utf8, used } = decode(chunk.subarray(0, kept + count), isEnded);
        [ready, undecoded] = [utf8, chunk.subarray(used, kept + count)];
      }
      const count = ready.copy(into);
      ready = ready.subarray(count);
      return count;
    },
    close: () => source.close(),
  };
}
