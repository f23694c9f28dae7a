import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../commands/commands.js';
import { csvjet, folder, shell } from '../support/cli.js';

const PETS = "name,home town,legs\nRex,Oslo,4\nO'Hara,St. Ives,2\nTom,Oslo,4\n";
const FILES = { 'p.csv': PETS, 'my pets.txt': 'a;b\n1;2\n', 'q.csv': 'name\nBo\n' };

function refusal(words, cwd = folder(FILES)) {
  const { status, out, err } = shell(`csvjet ${words}`, { cwd });
  expect([status, out]).toEqual([2, '']);
  return /^hint: (.*)$/m.exec(err)?.[1];
}

/** What is typed, and what the command in the hint then prints. */
test.each([
  ['count p.csv', '3\n'],
  ['headers -j p.csv', 'name\nhome town\nlegs\n'],
  ['tail -1 p.csv', 'name,home town,legs\nTom,Oslo,4\n'],
  ['sample 5 --seed 1 q.csv', 'name\nBo\n'],
  ['uniq -g legs -c name p.csv', "name\nRex\nO'Hara\n"],
  ['search -i -s name "^o\'" p.csv', "name,home town,legs\nO'Hara,St. Ives,2\n"],
  ["csvgrep -c 'home town' -i -m . p.csv", 'name,home town,legs\nRex,Oslo,4\nTom,Oslo,4\n'],
  [`filter '$legs > 2 && $name != "Rex"' p.csv`, 'name,home town,legs\nTom,Oslo,4\n'],
  ['enum q.csv', 'index,name\n1,Bo\n'],
  ['cat rows q.csv q.csv', 'name\nBo\nBo\n'],
  ['slice -s 1 -e 2 p.csv', "name,home town,legs\nO'Hara,St. Ives,2\n"],
  ['slice -i 0 p.csv', 'name,home town,legs\nRex,Oslo,4\n'],
  ['tail -n +4 p.csv', 'Tom,Oslo,4\n'],
  ["cut -d';' -f2 'my pets.txt'", 'b\n2\n'],
  ['cut --complement -f -2 p.csv', 'legs\n4\n2\n4\n'],
  ["csvcut -C 'home town,legs' p.csv", "name\nRex\nO'Hara\nTom\n"],
  ['--icsv --ojsonl cut -o -f name q.csv', '{"name":"Bo"}\n'],
  ['cut -f name -o q.csv', 'name\nBo\n'],
  ['to csv q.csv', 'name\nBo\n'],
  ["reorder -e -f a 'my pets.txt'", 'b;a\n2;1\n'],
  ['rename name,pet q.csv', 'pet\nBo\n'],
  ["fmt -t '|' 'my pets.txt'", 'a|b\n1|2\n'],
  ['csvformat -U 1 q.csv', '"name"\n"Bo"\n'],
  ['flatten q.csv', expect.stringContaining('name │ Bo\n')],
  ['q.csv', '{"name":"Bo"}\n'],
  ['--to json convert q.csv', '[\n{"name":"Bo"}\n]\n'],
  ['read -H q.csv', '{"column1":"name"}\n{"column1":"Bo"}\n'],
  ["read --sep=';' 'my pets.txt'", '{"a":1,"b":2}\n'],
  ['read -t q.csv', '{"name":"Bo"}\n'],
  ['read -n 1 -c legs p.csv', '{"legs":4}\n'],
  ['select -n 1 q.csv', 'name\nBo\n'],
  ['head 1 -c legs p.csv', 'legs\n4\n'],
  ['convert q.csv jsonl', '{"name":"Bo"}\n'],
  ["select b a 'my pets.txt'", 'b;a\n2;1\n'],
  ['select q.csv name', 'name\nBo\n'],
  ['sort -nr legs -c name p.csv', "name\nRex\nTom\nO'Hara\n"],
  ['sort -R -s name -c name p.csv', "name\nTom\nRex\nO'Hara\n"],
  ['sort name -r q.csv', 'name\nBo\n'],
  ['join name q.csv name p.csv --left -q', 'name,home town,legs\nBo,,\n'],
  ["stats1 -a sum,mean -f legs -g 'home town' p.csv", 'home town,sum_legs,avg_legs\nOslo,8,4\nSt. Ives,2,2\n'],
  ["groupby legs 'count(*)' p.csv", 'legs,count\n4,2\n2,1\n'],
  ['top -n 1 -f legs -c name p.csv', 'name\nRex\n'],
  ['covnert q.csv', 'name\nBo\n'],
])('%s is answered with a command that does it', (words, printed) => {
  const cwd = folder(FILES);
  const [command] = /(?<=: |mean )csvjet .*/.exec(refusal(words, cwd));
  expect(shell(command, { cwd }), command).toMatchObject({ status: 0, out: printed });
  for (const [name, content] of Object.entries(FILES)) expect(readFileSync(join(cwd, name), 'utf8')).toBe(content);
});

