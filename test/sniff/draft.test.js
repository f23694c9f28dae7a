import { draftSchema, validate } from 'csvjet';
import { expect, test } from 'vitest';
import { csvjet, folder, shell } from '../support/cli.js';
import { briefly } from '../validate/support.js';

/** Drafts a schema, and checks that each of the files passes it. */
function draft(files, flags) {
  const names = Object.keys(files).join(' ');
  const script = `csvjet sniff --report schema ${flags} ${names} >s.json && csvjet validate --schema s.json ${names} >&2 && cat s.json`;
  const { status, out, err } = shell(script, { cwd: folder(files) });
  expect(status, err).toBe(0);
  return JSON.parse(out);
}

test('--merge widens the types to fit all the files', () => {
  const files = {
    'a.csv': 'n,d,t,e\n1,01/02/2024,1,\n',
    'b.csv': 'n,d,t,e\n1.5,25/02/2024,x,true\n',
    'c.jsonl': '{"n":2,"d":null,"t":"y","e":false}\n',
  };
  expect(draft(files, '--merge')).toEqual({
    fields: [
      { name: 'n', type: 'number' },
      { name: 'd', type: 'date', format: '%d/%m/%Y' },
      { name: 't', type: 'string' },
      { name: 'e', type: 'boolean' },
    ],
  });
});

test('it allows for columns in another order, and for missing ones', () => {
  expect(draft({ 'a.csv': 'a,b\n1,x\n', 'b.csv': 'b,a\ny,2\n' }, '--merge').fieldsMatch).toBe('equal');
  const { fields, fieldsMatch } = draft({ 'a.csv': 'a,b\n1,x\n', 'b.csv': 'a,c\n1,2\n' }, '--merge --constraints');
  expect(fieldsMatch).toBe('superset');
  expect(fields.map(({ constraints }) => constraints?.required)).toEqual([true, undefined, undefined]);
});

const table = (header, count, row) => `${header}\n${Array.from({ length: count }, (_, at) => `${row(at)}\n`).join('')}`;

/** The field that is drafted for a second column, whose cell in each row `cell` gives. */
async function fieldOf(cell, name = 'x', count = 100) {
  const text = table(`n,${name}`, count, (at) => `${at},${cell(at)}`);
  const schema = await draftSchema({ text }, { constraints: true, delimiter: ',' });
  expect((await validate({ text }, { schema, delimiter: ',' })).files[0].errors).toEqual([]);
  const { format, constraints: { required: _, ...constraints } = {} } = schema.fields[1];
  return { ...constraints, ...(format && { format }) };
}

const letters = (at) => String.fromCharCode(65 + (at % 26), 65 + Math.floor(at / 26));

test.each([
  ['codes that recur', (at) => ['red', 'green'][at % 2], { enum: ['green', 'red'] }],
  ['a code that was seen once', (at) => (at === 5 ? 'blue' : ['red', 'green'][at % 2]), {}],
  ['codes that still come', (at) => (at > 90 ? 'blue' : ['red', 'green'][at % 2]), {}],
  ['the codes that a table is sorted by', (at) => ['ash', 'beech', 'fir', 'oak'][Math.min(at >> 3, 3)], {}],
  ['sentences that recur', (at) => ['It came late.', 'All is well.'][at % 2], {}],
  ['two capital letters', letters, { pattern: '[A-Z]{2}' }],
  ['a number that will grow longer', (at) => `AB-${at + 100}`, { pattern: '[A-Z]{2}-[0-9]+' }],
  ['a padded number', (at) => String(at * 7).padStart(5, '0'), { pattern: '[0-9]{5}' }],
  [
    'capitals and digits in any order',
    (at) => (at % 2 ? `7${letters(at)}` : `${letters(at)}Z`),
    { pattern: '[A-Z0-9]{3}' },
  ],
  ['names', (at) => `Ann${'a'.repeat(at)}`, {}],
  ['addresses', (at) => `m${at}@example.org`, { format: 'email' }],
  ['links', (at) => `https://example.org/${at}`, { format: 'uri' }],
  ['words with a colon', (at) => `see:${'a'.repeat(at + 1)}`, {}],
  ['counts', (at) => at * 3, { minimum: 0 }],
  ['measures that come near zero', (at) => 0.5 + at / 4, {}],
  ['dates', (at) => `${1950 + at}-01-01`, {}],
])('--constraints for %s', async (_, cell, expected) => {
  expect(await fieldOf(cell)).toEqual(expected);
});

test('a key is the first column, or is named as one', async () => {
  expect(await fieldOf((at) => -at, 'orderId')).toEqual({ unique: true });
  expect(await fieldOf((at) => -at, 'paid')).toEqual({});
  const days = (spell) => ({ text: table('day,n', 28, (at) => `${spell(at + 1)}/01/2031,1`) });
  const isUnique = async (source) => (await draftSchema(source, { constraints: true })).fields[0].constraints.unique;
  expect(await isUnique(days((day) => String(day).padStart(2, '0')))).toBe(true);
  expect(await isUnique(days(String))).toBeUndefined();
});

test('a draft admits the next rows, and still finds a wrong type, a lost key and a new code', async () => {
  const rows = (count) =>
    table('id,day,kind,price', count, (at) => `${at + 1},${1900 + at}-01-01,${'xy'[at % 2]},${at}.5`);
  const schema = await draftSchema({ text: rows(90) }, { constraints: true });
  const { files } = await validate(
    { text: `${rows(100)}101,soon,x,1\n,2031-01-01,x,1\n7,2031-01-01,z,1\n` },
    { schema },
  );
  expect(briefly(files[0])).toEqual([
    'type-error 102:2',
    'constraint-error 103:1',
    'unique-error 104:1',
    'constraint-error 104:3',
  ]);
});

test.each([
  [(at) => (at === 8 ? 'n/a' : at), /"n\/a" is not a number/, /nulls: \['n\/a'\]/],
  [(at) => (at === 900 ? '2031-02-31' : '2031-02-01'), /"2031-02-31" is not a date/, /correct the cell/],
])('a column that a cell spoils gets a notice, also past the sample', async (cell, message, hint) => {
  const notices = [];
  const text = table('k,v,zip', 1000, (at) => `k${at},${cell(at)},0${at}`);
  await draftSchema({ text }, { sample: 1000, onNotice: (notice) => notices.push(notice) });
  expect(notices).toMatchObject([
    { code: 'spoilt-column', message: expect.stringMatching(message), hint: expect.stringMatching(hint) },
  ]);
});

test('unique is proved, also past the values that are counted', () => {
  const rows = Array.from({ length: 15_000 }, (_, n) => `${n},${n % 14_999}\n`).join('');
  const { fields } = draft({ 'a.csv': `a,b_id\n${rows}` }, '--constraints');
  expect(fields.map(({ constraints }) => constraints.unique)).toEqual([true, undefined]);
});

test.each([['--merge --report json'], ['--stats --constraints'], ['--stats --report flags']])(
  '%s is refused',
  (flags) => {
    expect(csvjet(['sniff', ...flags.split(' ')], { input: 'a\n1\n' })).toMatchObject({ status: 2, out: '' });
  },
);
