// What differs between Linux, macOS and Windows. No test here needs a shell but Windows' own.
import { spawnSync } from 'node:child_process';
import { closeSync, mkdirSync, openSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { pagerCommand } from '../../commands/terminal/pager.js';
import { convert } from '../../src/node/index.js';
import { ignoresCase } from '../../src/node/system.js';
import { BIN, csvjet, folder, ROOT } from '../support/cli.js';
import { isWindows } from '../support/system.js';
import { launch, OLD, rows, scene } from './support.js';

const PEOPLE = 'id,name\n1,ann\n2,Zoë\n';
const RAGGED = 'a,b\n1,2\n3,4,5\n';

test('every format goes out and comes back', () => {
  const cities = readFileSync(join(ROOT, 'examples/cities.csv'), 'utf8');
  const cwd = folder({ 'in.csv': cities });
  for (const extension of ['jsonl', 'html', 'xlsx', 'parquet', 'csv.gz', 'csv.zst', 'csv.zip']) {
    expect(csvjet(['convert', 'in.csv', '-o', `out.${extension}`], { cwd })).toMatchObject({ status: 0, err: '' });
    const input = readFileSync(join(cwd, `out.${extension}`));
    expect(csvjet(['convert'], { input }), extension).toMatchObject({ out: cities, err: '' });
  }
});

test('threads share an input that the output then replaces', () => {
  const body = rows(50_000).repeat(60);
  const cwd = folder({ 'big.csv': `a,b\n${body}` });
  expect(csvjet(['convert', 'big.csv', '--threads', '2', '-D', ';', '-o', 'big.csv'], { cwd }).err).toBe('');
  expect(readFileSync(join(cwd, 'big.csv'), 'latin1') === `a;b\n${body.replaceAll(',', ';')}`).toBe(true);
});

/** Makes Linux refuse to replace an open file, as Windows does. */
const STRICT_RENAME = `if (process.platform === 'linux') {
  const { renameSync } = fs;
  const opened = (fd) => { try { return fs.readlinkSync('/proc/self/fd/' + fd); } catch {} };
  fs.renameSync = (from, to) => {
    if (fs.existsSync(to) && fs.readdirSync('/proc/self/fd').map(opened).includes(fs.realpathSync(to))) throw new Error('it is open');
    renameSync(from, to);
  };
}`;

test.each([
  ['a.csv -c name -o a.csv', 'name\nann\nZoë\n'],
  ['a.csv --limit 1 -o a.csv', 'id,name\n1,ann\n'],
  ['a.csv --tail 1 -o a.csv', 'id,name\n2,Zoë\n'],
  ['a.csv --index --rows 2 -o a.csv', 'id,name\n2,Zoë\n'],
  ['b.csv a.csv -c id -o a.csv', 'id\n1\n1\n2\n'],
  ['a.csv --append -o a.csv', `${PEOPLE}1,ann\n2,Zoë\n`],
  ['a.csv b.csv --split file -c id -o {}.csv', 'id\n1\n2\n'],
])('convert %s replaces its input', (words, expected) => {
  const place = scene({ 'a.csv': PEOPLE, 'b.csv': 'id,name\n1,bo\n' }, STRICT_RENAME);
  expect(csvjet(['convert', ...words.split(' ')], place)).toMatchObject({ status: 0, err: '' });
  expect([place.contents('a.csv'), place.hasTemporaryFile()]).toEqual([expected, false]);
});

test.each(['xlsx', 'parquet', 'csv.gz', 'csv.zip', 'json'])('a file of %s replaces itself', async (extension) => {
  const place = scene({}, STRICT_RENAME);
  const path = join(place.cwd, `a.${extension}`);
  await convert({ text: PEOPLE }, { path });
  await convert({ path }, { path }, { columns: ['name'] });
  expect(csvjet(['head', '-n', '1', path, '-o', path], place)).toMatchObject({ status: 0, err: '' });
  expect(csvjet(['convert', path]).out).toBe('name\nann\n');
});

test('a run that is killed leaves no spooled rows, and until then nobody else can open them', async () => {
  const place = scene({});
  const run = launch(['convert', '--to', 'sql'], place);
  await run.feed(`a,b\n${rows(300_000)}`);
  const spools = readdirSync(place.cwd).filter((name) => name.endsWith('.tmp'));
  // Only Windows keeps the name of the file while it is open.
  expect(spools.length).toBe(isWindows ? 1 : 0);
  for (const name of spools) expect(() => readFileSync(join(place.cwd, name))).toThrow(/EBUSY|EPERM/);
  run.child.kill('SIGKILL');
  await run.ended();
  await expect.poll(place.hasTemporaryFile).toBe(false);
});

/** Tells when a temporary file is opened in the folder that the system names for them. */
const TELLS_OF_SPILLS = `const { openSync } = fs;
fs.openSync = (path, ...rest) => {
  if (/^.csvjet-/.test(require('node:path').basename(String(path))) && typeof rest[0] === 'number') fs.writeSync(2, 'spilt\\n');
  return openSync(path, ...rest);
};`;

const NUMBERS = [...Array(20_000).keys()];
const lines = (header, numbers, line) => `${header}\n${numbers.map((number) => `${line(number)}\n`).join('')}`;

test.each([
  ['sort b a.csv', 0, lines('a,b', NUMBERS.toSorted(), (n) => `${n},text ${n}`)],
  ['group b a.csv --agg median(a)', 0, lines('b,median_a', NUMBERS, (n) => `text ${n},${n}`)],
  ['join a.csv b.csv --on a', 0, lines('a,b,c', NUMBERS, (n) => `${n},text ${n},${2 * n}`)],
  ['diff a.csv new.csv --key a', 1, 'change,a,b\nadded,-1,new\n'],
])('%s goes through temporary files, and leaves none', (words, status, expected) => {
  const files = {
    'a.csv': `a,b\n${rows(NUMBERS.length)}`,
    'b.csv': lines('a,c', NUMBERS.toReversed(), (n) => `${n},${2 * n}`),
    'new.csv': `a,b\n-1,new\n${rows(NUMBERS.length)}`,
  };
  const place = scene(files, STRICT_RENAME + TELLS_OF_SPILLS);
  const output = status === 0 ? 'a.csv' : 'out.csv';
  const run = csvjet([...words.split(' '), '--memory', '64K', '-o', output], place);
  expect(run).toMatchObject({ status, err: expect.stringMatching(/^(spilt\n)+$/) });
  expect([place.contents(output) === expected, place.hasTemporaryFile()]).toEqual([true, false]);
});

test('a baseline is the same on every system, and still serves after git has given its files CRLF', () => {
  const cwd = folder({ 'csvjet.yaml': 'baseline: known.txt\ntables:\n  - files: data/*.csv\n' });
  const [table, baseline] = [join(cwd, 'data/a.csv'), join(cwd, 'known.txt')];
  mkdirSync(join(cwd, 'data'));
  writeFileSync(table, RAGGED);
  const validate = (...words) => csvjet(['validate', ...words], { cwd }).status;
  expect([validate('.', '--update-baseline'), validate('.', '--update-baseline')]).toEqual([0, 0]);
  expect(readFileSync(baseline, 'utf8')).toMatch(/^[^\r]*data\/a\.csv[^\r]*$/);
  for (const path of [table, baseline]) writeFileSync(path, readFileSync(path, 'utf8').replaceAll('\n', '\r\n'));
  expect([validate('.'), validate('--baseline', baseline, table)]).toEqual([0, 0]);
  if (ignoresCase) expect(validate('--baseline', 'KNOWN.txt', join('DATA', 'A.csv'))).toBe(0);
  writeFileSync(table, `${RAGGED}6,7,8\n`);
  expect(validate('.')).toBe(1);
});

test('a closed pipe ends the run in silence', async () => {
  const run = launch(['convert', 'in.csv'], scene({ 'in.csv': `a,b\n${rows(300_000)}` }));
  run.child.stdout.once('data', () => run.child.stdout.destroy());
  expect([await run.ended(), run.err()]).toEqual([0, '']);
});

test('a failed run leaves the output as it was', () => {
  const place = scene({ 'old.csv': OLD, 'in.csv': RAGGED });
  for (const flags of [[], ['--append']]) {
    expect(csvjet(['convert', 'in.csv', '-o', 'old.csv', ...flags], place).status).toBe(1);
    place.expectUntouched('old.csv');
  }
});

test('two names that turn out to be one file do not replace each other', () => {
  const foldsNames = `for (const name of ['statSync', 'renameSync']) {
    const call = fs[name];
    fs[name] = (...words) => call(...words.map((word) => (typeof word === 'string' ? word.replace('two.csv', 'one.csv') : word)));
  }`;
  const place = scene({ 'in.csv': RAGGED }, foldsNames);
  const { status, err } = csvjet(['convert', 'in.csv', '-q', '-o', 'one.csv', '--rejects', 'two.csv'], place);
  expect([status, err, place.contents('one.csv')]).toEqual([2, expect.stringContaining('same file'), 'a,b\n1,2\n']);
});

test('less is the pager where it is installed', () => {
  const PATH = folder({ [isWindows ? 'less.exe' : 'less']: '' });
  const TERM = isWindows ? undefined : 'xterm';
  expect([pagerCommand({ PATH, TERM }), pagerCommand({ PATH: folder(), TERM })]).toEqual(['less', undefined]);
});

describe('where letter case is ignored', () => {
  test.each([
    'convert in.csv -o Good.csv --rejects good.csv',
    'convert in.csv --rejects IN.CSV',
    'validate in.csv -o É.txt --rejects é.TXT',
  ])('%s is refused', (words) => {
    const place = scene({ 'in.csv': RAGGED });
    expect(csvjet(words.split(' '), place)).toMatchObject({ status: 2, err: expect.stringMatching(/same file|input/) });
    place.expectUntouched('in.csv');
  });

  test('a path finds its entry in csvjet.yaml', () => {
    const cwd = folder({ 'csvjet.yaml': 'tables:\n  - files: data/*.csv\n    rules: ["id > 1"]\n' });
    mkdirSync(join(cwd, 'data'));
    writeFileSync(join(cwd, 'data/people.csv'), PEOPLE);
    const run = csvjet(['validate', '--config', 'csvjet.yaml', join('DATA', 'People.CSV')], { cwd });
    expect(run).toMatchObject({ status: 1, out: expect.stringContaining('rule-error') });
  });
});

describe('on Windows', () => {
  const env = { ...process.env, MSYSTEM: '', PROMPT: '$P$G' };

  /** Runs a line in cmd, with `csvjet` at its start. */
  function cmd(line, cwd) {
    const whole = `"${process.execPath}" "${BIN}" ${line}`;
    const { status, stdout, stderr } = spawnSync(whole, { cwd, env, shell: true, encoding: 'utf8' });
    return { status, out: stdout, err: stderr };
  }

  test('csvjet expands the patterns that cmd leaves, in any letter case', () => {
    const cwd = folder();
    mkdirSync(join(cwd, 'my data'));
    for (const [at, name] of ['m1.csv', 'm2.CSV', 'm10.csv'].entries())
      writeFileSync(join(cwd, 'my data', name), `n\n${at}\n`);
    expect(cmd('convert "my data\\*.csv" -o all.csv', cwd)).toEqual({ status: 0, out: '', err: '' });
    expect(cmd(`convert "${cwd}\\MY*\\m?.csv" *.csv`, cwd).out).toBe('n\n0\n1\n0\n1\n2\n');
    expect(cmd('validate */*.csv', cwd).out).toContain('m10.csv: valid');
  });

  test('a dataset is written and read with backslashes', () => {
    const cwd = folder({ 'in.csv': 'n,k\n1,US\n2,us\n3,NUL\n4,a:b.\n' });
    expect(cmd('convert in.csv --split-by k -c n -o out\\k={}\\d.parquet', cwd)).toMatchObject({ status: 0, err: '' });
    expect(cmd('convert out\\', cwd).out.split('\n').sort()).toEqual(['', '1,US', '2,us', '3,NUL', '4,a:b.', 'n,k']);
  });

  test('NUL is a device', () => {
    const place = scene({ 'in.csv': RAGGED });
    for (const words of ['-o NUL --rejects nul', '--append -o nul --on-error skip', '--rejects NUL: -o /dev/null']) {
      expect(csvjet(['convert', 'in.csv', '-q', ...words.split(' ')], place)).toMatchObject({
        status: 0,
        out: '',
        err: '',
      });
    }
    expect(csvjet(['convert', 'NUL'], place)).toMatchObject({ status: 0, out: '', err: '' });
    place.expectUntouched('in.csv');
  });

  test('a file that another program has open is named as such', () => {
    const place = scene({ 'old.csv': OLD });
    const EXCLUSIVELY = 0x10000000;
    const fd = openSync(join(place.cwd, 'old.csv'), EXCLUSIVELY);
    const { status, err } = csvjet(['convert', '-o', 'old.csv'], { ...place, input: PEOPLE });
    closeSync(fd);
    expect([status, err]).toEqual([2, expect.stringMatching(/old.csv: error: .*in use/)]);
    place.expectUntouched('old.csv');
  });

  test("cmd's single quotes get a notice whose advice works", () => {
    const cwd = folder({ 'a.csv': 'id;v\n1;2\n' });
    const [, advice] = /double quotes: (.*) \[/.exec(cmd("read a.csv -d ';'", cwd).err);
    expect(cmd(`read a.csv ${advice}`, cwd)).toEqual({ status: 0, out: '{"id":1,"v":2}\n', err: '' });
  });

  test.each(['a;b\n"1;2";3\n', 'a|b\n1|2\n', "# note\na,b\n'1,2',3\n'4,5',6\n", 'a,b\n"x\\"y",1\n"z\\"",2\n'])(
    'cmd takes the flags that sniff gives for %j',
    (text) => {
      const cwd = folder({ 'a.csv': text });
      const run = (words) => csvjet(words, { cwd, env }).out;
      const flags = run(['sniff', 'a.csv', '--report', 'flags']).trim();
      expect(cmd(`read a.csv --strict ${flags}`, cwd)).toMatchObject({ status: 0, out: run(['read', 'a.csv']) });
    },
  );
});
