// One table, saved in many ways, means the same.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Events } from '../../src/base/events.js';
import { sniffInput } from '../../src/sniff/sniff.js';
import { validateInputs } from '../../src/validate/validate.js';
import { csvjet, folder } from '../support/cli.js';
import { check } from '../support/property.js';
import { convertTable, memoryInput } from '../support/tables.js';

const maybe = (cell) => fc.option(cell, { nil: undefined, freq: 8 });
const day = fc.integer({ min: 0, max: 400 }).map((days) => new Date(Date.UTC(2031, 0, days)));
const moment = fc.integer({ min: 0, max: 100 }).map((hours) => new Date(Date.UTC(2031, 2, 1, hours)));
const row = fc.tuple(
  maybe(fc.integer({ min: -400, max: 4000 })),
  maybe(fc.bigInt(0n, 20n)),
  maybe(day),
  maybe(moment),
  maybe(fc.boolean()),
);
/** This first row shows each column's type, and which number is the day. */
const FIRST = [125, 0n, new Date('2031-01-25'), new Date('2031-03-01T01:00:00Z'), true];
const LONG = 930000000000000001n;

const iso = (date) => date.toISOString().slice(0, 19);
const parts = (date) => iso(date).split(/[-T]/);
const long = (offset) => String(LONG + offset * 10n ** 17n);
const SPELLINGS = {
  iso: [',', (cents) => (cents / 100).toFixed(2), long, (date) => iso(date).slice(0, 10), iso, String],
  german: [
    ';',
    (cents) => (cents / 100).toFixed(2).replace('.', ','),
    long,
    (date) => parts(date).slice(0, 3).reverse().join('.'),
    (date) => iso(date).replace('T', ' '),
    (flag) => String(flag).toUpperCase(),
  ],
  american: [
    '\t',
    (cents) => String(cents / 100),
    long,
    (date) => [1, 2, 0].map((part) => Number(parts(date)[part])).join('/'),
    (date) => `${iso(date)}Z`,
    (flag) => (flag ? 'True' : 'False'),
  ],
};

function spelt(rows, [delimiter, ...writers]) {
  const lines = rows.map((cells, id) => [
    id,
    ...cells.map((cell, column) => (cell === undefined ? '' : writers[column](cell))),
  ]);
  return [['id', 'price', 'big', 'day', 'at', 'ok'], ...lines].map((cells) => `${cells.join(delimiter)}\n`).join('');
}

async function savedForms(rows) {
  const texts = Object.values(SPELLINGS).map((spelling) => spelt(rows, spelling));
  const typed = ['xlsx', 'parquet', 'jsonl'].map(async (to) => (await convertTable(texts[1], { to })).bytes);
  return [...texts, ...(await Promise.all(typed))];
}

const op = fc.constantFrom('=', '!=', '<', '<=', '>', '>=');
const condition = fc
  .oneof(
    fc.tuple(fc.constantFrom('price', 'price * 2', 'round(price)'), op, fc.constantFrom('1.25', '9', '0')),
    fc.tuple(fc.constant('big'), op, fc.bigInt(0n, 20n).map(long)),
    fc.tuple(
      fc.constantFrom('day', 'day + 1'),
      op,
      fc.oneof(
        day.map((date) => `'${iso(date).slice(0, 10)}'`),
        fc.constant('at'),
      ),
    ),
    fc.tuple(
      fc.constant('at'),
      op,
      moment.map((date) => `'${iso(date).replace('T', ' ')}+02'`),
    ),
    fc.tuple(fc.constant('ok'), op, fc.constantFrom('true', 'false')),
  )
  .map((words) => words.join(' '));

async function findings(content, where) {
  const { text, error } = await convertTable(content, { where, columns: 'id' });
  const [{ errors }] = (await validateInputs([memoryInput(content)], {}, new Events(), { rules: [where] })).files;
  const { fields } = await sniffInput(memoryInput(content), {}, new Events(), { stats: true });
  const stats = fields.map(({ stats: { empty, min, max, mean } }) => ({
    empty,
    ends: String([min, max]).replaceAll('Z', ''),
    mean,
  }));
  return { text, error, failing: errors.map(({ code, row }) => `${code} ${row}`), stats };
}

