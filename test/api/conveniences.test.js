import { gzipSync } from 'node:zlib';
import {
  column,
  convert,
  createWebParseStream,
  openReader,
  parse,
  read,
  sniff,
  stringify,
  validate,
  write,
} from 'csvjet';
import { describe, expect, test } from 'vitest';
import { collect, newFile, numberedRows, PETS, thrown } from './support.js';

/** What a function writes to a web stream, as text. */
async function written(action) {
  const chunks = [];
  await action(new WritableStream({ write: (chunk) => void chunks.push(chunk) }));
  return Buffer.concat(chunks).toString();
}

describe('header: true', () => {
  test('takes the header of a table or a reader, as it was written, also without rows', async () => {
    for (const text of [PETS, 'a,a,\n1,2,3\n', 'a,b\n']) {
      expect(stringify(parse(text), { header: true })).toBe(text);
      const reader = await openReader({ text });
      expect(await written((stream) => write(stream, reader, { header: true }))).toBe(text);
    }
    expect(stringify(parse('a\n1\n'))).toBe('1\n');
    expect(stringify([{ a: 1 }], { header: true })).toBe('a\n1\n');
  });

  test('refuses arrays, which have none', () => {
    expect(thrown(() => stringify([[1]], { header: true })).message).toMatch(/arrays have no names/);
  });
});

test('getters and toJSON give a row its values, after its own properties', () => {
  class Animal {
    get legs() {
      return 4;
    }
  }
  class Pet extends Animal {
    get owner() {
      return { name: 'Ann' };
    }
  }
  class Model {
    toJSON() {
      return { id: 1 };
    }
  }
  const named = Object.assign(new Pet(), { name: 'Rex' });
  expect(stringify([new Pet()])).toBe('legs,owner.name\n4,Ann\n');
  expect(stringify([new Model(), { toJSON: () => ({ id: 2 }) }])).toBe('id\n1\n2\n');
  expect(stringify([named])).toBe('name\nRex\n');
  expect(stringify([named, new Model()], { header: ['name', 'owner.name', 'id'] })).toBe(
    'name,owner.name,id\nRex,Ann,\n,,1\n',
  );
});

describe("decode('infer')", () => {
  const late = `${numberedRows(40_000)}x,late\n`;
  test.each([
    ['f.csv', 'zip,n,ok,text\n00420,1.5,true,\n10115,,false,a\n'],
    ['f.csv', 'a;b\n1,5;x\n2,25;y\n'],
    ['f.csv', late],
    ['f.json', '[{"a":"1","b":2,"c":[1],"d":null},{"a":"2","b":"x","c":[],"d":true}]'],
  ])('gives what JSON output has, for input %#', async (fileName, text) => {
    const expected = JSON.parse(await written((stream) => convert({ text }, stream, { fileName, to: 'json' })));
    const stream = new Blob([text]).stream().pipeThrough(createWebParseStream({ fileName, as: 'infer' }));
    const results = [
      (await read({ text }, { fileName })).decode('infer'),
      await collect((await openReader({ text }, { fileName })).decode('infer')),
      await collect(stream),
      fileName === 'f.csv' ? parse(text).decode('infer') : expected,
    ];
    for (const result of results) expect(JSON.stringify(result)).toBe(JSON.stringify(expected));
  });

  test('tells of a late cell that stays text, and keeps a number that a double would change', async () => {
    const table = parse(late);
    table.decode('infer');
    expect(table.notices).toMatchObject([{ code: 'late-misfit', line: 40_002 }]);
    const long = await read({ text: '[{"n":9007199254740993}]' });
    expect(long.decode('infer')).toEqual([{ n: '9007199254740993' }]);
  });

  test("goes on from a reader's place", async () => {
    const reader = await openReader({ text: 'n\nx\n1\n2\n' });
    await reader.readRow();
    expect(await collect(reader.decode('infer'))).toEqual([{ n: 1 }, { n: 2 }]);
  });
});

