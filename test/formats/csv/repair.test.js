import fc from 'fast-check';
import { expect, test } from 'vitest';
import { outline } from '../../support/layout.js';
import { check } from '../../support/property.js';

const repair = (content, options, setting) => outline(content, { onError: 'repair', ...options }, setting);

test.each([
  ['an unclosed quote', '2,"b,6', '2|"b|6', 'mended-quote'],
  ['a lone quote', '2,b,"', '2|b|"', 'mended-quote'],
  ['quotes that are not doubled', '2,"say "hi", now",6', '2|say "hi", now|6', 'mended-quote'],
  ['text after a quote', '2,"b, c" d,6', '2|"b, c" d|6', 'mended-quote'],
  ['a tab after a quote', '2,"1,200.50"\t,6', '2|1,200.50|6', 'mended-quote'],
  ['spaces after the last quote', '2,b,"6,5"  ', '2|b|6,5', 'mended-quote'],
  ['a stray quote before a quoted field', '"2,"b, c",6', '"2|b, c|6', 'mended-quote'],
  ['a stray quote in a cell of two lines', '2,"up\nsay "hi" now",6', '2|up\nsay "hi" now|6', 'mended-quote'],
  ['an empty cell too many, first', ',2,b,6', '2|b|6', 'mended-cells'],
  ['empty cells too many, inside', '2,,b,,6', '2|b|6', 'mended-cells'],
  ['an empty cell too many, last', '2,,6,', '2||6', 'mended-cells'],
  ['a short row', '2,b', '2|b|', 'mended-cells'],
  ['semicolons', '2;"b;c";6', '2|b;c|6', 'mended-delimiter'],
  ['spaces', '2 b c 6', '2|b c|6', 'mended-delimiter'],
  ['a note, which is not split', 'Source: our data', 'Source: our data||', 'mended-cells'],
  ['a repeated header', 'ID,t,n', undefined, 'dropped-header'],
  ['a row with too many values', '2,b,c,6', undefined, 'skipped-row'],
])('%s', async (_, line, row, code) => {
  const table = ['id|t|n', '1|a|5', row, '3|c|7', '4|d|8'].filter(Boolean);
  expect(await repair(`id,t,n\n1,a,5\n${line}\n3,c,7\n4,"d",8\n`)).toEqual({ table, told: [`${code}:3`] });
});

test.each([
  ['a stray quote', '"a,b\n1,2\n', '"a|b', 'mended-header'],
  ['another delimiter', 'a;b\n1,2\n3,4\n5,6\n7,8\n9,0\n', 'a|b', 'mended-header'],
  ['an empty name too many', 'a,,b\n1,2\n1,2\n', 'a|b', 'mended-header'],
  ['too few names', 'a\n1,2\n1,2\n', 'a|', 'mended-header'],
  ['two rows', 'time,speed\n(s),(m/s)\n1,2\n', 'time (s)|speed (m/s)', 'joined-header'],
  ['groups', 'g,\nx,y\n1,2\n', 'x|y', 'skipped-lines'],
])('a header with %s', async (_, content, header, code) => {
  const { table, told } = await repair(content);
  expect([table[0], table[1], told]).toEqual([header, '1|2', [`${code}:1`]]);
});

test('skipping bad rows mends the quotes of a header, which cannot be skipped', async () => {
  expect(await outline('"a,b\n1,2\n', { onError: 'skip' })).toEqual({
    table: ['"a|b', '1|2'],
    told: ['mended-header:1'],
  });
  expect((await outline('"a,b\n1,2\n')).error).toBe('unclosed-quote');
});

test('a label spans the columns of its group', async () => {
  expect((await repair('g,,h,\nx,y,x,y\n1,2,3,4\n')).table).toEqual(['g x|g y|h x|h y', '1|2|3|4']);
});

test('two stray quotes do not swallow the rows between them', async () => {
  const { table } = await repair('id,t,n\n1,"a,5\n2,b,6\n3,c,7"\n');
  expect(table).toEqual(['id|t|n', '1|"a|5', '2|b|6', '3|c|7"']);
});

test('a quote that is open past the size limit spoils only its row', async () => {
  const { table, told } = await repair(`a,b\n1,"x\n${'2,y\n'.repeat(100)}`, { maxRecordSize: 64 });
  expect([table[1], table.length, told]).toEqual(['1|"x', 102, ['mended-quote:2']]);
});

test('rows of values that equal the first row are kept', async () => {
  expect(await repair('0,0\n0,0\n1,2\n0,0\n')).toEqual({
    table: ['0|0', '0|0', '1|2', '0|0'],
    told: ['doubtful-header:1'],
  });
});

test('rows that cannot be mended go to the rejects as they were', async () => {
  const rejected = [];
  const reject = (raw) => rejected.push(Buffer.from(raw).toString('latin1'));
  const content = Buffer.from('a,b\n1,2\n3,4,5\r\n6,"\xff\n7,8\n', 'latin1');
  const found = await repair(content, { encoding: 'utf-8' }, { reject });
  expect(found).toEqual({ table: ['a|b', '1|2', '7|8'], told: ['skipped-row:3', 'skipped-row:4'] });
  expect(rejected).toEqual(['3,4,5\r\n', '6,"\xff\n']);
});

test.each([
  ['wider, with no gap', 'x,y,z\n5,6,7\n', ['x|y|z', '5|6|7'], 4],
  ['as wide, after a blank line', '\ncity,pop\nOslo,7\n', ['city|pop', 'Oslo|7'], 5],
  ['under a title', '\nStock\nx,y,z\n5,6,7\n', ['x|y|z', '5|6|7'], 5],
  ['after bare delimiters', ',\ncity,pop\nOslo,7\n', ['city|pop', 'Oslo|7'], 4],
])('a second table, %s', async (_, rest, second, line) => {
  const content = `name,age\nAnn,3\nBo,4\n${rest}`;
  expect(await repair(content)).toEqual({ table: ['name|age', 'Ann|3', 'Bo|4'], told: [`next-table:${line}`] });
  expect((await outline(content, { table: 2 })).table).toEqual(second);
});

test('words in a column of numbers do not end the table', async () => {
  const { table, told } = await repair('a,b,c\nx,1,2\ny,3,4\nz,lost,late\nw,5,6\n\nv,7,8\n');
  expect([table.length, told]).toEqual([6, []]);
});

test('the result does not depend on chunk sizes', () => {
  const line = fc.constantFrom(
    ...['1,a,5', '2,"b\nc",6', '3,"d,7', '4,"e"f",8', '5,,g,9', '6;h;1', '7,i', '8,j,k,2', 'l",3'],
    ...['id,t,n', '', ',,', 'Title', 'p,q,r,s', '1,2,3,4'],
  );
  const lines = fc.array(line, { maxLength: 30, size: 'max' });
  return check(
    fc.asyncProperty(
      lines,
      fc.constantFrom('\n', '\r\n', '\r'),
      fc.integer({ min: 1, max: 9 }),
      async (rows, end, chunkSize) => {
        const content = ['id,t,n', '1,a,5', '2,b,6', ...rows].join(end);
        const options = { sample: 24, encoding: 'utf-8' };
        const whole = await repair(content, options);
        expect(whole.error).toBeUndefined();
        expect(await repair(content, options, { chunkSize })).toEqual(whole);
      },
    ),
    300,
  );
});
