import { parse, read } from 'csvjet';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FUNCTIONS, functionNamed } from '../../src/values/expression/functions.js';
import { csvjet, folder } from '../support/cli.js';
import { check } from '../support/property.js';
import { convertTable } from '../support/tables.js';

/** The result of an expression for one row, whose cells are in the columns `a`, `b` and `c`. */
async function result(expression, cells = [], options = {}) {
  const content = `k\ta\tb\tc\nx\t${[0, 1, 2].map((index) => cells[index] ?? '').join('\t')}\n`;
  const settings = {
    delimiter: '\t',
    quote: false,
    set: `r = ${expression}`,
    columns: 'k,r',
    omitHeader: true,
    to: 'tsv',
  };
  const { text, error } = await convertTable(content, { ...settings, ...options });
  return error ?? text.slice(2, -1);
}

test.each([
  ['a + b', ['0.10', '0.2'], '0.30'],
  ['a - b', ['1e3', '0.5'], '999.5'],
  ['a * b', ['3', '1.50'], '4.50'],
  ['a * b', ['-0.0', '5'], '0.0'],
  ['a + b', ['9223372036854775807', '1'], '9223372036854775808'],
  ['a + b', ['007', '+3'], '10'],
  ['a / b', ['2', '3'], '0.666666666666667'],
  ['a / b', ['1', '3000'], '0.000333333333333333'],
  ['a / b', ['100000000000000000000', '-3'], '-33333333333333333333'],
  ['a / b', ['6.00', '2'], '3'],
  ['a % b', ['-7.5', '2'], '-1.5'],
  ['1+2*3 - -a', ['4'], '11'],
  ['-(a+1)*2/4', ['1'], '-1'],
  ['2*abs(a)-1', ['-1.50'], '2.00'],
  ['a + 1', [''], ''],
  ['round(a, 2)', ['-0.125'], '-0.13'],
  ['round(a, 2)', ['2.5'], '2.50'],
  ['round(a, -2)', ['1250'], '1300'],
  ['round(a)', ['-0.4'], '0'],
  ["floor(a) || ' ' || ceil(a)", ['-1.5'], '-2 -1'],
  ['coalesce(a, b, 0)', ['', '007'], '007'],
  ["coalesce(trim(a), 'none')", [' '], 'none'],
  ['nullif(a, 0)', ['0.00'], ''],
  ["nullif(a, 'n/a')", ['1.50'], '1.50'],
  ['least(a, b, c)', ['10', '', '9.0'], '9.0'],
  ['greatest(a, b)', ['25/12/2030', '13/01/2031'], '13/01/2031'],
  ['greatest(a, b)', ['b', 'a'], 'b'],
  ["case a when 1 then 'one' when 2 then 'two' end", ['2.0'], 'two'],
  ['case when a > 1 then 1 end', ['0'], ''],
  ['case when b = 0 then 0 else a / b end', ['x', '0'], '0'],
  ['a > b', ['10', '9'], 'true'],
  ['amount(a)', ['USD -1,200'], '-1200'],
  ['amount(a)', ['1.234,50 €'], '1234.50'],
  ['amount(a)', ["CHF 1'200.–"], '1200'],
  ['amount(a)', ['( $7.25 )'], '-7.25'],
  ['amount(a)', ['1 000 000 kr'], '1000000'],
  ['amount(a)', ['0,125'], '0.125'],
  ['upper(a) || lower(b)', ['é', 'Ä'], 'Éä'],
  ["trim(a, '😀0')", ['😀0a0b0'], 'a0b'],
  ['length(a) + length(b)', ['é😀', ''], '2'],
  ['substr(a, 2, 2)', ['😀é😀x'], 'é😀'],
  ['substr(a, 0, 2) || substr(a, 3)', ['abcd'], 'acd'],
  ["lpad(a, 5, '0')", ['420'], '00420'],
  ["lpad(a, 4, 'x😀') || lpad(a, 0) || lpad(b, 2)", ['a', 'long'], 'x😀xalo'],
  ["replace(a, '.', '$&')", ['1.2.3'], '1$&2$&3'],
  ["split_part(a, ', ', 2) || split_part(a, ', ', -1) || split_part(a, ', ', 4)", ['a, b, c'], 'bc'],
  ["regexp_replace(a, '(\\w+)@(\\w)\\w*', '\\2\\\\\\1')", ['åsa@home bo@work'], 'h\\åsa w\\bo'],
  ["regexp_replace(a, 'x', '-', 'gi')", ['aXbx'], 'a-b-'],
  ["regexp_extract(a, '(\\d+)-(\\d+)', 2) || regexp_extract(a, '[a-z]+')", ['no 12-34'], '34no'],
  ["year(a) || '/' || month(a) || '/' || day(a)", ['Mar 5, 2031'], '2031/3/5'],
  ['a + 7', ['25.02.2032'], '2032-03-03'],
  ['a - 1', ['2031-01-01 10:00+02'], '2030-12-31T10:00:00+02:00'],
  ['a - b', ['2031-03-01', '25/02/2031'], '4'],
  ["date_trunc('week', a)", ['2031-01-01'], '2030-12-30'],
  ["date_trunc('quarter', a)", ['2031-06-30T10:00:00.5'], '2031-04-01T00:00:00'],
  ["date_diff('month', a, b)", ['2030-12-31', '2031-01-01'], '1'],
  ["date_diff('hour', a, b)", ['2031-01-01T00:59:00Z', '2031-01-01T03:00:00+02:00'], '1'],
  ["strftime(a, '%a %-d %b %y %I:%M %p %j %s')", ['2031-02-03T14:05:00Z'], 'Mon 3 Feb 31 02:05 PM 034 1927893900'],
  ["strptime(a, '%d/%m/%y')", ['3/2/31'], '2031-02-03'],
  ["strptime(a, '%Y%m%d') + 1", ['20310228'], '2031-03-01'],
  ["strptime(a, '%s')", ['-0.25'], '1969-12-31T23:59:59.75Z'],
])('%s of %j is %j', async (expression, cells, expected) => {
  expect(await result(expression, cells, { decimalChar: '.' })).toBe(expected);
});

