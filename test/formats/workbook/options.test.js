import { describe, expect, test } from 'vitest';
import { csvjet } from '../../support/cli.js';
import { convertTable, readTable } from '../../support/tables.js';
import { build, FORMATS } from './formats.js';

const _ = null;

describe.each(Object.keys(FORMATS))('%s', (from) => {
  /** The CSV of a sheet with its line ends as spaces, and the codes of its notices. */
  async function convert(sheet, options) {
    const { text, notices, error } = await convertTable(build(from, sheet), { from, ...options });
    expect(error).toBeUndefined();
    return [text.trim().replaceAll('\n', ' '), ...notices.map(({ code }) => code)];
  }

  test('cells keep their types, and a clean sheet is quiet', async () => {
    const rows = [[...'abcd'], ['007', -1.5, true, _], ['é😀', 1e21, false, 0.1 + 0.2]];
    expect(await convert({ rows }, { to: 'jsonl', arrays: true })).toEqual([
      '["a","b","c","d"] ["007",-1.5,true,null] ["é😀",1e+21,false,0.30000000000000004]',
    ]);
  });

  test('the first visible sheet with data is read, and sniff lists all', async () => {
    const input = build(from, { hidden: true, rows: [['x']] }, { rows: [] }, { name: 'Été', rows: [['y']] });
    expect(await readTable(input, { from })).toMatchObject({ header: ['y'], notices: [{ code: 'other-sheets' }] });
    expect((await readTable(input, { from, sheet: 1 })).header).toEqual(['x']);
    const { format, tables } = JSON.parse(csvjet(['sniff', '--from', from], { input }).out);
    expect([format, tables.map(({ name }) => name)]).toEqual([from, ['S1', 'S2', 'Été']]);
  });

  const report = { rows: [['Stock of the month'], [], [_, 'a', 'b', 'c'], [_, 1, 2, 3], [_, 4, 5, _], [_, 7, 8, 9]] };

  test.each([
    [{ range: 'B3:C5' }, ['a,b 1,2 4,5']],
    [{ range: '$c$5:$b$3' }, ['a,b 1,2 4,5']],
    [{ range: 'C4:Z99' }, ['2,3 5, 8,9', 'doubtful-header']],
    [{ range: 'C5:' }, ['5, 8,9', 'doubtful-header']],
    [{ range: 'C:D' }, ['b,c 2,3 5, 8,9']],
    [{ range: '3:4' }, [',a,b,c ,1,2,3']],
    [{ range: 'D4', header: false }, ['3']],
    [{ range: 'B3:D', skipLines: 2 }, ['4,5, 7,8,9', 'doubtful-header']],
    [{ range: 'F1:G9' }, ['', 'empty-range']],
  ])('%j', async (options, wanted) => {
    expect(await convert(report, options)).toEqual(wanted);
  });

  const filtered = {
    rows: [[...'abc'], [1, 2, 3], [4, 5, 6], [], [7, 8, 9]],
    hiddenRows: [3, 4],
    hiddenColumns: [1, 5],
  };

  test('hidden rows and columns are read with a notice, or skipped', async () => {
    expect(await convert(filtered)).toEqual(['a,b,c 1,2,3 4,5,6 ,, 7,8,9', 'empty-row', 'hidden-column', 'hidden-row']);
    expect(await convert(filtered, { skipHidden: true })).toEqual(['a,c 1,3 7,9']);
    expect(await convert(filtered, { skipHidden: true, range: 'B1:C5' })).toEqual(['c 3 9']);
    expect(await convert(filtered, { range: 'A1:A2' })).toEqual(['a 1']);
  });

  const grouped = {
    rows: [['shop', 2023, _, 2024, _], [_, 'in', 'out', 'in', 'out'], ['a', 1, 2, 3, 4], [], [_, 5, _, 7, 8]],
    merges: ['A1:A2', 'B1:C1', 'D1:E1', 'A3:A5', 'B5:C5'],
  };
  const header = 'shop,2023 in,2023 out,2024 in,2024 out';

  test('merged cells', async () => {
    expect(await convert(grouped, { headerRows: 2 })).toEqual([
      `${header} a,1,2,3,4 ,,,, ,5,,7,8`,
      'empty-row',
      'merged-cells',
    ]);
    const filled = { headerRows: 2, fillMerged: true };
    expect(await convert(grouped, filled)).toEqual([`${header} a,1,2,3,4 a,,,, a,5,5,7,8`]);
    expect(await convert(grouped, { ...filled, range: 'C1:D' })).toEqual(['2023 out,2024 in 2,3 , 5,7', 'empty-row']);
    expect((await readTable(build(from, grouped), { from })).notices).toMatchObject([
      { code: 'second-header' },
      { code: 'empty-row' },
      { code: 'merged-cells', count: 5, hint: expect.stringMatching(/^--header-rows 2/) },
    ]);
  });

  test('a merged title is no header, but a merged group is', async () => {
    const table = [
      ['name', 'in', 'out'],
      ['a', 1, 2],
      ['b', 3, 4],
    ];
    const titled = { rows: [['Stock of the month'], ...table], merges: ['A1:C1'] };
    expect(await convert(titled, { fillMerged: true })).toEqual(['name,in,out a,1,2 b,3,4', 'skipped-lines']);
    const group = { rows: [[_, 'Stock'], ...table], merges: ['B1:C1'] };
    expect(await convert(group, { headerRows: 2 })).toEqual(['name,Stock in,Stock out a,1,2 b,3,4']);
  });
});

test.each(['B2:F9:', 'A0:B2', 'XFE1', '1A', 'B2-F9'])('--range %j is refused', async (range) => {
  const { error } = await readTable(build('xlsx', { rows: [['a']] }), { from: 'xlsx', range });
  expect(error).toMatchObject({ code: 'usage', hint: expect.stringContaining('B2:F90') });
});

test('a range with a sheet in it gets the two flags as its hint', async () => {
  const { error } = await readTable(build('xlsx', { rows: [['a']] }), { from: 'xlsx', range: "'My data'!$B$2:$F$9" });
  expect(error.hint).toBe("--sheet 'My data' --range B2:F9");
});

test('merged areas that would fill too much are refused at once', async () => {
  const sheet = { rows: [new Array(60).fill('a')], merges: ['A1:XFD1048576'] };
  const { error } = await readTable(build('xlsx', sheet), { from: 'xlsx', fillMerged: true });
  expect(error).toMatchObject({ code: 'limit-exceeded', message: expect.stringContaining('50 million') });
});
