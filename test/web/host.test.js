import { crc32, deflateRawSync, gunzipSync, gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { chunksOf, iterableSource } from '../../src/base/io/source.js';
import { CANDIDATES } from '../../src/encoding/languages.js';
import { codePages } from '../../src/web/code-pages.js';
import { codecs } from '../../src/web/codecs.js';
import { collect } from '../api/support.js';

const cut = (bytes, size) =>
  Array.from({ length: Math.ceil(bytes.length / size) }, (_, n) => bytes.subarray(n * size, (n + 1) * size));
const gunzipped = async (packed, size) =>
  Buffer.concat(await collect(chunksOf(codecs.gunzipSource(iterableSource(cut(packed, size)), 'f'))));
const PLAIN = Buffer.from(Array.from({ length: 30_000 }, (_, n) => n * n).join());

test('gzip members of any level are read in chunks of any size', async () => {
  for (const level of [0, 1, 9]) {
    for (const [plain, size] of [
      [PLAIN, 70_000],
      [PLAIN, 999],
      [PLAIN.subarray(0, 500), 1],
      [Buffer.alloc(0), 3],
    ]) {
      const member = gzipSync(plain, { level });
      expect(
        (await gunzipped(Buffer.concat([member, member, Buffer.alloc(9)]), size)).equals(Buffer.concat([plain, plain])),
      ).toBe(true);
    }
  }
});

test('damaged gzip is refused', async () => {
  const packed = gzipSync(PLAIN);
  await expect(gunzipped(packed.subarray(0, -1), 999)).rejects.toThrow(/truncated/);
  await expect(gunzipped(packed.with(-6, packed.at(-6) ^ 1), 999)).rejects.toThrow(/corrupt/);
  await expect(gunzipped(Buffer.concat([packed, Buffer.from('x')]), 999)).rejects.toThrow(/followed by bytes/);
  await expect(collect(codecs.inflate([deflateRawSync(PLAIN).subarray(0, -9)]))).rejects.toThrow();
  expect(() => codecs.gunzip(packed, 100)).toThrow(/larger/);
});

test('what is packed, from a buffer that is used again, is what zlib unpacks', async () => {
  const parts = [];
  const sink = codecs.gzipSink({ write: (bytes) => void parts.push(Buffer.from(bytes)), end() {} });
  const reused = Buffer.alloc(5000);
  for (const chunk of cut(PLAIN, 5000)) await sink.write(reused.subarray(0, chunk.copy(reused)));
  await sink.end();
  expect(gunzipSync(Buffer.concat(parts)).equals(PLAIN)).toBe(true);
  expect(codecs.crc32(PLAIN, 7)).toBe(crc32(PLAIN, 7));
});

test('every code page that detection may name exists, and those with tables of ours are right', () => {
  expect(CANDIDATES.filter(({ encoding }) => !codePages.encodingExists(encoding))).toEqual([]);
  expect(codePages.encodingExists('nonsense')).toBe(false);
  const bytes = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
  for (const name of ['cp437', 'cp850', 'cp852', 'latin1', 'iso-8859-9', 'windows-1251', 'ascii']) {
    expect(codePages.decode(bytes, name)).toBe(iconv.decode(bytes, name));
  }
});
