import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { csvjet, folder, shell } from '../../../support/cli.js';
import { lines, outline } from '../../../support/layout.js';
import { check } from '../../../support/property.js';
import { readTable } from '../../../support/tables.js';

test.each([
  ['a tie with the comma', 'a|b,c\n1|2,3\n', ['guessed-delimiter:1']],
  ['more cells than commas give', 'id;name;lat,lon\n1;x;2,3\n', []],
  ['one word above a short table of text', 'Staff\nname;city\nAda;London\nBo;Paris\n', ['guessed-delimiter:1']],
])('the notices for %s', async (_, content, told) => {
  expect((await outline(content)).told).toEqual(told);
});

describe('a long introduction', () => {
  test.each([
    ['prose', 300, (at) => `Line ${at} of the terms of use`, ','],
    ['settings', 140, (at) => `setting ${at}: on`, ';'],
    ['pairs', 200, (at) => `key${at}:,${at}`, ','],
    ['more than the first bytes hold', 3000, (at) => `setting ${at} = 1`, '\t'],
  ])('of %s is skipped', async (_, count, line, delimiter) => {
    const rows = `t,volts,amps\n${lines(30, (at) => `${at},1.5,2`)}`.replaceAll(',', delimiter);
    const { table, told } = await outline(lines(count, line) + rows);
    expect([table[0], table.length, told]).toEqual(['t|volts|amps', 31, ['skipped-lines:1']]);
  });

  test('is not a narrow table above a wider one', async () => {
    const content = `id,n\n${lines(200, (at) => `${at},5`)}\nt,volts,amps\n${lines(30, (at) => `${at},1.5,2`)}`;
    const { table, error } = await outline(content);
    expect([table[0], error]).toEqual(['id|n', 'extra-cell']);
  });
});

test('totals are noticed past the sample, unless they are not read', () => {
  const cwd = folder({ 'f.csv': `item,n\n${lines(900, (at) => `k${at},1`)}Total,900\n` });
  const told = (...args) => csvjet([...args, 'f.csv', '--sample', '1K'], { cwd }).err;
  expect(told('convert')).toMatch(/^f\.csv: notice: .*totals.*--skip-footer 1 /);
  expect([told('convert', '--skip-footer', '1'), told('head')]).toEqual(['', '']);
});

test.each([
  [
    'a workbook',
    "printf 'Stock report,\\n,\\nsku,qty\\nk1,4\\n' | csvjet convert --strict --no-header -o f --to xlsx",
    2,
  ],
  ['a page', "echo '<table><tr><th colspan=2>Stock<tr><th>sku<th>qty<tr><td>k1<td>4</table>' >f", 1],
])('sniff counts and pins the rows above the header of %s', (_, make, skipLines) => {
  const script = `${make} && csvjet sniff f | tee d.json && csvjet convert --dialect d.json f`;
  const { out, err } = shell(script, { cwd: folder() });
  const [report, ...table] = out.split('\n');
  expect([JSON.parse(report).skipLines, table, err]).toEqual([skipLines, ['sku,qty', 'k1,4', ''], '']);
});

test.each(['<?xml version="1.0"?>', '{"logger":"v2"}'])('%s above a table is a title', (title) => {
  const cwd = folder({ 'f.csv': `${title}\na,b\n1,2\n3,4\n` });
  expect(csvjet(['convert', '-q', 'f.csv'], { cwd }).out).toBe('a,b\n1,2\n3,4\n');
});

describe('repair', () => {
  test.each([
    ['a bad byte', '\xef\xbb\xbfa\xe9,b\n1,2\n', {}, 'a\ufffd|b', 1],
    ['an open quote in its second row', 'a,b\nx,"y\n1,2\n', { headerRows: 2 }, 'a x|b "y', 2],
  ])('gets past a header with %s', async (_, content, options, header, line) => {
    expect(await outline(Buffer.from(content, 'latin1'), { onError: 'repair', ...options })).toEqual({
      table: [header, '1|2'],
      told: [`mended-header:${line}`],
    });
  });

  test('never fails on a table with mess in it', async () => {
    const marks = ['"', '""', '\\"', "'", ',', ';', '\t', '\n', '\r', '\0', '\x1a', '\xe9', '\xc3\xa9', '\x81', '# '];
    const scraps = ['[', '{', '<', '|', '-|-', 'sep=;\n', '```\n', '\xef\xbb\xbf', 'A long title\n'];
    const edits = fc.array(fc.tuple(fc.oneof(fc.nat(24), fc.nat(90)), fc.constantFrom(...marks, ...scraps)));
    const clean = `id,"name",qty\n${lines(12, (at) => `${at},"a b",2`)}`;
    await check(
      fc.asyncProperty(edits, async (some) => {
        const text = some.reduce((all, [at, mark]) => all.slice(0, at) + mark + all.slice(at), clean);
        expect((await readTable(Buffer.from(text, 'latin1'), { onError: 'repair' })).error).toBeUndefined();
      }),
    );
  });
});
