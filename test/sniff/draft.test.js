import { expect, test } from 'vitest';
import { csvjet, folder, shell } from '../support/cli.js';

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

test('--constraints are those that the data bears out', () => {
  const rows = ['1;b;1,0;25.03.2024;Ann', '2;a;1,00;01.04.2024;Bo', '3;b;NA;01.04.2024;Cy', '4;a;-2,5;;Di'];
  const { fields, missingValues } = draft(
    { 'a.csv': `id;kind;x;day;name\n${rows.join('\n')}\n` },
    '--constraints --null NA',
  );
  expect(missingValues).toEqual(['', 'NA']);
  expect(fields.map(({ constraints }) => constraints)).toEqual([
    { required: true, unique: true, minimum: 1, maximum: 4 },
    { required: true, enum: ['a', 'b'] },
    { minimum: -2.5, maximum: 1 },
    { minimum: '25.03.2024', maximum: '01.04.2024' },
    { required: true, unique: true },
  ]);
});

test('unique is proved, also past the values that are counted', () => {
  const rows = Array.from({ length: 15_000 }, (_, n) => `${n},${n % 14_999}\n`).join('');
  const { fields } = draft({ 'a.csv': `a,b\n${rows}` }, '--constraints');
  expect(fields.map(({ constraints }) => constraints.unique)).toEqual([true, undefined]);
});

test.each([['--merge --report json'], ['--stats --constraints'], ['--stats --report flags']])(
  '%s is refused',
  (flags) => {
    expect(csvjet(['sniff', ...flags.split(' ')], { input: 'a\n1\n' })).toMatchObject({ status: 2, out: '' });
  },
);