test("onError: 'skip' leaves out a row that does not decode, and tells of it", async () => {
  const [text, spec] = ['n\n1\n"x"\ny\n3\n', { n: column.integer() }];
  const decoders = [
    (options) => parse(text, options).decode(spec),
    async (options) => (await read({ text }, options)).decode(spec),
    async (options) => collect((await openReader({ text }, options)).decode(spec)),
  ];
  for (const decode of decoders) {
    const [notices, rejects] = [[], []];
    const options = { onNotice: (notice) => notices.push(notice), onReject: (raw) => rejects.push(String(raw)) };
    expect(await decode(options)).toEqual([{ n: 1 }, { n: 3 }]);
    expect(notices).toMatchObject([{ code: 'skipped-misfit', line: 3, count: 2, hint: 'onReject holds such rows' }]);
    expect(rejects).toEqual(['"x"\n', 'y\n']);
  }
});

test('a Blob, a File, a Response and an ArrayBuffer are sources', async () => {
  const text = numberedRows(150_000);
  const { buffer } = new TextEncoder().encode(text);
  for (const source of [new Blob([text]), new Blob([gzipSync(text)]), new Response(text), buffer]) {
    expect((await read(source)).rows.at(-1)).toEqual(['149999', 'row 149999']);
  }
  expect(parse(buffer).rowCount).toBe(150_000);
  const dropped = Object.assign(new File(['a,b\n1,2,3\n'], 'f.csv'), { path: './f.csv' });
  await expect(read(dropped)).rejects.toThrow(/^f\.csv:2: /);
  await expect(read(new Response('gone', { status: 404 }))).rejects.toThrow(/status 404/);
});

test('the options for rows and columns work in parse and read', async () => {
  const text = 'Kind,No Legs\ndog,4\ndog,4\ncat,4\nhen,2\n';
  const cases = [
    [{ where: '"No Legs" < 3', cleanNames: true }, [{ kind: 'hen', no_legs: '2' }]],
    [{ uniqueBy: ['No Legs'], columns: ['Kind'] }, [{ Kind: 'dog' }, { Kind: 'hen' }]],
    [
      { unique: true, limit: 2, columns: [0], rename: (name) => name.toUpperCase() },
      [{ KIND: 'dog' }, { KIND: 'cat' }],
    ],
    [{ tail: 1, rowNumber: 'n', add: { farm: 'A' } }, [{ n: '4', Kind: 'hen', 'No Legs': '2', farm: 'A' }]],
    [{ random: 2, seed: 1, limit: 2, columns: [0] }, [{ Kind: 'dog' }, { Kind: 'dog' }]],
  ];
  for (const [options, records] of cases) {
    expect(parse(text, options).records).toEqual(records);
    expect((await read({ text }, options)).records).toEqual(records);
  }
});

describe('wording', () => {
  test('an error has its place once, and its hint names options', async () => {
    const file = newFile('a,b\n1,2\n1,2,3\n');
    const reader = await openReader(file);
    for (const error of [await read(file).catch((fault) => fault), await collect(reader).catch((fault) => fault)]) {
      expect(error.message).toBe(`${file.path}:3: row 2 has 3 fields, the header has 2`);
      expect(error.stack).toContain(error.message);
      expect(error.hint).toContain("onError: 'skip'");
      expect(error.hint).not.toContain('--');
    }
    expect(thrown(() => stringify([], { delimiter: '"' })).message).not.toMatch(/--|outDelimiter/);
  });

  test('errors, notices and reports have the keys of the options that they name', async () => {
    expect(thrown(() => parse('a,b\n1,2\n1,2,3\n')).options).toContain('onError');
    expect(thrown(() => stringify([], { delimiter: '"' })).options).toEqual(['delimiter', 'quote']);
    const text = 'Title\n\na,b\n1,2\n3,4\n5\n';
    const { files } = await validate({ text });
    const { notes } = await sniff({ text });
    for (const [first] of [parse(text).notices, files[0].warnings, notes]) {
      expect(first).toMatchObject({ hint: expect.stringMatching(/^skipLines: 2 /), options: ['skipLines'] });
    }
  });

  test("a flag in the user's text stays as it is", () => {
    const error = thrown(() => parse('a\n1\n', { fileName: '--strict', columns: ['--on-error skip'] }));
    expect(error.message).toMatch(/^--strict: .*"--on-error skip"/);
  });
});
