// What an import screen needs: every bad row, what was found, progress, and the command's types.
import { column, convert, openReader, parse, read, stringify, stringifyToBytes, write } from 'csvjet';
import { describe, expect, test } from 'vitest';
import { collect, newFile, numberedRows, thrown } from './support.js';

const good = (count) => 'x,1\r\n'.repeat(count);
const TEXT = `a,b\r\n${good(5)}"p\r\nq",2,3\r\n${good(40_000)}short\r\n"s"t,4\r\n${good(2)}`;
const brief = (rows) => rows.map(({ action, code, line, text }) => [action, code, line, text]);
const BAD_ROWS = [
  ['skipped', 'extra-cell', 7, '"p\r\nq",2,3'],
  ['mended', 'short-row', 40_009, 'short'],
  ['skipped', 'stray-quote', 40_010, '"s"t,4'],
];

describe('every bad row has its line, its cause and its text', () => {
  test('in a table', async () => {
    for (const { errors } of [parse(TEXT, { onError: 'skip' }), await read(newFile(TEXT), { onError: 'skip' })]) {
      expect(brief(errors)).toEqual(BAD_ROWS);
      expect(errors[0]).toMatchObject({ message: 'row 6 has 3 fields, the header has 2', row: 6, field: 3 });
    }
  });

  test('from a reader, which has told of it before it gives a later row', async () => {
    const heard = [];
    const reader = await openReader({ text: TEXT }, { onBadRow: (row) => heard.push(row) });
    for await (const { line } of reader.entries()) if (line === 9) expect(heard[0].line).toBe(7);
    expect(brief(heard)).toEqual(BAD_ROWS);
  });

  test('beside the bytes that onReject gets, also on threads', async () => {
    const heard = [];
    const text = `a,b\n${`${good(600_000)}1,2,3\n`.repeat(6)}`;
    const onReject = (raw, { line }) => heard.push([String(raw), line]);
    await convert(newFile(text), newFile(''), { threads: 2, onReject });
    expect(heard).toEqual([1, 2, 3, 4, 5, 6].map((n) => ['1,2,3\n', 1 + n * 600_001]));
  });

  test('but not outside the rows that are asked for', () => {
    expect(parse(TEXT, { onError: 'skip', limit: 5 }).errors).toEqual([]);
    expect(brief(parse(TEXT, { onError: 'skip', where: 'b = 1', limit: 9 }).errors)).toEqual([BAD_ROWS[0]]);
  });

  test.each([
    [`a,b\n${good(9)}"s"t",4\n`, { onError: 'repair' }, [['mended', 11, '"s"t",4']]],
    [
      '{"a":1}\n{"a":\n{"a":3}\n{]\n',
      { from: 'jsonl' },
      [
        ['skipped', 2, '{"a":'],
        ['skipped', 4, '{]'],
      ],
    ],
    [Buffer.from('a\n\xff\nb\n', 'latin1'), { encoding: 'utf-8' }, [['skipped', 2, '\ufffd']]],
    [
      'n\n1\nx\ny\n',
      { types: { n: 'integer' } },
      [
        ['skipped', 3, 'x'],
        ['skipped', 4, 'y'],
      ],
    ],
    ['n\n1\nx\n', { types: { n: 'integer' }, onError: 'repair' }, [['kept', 3, 'x']]],
    [
      'n\n1\nx\ny\n',
      { set: 'm = n * 2' },
      [
        ['skipped', 3, 'x'],
        ['skipped', 4, 'y'],
      ],
    ],
  ])('whatever is wrong with it, case %#', async (text, options, expected) => {
    const { errors } = await read(Buffer.from(text), { onError: 'skip', ...options });
    expect(errors.map(({ action, line, text }) => [action, line, text])).toEqual(expected);
    if (options.types) for (const { message, text } of errors) expect(message).toContain(`"${text}"`);
  });

  test('if it does not decode, once however often that is tried', () => {
    const table = parse('n\n1\nx\n2,3\ny\n', { onBadRow() {} });
    for (const _ of [1, 2]) table.decode({ n: column.integer() });
    expect(table.errors.map(({ line, code }) => [line, code])).toEqual([
      [4, 'extra-cell'],
      [3, 'type-error'],
      [5, 'type-error'],
    ]);
  });
});

