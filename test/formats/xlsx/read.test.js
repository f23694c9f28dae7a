import { describe, expect, test } from 'vitest';
import { csvjet } from '../../support/cli.js';
import { convertTable, readTable } from '../../support/tables.js';
import { counted, grid, parts, workbook, zip } from './workbooks.js';

const read = async (description, options) => readTable(await workbook(description), { from: 'xlsx', ...options });
const csv = async (bytes, options) => (await convertTable(await bytes, { from: 'xlsx', ...options })).text;

describe('the table on a sheet', () => {
  test('sparse rows and cells keep their places, and lines are worksheet rows', async () => {
    const rows =
      '<row r="3"><c r="A3"><v>1</v></c><c r="C3"><v>2</v></c></row>' +
      '<row r="5"><c r="B5"><v>3</v></c><c><v>4</v></c></row>' +
      '<row><c r="C6"><v>6</v></c><c r="a6"><v>5</v></c></row>';
    expect(await read({ rows })).toMatchObject({
      header: ['1', '', '2'],
      rows: [
        ['', '', ''],
        ['', '3', '4'],
        ['5', '', '6'],
      ],
      lines: [4, 5, 6],
      notices: [
        { code: 'doubtful-header', line: 3 },
        { code: 'empty-row', line: 4 },
      ],
    });
  });

  test.each(['', 'A1', 'A1:B2', 'A1:XFD1048576', 'nonsense'])('the dimension %j changes nothing', async (ref) => {
    const rows = grid(['a', 'b', null, null], [1, 2, 3, null], [null, null], []);
    expect(await csv(workbook({ before: ref && `<dimension ref="${ref}"/>`, rows }))).toBe('a,b,\n1,2,3\n');
  });

  test('a value beside the table and below the sample widens it if the dimension tells of it', async () => {
    const rows = grid(['n']) + counted(300) + grid([1, 'note']);
    const told = await read({ before: '<dimension ref="A1:B302"/>', rows }, { sample: 100 });
    expect([told.header, told.rows.at(-1), told.error]).toEqual([['n', ''], ['1', 'note'], undefined]);
    const untold = await read({ rows }, { sample: 100 });
    expect(untold.error).toMatchObject({ code: 'extra-cell', line: 302, row: 301, field: 2 });
    expect(untold.rows).toHaveLength(300);
  });

  test.each(['plain', 'fast'])('a row may be stored in pieces, under the %s engine', async (engine) => {
    const piece = (line, column) => `<row r="${line}"><c r="${column}${line}"><v>${line}</v></c></row>`;
    const numbers = Array.from({ length: 6000 }, (_, at) => at + 1);
    const rows = numbers.map((line) => piece(line, 'A') + piece(line, 'C') + piece(line, 'B')).join('');
    const found = await read({ rows }, { header: false, engine });
    expect(found.error ?? found.rows).toEqual(numbers.map((line) => Array(3).fill(String(line))));
    expect((await read({ rows: piece(1, 'A') + piece(1, 'A') })).error.message).toMatch(/A1 is stored twice/);
  });

  const report = grid([null, 'Sales by region'], [null, 'Printed:', 3], [], [null, 'region', 'q1', 'q2', 'q3']);
  const figures = grid([null, 'north', 1, 2, 3], [null, 'south', 4, 5, 6]);

  test('a title is skipped with a notice', async () => {
    expect(await read({ rows: report + figures })).toMatchObject({
      header: ['', 'region', 'q1', 'q2', 'q3'],
      lines: [5, 6],
      notices: [
        { code: 'skipped-lines', line: 1, message: expect.stringContaining('3 rows') },
        { code: 'empty-column', line: 4 },
      ],
    });
  });

  test.each([
    [{ skipLines: 0 }, 2],
    [{ skipLines: 4 }, 6],
    [{ header: false }, 1],
    [{ strict: true }, 2],
  ])('under %j none is looked for', async (options, firstLine) => {
    const { lines, notices } = await read({ rows: report + figures }, options);
    expect(lines[0]).toBe(firstLine);
    expect(notices.map(({ code }) => code)).not.toContain('skipped-lines');
  });

  test('a header with too few names is no title, and a row of empty text is no header', async () => {
    expect((await read({ rows: grid(['name'], ['a', 1, 2], ['b', 3, 4]) })).header).toEqual(['name', '', '']);
    expect((await read({ rows: grid(['', ''], ['a', 'b'], [1, 2]) })).header).toEqual(['a', 'b']);
  });

  test('--infer-header', async () => {
    expect((await read({ rows: grid([1, 2], [3, 4]) }, { header: 'infer' })).rows).toHaveLength(2);
    expect((await read({ rows: grid(['a', 'b'], [3, 4]) }, { header: 'infer' })).rows).toHaveLength(1);
  });

  test('no sheet with data, and no bytes at all, are empty input', async () => {
    for (const bytes of [await workbook({}), await workbook({ sheets: [{}, {}] }), '']) {
      expect(await convertTable(bytes, { from: 'xlsx' })).toMatchObject({ text: '', error: undefined });
    }
  });
});