test.each([
  ['a * 2', ['n/a'], /"n\/a" in column "a" is not a number/, /^--null n\/a /],
  ['a * 2', ['1,250.50'], /not a number/, /^--group-char , /],
  ['a * 2', ['INF'], /infinite/],
  ['year(a)', ['soon'], /not a date/],
  ['a + b', ['2031-01-01', '0.5'], /not a whole number/],
  ['a + 3000000', ['2031-01-01'], /years 1 to 9999/],
  ["strptime(a, '%d/%m/%y')", ['31/02/31'], /not a date in the form/],
  ['amount(a)', ['5k'], /not an amount/],
  ['amount(a)', ['20.00 DR'], /not an amount/],
  ['amount(a)', ['1,23,4'], /not an amount/],
  ['amount(a)', ['-(5)'], /not an amount/],
  ['a * a', ['1e600'], /1,000 digits/],
  ['a + 1', ['1e999999999'], /1,000 digits/],
  ['round(a, 1e9)', ['1'], /1,000 places/],
  ['lpad(a, 1e12)', ['x'], /16,777,216 characters/],
  ["replace(lpad(a, 9000), ' ', lpad(a, 9000))", ['x'], /16,777,216 characters/],
  ['substr(a, 1, -1)', ['x'], /cannot take -1/],
])('%s of %j is a data error at its row', async (expression, cells, message, hint = /--on-error skip/) => {
  expect(await result(expression, cells)).toMatchObject({
    code: expect.stringMatching(/type-error|limit-exceeded/),
    line: 2,
    message: expect.stringMatching(message),
    hint: expect.stringMatching(hint),
  });
});

