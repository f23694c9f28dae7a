import { expect, test } from 'vitest';
import { csvjet, folder, shell } from '../support/cli.js';

const PETS = 'kind;legs\ndog;4\ncat;4\nspider;8\n';

test.each([
  [['read', '--limit', '1'], '{"kind":"dog","legs":4}\n'],
  [['convert', '--skip', '2'], 'kind,legs\nspider,8\n'],
  [['head', '-n', '1'], 'kind;legs\ndog;4\n'],
  [['head', '--lines', '0', '-D', 'tab'], 'kind\tlegs\n'],
  [['select-columns', 'legs', '--rows', '2-', '--rename', 'legs=n'], 'n\n4\n8\n'],
  [
    ['convert', '-c', 'nope,kind', '--ignore-missing', '--rows', '1', '--source-column', 'from'],
    'from,kind\nstdin,dog\n',
  ],
  [['convert', '--no-header', '--names', 'x,"y,z"', '--limit', '1', '--crlf'], 'x,"y,z"\r\nkind,legs\r\n'],
])('%j', (args, out) => {
  expect(csvjet(args, { input: PETS })).toMatchObject({ status: 0, out, err: '' });
});

test('several files are one table, matched by name', () => {
  const cwd = folder({ 'a.csv': 'x,y\n1,2\n', 'empty.csv': '', 'b.jsonl': '{"z":4,"y":3}\n' });
  const { out, err } = csvjet(['convert', 'a.csv', 'empty.csv', '-', 'b.jsonl', '--source-column', 'f'], {
    cwd,
    input: 'y;x\n6;5\n',
  });
  expect(out).toBe('f,x,y,z\na.csv,1,2,\nstdin,5,6,\nb.jsonl,,3,4\n');
  expect(err).toContain('b.jsonl:1: notice: there is no column "x"');
});

test('more files than descriptors', () => {
  const cwd = folder(Object.fromEntries(Array.from({ length: 150 }, (_, n) => [`${n}.csv`, `a,b\n${n},x\n`])));
  expect(shell('ulimit -n 64; csvjet read --count *.csv', { cwd })).toMatchObject({ out: '150\n', err: '' });
});

test('an error has its place, the line with a caret, and a hint', () => {
  const { status, out, err } = csvjet(['convert'], { input: 'a,b\n1,2\n山\x1b,y,z\n' });
  expect([status, out]).toEqual([1, 'a,b\n1,2\n']);
  expect(err).toMatch(/^stdin:3:3: error: row 2 has 3 fields, the header has 2\n {2}山␛,y,z\n {8}\^\nhint: .+\n$/);
});

test.each([
  [['read', 'missing.csv'], /missing.csv: error: cannot read: no such file/],
  [['convert', '-o', '.'], /it is a folder/],
  [['haed'], /did you mean csvjet head/],
  [['read', '--delimter', ';'], /did you mean --delimiter/],
  [['read', '-d', ''], /--delimiter is empty/],
  [['read', '-d', '\\n'], /--delimiter holds CR or LF/],
  [['read', '-d', '#', '--comment', '#'], /--delimiter and --comment/],
  [['read', '--trim-chars', ';'], /--trim-chars.*--delimiter/],
  [['read', '--quote', "'", '--no-quote'], /--quote and --no-quote/],
  [['read', '--no-header', '--header-rows', '2'], /--no-header and --header-rows/],
  [['read', '--limit', '-1'], /--limit takes a whole number/],
  [['read', '--rows', '3-2'], /--rows takes/],
  [['convert', '--append'], /--append needs a file/],
  [['select-columns', 'lges'], /nearest name is "legs"/],
])('%j exits with 2', (args, message) => {
  const { status, out, err } = csvjet(args, { input: PETS });
  expect([status, out]).toEqual([2, '']);
  expect(err).toMatch(message);
});

test('a closed pipe ends an endless run in silence', () => {
  const { out, err } = shell('yes 1,2 | { csvjet convert --no-header; echo "status $?" >&2; } | head -n 1');
  expect([out, err]).toEqual(['1,2\n', 'status 0\n']);
});

test.each([
  ['convert', 'a,b'],
  ['read', '{"a":1,"b":2}'],
  ['convert --to table', '┌───┬───┐'],
])('%s prints while its input is still open', (command, first) => {
  // The writer goes on only once the reader has its line, so a run that waited for the end would never finish.
  const script = `mkfifo seen; { printf 'a,b\\n1,2\\n'; cat seen; } | csvjet ${command} | { head -n 1; : >seen; cat >/dev/null; }`;
  expect(shell(script, { cwd: folder() })).toMatchObject({ status: 0, out: `${first}\n` });
});

test('a pipe that trickles and never pauses is printed all the same', () => {
  const writer = 'echo a,b; until [ -e seen ]; do echo 1,2; sleep 0.1; done';
  const script = `{ ${writer}; } | csvjet read | { head -n 1; : >seen; cat >/dev/null; }`;
  expect(shell(script, { cwd: folder() })).toMatchObject({ status: 0, out: '{"a":1,"b":2}\n' });
});

test('standard input is read from where it stands', () => {
  const cwd = folder({ 'f.csv': 'skip this\na,b\n1,2\n' });
  expect(shell('{ read -r; csvjet convert; } <f.csv', { cwd })).toMatchObject({ out: 'a,b\n1,2\n', err: '' });
});

test('without WebAssembly the plain engine takes over', () => {
  const input = `a,b\n${'1,"x"\n'.repeat(5000)}`;
  const cwd = folder({ 'off.cjs': 'delete globalThis.WebAssembly;' });
  const { out } = csvjet(['convert'], { input, cwd, env: { NODE_OPTIONS: '--require ./off.cjs' } });
  expect(out).toBe(input.replaceAll('"', ''));
});
