import { Decompress } from 'fzstd';
import { Xxh64 } from './xxh64.js';

// The stand-in for libzstd where WebAssembly cannot start. By itself fzstd checks neither the checksum nor the size.

/** fzstd gives wrong bytes for a match from further back than this, so it must not be given a larger window. */
export const MAX_PLAIN_WINDOW = 32 * 1024 * 1024;

/** Decodes one frame, as `ZstdDecoder.push` does. */
export function plainFrameDecoder(
  contentSize: number | undefined,
  hasChecksum: boolean,
): (block: Buffer, isLast: boolean) => Uint8Array {
  const unpacked: Uint8Array[] = [];
  const hash = hasChecksum ? new Xxh64() : undefined;
  let size = 0;
  const decoder = new Decompress((bytes) => {
    hash?.update(bytes);
    size += bytes.length;
    unpacked.push(bytes);
  });
  return (block, isLast) => {
    // fzstd counts on `slice` to copy, which a Buffer's does not.
    decoder.push(new Uint8Array(block), isLast);
    if (isLast && size !== (contentSize ?? size)) throw new Error('its size is wrong');
    if (isLast && hash && hash.low32() !== block.readUInt32LE(block.length - 4)) throw new Error('wrong checksum');
    return Buffer.concat(unpacked.splice(0));
  };
}
