import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { Events } from '../../src/base/events.js';
import { chunksOf } from '../../src/base/io/source.js';
import { openInput } from '../../src/engine/input/open-input.js';
import { gzipSink } from '../../src/node/gzip.js';
import { MemorySink } from '../support/sink.js';
import { memoryInput } from '../support/tables.js';

const FIRST = `id,t\n${Array.from({ length: 40 }, (_, id) => `${id},row ${id % 7}\n`).join('')}`;
const SECOND = '41,x\n'.repeat(100_000);

/** The same two texts through `zstd -19`. The second takes several blocks. */
const FRAMES = [
  'KLUv/QRoZQMAcoYQD8DraMe36rdk206JyeJwYBSgqRXOzcvJx8V/v78fGxcTDwvfdn0+ppAO0ddtr/RhDa+QEI5BIfjTZssDTa1wZAGlJqgQILbtHaAVeRBCAT9G7Bmz+R4iSAoyfPvku1vMsxFbn1DPVj8Fa1sQCQ==',
  'KLUv/QRobAAAKDQxLHgKAQD4/8iLFkQAAAABAP3/yAsQRAAAAAEA/f85AAJFAAAAAQAdoTkAAms6fh8=',
].map((frame) => Buffer.from(frame, 'base64'));
/** And through `bzip2 -1` and `xz -0`. */
const BZIP2 = [
  'QlpoMTFBWSZTWVUihVMAAHTZgAAQQAR/4AQglIAgAIQiYPVHqQ0gElU/bVSGRpkz7RnS3ewJAkACxwAAYAK/MzYaYnw8eVxERulp3WtEQs2odZt0s37xscz31TYelwgkcXCCRxcIJMasPCrBVLaW223m9AQ/wIdAQ7F3JFOFCQVSKFUw',
  'QlpoMTFBWSZTWQuCNEcAdSpYgAAQAAQkAABAIABAUqMDNBpUFRhUFRsqCowqCo0qCo4xQVkmU1nIFKRPAE4cWIAAEAAEJAAAQCAAQFKjAzQaVBUZKgqNKgqMKgqNKgqOMUFZJlNZ9LwkhgBOHFiAABAABCQAAEAgAFBmgClRjSoKjCoKjNKgqNKgqPlQVHGKCskymspDM/g4BOHCxAAAgAAhIAACAQACgzQBSoxpUFRhUFRpUFRhUFRmlQVHGKCskymsr/5g74AThyxAAAgAAhIAACAQACgzQBSoepioKjnioKjFQVHSoKjFQVHzFBWSZTWeEqWWcAACXYgAAQAAQkAABAIAAwzQCaqMaVhWlYVpXC7kinChIFdPndw=',
].map((stream) => Buffer.from(stream, 'base64'));
const XZ = [
  '/Td6WFoAAATm1rRGAgAhAQwAAACPmEGc4AFiAIddADSZAYXehaUc8uTrxmUtEQKbA1sLX+aSMGB/Cmr8axdER5yNTUWC1NBWypt0vVdb8ndArZe18jna3CKpcZmBES2WoGHXLuKWwcqEYBLAqV7xPK1Oh7955canxCvaqReYLPwVX0wQGPQW0RpU7vJw32i4PfFL0/nAQu8PZzAx6TXKAfnJ8Hr3GwAArF7VcExD3rkAAaMB4wIAAJWk86axxGf7AgAAAAAEWVo=',
  '/Td6WFoAAATm1rRGAgAhAQwAAACPmEGc56EfAJJdABoMQb9q+fBJAud4nR/2Nt1gfJmZCDjNzpx0TA8aLup5//xpJ3aANF4gykG2fSyW+EEkm7GHa1Hm3gSLA3TAkYQO5sx/iovMvAe/vZO1d+3hy+eJvApOAcltZSlHQuw+14d2H31uHT2RmTRsA0UZE4OKne2TodVtktSO2mbhTuo9mUkWK5X5R/pO51LikWzCMbAAAAAAG5w95QTQfEMAAa4BoMIeAAfpItaxxGf7AgAAAAAEWVo=',
].map((stream) => Buffer.from(stream, 'base64'));
const MEMBERS = [FIRST, SECOND].map((text) => gzipSync(text));

