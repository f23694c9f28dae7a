import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folder, shell } from '../support/cli.js';

const TABLE = 'id,town\n1,Oslo\n1,Oslo\n2,Oslo\n3,Bern\n4,Graz\n';
const files = () => folder({ 't.csv': TABLE, 'u.csv': 'id,town\n5,Pisa\n', 'v.jsonl': '{"id":6,"town":"Linz"}\n' });
const run = (script, cwd = files()) => shell(script, { cwd });

test.each([
  '--tail 3',
  '--random 3 --seed 4',
  '--unique',
  '--unique --tail 3',
  '--skip 1 --tail 3',
  '--row-number n --add k=v',
])('--cell gives a cell of the table that %s leaves', (flags) => {
  const { id, town } = JSON.parse(run(`csvjet read t.csv ${flags}`).out.split('\n')[1]);
  const { out } = run(`csvjet read t.csv ${flags} --cell 2,id; csvjet read t.csv ${flags} --cell 2,town`);
  expect(out).toBe(`${id}\n${town}\n`);
});

test('--cell reads added columns, and no row past those chosen', () => {
  const read = 'csvjet read t.csv --tail 2 --row-number n --add k=v --cell';
  expect(run(`${read} 1,n; ${read} 1,k; ${read} 3,id`)).toMatchObject({ out: '4\nv\n', status: 2 });
});

test("head's -n never cuts the input of --tail or --random", () => {
  expect(run('csvjet head -n 2 --tail 1 t.csv').out).toBe('id,town\n4,Graz\n');
  for (const flag of ['--tail', '--random']) {
    const { status, out, err } = run(`csvjet head -n 2 ${flag} 3 t.csv`);
    expect([status, out]).toEqual([2, '']);
    expect(err).toContain(`hint: give ${flag} 2 alone`);
  }
});

test.each(['-c', '--unique-by'])('%s without its selector leaves the file as it is', (flag) => {
  const cwd = files();
  expect(run(`csvjet convert ${flag} t.csv -o t.csv`, cwd).status).toBe(2);
  expect(readFileSync(join(cwd, 't.csv'), 'utf8')).toBe(TABLE);
});

test('a column may be named as a file is', () => {
  expect(run("printf 't.csv,b\\n1,2\\n' | csvjet select-columns t.csv").out).toBe('t.csv\n1\n');
  expect(run("printf 't.csv,b\\n1,2\\n' | csvjet convert -c t.csv --unique-by t.csv").out).toBe('t.csv\n1\n');
});

test('a second file in another format is read, with a notice that names -o', () => {
  const { out, err } = run('csvjet convert u.csv v.jsonl');
  expect(out).toBe('id,town\n5,Pisa\n6,Linz\n');
  expect(err).toContain('-o v.jsonl');
  for (const rest of ['t.csv', 'v.jsonl --to csv', 'v.jsonl >all.csv', 'v.jsonl -o all.csv'])
    expect(run(`csvjet convert u.csv ${rest}`)).toMatchObject({ status: 0, err: '' });
});

test('a first --member that is passed over gets a notice', () => {
  expect(run('csvjet convert . --member t.csv --member u.csv').err).toContain('[repeated-option]');
});

test.each([
  ['t.csv --unique town', 'csvjet convert t.csv --unique-by town\n'],
  ['t.csv --split town -o x.xlsx', 'csvjet convert t.csv --split-by town -o x.xlsx\n'],
  ['t.csv --split 2 -o out/', "--output 'out/{}.csv'"],
  ['t.csv --split 2 -o .', "--output './{}.csv'"],
])('the hint for convert %s', (words, hint) => {
  const { status, err } = run(`csvjet convert ${words}`);
  expect(status).toBe(2);
  expect(err).toContain(hint);
});

test('an added column cannot take a cleaned name', () => {
  const script = "printf 'Home Town\\nOslo\\n' | csvjet convert --clean-names --add home_town=x";
  expect(run(script)).toMatchObject({ status: 2, out: '' });
  expect(run(`${script} --rename 'Home Town=was'`).out).toBe('was,home_town\nOslo,x\n');
});

test('a printed table that shows a line break as a sign is read back with a notice', () => {
  const readBack = (value) => run(`printf 'a,b\\n1,"${value}"\\n' | csvjet convert --to table | csvjet convert`).err;
  expect(readBack('x\\ny')).toContain('[kept-escape]');
  expect(readBack('x y')).toBe('');
});

test('--unique on the file name alone lists each file that has a matching row', () => {
  const script = "csvjet convert t.csv u.csv v.jsonl -w 'id < 6' --source-column file -c file --unique";
  expect(run(script).out).toBe('file\nt.csv\nu.csv\n');
});

test('the hint for --explode names the whole path to an array inside another', () => {
  const explode = (path) => run(`echo '{"data":[{"id":1,"tags":["a","b"]}]}' | csvjet convert --explode ${path}`);
  expect(explode('tags').err).toContain('hint: --explode data.tags ');
  expect(explode('data.tags').out).toBe('data.id,data.tags\n1,a\n1,b\n');
});
