import { Readable, Transform } from 'node:stream';
import { text as textOf } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import {
  column,
  createParseStream,
  createStringifyStream,
  createWebParseStream,
  createWebStringifyStream,
  parse,
} from 'csvjet';
import { describe, expect, test } from 'vitest';
import { collect, numberedRows, PETS, settle } from './support.js';

const node = (create) => (items, options, consume) => pipeline(Readable.from(items), create(options), consume);
const web = (create) => (items, options, consume) => consume(ReadableStream.from(items).pipeThrough(create(options)));

test('they are the streams of their platforms', () => {
  for (const create of [createParseStream, createStringifyStream]) expect(create().destroy()).toBeInstanceOf(Transform);
  for (const create of [createWebParseStream, createWebStringifyStream])
    expect(create()).toBeInstanceOf(TransformStream);
});

describe.each([
  ['Node', node(createParseStream), node(createStringifyStream)],
  ['web', web(createWebParseStream), web(createWebStringifyStream)],
])('%s', (_, parsing, writing) => {
  const { header, rows, records } = parse(PETS);

  test('a parse stream gives rows in each form, wherever the chunks end', async () => {
    let heard;
    const bytes = [...Buffer.from(PETS)].map((byte) => Buffer.of(byte));
    expect(await parsing(bytes, { onHeader: (labels) => (heard = labels) }, collect)).toEqual(rows);
    expect(heard).toEqual(header);
    expect(await parsing([PETS], { as: 'records' }, collect)).toEqual(records);
    expect(await parsing([PETS], { as: 'entries', skip: 2 }, collect)).toMatchObject([{ index: 2, line: 5 }]);
    expect(await parsing([PETS], { as: { legs: column.integer() }, limit: 1 }, collect)).toEqual([{ legs: 4 }]);
    expect(await parsing('a\n😀\n'.split(''), {}, collect)).toEqual([['😀']]);
    expect(await parsing([], {}, collect)).toEqual([]);
  });

  test('a parse stream ends at its limit, with more input to come', async () => {
    const chunks = numberedRows(100_000).match(/.{1,50000}/gs);
    expect(await parsing(chunks, { limit: 1 }, collect)).toEqual([['0', 'row 0']]);
  });

  test('a stringify stream writes arrays and objects', async () => {
    expect(await writing(records, {}, textOf)).toBe(PETS);
    expect(await writing(rows, { header }, textOf)).toBe(PETS);
    expect(await writing([], { header }, textOf)).toBe('kind,legs,sound\n');
    expect(await writing([{ a: 1 }], { to: 'jsonl' }, textOf)).toBe('{"a":1}\n');
  });

  test('faults and aborts reach the reader', async () => {
    await expect(parsing(['a,b\n"1,2\n'], {}, collect)).rejects.toMatchObject({ code: 'unclosed-quote', line: 2 });
    await expect(parsing(['"a'], { strict: true }, collect)).rejects.toMatchObject({ code: 'unclosed-quote' });
    await expect(writing([[1], [1, 2]], {}, textOf)).rejects.toMatchObject({ code: 'extra-cell' });
    await expect(writing([['a,b']], { quoteStyle: 'never' }, textOf)).rejects.toMatchObject({
      code: 'unwritable-value',
    });
    for (const [run, first] of [
      [parsing, PETS],
      [writing, ['a']],
    ]) {
      const controller = new AbortController();
      async function* silent() {
        yield first;
        await settle();
        controller.abort();
        await settle();
        yield first;
      }
      await expect(run(silent(), { signal: controller.signal }, collect)).rejects.toMatchObject({ name: 'AbortError' });
    }
  });

  test('neither takes more while nobody reads', async () => {
    for (const [run, item] of [
      [parsing, `${'x'.repeat(20_000)},y\n`],
      [writing, ['x'.repeat(20_000), 'y']],
    ]) {
      let count = 0;
      function* items() {
        for (; count < 300; count++) yield item;
      }
      await run(items(), {}, async (output) => {
        await settle();
        expect(count).toBeLessThan(100);
        await collect(output);
      });
      expect(count).toBe(300);
    }
  });
});
