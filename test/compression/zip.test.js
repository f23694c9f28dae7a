import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { ZipReader } from '../../src/compression/zip/reader.js';
import { ZipWriter } from '../../src/compression/zip/writer.js';
import { MemorySink } from '../support/sink.js';

const TABLE = `id,t\n${Array.from({ length: 40 }, (_, id) => `${id},row ${id % 7}\n`).join('')}`;
const ARCHIVE = Buffer.from(zipSync({ 'a.csv': Buffer.from(TABLE), 'b/é.csv': [Buffer.from('x\n1\n'), { level: 0 }] }));
const CONTENT = { 'a.csv': TABLE, 'b/é.csv': 'x\n1\n' };

/** `zip -fz`, whose sizes and end record are zip64's. */
const ZIP64 = Buffer.from(
  'UEsDBC0AAAAAANKal10AJMGJ//////////8FABQAYS5jc3YBABAABAAAAAAAAAAEAAAAAAAAAGEKMQpQSwECHgMtAAAAAADSmpddACTBiQQAAAD/////BQAMAAAAAAABAAAApIEAAAAAYS5jc3YBAAgABAAAAAAAAABQSwYGLAAAAAAAAAAeAy0AAAAAAAAAAAABAAAAAAAAAAEAAAAAAAAAPwAAAAAAAAA7AAAAAAAAAFBLBgcAAAAAegAAAAAAAAABAAAAUEsFBgAAAAABAAEAPwAAAP////8AAA==',
  'base64',
);

const openZip = (bytes) =>
  new ZipReader({ size: bytes.length, readAt: (into, at) => bytes.copy(into, 0, at) }, 'z', {});

async function unzip(bytes) {
  const zip = openZip(bytes);
  const content = {};
  for (const member of zip.members) {
    content[member.name] = '';
    for await (const chunk of zip.unpack(member)) content[member.name] += chunk.toString('latin1');
  }
  return content;
}

/** The archive with a change to its first directory entry. */
function altered(change) {
  const bytes = Buffer.from(ARCHIVE);
  change(bytes.subarray(bytes.indexOf('PK\x01\x02')));
  return bytes;
}

test('reads stored and deflated members, and zip64', async () => {
  expect(await unzip(ARCHIVE)).toEqual(CONTENT);
  expect(Object.values(await unzip(ZIP64))).toEqual(['a\n1\n']);
});

test('a name that is not UTF-8 is in code page 437', () => {
  expect(openZip(altered((entry) => entry.writeUInt8(0x81, 46))).members[0].name).toBe('ü.csv');
});

test('a cut anywhere is an error, also where it leaves a stored archive whole', async () => {
  const outer = Buffer.from(zipSync({ 'inner.zip': [ARCHIVE, { level: 0 }] }));
  for (let end = 0; end < outer.length; end++) await expect(unzip(outer.subarray(0, end))).rejects.toThrow(/truncated/);
});

test('a flipped bit is an error, unless it leaves the content as it was', async () => {
  for (const archive of [ARCHIVE, ZIP64]) {
    const content = Object.values(await unzip(archive));
    for (let bit = 0; bit < archive.length * 8; bit++) {
      const bytes = Buffer.from(archive);
      bytes[bit >> 3] ^= 1 << (bit % 8);
      const outcome = await unzip(bytes).catch((error) => error);
      if (outcome instanceof Error) expect(outcome).toMatchObject({ name: 'CsvjetError', file: 'z' });
      else expect(Object.values(outcome)).toEqual(content);
    }
  }
});

test.each([
  [/"a.csv" is encrypted/, (entry) => entry.writeUInt8(1, 8)],
  [/Deflate64/, (entry) => entry.writeUInt8(9, 10)],
  [/corrupt in its member "a.csv"/, (entry) => entry.writeUInt32LE(crc32('other'), 16)],
  [/corrupt in its member "a.csv"/, (entry) => entry.writeUInt32LE(10, 24)],
  [/list of members/, (entry) => entry.writeUInt32LE(ARCHIVE.length, 20)],
])('refuses with %s', async (pattern, change) => {
  await expect(unzip(altered(change))).rejects.toThrow(pattern);
});

test('what is written is read back, also by another library', async () => {
  const members = fc.dictionary(fc.stringMatching(/^[a-zé ]{1,9}\.csv$/), fc.uint8Array({ size: 'large' }));
  const property = fc.asyncProperty(members, async (given) => {
    const sink = new MemorySink();
    const writer = new ZipWriter(sink);
    for (const [name, bytes] of Object.entries(given)) await writer.add(name, bytes);
    await writer.finish();
    const asText = (all) => Object.entries(all).map(([name, bytes]) => [name, Buffer.from(bytes).toString('latin1')]);
    expect(Object.entries(await unzip(sink.bytes))).toEqual(asText(given));
    expect(asText(unzipSync(sink.bytes))).toEqual(asText(given));
  });
  await fc.assert(property, { seed: 1, numRuns: 30 });
});
