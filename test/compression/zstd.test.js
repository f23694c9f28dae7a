import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { Lookahead } from '../../src/base/io/lookahead.js';
import { bytesSource } from '../../src/base/io/source.js';
import { loadZstdPacker, zstdSink } from '../../src/compression/zstd/pack.js';
import { loadZstdUnpacker, zstdBlocks } from '../../src/compression/zstd/unpack.js';
import { kernelRuns } from '../../src/kernel/kernel.js';
import { MemorySink } from '../support/sink.js';

const hex = (digits) => Buffer.from(digits.replaceAll(' ', ''), 'hex');
const withoutWebAssembly = () => vi.stubGlobal('WebAssembly', undefined);
afterEach(() => vi.unstubAllGlobals());

async function stream(packed) {
  const blocks = [];
  for await (const block of zstdBlocks(new Lookahead(bytesSource(packed)), 'z')) blocks.push(Buffer.from(block));
  return Buffer.concat(blocks);
}

/** "far!", then `blocks` runs of 128 KiB, then a match that copies the first four bytes. The window is 128 MiB. */
function farMatch(blocks) {
  const offset = 4 + blocks * 128 * 1024 + 3;
  const code = Math.floor(Math.log2(offset));
  // No literals and one sequence, whose three codes are runs; the offset's top bit is also the end mark of its bits.
  const sequence = Buffer.from([0, 1, 0x54, 0, code, 1, 0, 0, 0, 0]);
  sequence.writeUInt32LE(offset, 6);
  const runs = new Array(blocks).fill(hex('020010 2e'));
  return Buffer.concat([hex('28b52ffd 0088 200000'), Buffer.from('far!'), ...runs, hex('550000'), sequence]);
}

test.each([200, 300, 600, 1000])('a match from %d blocks back gives the right bytes', async (blocks) => {
  const size = 8 + blocks * 128 * 1024;
  for (const bytes of [await stream(farMatch(blocks)), (await loadZstdUnpacker())(farMatch(blocks), size)]) {
    expect([bytes.length, Buffer.from(bytes.subarray(-6)).toString()]).toEqual([size, '..far!']);
  }
});

test('without WebAssembly, far matches and writing are refused', async () => {
  withoutWebAssembly();
  await expect(stream(farMatch(600))).rejects.toThrow(/window over 32 MiB.*WebAssembly/);
  await expect(loadZstdPacker()).rejects.toThrow(/cannot write zstd.*WebAssembly/);
});

test('libzstd and the plain decoder agree', async () => {
  const [pack, fast] = [await loadZstdPacker(), await loadZstdUnpacker()];
  withoutWebAssembly();
  const plain = await loadZstdUnpacker();
  const texts = fc.tuple(fc.array(fc.string(), { size: 'large' }), fc.nat(300));
  const property = fc.property(texts, ([words, times]) => {
    const bytes = Buffer.from(words.join().repeat(times));
    const packed = Buffer.concat([pack(bytes), pack(bytes)]);
    for (const unpack of [fast, plain]) {
      const before = kernelRuns.get('zstd') ?? 0;
      expect(Buffer.concat([bytes, bytes]).equals(unpack(packed, 2 * bytes.length))).toBe(true);
      expect((kernelRuns.get('zstd') ?? 0) > before).toBe(unpack === fast);
      if (bytes.length > 0) expect(() => unpack(packed, 2 * bytes.length - 1)).toThrow(/size/);
      expect(() => unpack(packed.subarray(0, -1), 2 * bytes.length)).toThrow();
    }
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test.each([0, 5, 4 << 20, 9_000_000])('%d bytes are written with checksums that both decoders check', async (size) => {
  const [memory, bytes] = [new MemorySink(), Buffer.alloc(size, 'a,b,c\n1,2\n')];
  const sink = await zstdSink(memory);
  for (let at = 0; at < size; at += 3_000_000) await sink.write(bytes.subarray(at, at + 3_000_000));
  await sink.end();
  const damaged = Buffer.from(memory.bytes);
  damaged[damaged.length - 1] ^= 1;
  for (const prepare of [() => {}, withoutWebAssembly]) {
    prepare();
    expect(bytes.equals(await stream(memory.bytes))).toBe(true);
    await expect(stream(damaged)).rejects.toThrow(/checksum/);
  }
});
