// LZ4's block format. hyparquet-compressors fills a block that ends early with zeros, and needs WebAssembly to load.
import { viewOf } from '../../../base/bytes.js';

const SHORTEST_MATCH = 4;
const LONG_LENGTH = 15;

/** Whether `block` unpacks to exactly the bytes of `page`, which it fills. */
function unpackBlock(block: Uint8Array, page: Uint8Array): boolean {
  let [from, to] = [0, 0];
  const readLength = (nibble: number): number => {
    let length = nibble;
    for (let more = nibble === LONG_LENGTH; more && from < block.length; more = block[from++] === 255) {
      length += block[from];
    }
    return length;
  };
  while (from < block.length) {
    const token = block[from++];
    const literals = readLength(token >> 4);
    if (from + literals > block.length || to + literals > page.length) return false;
    for (const end = to + literals; to < end; ) page[to++] = block[from++];
    if (from + 2 > block.length) break;
    const distance = block[from++] | (block[from++] << 8);
    const end = to + SHORTEST_MATCH + readLength(token & LONG_LENGTH);
    if (distance === 0 || distance > to || end > page.length) return false;
    for (; to < end; to++) page[to] = page[to - distance];
  }
  return from === block.length && to === page.length;
}

export function unpackRawLz4(packed: Uint8Array, size: number): Uint8Array {
  const page = new Uint8Array(size);
  if (!unpackBlock(packed, page)) throw new Error('a page is not valid LZ4');
  return page;
}

/** Hadoop puts two sizes before each block. Older versions of Arrow wrote a bare block under the same codec's name. */
export function unpackHadoopLz4(packed: Uint8Array, size: number): Uint8Array {
  const [page, view] = [new Uint8Array(size), viewOf(packed)];
  let [from, to] = [0, 0];
  while (from + 8 <= packed.length) {
    const [end, blockEnd] = [to + view.getUint32(from), from + 8 + view.getUint32(from + 4)];
    if (!unpackBlock(packed.subarray(from + 8, blockEnd), page.subarray(to, end))) break;
    [from, to] = [blockEnd, end];
  }
  return from === packed.length && to === size ? page : unpackRawLz4(packed, size);
}