test.each([
  ['convert p.csv new.xlsx', /: csvjet convert p.csv -o new.xlsx$/],
  ['select name p.csv new.csv', /: csvjet select name p.csv -o new.csv$/],
  ['sql "select 1" p.csv', /leaves that to a database/],
  ['sort legs p.csv --delimeter ,', /^did you mean --delimiter\?$/],
  ['count --odd 5 p.csv', /\(which has no --odd\).*: csvjet read --count p.csv$/],
  ['read --delimeter , p.csv', /^did you mean --delimiter\?$/],
  ['read --to parqet p.csv', /^did you mean --to parquet\?$/],
  ['read --fail-fast p.csv', /^--fail-fast goes with validate$/],
  ['validate --unique-by name p.csv', /count\(distinct id\) = count\(\*\)/],
  ['read --frobnicate p.csv', /^csvjet read --help lists/],
  ['frobnicate --help', /^csvjet -h lists/],
])('%s gets a hint', (words, hint) => {
  expect(refusal(words)).toMatch(hint);
});

test.each(['convert missing.csv', 'convert p.csv missing.csv -o out.csv', 'read --to nonsense p.csv'])(
  '%s gets no far-fetched hint',
  (words) => expect(refusal(words)).toBeUndefined(),
);

test.each([
  ['select name --to ndjson', '{"name":"Bo"}\n'],
  ['convert --to md | csvjet convert --from MD', 'name\nBo\n'],
  ['--no-pager convert', 'name\nBo\n'],
])('%s just works', (words, out) => {
  expect(shell(`csvjet ${words}`, { input: FILES['q.csv'] })).toMatchObject({ status: 0, out, err: '' });
});

test.each([
  ["--rename 'name=pet,home town=town'", "--rename name=pet --rename 'home town=town' [list-as-value]"],
  ['--add a=1,b=2', '--add a=1 --add b=2 [list-as-value]'],
  ["-c '!name,legs'", "'!name,!legs' removes them all [partial-negation]"],
  ['--null NA,N/A', '--null NA --null N/A [list-as-value]'],
  ['-D \\t', '--out-delimiter tab may be what you meant [doubtful-value]'],
  ['-D=:', '--out-delimiter : may be what you meant [doubtful-value]'],
  ['-o json', '--to json picks a format [doubtful-value]'],
  ['--null --trim', 'give --null a value before --trim [doubtful-value]'],
  ['--source-column q.csv', '--source-column NAME q.csv reads it [doubtful-value]'],
  ['--rows 1 --rows 3', '[repeated-option]'],
])('%s is obeyed, with a notice', (flags, ending) => {
  const run = (more) => shell(`csvjet convert p.csv ${flags} ${more}`, { cwd: folder(FILES) });
  const [, code] = /\[(.*)\]/.exec(ending);
  const { status, out, err } = run('');
  expect([status, err.slice(-ending.length - 1)]).toEqual([0, `${ending}\n`]);
  expect(run(`--ignore ${code}`)).toMatchObject({ status: 0, out, err: '' });
  expect(run(`--error ${code}`)).toMatchObject({ status: 1, out: '' });
});

test.each(["--rename 'name=last, first'", "--rename 'name=a=b'", '--null 9,99', "-D '\\t'", '-t json -t csv'])(
  '%s is no slip',
  (flags) => expect(shell(`csvjet convert ${flags}`, { input: PETS })).toMatchObject({ status: 0, err: '' }),
);

test.each([[], ...COMMANDS.map(({ name }) => [name])].map((words) => [words]))('%j -h fits 80 by 24', (words) => {
  const { status, out } = csvjet([...words, '-h']);
  const lines = out.split('\n');
  expect([status, lines.length <= 24, lines.filter(({ length }) => length > 80)]).toEqual([0, true, []]);
  expect(out).toMatch(/^Examples:\n.*\nUsage: csvjet .*--help/s);
});
