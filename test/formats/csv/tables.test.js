import fc from 'fast-check';
import { expect, test } from 'vitest';
import { csvjet, folder, shell } from '../../support/cli.js';
import { lines, outline } from '../../support/layout.js';
import { check } from '../../support/property.js';
import { readTable } from '../../support/tables.js';

const STACKED =
  '# Stock\nid,item,qty\n1,bolt,4\n2,nut,5\n\n# Staff\nid,first,last\n1,Ann,Lee\n2,Bo,Li\n\ndish,score\nsoup,4\npie,5\n';

test('sniff lists the tables, and its report reads one again', () => {
  const cwd = folder({ 'f.csv': STACKED, 'plain.csv': 'a,b\n1,2\n\n3,4\n' });
  const tables = [
    { position: 1, name: '# Stock', rows: 2, columns: 3 },
    { position: 2, name: '# Staff', rows: 2, columns: 3 },
    { position: 3, rows: 2, columns: 2 },
  ];
  expect(JSON.parse(csvjet(['sniff', 'f.csv'], { cwd }).out).tables).toMatchObject(tables);
  expect(JSON.parse(csvjet(['sniff', '--table', '3'], { input: STACKED }).out).tables).toMatchObject(tables);
  expect(JSON.parse(csvjet(['sniff', 'plain.csv'], { cwd }).out)).not.toHaveProperty('tables');
  const { out, err } = shell('csvjet sniff --table 2 f.csv >d.json && csvjet convert --dialect d.json f.csv', { cwd });
  expect([out, err]).toEqual(['id,first,last\n1,Ann,Lee\n2,Bo,Li\n', '']);
});

test('every message about a later table names the flag', async () => {
  for (const onError of ['fail', 'repair']) {
    const { notices } = await readTable(STACKED, { onError });
    const later = notices.filter(({ line, code }) => line > 4 && !code.startsWith('mended'));
    expect(later.length).toBeGreaterThan(0);
    for (const { hint } of later) expect(hint).toMatch(/^--table \d/);
  }
});

test('a table keeps its own lines, footer and end', async () => {
  expect((await readTable(STACKED, { table: 2 })).lines).toEqual([8, 9]);
  expect((await outline(STACKED, { table: 2, skipFooter: 1 })).table).toEqual(['id|first|last', '1|Ann|Lee']);
  expect((await readTable(STACKED, { table: 4 })).error.message).toMatch(/holds only 3 tables/);
  expect((await readTable(STACKED, { table: 'Staff' })).error.code).toBe('usage');
});

test('tables of text are told apart by the letter case of their names', async () => {
  const content = 'name,city\nAnn,Oslo\nBo,Rome\n\ndish,colour\nsoup,red\n';
  expect((await outline(content, { table: 2 })).table).toEqual(['dish|colour', 'soup|red']);
});

test('threads do not read past the end of a table', () => {
  const cwd = folder({ 'f.csv': `id,n\n${lines(3e5, (at) => `${at},12345678`)}\ntown,people\nOslo,7\nRome,28\n` });
  const count = (table) => csvjet(['read', '--count', '--threads', '2', '--table', table, 'f.csv'], { cwd }).out;
  expect([count('1'), count('2')]).toEqual(['300000\n', '2\n']);
});

test.each([
  ['a blank line among rows', 'id,name\n1,a\n2,b\n\n3,c\n4,d\n'],
  ['a blank line among rows of text', 'name,city\nAnn,Oslo\nBo,Rome\n\nCy,Bern\nDi,Riga\n'],
  ['a blank line after every row', 'id,name\n\n1,a\n\n2,b\n\n3,c\n'],
  ['a word among numbers after a blank line', 'id,n,m\n1,2,3\n4,5,6\n\n7,absent,9\n1,2,3\n4,5,6\n'],
])('%s starts no table', async (_, content) => {
  expect((await outline(content)).told).toEqual([]);
  expect((await outline(content, { table: 2 })).error).toBe('usage');
});

test('--table reads each of a stack of tables, wherever the samples end', () => {
  const cell = {
    n: (row) => String(row * 7),
    t: (row) => ['Red', 'Blue', 'Dark grey'][row % 3],
    d: (row) => `2031-01-1${row % 10}`,
  };
  const kinds = fc.array(fc.constantFrom('n', 't', 'd'), { minLength: 1, maxLength: 4 }).map((some) => [...some, 'n']);
  const part = fc.record({
    kinds,
    count: fc.oneof(fc.integer({ min: 2, max: 6 }), fc.integer({ min: 2, max: 400 })),
    above: fc.constantFrom('', '[Results]\n', 'Second run\n', 'Gain:,35\n', 'Run\nGain:,35\nBy:,Ann\n\n'),
  });
  const setting = fc.record({
    sample: fc.constantFrom(1024, undefined),
    chunkSize: fc.constantFrom(13, Infinity),
    end: fc.constantFrom('\n', '\r\n'),
  });
  return check(
    fc.asyncProperty(
      fc.array(part, { minLength: 2, maxLength: 4 }),
      setting,
      async (parts, { sample, chunkSize, end }) => {
        const tables = parts.map(({ kinds, count }, at) => [
          kinds.map((_, column) => `${'abcde'[column]}${'wxyz'[at]}`),
          ...Array.from({ length: count }, (_, row) => kinds.map((kind) => cell[kind](row))),
        ]);
        const content = tables
          .map((rows, at) => `${parts[at].above}${rows.join('\n')}\n`)
          .join('\n')
          .replaceAll('\n', end);
        for (const [at, wanted] of tables.entries()) {
          const { header, rows, error } = await readTable(
            content,
            { from: 'csv', table: at + 1, sample },
            { chunkSize },
          );
          expect(error ?? [header, ...rows]).toEqual(wanted);
        }
      },
    ),
    150,
  );
});