test('a condition keeps the same rows, a rule has the same verdict, and the statistics are the same', async () => {
  let telling = 0;
  const property = fc.asyncProperty(fc.array(row, { minLength: 4, maxLength: 12 }), condition, async (rows, where) => {
    const [first, ...others] = await Promise.all(
      (await savedForms([FIRST, ...rows])).map((form) => findings(form, where)),
    );
    expect(first.error).toBeUndefined();
    for (const other of others) expect(other).toEqual(first);
    if (first.failing.length > 0 && first.text !== 'id\n') telling++;
  });
  await check(property, 40);
  expect(telling).toBeGreaterThan(15);
});

test('unlike files are each read in their own spelling', async () => {
  const rows = [FIRST, [950, 3n, new Date('2031-02-03'), new Date('2031-03-02T00:00:00Z'), false]];
  const forms = await savedForms(rows);
  const names = ['a.csv', 'b.csv', 'c.tsv', 'd.xlsx', 'e.parquet', 'f.jsonl'];
  const cwd = folder(Object.fromEntries(names.map((name, index) => [name, forms[index]])));
  const where = "price > 9 and day between '2031-02-01' and '2031-02-28' and at > '2031-03-01 12:00' and not ok";
  const { out, err } = csvjet(['select', 'id', ...names, '--where', where, '--omit-header'], { cwd });
  expect([out, err]).toEqual(['1\n'.repeat(6), '']);
});

test('a renamed column is matched with one that has that name already, also when names are cleaned', () => {
  const cwd = folder({ 'a.csv': 'Id,Email\n1,p\n', 'b.csv': 'ID,E-Mail\n2,q\n' });
  const { out, err } = csvjet(['convert', 'a.csv', 'b.csv', '--rename', 'E-Mail=Email', '--clean-names'], { cwd });
  expect([out, err]).toEqual(['id,Email\n1,p\n2,q\n', '']);
});

test('validate takes the type options for its rules, and gives a typed output the types of the schema', () => {
  const schema = {
    fields: [
      { name: 'zip', type: 'string' },
      { name: 'sum', type: 'number', decimalChar: ',', groupChar: '.' },
      { name: 'day' },
    ],
  };
  const cwd = folder({
    't.csv': 'zip;sum;day\n90210;1.200;03/02/2031\n10001;3;02/03/2031\n10002;4;-\n',
    's.json': JSON.stringify(schema),
  });
  const words = ['validate', 't.csv', '--schema', 's.json', '--rule', "day < '2031-03-01'", '--null', '-'];
  expect(csvjet(words, { cwd })).toMatchObject({ status: 2, err: expect.stringContaining('--date-order') });
  const { status } = csvjet([...words, '--date-order', 'dmy', '--valid', 'ok.jsonl'], { cwd });
  const { out } = csvjet(['read', 'ok.jsonl', '-c', 'zip,sum'], { cwd });
  expect([status, out]).toEqual([1, '{"zip":"90210","sum":1200}\n{"zip":"10002","sum":4}\n']);
});

test('sniff takes the type options, and with statistics a condition and columns', async () => {
  const content = 'k,day,n\na,03/02/2031,007\nb,02/03/2031,8\nc,01/01/2040,9\n';
  const options = { dateOrder: 'mdy', types: [['n', 'integer']], where: 'k != c', columns: 'day,n' };
  expect((await sniffInput(memoryInput(content), options, new Events(), { stats: true })).fields).toMatchObject([
    { type: 'date', format: '%m/%d/%Y', stats: { min: '2031-02-03', max: '2031-03-02' } },
    { type: 'integer', stats: { min: 7, max: 8 } },
  ]);
  await expect(sniffInput(memoryInput(content), options, new Events())).rejects.toThrow(/only with --stats/);
});

test.each([
  [
    { schema: { fields: [{ name: 'v', type: 'number', bareNumber: false }] } },
    ['($7.25)', '8.10-', '12-pack', '5 (net)'],
    '-7.25,-8.10,12,5',
  ],
  [{ types: [['v', 'number']] }, ['-16,52', '1,250'], '-16.52,1.250'],
  [{ types: [['v', 'date:any']], dateOrder: 'dmy' }, ['3/2/31', '25 Mar 2031'], '2031-02-03,2031-03-25'],
])('declared by %j, %j are converted', async (options, cells, expected) => {
  const { text } = await convertTable(`k;v\n${cells.map((cell) => `x;${cell}\n`).join('')}`, {
    ...options,
    columns: 'v',
    omitHeader: true,
  });
  expect(text.trim().replaceAll('\n', ',')).toBe(expected);
});