test('a table and a reader tell what they found, and the option dialect takes it', async () => {
  const bytes = Buffer.from('Preise\r\n\r\nGr\xf6\xdfe;Preis\r\nS;1\r\nM;2\r\n', 'latin1');
  const dialect = { delimiter: ';', quoteChar: '"', lineTerminator: '\r\n', skipInitialSpace: false };
  const reader = await openReader(bytes);
  await collect(reader);
  for (const each of [parse(bytes), await read(bytes), reader]) {
    expect([each.format, each.encoding, each.headerLine, each.dialect]).toEqual(['csv', 'windows-1252', 3, dialect]);
    expect(each.notices.map(({ code }) => code).sort()).toEqual(['guessed-encoding', 'skipped-lines']);
  }
  expect(parse('a;b,c\n1;2,3\n', { dialect }).header).toEqual(['a', 'b,c']);
  expect(await read({ text: '[{"a":1}]' })).toMatchObject({ format: 'json', dialect: undefined });
});

test('progress rises to the size of the source', async () => {
  const text = numberedRows(100_000);
  for (const source of [newFile(text), new Blob([text]), Buffer.from(text), { text }]) {
    const seen = [];
    await read(source, { onProgress: (bytes) => seen.push(bytes) });
    expect(seen).toEqual([...new Set(seen)].sort((a, b) => a - b));
    expect([seen.length > 1, seen.at(-1)]).toEqual([true, text.length]);
  }
});

test('types, nulls and transform work in parse and read', async () => {
  const text = 'day;total;note\n03.02.2031;1.234,50;NA\n';
  const meaning = { types: { day: 'date:%d.%m.%Y', total: 'number' }, groupChar: '.', nulls: ['NA'] };
  const transform = (cell, name, position) => (name === 'note' ? `${position}:${cell}` : cell);
  for (const open of [(options) => parse(text, options), (options) => read({ text }, options)]) {
    expect((await open(meaning)).rows).toEqual([['2031-02-03', '1234.50', '']]);
    expect((await open(meaning)).decode('infer')).toEqual([{ day: '2031-02-03', total: 1234.5, note: null }]);
    expect((await open({ ...meaning, transform })).decode('infer')[0]).toMatchObject({ total: 1234.5, note: '2:' });
    expect((await open({ transform })).rows[0][2]).toBe('2:NA');
  }
  expect(thrown(() => parse(text, { transform: Number })).message).toMatch(/transform must be a string/);
});

test('quoteColumns quotes just those columns, and never a null', async () => {
  const rows = [
    { id: 1, zip: '007', note: 'a,b' },
    { id: 2, zip: null, note: 'c' },
  ];
  const expected = 'id,"zip",note\n1,"007","a,b"\n2,,c\n';
  expect(stringify(rows, { quoteColumns: ['zip'] })).toBe(expected);
  const file = newFile('');
  await write(file, rows, { quoteColumns: [1] });
  expect((await read(file, { quote: false, delimiter: ';', header: false })).rows.join('\n')).toBe(expected.trim());
  expect(thrown(() => stringify(rows, { quoteColumns: ['zap'] })).code).toBe('unknown-column');
  expect(thrown(() => stringify(rows, { quoteColumns: [0], quoteStyle: 'never' })).code).toBe('usage');
});

test('stringify writes Markdown and TSV', () => {
  expect(stringify([{ a: 'x|y', b: 1 }], { to: 'markdown' })).toBe('| a | b |\n| --- | --- |\n| x\\|y | 1 |\n');
  expect(String(stringifyToBytes([[1, 2]], { to: 'tsv' }))).toBe('1\t2\n');
});
