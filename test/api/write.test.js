import { createWriteStream, existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { PassThrough, Writable } from 'node:stream';
import { text as textOf } from 'node:stream/consumers';
import { openWriter, parse, read, stringify, stringifyToBytes, write } from 'csvjet';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { check } from '../support/property.js';
import { newFile, settle, thrown } from './support.js';

const contentOf = ({ path }) => readFileSync(path, 'utf8');

async function viaFile(rows, options) {
  const file = newFile();
  await write(file, rows, options);
  return readFileSync(file.path);
}

describe.each([
  ['stringify', async (rows, options) => stringify(rows, options)],
  ['write', async (rows, options) => String(await viaFile(rows, options))],
])('%s', (_, textFor) => {
  test.each([
    ['arrays', [['a', 'b,"c"'], ['1']], {}, 'a,"b,""c"""\n1,\n'],
    ['arrays under a header', [[1, 2]], { header: ['a', 'b'] }, 'a,b\n1,2\n'],
    ['a header with no rows', [], { header: ['a', 'b'] }, 'a,b\n'],
    ['nothing', [], {}, ''],
    ['empty rows', [[], ['a', 'b'], []], {}, ',\na,b\n,\n'],
    ['rows of their own width', [['a'], [], ['b', 'c']], { fields: 'any' }, 'a\n\nb,c\n'],
    ['objects, under all their keys', [{ a: 1 }, { b: 2, a: 3 }], {}, 'a,b\n1,\n3,2\n'],
    ['objects under a given header', [{ a: 1, b: 2, c: 3 }, {}], { header: ['c', 'a'] }, 'c,a\n3,1\n,\n'],
    ['objects without the header', [{ a: 1, b: 2 }], { omitHeader: true }, '1,2\n'],
    [
      'nested objects',
      [
        { id: 1, at: null },
        { id: 2, at: { x: 3, y: 4 } },
      ],
      {},
      'id,at.x,at.y\n1,,\n2,3,4\n',
    ],
    ['a nested object that the header names', [{ at: { x: 3 } }], { header: ['at'] }, 'at\n"{""x"":3}"\n'],
    ['records with repeated names', [{ a: 1, a_2: 2 }], { header: ['a', 'a'] }, 'a,a\n1,2\n'],
    [
      'values of every type',
      [[-0, 1e21, 2n ** 64n, true, null, new Date(0), Uint8Array.of(255), [1], new URL('a:b')]],
      {},
      '-0,1e+21,18446744073709551616,true,,1970-01-01T00:00:00.000Z,/w==,[1],a:b\n',
    ],
    ['any dialect', [['a;', "'"]], { delimiter: ';', quote: "'", newline: '\r\n' }, "'a;';''''\r\n"],
    ['quotes on all but numbers', [['1', 1]], { quoteStyle: 'nonnumeric' }, '"1",1\n'],
    ['for Excel', [['=1+1', -5]], { excel: true }, "\ufeff'=1+1,-5\r\n"],
  ])('writes %s', async (_, rows, options, expected) => {
    expect(await textFor(rows, options)).toBe(expected);
  });

  const loop = {};
  loop.self = loop;
  test.each([
    [[['a'], ['b', 'c']], {}, { code: 'extra-cell', row: 2, field: 2 }],
    [[{ a: 1 }, { a: Number.NaN }], {}, { code: 'unwritable-value', row: 2, field: 1 }],
    [[[[Infinity]]], {}, { code: 'unwritable-value' }],
    [[['\ud83d']], {}, { code: 'unwritable-value' }],
    [[[new Map()]], {}, { code: 'unwritable-value' }],
    [[[new Date(Number.NaN)]], {}, { code: 'unwritable-value' }],
    [[loop], {}, { code: 'unwritable-value' }],
    [[{ 'a.b': 1, a: { b: 2 } }], {}, { code: 'unwritable-value' }],
    [[['a'], ['b,c']], { quoteStyle: 'never' }, { code: 'unwritable-value', row: 2 }],
    [new Set([{ a: 1 }, { b: 2 }]), {}, { code: 'extra-cell', row: 2 }],
    [['ab'], {}, { code: 'usage' }],
    ['ab', {}, { code: 'usage' }],
    [[], { delimeter: ';' }, { code: 'usage', hint: 'the nearest name is delimiter' }],
  ])('refuses what would be changed or lost: %#', async (rows, options, error) => {
    await expect(textFor(rows, options)).rejects.toMatchObject(error);
  });
});

describe.each([
  ['stringifyToBytes', async (rows, options) => stringifyToBytes(rows, options)],
  ['write', viaFile],
])('%s', (_, bytesFor) => {
  test.each([
    [{}, 'c3a90a'],
    [{ bom: 'always' }, 'efbbbfc3a90a'],
    [{ encoding: 'utf-16' }, 'feff00e9000a'],
    [{ encoding: 'utf-16', bom: 'never' }, '00e9000a'],
    [{ encoding: 'utf-16le', newline: '\r\n' }, 'e9000d000a00'],
    [{ encoding: 'windows-1252' }, 'e90a'],
  ])('encodes as %o', async (options, hex) => {
    expect((await bytesFor([['é']], options)).toString('hex')).toBe(hex);
  });

  test('names the cell that an encoding cannot hold', async () => {
    const writing = bytesFor(
      [
        ['a', 'b'],
        ['c', '漢'],
      ],
      { encoding: 'windows-1252' },
    );
    await expect(writing).rejects.toMatchObject({ code: 'unwritable-value', row: 2, field: 2 });
  });
});

test('what is written is read back, in any dialect', () => {
  const cell = fc.string({ unit: fc.constantFrom('a', ',', ';', '|', '"', "'", '\n', '\r', ' ', 'é') });
  const tables = fc
    .integer({ min: 1, max: 4 })
    .chain((width) => fc.array(fc.array(cell, { minLength: width, maxLength: width })));
  const dialect = fc.record({ delimiter: fc.constantFrom(',', '\t', '||'), quote: fc.constantFrom('"', "'") });
  check(
    fc.property(tables, dialect, (rows, options) => {
      expect(parse(stringify(rows, options), { ...options, strict: true, header: false }).rows).toEqual(rows);
    }),
  );
});

describe('a file', () => {
  test('is appended to in its own dialect and column order', async () => {
    const file = newFile('b;a\r\n1;2');
    await write(file, [{ a: 'x;y', b: 3 }], { append: true });
    await write(file, [[4, 5]], { append: true });
    expect(contentOf(file)).toBe('b;a\r\n1;2\r\n3;"x;y"\r\n4;5\r\n');
  });

  test.each(['f.csv.gz', 'f.jsonl', 'f.xlsx', 'f.parquet'])('gets the format of its name: %s', async (name) => {
    const file = newFile(undefined, name);
    await write(
      file,
      Array.from({ length: 12_000 }, (_, id) => ({ id, name: `name ${id}` })),
    );
    const table = await read(file);
    expect([table.rowCount, table.records.at(-1)]).toEqual([12_000, { id: '11999', name: 'name 11999' }]);
  });

  test('stays as it was after a failure or an abort', async () => {
    const file = newFile('old\n');
    async function* failing() {
      yield* Array(50_000).fill(['new']);
      throw new Error('no more');
    }
    await expect(write(file, failing())).rejects.toThrow('no more');
    const controller = new AbortController();
    const [aborted, signalled] = [await openWriter(file), await openWriter(file, { signal: controller.signal })];
    for (const writer of [aborted, signalled]) await writer.writeRow(['new']);
    await aborted.abort();
    controller.abort(new Error('enough'));
    await expect(signalled.close()).rejects.toThrow('enough');
    await expect(aborted.writeRow(['more'])).rejects.toThrow('aborted');
    expect([contentOf(file), readdirSync(dirname(file.path))]).toEqual(['old\n', ['f.csv']]);
  });

  test('that cannot be made is an error', async () => {
    const missing = { path: `${newFile().path}/f.csv` };
    await expect(openWriter(missing, { header: ['a'] })).rejects.toMatchObject({ code: 'io-error' });
    await expect(write(missing, [['a']])).rejects.toMatchObject({ code: 'io-error' });
    await expect(write('f.csv', [])).rejects.toMatchObject({ code: 'usage' });
  });
});

describe('a writer', () => {
  test('pads a short row, refuses one field too many, and writes an empty row', async () => {
    const file = newFile();
    const writer = await openWriter(file, { header: ['a', 'b'] });
    writer.writeField(1);
    await expect(writer.writeRow([0])).rejects.toMatchObject({ code: 'usage' });
    await writer.endRow();
    writer.writeField(2);
    writer.writeField(3);
    expect(thrown(() => writer.writeField(4))).toMatchObject({ code: 'extra-cell', row: 2, field: 3 });
    await writer.endRow();
    await writer.endRow();
    await expect(writer.writeRow([5, Number.NaN])).rejects.toMatchObject({ code: 'unwritable-value' });
    await writer.writeRows([{ b: 6 }]);
    writer.writeField(7);
    expect(existsSync(file.path)).toBe(false);
    await writer.close();
    await writer.close();
    expect(contentOf(file)).toBe('a,b\n1,\n2,3\n,\n,6\n7,\n');
    await expect(writer.writeRow([])).rejects.toThrow('closed');
  });

  test('sends a row on without waiting for more', async () => {
    const stream = new PassThrough();
    const writer = await openWriter(stream);
    await writer.writeRow(['a', 'b']);
    expect(String((await stream[Symbol.asyncIterator]().next()).value)).toBe('a,b\n');
    await writer.abort();
    expect(stream.destroyed).toBe(true);
  });

  test.each(['Node', 'web'])('waits for a slow %s stream', async (kind) => {
    const pipe = kind === 'Node' ? new PassThrough() : new TransformStream();
    let count = 0;
    function* rows() {
      for (; count < 50_000; count++) yield [count, 'x'.repeat(100)];
    }
    const writing = write(kind === 'Node' ? pipe : pipe.writable, rows());
    await settle();
    expect(count).toBeGreaterThan(0);
    expect(count).toBeLessThan(5000);
    expect(parse(await textOf(kind === 'Node' ? pipe : pipe.readable), { header: false }).rowCount).toBe(50_000);
    await writing;
  });

  test('leaves a stream open if asked to', async () => {
    const file = newFile();
    const stream = createWriteStream(file.path);
    await write(stream, [['a']], { closeDestination: false });
    await write(stream, [['b']]);
    expect([contentOf(file), stream.writableFinished]).toEqual(['a\nb\n', true]);
  });

  test('fails with its stream, also one that is destroyed while it holds a write', async () => {
    const failure = new Error('full');
    for (const closeDestination of [true, false]) {
      const refusing = new Writable({ write: (_chunk, _encoding, done) => done(failure) });
      await expect(write(refusing, [['a']], { closeDestination })).rejects.toBe(failure);
    }
    const stuck = new Writable({ write: () => stuck.destroy(failure) });
    await expect(write(stuck, [['a']])).rejects.toBe(failure);
  });

  test('can be aborted while a stream that stays open holds a write', async () => {
    const writer = await openWriter(new Writable({ write() {} }), { closeDestination: false });
    await writer.writeRow(['a']);
    await settle();
    await writer.abort();
    await expect(writer.close()).rejects.toThrow('aborted');
  });
});
