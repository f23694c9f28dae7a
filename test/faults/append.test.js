import { appendFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { convert, openWriter } from '../../src/node/index.js';
import { csvjet, folder, shell } from '../support/cli.js';
import { isWindows } from '../support/system.js';
import { until } from '../support/waiting.js';
import { launch, OLD, rows, scene } from './support.js';

const MANY = `a,b\n${rows(70_000)}`;
const APPEND = ['convert', '--append', '-o', 'old.csv'];
const ONE = 'a,b\n1,new\n';

/** A preload by which the command sends itself a signal after its first write to old.csv. */
const signalling = (signal) => `const { writeSync } = fs;
  fs.writeSync = (fd, ...rest) => {
    const count = writeSync(fd, ...rest);
    if (fs.fstatSync(fd).ino !== fs.statSync('old.csv').ino) return count;
    fs.writeSync = writeSync;
    writeSync(2, 'signalled');
    process.kill(process.pid, '${signal}');
    return count;
  };`;

test.each([
  ['that exists', OLD],
  ['without its last line end', OLD.trimEnd()],
  ['that is new', undefined],
])('commands take turns at a file %s', async (_, before) => {
  const place = scene(before === undefined ? {} : { 'old.csv': before });
  const bodies = [...'wxyz'].map((letter) => rows(40_000).replaceAll('text', letter));
  const runs = bodies.map(() => launch(APPEND, place));
  await Promise.all(runs.map(({ feed }, at) => feed(`a,b\n${bodies[at]}`)));
  for (const { child } of runs) child.stdin.end();
  expect(await Promise.all(runs.map(({ ended }) => ended()))).toEqual([0, 0, 0, 0]);
  const rest = bodies.reduce((text, body) => text.replace(body, '*'), place.contents('old.csv'));
  expect(rest.slice(0, 100)).toBe(`${before === undefined ? 'a,b\n' : OLD}****`);
  expect(readdirSync(place.cwd).sort()).toEqual(['old.csv', 'preload.cjs']);
});

test('a run that finds the file made meanwhile follows its columns, and waits for nobody', async () => {
  const path = join(folder(), 'new.csv');
  const slow = await openWriter({ path }, { append: true, header: ['a', 'b'] });
  await slow.writeRow([1, 'x;y']);
  await convert({ text: 'b,a\nquick,2\n' }, { path }, { append: true, outDelimiter: ';' });
  await slow.close();
  expect(readFileSync(path, 'utf8')).toBe('b;a\nquick;2\n"x;y";1\n');
});

test('rows are not added to a file that got other columns meanwhile', async () => {
  const path = join(folder({ 'old.csv': OLD }), 'old.csv');
  const slow = await openWriter({ path }, { append: true, header: ['a', 'b'] });
  writeFileSync(path, 'b,a\nother,0\n');
  await slow.writeRow([1, 'x']);
  await expect(slow.close()).rejects.toThrow(/other columns/);
  expect(readFileSync(path, 'utf8')).toBe('b,a\nother,0\n');
});

test('SIGQUIT takes the rows back', async () => {
  const place = scene({ 'old.csv': OLD, 'in.csv': MANY }, signalling('SIGQUIT'));
  expect(shell('ulimit -c 0; csvjet convert in.csv --append -o old.csv', place).status).toBe(131);
  place.expectUntouched('old.csv');
});

async function killed() {
  const place = scene({ 'old.csv': OLD, 'in.csv': MANY }, signalling('SIGKILL'));
  expect(await launch([...APPEND, 'in.csv'], place).ended()).toBe(isWindows ? 1 : 'SIGKILL');
  expect(place.contents('old.csv').length).toBeGreaterThan(OLD.length);
  return place;
}

test('the next append takes off what SIGKILL left, and says so', async () => {
  const { cwd, contents } = await killed();
  expect(csvjet(APPEND, { cwd, input: ONE })).toMatchObject({ status: 0, err: expect.stringContaining('taken off') });
  expect(contents('old.csv')).toBe(`${OLD}1,new\n`);
  expect(readdirSync(cwd).sort()).toEqual(['in.csv', 'old.csv', 'preload.cjs']);
  expect(csvjet(APPEND, { cwd, input: ONE }).err).toBe('');
});

test('it takes nothing off if another program has written since', async () => {
  const { cwd, contents } = await killed();
  appendFileSync(join(cwd, 'old.csv'), '\n2,theirs\n');
  const before = contents('old.csv');
  expect(csvjet(APPEND, { cwd, input: ONE })).toMatchObject({ status: 0, err: expect.stringContaining('may be torn') });
  expect(contents('old.csv') === `${before}1,new\n`).toBe(true);
});

test.each([
  ['old.csv', `${OLD}1`, true],
  ['old.csv', `${OLD}1\n`, false],
  ['old.csv', `${OLD}1\n2,x`, false],
  ['old.jsonl', '{"a":1}\n{"a":2,"b', true],
  ['old.jsonl', '{"a":1}\n{"a":2}', false],
])('a last row that looks cut off gets a notice (%s %j)', (name, text, isTorn) => {
  const { status, err } = csvjet(['convert', '--append', '-o', name], { cwd: folder({ [name]: text }), input: ONE });
  expect([status, err.includes('[torn-row]')]).toEqual([0, isTorn]);
});

test.each(['gz', 'zst'])('rows are added to a .%s file', (extension) => {
  const script = `for run in 1 2; do csvjet convert in.csv --append -o a.${extension}; done; csvjet convert a.${extension}`;
  expect(shell(script, { cwd: folder({ 'in.csv': ONE }) })).toMatchObject({ out: `${ONE}1,new\n`, err: '' });
});

test('but not to a zip archive, under any name', () => {
  const script = 'csvjet convert in.csv -o a.zip; mv a.zip a.csv; csvjet convert in.csv --append -o a.csv';
  expect(shell(script, { cwd: folder({ 'in.csv': ONE }) })).toMatchObject({
    status: 2,
    err: expect.stringContaining('zip'),
  });
});

test('a run that is only stopped keeps its turn', async () => {
  const place = scene({ 'old.csv': OLD, 'in.csv': MANY }, signalling('SIGSTOP'));
  const stopped = launch([...APPEND, 'in.csv'], place);
  await until(() => stopped.err() === 'signalled');
  const path = join(place.cwd, 'old.csv');
  await expect(convert({ text: ONE }, { path }, { append: true, signal: AbortSignal.timeout(300) })).rejects.toThrow();
  const waiting = convert({ text: ONE }, { path }, { append: true });
  stopped.child.kill('SIGCONT');
  await waiting;
  expect(place.contents('old.csv') === `${OLD}${MANY.slice(4)}1,new\n`).toBe(true);
});
