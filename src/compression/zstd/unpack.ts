import type { Lookahead } from '../../base/io/lookahead.js';
import { asBuffer } from '../../base/text.js';
import { ZstdDecoder } from './decoder.js';
import { FrameWalker, startDecoder } from './frames.js';

/** The content of all the frames in `source`, a block at a time. Each block is valid until the next is asked for. */
export async function* zstdBlocks(source: Lookahead, file: string): AsyncGenerator<Uint8Array> {
  const walker = new FrameWalker(await startDecoder(), file);
  while ((await source.fill(1)).length > 0) {
    const steps = walker.frame();
    for (let step = steps.next(); !step.done; ) {
      if (typeof step.value === 'number') {
        const bytes = Buffer.from(await source.fill(step.value));
        source.skip(bytes.length);
        step = steps.next(bytes);
      } else {
        yield step.value;
        step = steps.next();
      }
    }
  }
}

function unpackFrames(walker: FrameWalker, packed: Buffer, size: number): Uint8Array {
  const unpacked = new Uint8Array(size);
  let [taken, filled] = [0, 0];
  while (taken < packed.length) {
    const steps = walker.frame();
    for (let step = steps.next(); !step.done; ) {
      if (typeof step.value === 'number') {
        taken += step.value;
        step = steps.next(packed.subarray(taken - step.value, taken));
      } else {
        if (filled + step.value.length > size) throw new Error('its size is wrong');
        unpacked.set(step.value, filled);
        filled += step.value.length;
        step = steps.next();
      }
    }
  }
  return unpacked.subarray(0, filled);
}

/** Gives a function that unpacks whole frames. It throws if they are corrupt, or hold more than `maxSize` bytes. */
export async function loadZstdUnpacker(): Promise<(packed: Uint8Array, maxSize: number) => Uint8Array> {
  const decoder = await startDecoder();
  if (decoder instanceof ZstdDecoder) return (packed, maxSize) => decoder.unpack(packed, maxSize);
  return (packed, maxSize) => unpackFrames(new FrameWalker(decoder, ''), asBuffer(packed), maxSize);
}