describe('spellings of a workbook', () => {
  const description = { rows: `${grid(['é'])}<row><c t="s"><v>0</v></c></row>`, strings: ['<t>ü</t>'] };
  const respelt = (change) =>
    zip(Object.fromEntries(Object.entries(parts(description)).map(([n, x]) => [n, change(x)])));
  test.each([
    ['namespace prefixes', () => respelt((xml) => xml.replace(/<(\/?)/g, '<$1x:'))],
    ['UTF-16', () => respelt((xml) => Buffer.from(`\ufeff${xml}`, 'utf16le'))],
    ['a UTF-8 BOM', () => respelt((xml) => `\ufeff<?xml version="1.0"?>${xml}`)],
    [
      'strict OOXML',
      () => workbook({ ...description, links: 'http://purl.oclc.org/ooxml/officeDocument/relationships' }),
    ],
    ['no compression', () => workbook(description, { level: 0 })],
  ])('%s', async (_, make) => {
    expect(await csv(make())).toBe('é\nü\n');
  });
});

describe('choosing a sheet', () => {
  const sheets = [
    { name: 'Plot', type: 'chartsheet' },
    { name: 'Secret', state: 'hidden', rows: grid(['secret']) },
    { name: 'Blank', rows: grid([null]) },
    { name: 'Data', rows: grid(['data']) },
    { name: '2', rows: grid(['two']) },
  ];

  test('the default is the first visible one with data, with a notice of the others', async () => {
    const message = expect.stringContaining('2 "Secret" (hidden), 5 "2"');
    expect(await read({ sheets })).toMatchObject({ header: ['data'], notices: [{ code: 'other-sheets', message }] });
    expect(await read({ sheets: sheets.slice(0, 3) })).toMatchObject({ header: ['secret'], notices: [] });
  });

  test.each([
    ['Secret', 'secret'],
    ['data', 'data'],
    ['4', 'data'],
    ['2', 'two'],
    [2, 'secret'],
  ])('sheet %j', async (sheet, label) => {
    expect(await read({ sheets }, { sheet })).toMatchObject({ header: [label], notices: [] });
  });

  test.each(['Nope', '0', '6', 'Plot'])('--sheet %s exits 2 and names the sheets', async (sheet) => {
    const { status, err } = csvjet(['convert', '--sheet', sheet], { input: await workbook({ sheets }) });
    expect([status, err]).toEqual([2, expect.stringContaining('1 "Plot" (chart), 2 "Secret" (hidden), 3 "Blank"')]);
  });

  test('sniff lists them', async () => {
    const { out } = csvjet(['sniff'], { input: await workbook({ sheets }) });
    for (const { name } of sheets) expect(out).toContain(`"name":"${name}"`);
  });
});

test('head stops before a fault further down, in the sheet and in the shared strings', async () => {
  const strings = [...Array.from({ length: 20_000 }, (_, at) => `<t>string ${at}</t>`), '<broken>'];
  const input = await workbook({ rows: `<row><c t="s"><v>0</v></c></row>${counted(50_000)}<broken>`, strings });
  expect(csvjet(['head', '-n', '2'], { input })).toMatchObject({ status: 0, out: 'string 0\n1\n2\n', err: '' });
  expect(csvjet(['convert'], { input })).toMatchObject({ status: 1, err: expect.stringContaining('stdin:50001') });
});