describe('among the steps', () => {
  const content = 'id,unit-price,n\n1,1.50,3\n2,2,x\n3,4,0\n';
  const converted = async (options, from = content) => (await convertTable(from, options)).text;

  test.each([
    [{ set: ['id = id * 10', 't = unit-price*id', 'id = t + 1'], limit: 1 }, 'id,unit-price,n,t\n16.00,1.50,3,15.00\n'],
    [{ set: ['t = n * 2', 'id = id + 1'], where: 'id != 3', columns: 'id,t' }, 'id,t\n2,6\n4,0\n'],
    [{ set: ['old = id', 'id = id * 2'], where: 'id > 4', columns: 'id,old' }, 'id,old\n6,3\n'],
    [{ set: 't = n * 2', onError: 'skip', columns: 'id' }, 'id\n1\n3\n'],
    [{ set: 't = n * 2', onError: 'repair', columns: 'id,t' }, 'id,t\n1,6\n2,\n3,0\n'],
    [{ set: 't = n * 2', nulls: ['x'], columns: 'id,t' }, 'id,t\n1,6\n2,\n3,0\n'],
    [
      { set: ['ID = 0', '"N" = 1', 'Net Price (EUR) = 2'], limit: 1 },
      'id,unit-price,n,N,Net Price (EUR)\n0,1.50,3,1,2\n',
    ],
    [{ set: "n = 'k' || id", search: 'k2', columns: 'id' }, 'id\n2\n'],
    [{ search: ['^1', '3$'], columns: 'id' }, 'id\n1\n'],
  ])('%j', async (options, expected) => expect(await converted(options)).toBe(expected));

  test('a division by zero is counted in one notice', async () => {
    const { notices } = await convertTable(content, { set: 'q = id / n + id % n', nulls: ['x'] });
    expect(notices).toMatchObject([{ code: 'division-by-zero', line: 4, count: 1 }]);
  });

  test('a typed output gets the type of the expression, and other columns are still inferred', async () => {
    const set = [
      'a = id || id',
      'b = id * 1e20 + 1',
      'c = id > 1',
      "d = '2031-01-01' + id",
      'e = coalesce(zip, id)',
      'f = null + 1',
    ];
    expect(await converted({ set, to: 'jsonl' }, 'id,zip\n1,007\n')).toBe(
      '{"id":1,"zip":"007","a":"11","b":100000000000000000001,"c":false,"d":"2031-01-02","e":"007","f":null}\n',
    );
  });

  test('a cell of a typed input keeps its kind when it is passed on', async () => {
    const lines = '{"a":"1","b":2}\n{"a":null,"b":3.0}\n';
    const set = ['c = a', 'd = coalesce(a, b) + 1', 'e = greatest(b, 2.5)'];
    expect(await converted({ from: 'jsonl', to: 'jsonl', set, columns: 'c,d,e' }, lines)).toBe(
      '{"c":"1","d":2,"e":2.5}\n{"c":null,"d":4.0,"e":3.0}\n',
    );
  });

  test.each([
    [{}, 'csv', '"4,5","4,5 €"\n'],
    [{ nulls: ['-'] }, 'csv', '"4,5","4,5 €"\n'],
    [{ outDecimalChar: '.' }, 'csv', '4.5,"4,5 €"\n'],
    [{}, 'jsonl', '{"t":4.5,"u":"4,5 €"}\n'],
  ])('a computed number has the decimal comma of its table, under %j in %s', async (options, to, expected) => {
    const settings = {
      set: ['t = n * p', "u = t || ' €'"],
      where: 't > 4.25',
      columns: 't,u',
      omitHeader: to === 'csv' || undefined,
      to,
    };
    expect(await converted({ ...settings, ...options }, 'n;p\n3;1,5\n2;0,25\n')).toBe(expected);
  });

  test('amount goes by the table where a mark could be either', async () => {
    expect(
      await converted({ set: 'v = amount(v)', to: 'jsonl', columns: 'v' }, 'k;v\na;1.200 €\nb;12,50 €\nc;1,200 €\n'),
    ).toBe('{"v":1200}\n{"v":12.50}\n{"v":1.200}\n');
    const { error } = await convertTable('k;v\na;1.200 €\nb;12 €\n', { set: 'v = amount(v)' });
    expect(error.message).toMatch(/decimals or thousands/);
  });

  test.each([1, 7, Infinity])('--fill-down and --unpivot give the same in chunks of %s bytes', async (chunkSize) => {
    const wide = 'land,name,2030,2031\n,,1,\nA,x,2,10\n,,,9\n,y,4,\n';
    const options = { fillDown: 'land,name', unpivot: '2030:2031', skip: 1, limit: 6, engine: 'plain' };
    const { text, notices } = await convertTable(wide, options, { chunkSize });
    expect(text).toBe('land,name,name_2,value\n,,2031,\nA,x,2030,2\nA,x,2031,10\nA,x,2030,\nA,x,2031,9\nA,y,2030,4\n');
    expect(notices).toMatchObject([{ code: 'rename-clash' }]);
  });

  test('a filled cell keeps its kind, and is forgotten if its row is undone', async () => {
    expect(await converted({ from: 'jsonl', to: 'jsonl', fillDown: 'a' }, '{"a":1}\n{"a":null}\n{"a":"2"}\n{}\n')).toBe(
      '{"a":1}\n{"a":1}\n{"a":"2"}\n{"a":"2"}\n',
    );
    expect(await converted({ fillDown: 'a', set: 'b = b * 1' }, 'a,b\n,1\nlate,x\n')).toBe('a,b\n,1\n');
  });
});

