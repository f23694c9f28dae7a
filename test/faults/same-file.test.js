import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { convert } from '../../src/node/index.js';
import { folder, shell } from '../support/cli.js';

const FILES = {
  'in.csv': 'a,b\n1,2\n3,4,5\n',
  'old.csv': 'a,b\n0,old\n',
  's.json': '{"fields":[{"name":"a"},{"name":"b"}]}',
  'p.json': '{"name":"p","resources":[{"name":"in","path":"in.csv"}]}',
};

function run(script) {
  const cwd = folder(FILES);
  const result = shell(`ln -s in.csv soft; ln in.csv hard; ln -s . here; ln -s new dangling; ${script}`, { cwd });
  const changed = Object.keys(FILES).filter((name) => readFileSync(join(cwd, name), 'utf8') !== FILES[name]);
  return { ...result, changed };
}

test.each([
  'convert --rejects in.csv <in.csv',
  'convert --rejects in.csv - <hard',
  'convert in.csv --rejects soft',
  'convert /dev/stdin --rejects in.csv <in.csv',
  'convert in.csv --rejects old.csv >>old.csv',
  'convert in.csv --rejects /dev/stdout >>old.csv',
  'convert in.csv --rejects new -o here/new',
  'convert in.csv --rejects new -o dangling',
  'convert in.csv -o /dev/stdout >>in.csv',
  'convert in.csv --schema s.json -o s.json',
  'convert in.csv --schema s.json --rejects s.json',
  'read --count in.csv >>hard',
  'read --count old.csv -o old.csv',
  'sniff in.csv >>in.csv',
  'sniff -o in.csv <in.csv',
  'validate -o in.csv <in.csv',
  'validate in.csv >>soft',
  'validate --package p.json >>in.csv',
  'validate --package p.json -o hard',
])('csvjet %s is refused', (words) => {
  expect(run(`csvjet ${words}`)).toMatchObject({
    status: 2,
    changed: [],
    err: expect.stringMatching(/input|same file/),
  });
});

test.each([
  'convert in.csv --rejects /dev/null -o /dev/null',
  'convert in.csv --rejects /dev/stderr >log 2>&1',
  'convert old.csv old.csv -o old.csv --limit 1',
  'convert -o old.csv <old.csv',
  'convert old.csv -o new <in.csv',
])('csvjet %s is fine', (words) => {
  expect(run(`csvjet ${words}`)).toMatchObject({ status: 0, changed: [] });
});

test.each(['csvjet @ </dev/null', 'true | csvjet @', ': >empty; csvjet @ <empty'])(
  'a forgotten selector: %s',
  (script) => {
    const result = run(script.replace('@', 'select-columns old.csv -o old.csv'));
    expect(result).toMatchObject({ status: 2, changed: [], err: expect.stringContaining('selector is missing') });
  },
);

test('a column may have the name of a file', () => {
  expect(run("printf 'x,old.csv\\n1,2\\n' | csvjet select-columns old.csv").out).toBe('old.csv\n2\n');
});

test('empty input that replaces content gets a notice, which can stop it', () => {
  const noticed = { err: expect.stringContaining('old.csv loses what it held') };
  expect(run('csvjet convert -o old.csv')).toMatchObject({ ...noticed, status: 0, changed: ['old.csv'] });
  expect(run('csvjet convert -o old.csv --error empty-input')).toMatchObject({ ...noticed, status: 1, changed: [] });
  expect(run('csvjet convert -o new; csvjet convert -o new; csvjet convert --append -o old.csv').err).toBe('');
});

test.each(['a.db', 'a.XLS', 'a.csv.bz2', 'a.yaml', 'a.tar.gz', 'a.ods.zip'])('the name %s needs --to', async (name) => {
  const cwd = folder({ [name]: 'precious' });
  const [source, path] = [{ text: 'a\n1\n' }, join(cwd, name)];
  await expect(convert(source, { path })).rejects.toMatchObject({ code: 'usage' });
  for (const command of ['convert', 'read', 'head', 'select-columns a']) {
    expect(shell(`csvjet ${command} -o ${name}`, { cwd, input: source.text }).status).toBe(2);
  }
  expect(readFileSync(path, 'utf8')).toBe('precious');
  expect(shell(`csvjet convert --to csv -o ${name}`, { cwd, input: source.text }).status).toBe(0);
});

test.each(['validate -o a.db', 'sniff -o a.xlsx', 'read --count -o a.gz', 'convert --rejects a.csv.xz'])(
  'csvjet %s would put text under a binary name',
  (words) => {
    expect(run(`csvjet ${words} old.csv`)).toMatchObject({ status: 2, err: expect.stringContaining('promises') });
  },
);

test('a report may be named as XML, and rejects are compressed as their name says', () => {
  expect(run('csvjet validate old.csv --report junit -o r.xml').status).toBe(0);
  expect(run('csvjet convert in.csv --rejects bad.csv.gz -o new && gzip -dc bad.csv.gz').out).toBe('3,4,5\n');
});
