import { expect, test } from 'vitest';
import { csvjet, shell } from '../support/cli.js';
import { until } from '../support/waiting.js';
import { launch, OLD, rows, scene } from './support.js';

/** More than a pipe and the sample hold together. */
const INPUT = `a,b\n${rows(70_000)}`;

/** A preload that sends SIGTERM at the first write to a file. Each write takes a while, and puts a dot on stderr. */
const SIGNAL_AT_FIRST_WRITE = `const { writeSync } = fs;
let writes = 0;
fs.writeSync = (fd, ...rest) => {
  if (fd > 2) {
    if (writes++ === 0) process.kill(process.pid, 'SIGTERM');
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 30);
    writeSync(2, '.');
  }
  return writeSync(fd, ...rest);
};`;

test.each([
  ['SIGINT', 'convert -o old.csv'],
  ['SIGTERM', 'convert -o old.csv'],
  ['SIGHUP', 'convert -o old.csv'],
  ['SIGINT', 'convert --append -o old.csv'],
  ['SIGTERM', 'convert --append -o old.csv'],
  ['SIGKILL', 'convert --append -o old.csv'],
  ['SIGINT', 'convert -o new.csv.gz --rejects old.csv'],
  ['SIGINT', 'validate -o old.csv'],
  ['SIGTERM', 'sniff --count -o old.csv'],
  ...['json', 'table', 'markdown', 'html', 'xlsx', 'parquet'].map((to) => ['SIGINT', `convert -t ${to} -o old.csv`]),
])('%s in the middle of %s leaves the old file, and nothing else', async (signal, words) => {
  const place = scene({ 'old.csv': OLD });
  const { child, feed, ended } = launch(words.split(' '), place);
  await feed(INPUT);
  child.kill(signal);
  expect(await ended()).toBe(signal);
  place.expectUntouched('old.csv');
});

test('SIGKILL leaves the old file whole', async () => {
  const place = scene({ 'old.csv': OLD });
  const { child, feed, ended } = launch(['convert', '-o', 'old.csv'], place);
  await feed(INPUT);
  await until(place.hasTemporaryFile);
  child.kill('SIGKILL');
  expect([await ended(), place.contents('old.csv')]).toEqual(['SIGKILL', OLD]);
});

test.each(['', ' --append'])('an input that ends with the signal, as under Ctrl-C, is not saved%s', async (flag) => {
  const place = scene({ 'old.csv': OLD });
  const { child, feed, ended } = launch(`convert -o old.csv${flag}`.split(' '), place);
  await feed(INPUT);
  // While it is stopped, both things happen at once.
  child.kill('SIGSTOP');
  await new Promise((resolve) => child.stdin.end(resolve));
  child.kill('SIGINT');
  child.kill('SIGCONT');
  expect(await ended()).toBe('SIGINT');
  place.expectUntouched('old.csv');
});

test('a signal while rows are being added takes them back', async () => {
  const preload = `const { writeSync } = fs;
    fs.writeSync = (fd, ...rest) => {
      if (fs.fstatSync(fd).ino === fs.statSync('old.csv').ino) process.kill(process.pid, 'SIGINT');
      return writeSync(fd, ...rest);
    };`;
  const place = scene({ 'old.csv': OLD, 'in.csv': INPUT }, preload);
  expect(await launch(['convert', 'in.csv', '--append', '-o', 'old.csv'], place).ended()).toBe('SIGINT');
  place.expectUntouched('old.csv');
});

test('once a file has lost its bad rows, a signal does not lose the rejects', async () => {
  const preload = `const { renameSync } = fs;
    fs.renameSync = (...paths) => (renameSync(...paths), process.kill(process.pid, 'SIGINT'));`;
  const place = scene({ 'f.csv': 'a,b\n1,2\n3,4,5\n6,7\n' }, preload);
  await launch(['convert', 'f.csv', '-o', 'f.csv', '--rejects', 'bad'], place).ended();
  expect([place.contents('f.csv'), place.contents('bad')]).toEqual(['a,b\n1,2\n6,7\n', '3,4,5\n']);
});

test.each(['csv', 'csv.gz', 'json', 'jsonl', 'md', 'html', 'xlsx', 'parquet'])(
  'a run on a %s file, which never has to wait, stops well before its end',
  async (extension) => {
    const place = scene({ 'old.csv': OLD }, SIGNAL_AT_FIRST_WRITE);
    const name = `in.${extension}`;
    const input = `a,b\n${rows(20_000).replaceAll('text', 'text'.repeat(40))}`;
    csvjet(['convert', '-o', name], { cwd: place.cwd, input });
    const { ended, err } = launch(['convert', name, '--threads', '1', '-o', 'old.csv'], place);
    expect(await ended()).toBe('SIGTERM');
    // The whole output takes some 25 writes.
    expect(err()).toMatch(/^\.{1,10}$/);
    place.expectUntouched('old.csv', name);
  },
);

/** A preload that says on stderr when the command starts a call that will block: `name`, if `condition` holds. */
const announcing = (name, condition) => `for (const name of ['${name}', '${name}Sync']) {
  const call = fs[name];
  fs[name] = (...args) => (${condition} && process.stderr.write('blocked'), call(...args));
}`;
const OPENS_FIFO = announcing('open', "args[0] === 'fifo'");
const FILLS_PIPE = announcing('write', 'args[1].length > 100_000');

test.each([
  ['a write to stdout', 'convert in.csv', FILLS_PIPE],
  ['a write to stdout, with a file to remove', 'convert in.csv --rejects old.csv', FILLS_PIPE],
  ['a write to a named descriptor', 'convert in.csv -o /dev/stdout --rejects old.csv', FILLS_PIPE],
  ['the wait for a reader', 'convert in.csv -o fifo --rejects old.csv', OPENS_FIFO],
  ['the wait for a writer', 'validate fifo -o old.csv', OPENS_FIFO],
])('a signal ends %s', async (_, words, preload) => {
  const place = scene({ 'old.csv': OLD, 'in.csv': `a\n${'x'.repeat(2e6)}\n` }, preload);
  shell('mkfifo fifo', { cwd: place.cwd });
  const { child, ended, err } = launch(words.split(' '), place);
  await until(() => err().includes('blocked'));
  child.kill('SIGTERM');
  expect(await ended()).toBe('SIGTERM');
  place.expectUntouched('old.csv', 'fifo');
});

test('output that can be interrupted still arrives whole', () => {
  const place = scene({ 'in.csv': INPUT });
  const toFifo = 'mkfifo p; csvjet convert in.csv --rejects bad -o p & cmp p in.csv && wait $!';
  expect(shell(`csvjet convert in.csv --rejects bad | cmp - in.csv && { ${toFifo}; }`, place).status).toBe(0);
});
