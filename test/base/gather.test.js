import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Gatherer } from '../../src/base/io/gather.js';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

function gather(after = () => {}) {
  const writes = [];
  const gatherer = new Gatherer({
    write(bytes) {
      writes.push(Buffer.from(bytes).toString());
      return after(writes.length);
    },
  });
  return { writes, gatherer, write: (text) => gatherer.write(Buffer.from(text)) };
}

test('the first write goes through, and those that follow it are joined until a pause', async () => {
  const { writes, write } = gather();
  for (const text of ['a', 'b', 'c']) await write(text);
  expect(writes).toEqual(['a']);
  await vi.runAllTimersAsync();
  expect(writes).toEqual(['a', 'bc']);
  await write('d');
  expect(writes).toEqual(['a', 'bc', 'd']);
});

test('bytes keep their order around a write that is too large to hold', async () => {
  const { writes, gatherer, write } = gather();
  const texts = ['a', 'b', 'c'.repeat(300_000), 'd'];
  for (const text of texts) await write(text);
  await gatherer.flush();
  expect(writes).toEqual(texts);
  expect(vi.getTimerCount()).toBe(0);
});

test('a write waits for a slow one that the timer began', async () => {
  let release;
  const { writes, write } = gather((count) => (count === 2 ? new Promise((done) => (release = done)) : undefined));
  await write('a');
  await write('b');
  await vi.runAllTimersAsync();
  const waiting = write('c');
  await vi.runAllTimersAsync();
  expect(writes).toEqual(['a', 'b']);
  release();
  await waiting;
  expect(writes).toEqual(['a', 'b', 'c']);
});

test('a failure during a pause reaches the next caller', async () => {
  const { gatherer, write } = gather((count) => {
    if (count === 2) throw new Error('disk full');
  });
  await write('a');
  await write('b');
  await vi.runAllTimersAsync();
  await expect(write('c')).rejects.toThrow('disk full');
  await expect(gatherer.flush()).rejects.toThrow('disk full');
});
