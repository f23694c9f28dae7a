import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { connect, createServer } from 'node:net';
import { PassThrough, Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { openReader, parse } from 'csvjet';
import { describe, expect, onTestFinished, test } from 'vitest';
import { collect, isOpen, newFile, numberedRows, PETS, seesOpenFiles } from './support.js';

const { rows: ROWS, records: RECORDS } = parse(PETS);

async function socketWith(text) {
  const server = createServer((client) => client.end(text)).listen(0, '127.0.0.1');
  onTestFinished(() => server.close());
  await once(server, 'listening');
  return connect(server.address().port, '127.0.0.1');
}

async function* oneByOne(items) {
  yield* items;
}

test.each([
  ['text', () => ({ text: PETS })],
  ['bytes', () => Buffer.from(PETS)],
  ['a path', () => newFile(PETS)],
  ['a file URL', () => pathToFileURL(newFile(PETS).path)],
  ['a Node stream', () => createReadStream(newFile(PETS).path)],
  ['a web stream', () => new Blob([PETS]).stream()],
  ['a socket', () => socketWith(PETS)],
  ['an async iterable of bytes', () => oneByOne([...Buffer.from(PETS)].map((byte) => Uint8Array.of(byte)))],
  ['an async iterable of text', () => oneByOne(PETS)],
])('reads %s', async (_, source) => {
  const reader = await openReader(await source());
  expect(reader.header).toEqual(['kind', 'legs', 'sound']);
  expect(await collect(reader)).toEqual(ROWS);
});

test('reads the part of a file that a stream was made for', async () => {
  const { path } = newFile(PETS);
  expect((await openReader(createReadStream(path, { start: 5, end: 15 }))).header).toEqual(['legs', 'sound']);
});

test.each([
  ['data.csv', '{ path: … } for a file, or { text: … }'],
  [{ path: 'a', text: 'b' }, 'not both'],
  [new URL('https://example.com/a.csv'), 'only a file: URL'],
  [[], 'nothing to read'],
  [null, 'a source must be'],
  [Readable.from([{}]), 'must be strings or bytes'],
])('refuses a source that is none: %#', async (source, words) => {
  await expect(openReader(source)).rejects.toMatchObject({ code: 'usage', message: expect.stringContaining(words) });
});

test('pulls rows, records and batches from one place', async () => {
  const reader = await openReader({ text: PETS });
  expect(await reader.readRow()).toEqual(ROWS[0]);
  expect(await reader.readRecord()).toEqual(RECORDS[1]);
  expect(await reader.readBatch()).toEqual([ROWS[2]]);
  expect([await reader.readRow(), await reader.readRecord(), await reader.readBatch()]).toEqual(
    Array(3).fill(undefined),
  );
  expect(await collect((await openReader({ text: PETS })).records())).toEqual(RECORDS);
});

test('gives rows that stay valid, in order, also to calls that overlap', async () => {
  const text = numberedRows(50_000);
  const expected = JSON.stringify(
    text
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => line.split(',')),
  );
  const batches = await collect((await openReader({ text })).batches());
  expect(batches.length).toBeGreaterThan(2);
  expect(JSON.stringify(batches.flat())).toBe(expected);
  const reader = await openReader({ text });
  const rows = await Promise.all(Array.from({ length: 5000 }, () => reader.readRow()));
  expect(JSON.stringify([...rows, ...(await collect(reader))])).toBe(expected);
});

test('gives each row its place, from a start row and up to a limit', async () => {
  const file = newFile(PETS);
  expect(await collect((await openReader(file, { skip: 1, limit: 2, columns: ['legs', 'kind'] })).entries())).toEqual([
    { cells: ['2', 'bird'], file: file.path, index: 1, line: 3, byte: 35 },
    { cells: ['0', 'fish'], file: file.path, index: 2, line: 5, byte: 56 },
  ]);
  const text = numberedRows(30_000);
  const entries = await collect((await openReader({ text })).entries());
  expect(
    entries.every(({ cells, index, line, byte }) => text.startsWith(`${cells}\n`, byte) && line === index + 2),
  ).toBe(true);
});

test('gives the rows before a fault, and then keeps throwing it', async () => {
  const reader = await openReader({ text: 'a,b\n1,2\n3,4,5\n6,7\n' }, { delimiter: ',' });
  expect(await reader.readRow()).toEqual(['1', '2']);
  await expect(reader.readRow()).rejects.toMatchObject({ code: 'extra-cell', line: 3 });
  await expect(reader.readRow()).rejects.toMatchObject({ code: 'extra-cell' });
});

test("passes on a stream's own error, also that of one whose turn has not come", async () => {
  const failure = new Error('lost');
  const late = new PassThrough();
  const opening = openReader([newFile(PETS), late]);
  late.destroy(failure);
  await expect(opening).rejects.toBe(failure);
  await expect(openReader(newFile())).rejects.toMatchObject({ code: 'io-error' });
});

describe('closing', () => {
  const text = numberedRows(100_000);

  test.runIf(seesOpenFiles).each([
    ['the last row', (reader) => collect(reader.batches())],
    ['close', (reader) => reader.close()],
    ['disposal', (reader) => reader[Symbol.asyncDispose]()],
    [
      'a loop that is left early',
      async (reader) => {
        for await (const _ of reader.records()) break;
      },
    ],
  ])('frees the file after %s', async (_, finish) => {
    const file = newFile(text);
    const reader = await openReader(file);
    expect(isOpen(file)).toBe(true);
    await finish(reader);
    expect(isOpen(file)).toBe(false);
    expect(await reader.readRow()).toBeUndefined();
  });

  test.each([true, false])('closes a stream or an iterator only if closeSource is true: %s', async (closeSource) => {
    const chunks = text.match(/.{1,10000}/gs);
    const [stream, iterator] = [Readable.from(chunks), oneByOne(chunks)];
    let isCancelled = false;
    const web = new ReadableStream({
      pull: (controller) => controller.enqueue('1,2\n'.repeat(10_000)),
      cancel: () => (isCancelled = true),
    });
    for (const source of [stream, iterator, web]) await (await openReader(source, { closeSource })).close();
    expect([stream.destroyed, (await iterator.next()).done, isCancelled]).toEqual(Array(3).fill(closeSource));
    if (closeSource) return;
    expect(web.locked).toBe(false);
    expect((await collect(stream)).at(-1)).toBe(chunks.at(-1));
  });

  test('ends a read that waits on a silent stream, without the half row that had come', async () => {
    const stream = new PassThrough();
    stream.write('a,b\n1,2\n3,4');
    const reader = await openReader(stream);
    expect(await reader.readRow()).toEqual(['1', '2']);
    const waiting = reader.readRow();
    await reader.close();
    expect(await waiting).toBeUndefined();
  });

  test('follows an abort, whether or not a read is waiting', async () => {
    const reason = new Error('enough');
    const [stream, controller] = [new PassThrough(), new AbortController()];
    const { signal } = controller;
    const [opening, idle] = [openReader(stream, { signal }), await openReader({ text }, { signal })];
    await idle.readRow();
    controller.abort(reason);
    await expect(opening).rejects.toBe(reason);
    await expect(idle.readRow()).rejects.toBe(reason);
    expect(stream.destroyed).toBe(true);
    await expect(openReader({ text }, { signal })).rejects.toBe(reason);
  });
});
