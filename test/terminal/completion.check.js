import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { until } from '../support/waiting.js';
import { openTerminal } from './tmux.js';

/** Each is told from the others by its first letter. */
const NAMES = [
  'a net  total',
  "b it's",
  'c "quoted"',
  'd$(touch run)`touch run`$HOME',
  'e*?[x]',
  'f:start',
  'g=1',
  'h!! !$',
  'i\\n\\\\ \\',
  'j;|&<>(x) #~{1..2}%^',
  'k größe 東京',
];
const OTHERS = ['time:start', 'time:end', 'x=1', 'x=2', 'y,z', '~', '$w', '@home', 'sum (net)', 'sum [gross]'];
const row = (cells) => `${cells.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(',')}\n`;
const table = row([...NAMES, ...OTHERS]) + row([...NAMES, ...OTHERS].map((_, at) => String(at)));
const files = { 't.csv': table, 'my data.csv': 'only one\n1\n', 'e-decoy': '' };

const KEYS = new Map(Object.entries({ '⇥': 'Tab', '←': 'Left', '⌫': 'BSpace' }));

/** Types lines, in which `KEYS` stand for keys, and returns what each wrote. */
async function typist(shell) {
  const { cwd, type, press, screen } = await openTerminal({ shell, files, width: 160 });
  let count = 0;
  const enter = async (line) => {
    const out = `out${++count}`;
    for (const part of line.split(/([⇥←⌫])/).filter(Boolean)) {
      if (KEYS.has(part)) press(KEYS.get(part));
      else type(part);
    }
    press('C-e');
    type(` > ${out} 2>&1; touch ${out}.done`);
    press('Enter');
    await until(
      () => existsSync(join(cwd, `${out}.done`)),
      () => `${line} to end on this screen:\n${screen()}`,
    );
    expect(existsSync(join(cwd, 'run'))).toBe(false);
    return readFileSync(join(cwd, out), 'utf8');
  };
  const columns = async (line) => {
    const out = await enter(`csvjet read ${line}`);
    return out.startsWith('{') ? Object.keys(JSON.parse(out)) : [out, screen()];
  };
  return { enter, columns };
}

describe.each(['bash', 'zsh', 'fish'])('%s', (shell) => {
  test('completes commands, options, values and files', async () => {
    const { enter } = await typist(shell);
    expect(await enter('csvjet conv⇥--omit-h⇥my⇥')).toBe('1\n');
    expect(await enter('csvjet convert my⇥--to jsonl⇥')).toBe('{"only one":1}\n');
    expect(await enter('csvjet convert --to=mark⇥< my⇥')).toMatch(/^\| only one/);
    expect(await enter('csvjet validate t.csv --schema=my⇥')).toMatch(/^my data.csv/);
    expect(await enter('true; csvjet sel⇥1 my⇥')).toBe('only one\n1\n');
  });

  // zsh leaves it to the user to close a quote.
  test.each(['', "'", '"'])('a column name stays text after %j', async (quote) => {
    const { columns } = await typist(shell);
    const close = shell === 'zsh' ? quote : '';
    for (const name of NAMES) expect.soft(await columns(`t.csv -c ${quote}${name[0]}⇥${close}`)).toEqual([name]);
  });

  test('completes a name from its middle, in a list, and before the file', async () => {
    const { columns, enter } = await typist(shell);
    // fish puts a space after a name, which has to be deleted.
    const more = shell === 'fish' ? '⌫' : '';
    for (const [line, names] of [
      ['t.csv -c time:s⇥', ['time:start']],
      ['t.csv -c ti⇥e⇥', ['time:end']],
      [`t.csv -c x=2⇥${more},a⇥${more},time:e⇥`, ['x=2', NAMES[0], 'time:end']],
      ['t.csv --columns=b⇥', [NAMES[1]]],
      ['t.csv -c y⇥', ['y,z']],
      ['t.csv -c @h⇥', ['@home']],
      ['t.csv -c \\$⇥', ['$w']],
      ['t.csv -c sum\\ \\(⇥', ['sum (net)']],
      ['t.csv -c 1 --rename a⇥new', ['new']],
      ['t.csv -c 7 --rename g⇥new', ['new']],
      ['my\\ data.csv -c ⇥', ['only one']],
      ["'my data.csv' -c o⇥", ['only one']],
    ]) {
      expect.soft(await columns(line), line).toEqual(names);
    }
    // fish 3 does not show a completer what follows the cursor.
    if (shell === 'fish') return;
    expect(await enter(`csvjet select-columns a t.csv${'←'.repeat(6)}⇥`)).toBe(`${NAMES[0]}\n0\n`);
  });
});