const hex = (digits) => Buffer.from(digits.replaceAll(' ', ''), 'hex');
const open = (parts, chunkSize, progress) =>
  openInput(memoryInput(Buffer.concat(parts), { chunkSize }), new Events({ progress }));

async function unpack(parts, chunkSize) {
  const { source } = await open(parts, chunkSize);
  try {
    let text = '';
    for await (const chunk of chunksOf(source)) text += chunk.toString('latin1');
    return text;
  } finally {
    await source.close();
  }
}

const refusal = (pattern) => ({ name: 'CsvjetError', file: 'test', message: expect.stringMatching(pattern) });

describe.each([
  ['gzip', MEMBERS],
  ['zstd', FRAMES],
  ['bzip2', BZIP2],
  ['xz', XZ],
])('%s', (name, [first, second]) => {
  test.each([1, 7, first.length, Infinity])('reads several parts in chunks of %d', async (chunkSize) => {
    expect(await unpack([first, second], chunkSize)).toBe(FIRST + SECOND);
  });

  test('a cut anywhere inside a part is an error', async () => {
    for (let end = 1; end < first.length; end++) {
      await expect(unpack([first, first.subarray(0, end)])).rejects.toMatchObject(refusal(`${name} .*truncated`));
    }
  });

  test('a flipped bit is an error, unless it changes nothing', async () => {
    for (let at = 10; at < first.length; at++) {
      const bytes = Buffer.from(first);
      bytes[at] ^= 1 << (at % 8);
      const outcome = await unpack([bytes]).catch((error) => error);
      if (outcome !== FIRST) expect(outcome).toMatchObject(refusal(name));
    }
  });

  test.each([1, Infinity])('trailing bytes are an error (chunks of %d)', async (chunkSize) => {
    for (const tail of [Buffer.from('42,lost\n43,lost\n'), Buffer.concat([Buffer.alloc(9), first])]) {
      await expect(unpack([second, tail], chunkSize)).rejects.toMatchObject(refusal(/followed by/));
    }
  });

  test('a bomb is unpacked only as far as it is read', async () => {
    let taken = 0;
    const { source } = await open(new Array(10_000).fill(second), 1024, (bytes) => (taken += bytes));
    await source.fill(1_000_000);
    await new Promise((resolve) => setTimeout(resolve, 50));
    // bzip2 has to fetch more than any block needs.
    expect(taken).toBeLessThan(name === 'bzip2' ? 300_000 : 10 * second.length);
    await source.close();
  });
});

test.each([1, Infinity])('gzip may be padded with zeros (chunks of %d)', async (chunkSize) => {
  expect(await unpack([MEMBERS[1], Buffer.alloc(300)], chunkSize)).toBe(SECOND);
});

test('zstd has skippable, empty, raw and run-length frames', async () => {
  const skippable = hex('502a4d18 02000000 abcd');
  const frames = ['28b52ffd 2400 010000 99e9d851', '28b52ffd 2002 110000 610a', '28b52ffd 2003 1b0000 62'].map(hex);
  expect(await unpack([skippable, ...frames, skippable])).toBe('a\nbbb');
});

test.each([
  ['28b52ffd 00a0 010000', /window/],
  ['28b52ffd 2107 00 010000', /dictionary/],
  ['28b52ffd 2003 110000 610a', /size/],
])('zstd refuses %s', async (frame, pattern) => {
  await expect(unpack([hex(frame)])).rejects.toMatchObject(refusal(pattern));
});

test('gzip output takes a buffer that its caller reuses', async () => {
  const memory = new MemorySink();
  const sink = await gzipSink(memory);
  const buffer = Buffer.alloc(100_000);
  for (const letter of 'abc') await sink.write(buffer.fill(letter));
  buffer.fill(0);
  await sink.end();
  expect(gunzipSync(memory.bytes).toString()).toBe([...'abc'].map((letter) => letter.repeat(100_000)).join(''));
});
