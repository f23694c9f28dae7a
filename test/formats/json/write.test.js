import { describe, expect, test } from 'vitest';
import { convertTable } from '../../support/tables.js';

const lines = (content, options) => convertTable(content, { to: 'jsonl', ...options });

/** The values that a column's cells become, as JSON text, and the notices. */
async function column(cells, { delimiter = ',', ...options } = {}) {
  const content = ['v', ...cells].map((cell) => `"${cell}"${delimiter}k\n`).join('');
  const { text, notices } = await lines(content, { delimiter, arrays: true, omitHeader: true, ...options });
  return { values: text.replaceAll(',"k"]\n', ' ').replaceAll('[', '').trim(), notices };
}

describe('inference', () => {
  test.each([
    [['1.50', '', '-2e3'], {}, '1.50 null -2e3'],
    [['TRUE', 'fAlse', ''], {}, 'true false null'],
    [['0', '1'], {}, '0 1'],
    [['true', '1'], {}, '"true" "1"'],
    [['', ''], {}, '"" ""'],
    [['00420', '90210', '10115'], {}, '"00420" "90210" "10115"'],
    [['2024-02-29'], {}, '"2024-02-29"'],
    [['1', 'true', ''], { infer: false }, '"1" "true" ""'],
    [['1,50', '1,250', '3'], { delimiter: ';' }, '1.50 1.250 3'],
    [['0,125'], { delimiter: '\t' }, '0.125'],
    [['1,250', '3,500'], { delimiter: ';' }, '"1,250" "3,500"'],
    [['1,5'], {}, '"1,5"'],
    [['1,250'], { decimalChar: ',' }, '1.250'],
    [['1,250.50', '7'], { groupChar: ',' }, '1250.50 7'],
    [['1.250,5'], { groupChar: '.' }, '1250.5'],
    [['1,5'], { groupChar: ',' }, '"1,5"'],
    [['n/a', '2'], { nulls: ['n/a'] }, 'null 2'],
    [['n/a', 'x', ''], { nulls: ['n/a'] }, 'null "x" ""'],
  ])('%j with %j gives %s', async (cells, options, values) => {
    expect(await column(cells, options)).toEqual({ values, notices: [] });
  });

  test.each(['n/a', '1,250.50', '$5', '+3', '.5', 'NaN', '0x1F', '9007199254740993'])(
    '%s spoils a column of numbers, and is named',
    async (spoiler) => {
      const { values, notices } = await column(['1', spoiler, '3']);
      expect(values).toBe(`"1" "${spoiler}" "3"`);
      expect(notices).toMatchObject([{ code: 'spoilt-column', line: 3, message: expect.stringContaining(spoiler) }]);
    },
  );

  test('a number among words gets no notice', async () => {
    expect((await column(['Up', '1917', 'Heat'])).notices).toEqual([]);
  });

  test('points and commas in one column leave it text', async () => {
    expect((await column(['1,5', '1.500'], { delimiter: ';' })).values).toBe('"1,5" "1.500"');
  });

  test('misfits after the sample stay text, and are counted', async () => {
    const { values, notices } = await column(['1', '2.75', '007', 'x', ''], { sample: 1, strict: true });
    expect(values).toBe('1 2.75 "007" "x" null');
    expect(notices).toMatchObject([{ code: 'late-misfit', line: 4, count: 2 }]);
  });

  test('a typed source keeps its types', async () => {
    const content = '{"s":"123","n":12345678901234567890,"j":[1,"x"],"e":"","z":null}\n';
    expect((await lines(content, { from: 'jsonl' })).text).toBe(content);
    const { text } = await lines('{"n":1,"z":null}\n', { from: 'jsonl', infer: false });
    expect(text).toBe('{"n":"1","z":""}\n');
  });
});

describe('shapes', () => {
  test.each([
    ['a,b\n1,x\n2,y\n', { to: 'json' }, '[\n{"a":1,"b":"x"},\n{"a":2,"b":"y"}\n]'],
    ['a,b\n', { to: 'json' }, '[]'],
    ['', { to: 'json', arrays: true }, '[]'],
    ['a,a\n', { to: 'json', arrays: true }, '[\n["a","a"]\n]'],
    ['1,2\n', { arrays: true, header: false }, '[1,2]'],
    ['a,b\n1,\n,\n', { omitEmpty: true }, '{"a":1}\n{}'],
    ['a.x,b,a.y.z\n1,2,3\n', { nest: true }, '{"a":{"x":1,"y":{"z":3}},"b":2}'],
    ['No.,a..b,__proto__.x\n1,2,3\n', { nest: true }, '{"No.":1,"a..b":2,"__proto__":{"x":3}}'],
    ['a.x,b\n,2\n', { nest: true, omitEmpty: true }, '{"b":2}'],
    ['a,column3\n1\n1,2,3\n', { fields: 'any' }, '{"a":1}\n{"a":1,"column3":2,"column3_2":3}'],
  ])('%j with %j', async (content, options, expected) => {
    expect((await lines(content, { delimiter: ',', ...options })).text).toBe(`${expected}\n`);
  });

  test('a column that is also a path loses nothing', async () => {
    const { text, notices } = await lines('a.b.c,a.b,a.d\n1,2,3\n', { nest: true });
    expect(text).toBe('{"a":{"b.c":1,"b":2,"d":3}}\n');
    expect(notices).toMatchObject([{ code: 'nest-conflict' }]);
  });

  test('the rows before a fault in the sample are written', async () => {
    const { text, error } = await lines('a,b\n1,2\n3,4,5\n');
    expect(text).toBe('{"a":1,"b":2}\n');
    expect(error).toMatchObject({ code: 'extra-cell', line: 3 });
  });
});
