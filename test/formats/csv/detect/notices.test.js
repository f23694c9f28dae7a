import { describe, expect, test } from 'vitest';
import { takeSample } from '../../../../src/base/io/sample.js';
import { outline } from '../../../support/layout.js';
import { readTable } from '../../../support/tables.js';

const told = async (content, options) => (await outline(content, options)).told;

describe('a first row that looks like data', () => {
  test.each([
    '03.02.2031;Bakery;-4,20\n04.02.2031;Rent;-600,00\n',
    '2031-02-03,Bakery,4.20\n',
    '1,2,3,4,5\n6,7,8,9,10\n',
    'Ann,1990,1995\nBo,1984,1999\n',
    '7\n8\n',
    'a,open,EUR,bank\nb,open,EUR,bank\nc,open,EUR,bank\n',
  ])('%j gets a notice, unless the options speak of the header', async (content) => {
    expect(await told(content)).toEqual(['doubtful-header:1']);
    for (const header of [true, false, 'infer']) expect(await told(content, { header })).toEqual([]);
  });

  test.each([
    'land,2019,2020\nUK,1950,2010\nFR,12,14\n',
    '2021,2020,2019\n5,6,7\n',
    'land,1990,2005,2031\n',
    'id,1/22/20,1/23/20\n1,0,4\n',
    ',1,2,3\nA,4,5,6\nB,7,8,9\n',
    '0,1,2\n5.5,3.1,4.0\n',
    'sample,400,410,420,430,440\ns1,0.1,0.5,0.3,0.2,0.9\n',
    'col1,col2\nval1,val2\nval3,val4\n',
  ])('%j is a header', async (content) => {
    expect(await told(content)).toEqual([]);
  });

  test('below a title, the flag offered still skips the title', async () => {
    const { notices } = await readTable('# My account\n2031-02-03,4.20\n2031-02-04,5\n');
    expect(notices.at(-1).hint).toMatch(/^--infer-header .* --no-header with --skip-lines 1$/);
  });
});

test.each([
  ['dashes under the header', 'id,name\n--,----\n1,bolt\n', ['rule-row:2']],
  ['dashes for missing values', 'id,name\n-,-\n1,bolt\n', []],
  ['stars for missing values', 'state,staff,share\nAA,**,**\nBB,1,1.5\nCC,2,2.5\n', []],
  [
    'settings above a column of names',
    'Shop,North\nDate,2031-01-02\nitem,qty\nbolt,4\nnut,5\npin,7\n',
    ['possible-title:1'],
  ],
  ['words among the first numbers', 'name,score\nAnn,absent\nBo,sick\nCy,4\nDi,5\nEd,7\n', []],
  ["a dump's null", 'id\tnote\n1\t\\N\n', ['kept-escape:2']],
  ["a dump's line break", 'id\tnote\n1\tup\\ndown\n', ['kept-escape:2']],
  ['paths between tabs', 'id\tpath\n1\tC:\\new\\table\n', []],
  ['values with runs of spaces between them', 'day  n at m\n1   2\n3    4 5 6\n77 8   9\n', ['guessed-delimiter:1']],
  ['formulas for text', 'sku,n\n="007",3\n', ['text-formula:2']],
  ['lines in quotes', '"id,name"\n"1,""Lee, Ann"""\n"2,Bo"\n', ['quoted-lines:1']],
  ['one column of names', '"last, first"\n"Lee, Ann"\n"Li, Bo"\n', []],
])('the notices for %s', async (_, content, codes) => {
  expect(await told(content)).toEqual(codes);
});

test('the notice of padding names its column', async () => {
  expect((await readTable('id,weight ,size\n1,4,9\n')).notices[0].message).toContain('"weight "');
  expect((await readTable('id,weight\n1,4 \n2,5 \n')).notices[0].message).toContain('"weight"');
});

test.each([
  ['id,qty\n1,2\n', true],
  ['name\nAnn\n', true],
  ['Sales report\nid;qty\n', false],
  ['# Sales\n# March\n', false],
  ['Sales report\nid;qty\n1;2\n', true],
])('a pipe that pauses after %j is judged: %s', async (text, isJudged) => {
  let suffices;
  const fill = async (_, test) => {
    suffices = test(Buffer.from(text));
    return Buffer.from(text);
  };
  await takeSample({ fill }, {});
  expect(suffices).toBe(isJudged);
});

test('a row below a quoted value of many lines is looked at like any other', async () => {
  expect((await readTable(`a,b\n9,"${'0,0\n'.repeat(300)}"\n1,plain\n`)).rows.at(-1)).toEqual(['1', 'plain']);
});
