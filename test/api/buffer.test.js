import { Readable } from 'node:stream';
import { createRewindableBuffer, read } from 'csvjet';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../support/property.js';
import { newFile, PETS } from './support.js';

const byteByByte = (text) => Readable.from([...Buffer.from(text)].map((byte) => Buffer.of(byte)));

test.each([
  ['a string', (text) => ({ content: text })],
  ['an upstream', (text) => ({ upstream: byteByByte(text) })],
  ['a file', (text) => ({ upstream: newFile(text) })],
  ['both', (text) => ({ content: text.slice(0, 3), upstream: byteByByte(text.slice(3)) })],
])('over %s, it reads, looks, rewinds and drops', async (_, options) => {
  const buffer = createRewindableBuffer(options('abé\r\none<>two\nend'));
  expect(await buffer.fill(4)).toBeGreaterThanOrEqual(4);
  expect([buffer.position, String(buffer.peek(1, 4))]).toEqual([0, 'bé']);
  expect(String(await buffer.readBytes(1))).toBe('a');
  expect(await buffer.readString(2)).toBe('bé');
  buffer.rewind();
  expect([await buffer.readLine(), await buffer.readLine('<>')]).toEqual(['abé', 'one']);
  buffer.drop();
  expect([buffer.position, await buffer.readLine()]).toEqual([0, 'two']);
  buffer.rewind(1);
  expect([await buffer.readString(100), buffer.length]).toEqual(['wo\nend', 7]);
  expect([await buffer.readBytes(1), await buffer.readString(1), await buffer.readLine()]).toEqual(
    Array(3).fill(undefined),
  );
  await buffer.close();
});

test('with nothing in it, it is at its end', async () => {
  const buffer = createRewindableBuffer();
  expect([await buffer.fill(10), await buffer.readLine()]).toEqual([0, undefined]);
  expect(() => buffer.rewind(1)).toThrow('past the 0 bytes');
});

test('its lines are those of the whole text, wherever chunks end and whatever is dropped', async () => {
  const chunks = fc.array(fc.string({ unit: fc.constantFrom('a', 'b', 'é') }));
  await check(
    fc.asyncProperty(chunks, fc.constantFrom('a', 'aba', 'éb'), fc.boolean(), async (parts, delimiter, drops) => {
      const buffer = createRewindableBuffer({ upstream: Readable.from(parts) });
      const lines = parts.join('').split(delimiter);
      for (const line of lines.at(-1) === '' ? lines.slice(0, -1) : lines) {
        expect(await buffer.readLine(delimiter)).toBe(line);
        if (drops) buffer.drop();
      }
      expect(await buffer.readLine(delimiter)).toBeUndefined();
    }),
  );
});

test("an upstream's error reaches the caller, and what came before it can still be read", async () => {
  const failure = new Error('lost');
  async function* upstream() {
    yield 'abc';
    throw failure;
  }
  const buffer = createRewindableBuffer({ upstream: upstream() });
  await expect(buffer.readLine()).rejects.toBe(failure);
  expect(await buffer.readString(3)).toBe('abc');
  await expect(createRewindableBuffer({ upstream: newFile() }).fill(1)).rejects.toMatchObject({ code: 'io-error' });
});

test('bytes that are not UTF-8 are not turned into text', async () => {
  const buffer = createRewindableBuffer({ content: Uint8Array.of(0x61, 0xe9, 0x0a) });
  await expect(buffer.readLine()).rejects.toMatchObject({ code: 'encoding-error', byte: 1 });
  expect(await buffer.readBytes(9)).toHaveLength(3);
});

test('it is a source, from which detection samples what is unread', async () => {
  const upstream = byteByByte(`version 2\n${PETS.replaceAll(',', ';')}`);
  const buffer = createRewindableBuffer({ upstream });
  expect(await buffer.readLine()).toBe('version 2');
  await buffer.readLine();
  buffer.rewind(10);
  expect((await read(buffer)).column('legs')).toEqual(['4', '2', '0']);
  expect(upstream.destroyed).toBe(true);
});