test('the library takes the steps, also without waiting', async () => {
  const options = { fillDown: 'k', set: 'c = a * 2', search: 'x', unpivot: ['a', 'c'] };
  const rows = [
    ['x', 'a', '1'],
    ['x', 'c', '2'],
    ['x', 'a', '3'],
    ['x', 'c', '6'],
  ];
  expect(parse('k,a\nx,1\n,3\ny,5\n', options).rows).toEqual(rows);
  expect((await read({ text: 'k,a\nx,1\n,3\ny,5\n' }, options)).rows).toEqual(rows);
});

test('the help and completion have the functions', () => {
  expect(csvjet(['help', 'expressions']).out).toMatch(/between.*coalesce\(.*strptime\(/s);
  const { out } = csvjet(['__complete', 'fish', "csvjet convert t.csv --set 'x = 2 * l"], {
    cwd: folder({ 't.csv': 'load,b\n1,2\n' }),
  });
  expect(out).toMatch(/x = 2 \* load\n.*x = 2 \* lower\(/s);
});

describe('conditions', () => {
  const kept = async (content, options) => {
    const { text, notices, error } = await convertTable(content, { columns: '1', omitHeader: true, ...options });
    return error?.message ?? [text.replaceAll('\n', ''), ...notices.map(({ code }) => code)].join(' ');
  };

  test.each([
    ["day + 7 > '02/04/2031'", 'b'],
    ["day + 7 > '2 April 2031'", 'ab bare-text'],
    ["iso > '31.03.2031'", ' bare-text'],
    ['n = 4/2', 'b'],
    ['n = 12345-12343', ' bare-text'],
    ['size = 1/2', 'c bare-text'],
    ['day > 31/02/2031', '--where: 31/02/2031 is no date here'],
  ])('%s', async (where, expected) => {
    const content = 'k,n,size,day,iso\na,1,1,25/03/2031,2031-04-01\nb,2,2,01/04/2031,2031-04-02\nc,3,1/2,,\n';
    expect(await kept(content, { where })).toBe(expected);
  });

  test('dates that do not show their day equal the same text in another column', async () => {
    expect(await kept('k,a,n\nx,01/02/2031,word\ny,03/04/2031,03/04/2031\n', { where: 'a = n' })).toBe('y');
  });

  test('a part that uses no computed column keeps bad rows from the assignments, unless it may fail itself', async () => {
    const [content, set] = ['k,n,m\na,1,1\nb,n/a,5\nc,7,7\nd,2,n/a\n', 'x = n * 2'];
    expect(await kept(content, { set, where: ['x > 5', 'k != b'] })).toBe('c');
    expect(await kept(content, { set, where: 'k != b and x > 5 and m * 2 > 1' })).toBe('c');
  });
});

test.each([
  ['a * 2', '$5', /^amount\("a"\) reads it/],
  ['a * 2', 'word', /^--on-error skip/],
  ['year(a)', '25/03/31', /^--type a=date:any reads it/],
])('%s of %s has a hint that works', async (expression, cell, hint) => {
  expect((await result(expression, [cell])).hint).toMatch(hint);
});

test('a computed number is one in Parquet although it has no value', async () => {
  const { bytes } = await convertTable('k,a\nx,\n', { set: 'b = a + 1', to: 'parquet' });
  const { out } = csvjet(['sniff', 't.parquet'], { cwd: folder({ 't.parquet': bytes }) });
  expect(JSON.parse(out).fields[2]).toEqual({ name: 'b', type: 'number' });
});

test('any assignment gives a column, or a usage error with a caret', async () => {
  const atom = fc.constantFrom(
    ...`n t d e f null true 0 -1.5 1e999 2031-02-01 '' 'day' '%Y' '(a)' '9' 'inf'`.split(' '),
  );
  const names = Object.keys(FUNCTIONS).filter(functionNamed);
  const { expression } = fc.letrec((tie) => ({
    expression: fc.oneof(
      { maxDepth: 3 },
      atom,
      fc
        .tuple(fc.constantFrom(...names), fc.array(tie('expression'), { minLength: 1, maxLength: 3 }))
        .map(([name, args]) => `${name}(${args})`),
      fc
        .tuple(tie('expression'), fc.constantFrom(...'+ - * / % || = < and'.split(' ')), tie('expression'))
        .map((parts) => `(${parts.join(' ')})`),
      fc.tuple(tie('expression'), atom).map(([first, other]) => `case when n > 1 then ${first} else ${other} end`),
    ),
  }));
  const content = 'n,t,d,e,f\n1,a,25.03.2031,,true\n2.5,9,01.01.2031 10:00,,false\n,,,,\n';
  let computed = 0;
  const property = fc.asyncProperty(expression, fc.constantFrom('csv', 'jsonl'), async (source, to) => {
    const { text, error } = await convertTable(content, { set: `r = ${source}`, onError: 'repair', to });
    if (error) return void expect(error.excerpt.text).toBeDefined();
    computed++;
    if (to === 'jsonl') expect(text.trimEnd().split('\n').map(JSON.parse)).toHaveLength(3);
  });
  await check(property, 500);
  expect(computed).toBeGreaterThan(100);
});

test("a typed output gets the expression's type, also where cells are passed on", async () => {
  const [content, set] = ['n,day\n1,25/03/2031\n2,\n', ["t = coalesce(n, 'none')", "d = coalesce(day, '2031-01-01')"]];
  const convert = (to) => convertTable(content, { set, columns: 't,d', to });
  expect((await convert('jsonl')).text).toBe('{"t":"1","d":"25/03/2031"}\n{"t":"2","d":"2031-01-01"}\n');
  const { out } = csvjet(['sniff', 't.parquet'], { cwd: folder({ 't.parquet': (await convert('parquet')).bytes }) });
  expect(JSON.parse(out).fields.map(({ type }) => type)).toEqual(['string', 'date']);
});

test('a copied column keeps its empty texts apart from its nulls', async () => {
  const { text } = await convertTable('{"a":""}\n{"a":null}\n', { set: 'b = a', columns: 'b', to: 'jsonl' });
  expect(text).toBe('{"b":""}\n{"b":null}\n');
});

test('a computed text is read with the thousands separator of the options', async () => {
  expect(await result("replace(a, '%', '') * 2", ['1.200,5%'], { groupChar: '.' })).toBe('2401,0');
});
