import { expect, test } from 'vitest';
import { splitLine } from '../../commands/complete/words.js';
import { csvjet, folder, shell } from '../support/cli.js';

const HOSTILE = '$(touch x) `id` \'q\' "d" !! *;&';
const FILES = { 'f.csv': `name;net total;a,b;"${HOSTILE.replaceAll('"', '""')}";"line\nbreak"\n1;2;3;4;5\n` };

/** `¦` marks the cursor. */
function complete(shellName, line, replaced = '') {
  const [before, after] = line.split('¦');
  return csvjet(['__complete', shellName, before, after ?? '', replaced], { cwd: folder(FILES) })
    .out.split('\n')
    .slice(0, -1);
}

test.each([
  ['csvjet se', ['words', 'select-columns']],
  ['csvjet head --out-del', ['words', '--out-delimiter']],
  ['cat x | csvjet read --to=js', ['words', '--to=json', '--to=jsonl']],
  ['csvjet select a --ignore short-r', ['words', 'short-row']],
  ['csvjet validate --error=primary', ['words', '--error=primary-key']],
  ['csvjet head -n 3 ', ['files']],
  ['csvjet select-columns n¦ f.csv', ['columns', 'name', 'net total']],
  ['csvjet read <f.csv -c name,!ne', ['columns', 'name,!net total']],
  ['csvjet read f.csv -c \'"a', ['columns', '"a,b"']],
  ['csvjet read f.csv --rename na', ['columns', 'name=']],
  ['csvjet read f.csv -c li', ['columns']],
])('%s', (line, answer) => {
  expect(complete('zsh', line)).toEqual(answer);
});

test.each(['', '"', "'"])('a hostile name stays text for bash after %j', (quote) => {
  const typed = quote === "'" ? '$' : '\\$';
  const [, word] = complete('bash', `csvjet read f.csv -c ${quote}${typed}`, typed);
  expect(shell(`set -H; printf %s ${quote}${word}${quote}`, { cwd: folder() }).out).toBe(HOSTILE);
});

test('a line is split as a shell would split it', () => {
  expect(splitLine('a "b c"d\\ e; f \'g')).toEqual({
    commands: [
      ['a', 'b cd e'],
      ['f', 'g'],
    ],
    openQuote: "'",
  });
});

test.each([
  ['csvjet con', ['convert']],
  ['csvjet read .\\..\\f.csv f.csv -c name,ne', ["'net total'"]],
  ["csvjet read 'f.csv' -c 'name,ne", ["'name,net total'"]],
  ['csvjet select `$¦ "f.csv"', [`'${HOSTILE.replaceAll("'", "''")}'`]],
  ['csvjet head ', []],
])('PowerShell: %s', (line, inserted) => {
  const encoded = Buffer.from(line.includes('¦') ? line.replace('¦', '\0') : `${line}\0`).toString('base64');
  const lines = complete('powershell', encoded).map((each) => Buffer.from(each, 'base64').toString());
  expect(lines.map((each) => each.split('\0')[0])).toEqual(inserted);
});
