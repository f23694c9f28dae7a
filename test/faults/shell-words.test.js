import { afterEach, expect, test } from 'vitest';
import { quoteFor, shellOf, shellWord } from '../../src/base/shell.js';
import { csvjet, folder } from '../support/cli.js';

afterEach(() => quoteFor('posix'));

test.each([
  ['data\\a.csv', "'data\\a.csv'", 'data\\a.csv', 'data\\a.csv'],
  [';', "';'", '";"', '";"'],
  ['a,b', 'a,b', '"a,b"', '"a,b"'],
  ["it's", `"it's"`, `"it's"`, `"it's"`],
  ['', "''", '""', '""'],
  ['"', `'"'`, '""""', `'"'`],
  ["$a 'b'", "'$a '\\''b'\\'''", `"$a 'b'"`, "'$a ''b'''"],
  ['my dir\\', "'my dir\\'", '"my dir\\\\"', "'my dir\\'"],
  ['%d/%m', '%d/%m', '"%d/%m"', '"%d/%m"'],
])('%j as a word of each shell', (text, ...words) => {
  const spelt = ['posix', 'cmd', 'powershell'].map((shell) => {
    quoteFor(shell);
    return shellWord(text);
  });
  expect(spelt).toEqual(words);
});

test.each([
  ['linux', { PSModulePath: 'x' }, 'posix'],
  ['win32', { PSModulePath: 'x', MSYSTEM: 'MINGW64' }, 'posix'],
  ['win32', { PSModulePath: 'x', PROMPT: '$P$G' }, 'cmd'],
  ['win32', { PSModulePath: 'x' }, 'powershell'],
])('the shell of %s with %j', (platform, env, shell) => {
  expect(shellOf(platform, env)).toBe(shell);
});

test.each([
  [['a.csv', '-d', "';'"], '--delimiter ";"'],
  [['a.csv', '--null', "''"], '--null ""'],
  [['a.csv', '-w', "'id", '=', "1'"], '--where "id …"'],
  [["'a.csv'"], '"a.csv"'],
  [['a.csv', '--quote', "'"], undefined],
  [['a.csv', '-w', "'1' = '1'", '--comment', "'x"], undefined],
  [["'b'"], undefined],
])('single quotes that cmd has left in %j', (words, advice) => {
  const cwd = folder({ 'a.csv': 'id;v\n1;2\n', "'b'": 'id\n1\n' });
  expect(/only double quotes: (.*) \[/.exec(csvjet(['read', ...words], { cwd }).err)?.[1]).toBe(advice);
});
